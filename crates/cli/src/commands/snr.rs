use crate::{
    error::Outcome,
    output::{Format, columns, inform, json_rows, print, print_json, warn},
};
use eonsim_sim::LineStudy;
use std::path::PathBuf;

/// The arguments of `eonsim snr`.
#[derive(clap::Args)]
pub struct SnrCommand {
    /// A TOML file with `spans_km`, `channels` and `[physical]`; or with --equipment, a network
    #[arg(value_name = "LINE|NETWORK")]
    line: PathBuf,
    /// GNPy's equipment library, whose reference channels are sent along --path
    #[arg(long, value_name = "FILE", requires = "path")]
    equipment: Option<PathBuf>,
    /// The nodes of a path through the network, as in 'A > B > C'
    #[arg(long, value_name = "NODES", requires = "equipment")]
    path: Option<String>,
    /// How to print the results
    #[arg(long, value_enum, ignore_case = true, default_value = "table")]
    format: Format,
    /// Also plot the GSNR against frequency, as .svg, .png or .pdf
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
}

impl SnrCommand {
    pub fn execute(self) -> Outcome {
        let line = match self.equipment.zip(self.path) {
            Some((equipment, path)) => LineStudy::along_path(&self.line, equipment, &path)?,
            None => LineStudy::load(&self.line)?,
        };
        warn(line.warnings());
        if let Some(path) = &self.plot {
            eonsim_study::plot_line(&line).save(path)?;
            inform(format_args!("Wrote {}", path.display()));
        }
        let table = line.table();
        if self.format == Format::Csv {
            return print(&table.to_csv());
        }
        let (change_db, snr_db) = line.best_launch();
        if self.format == Format::Json {
            let best = serde_json::json!({ "power_change_db": (change_db * 100.0).round() / 100.0, "snr_db": snr_db });
            return print_json(
                &serde_json::json!({ "channels": json_rows(&table), "best_launch": best }),
            );
        }
        let header =
            ["THz", "GHz", "dBm", "ASE (dB)", "NLI (dB)", "GSNR (dB)"].map(str::to_owned).to_vec();
        let row = |row| {
            let cells = table.columns().iter().zip([5, 1, 2, 2, 2, 2]);
            cells
                .map(|(column, digits)| {
                    format!("{:.digits$}", table.number(row, column).unwrap_or(f64::INFINITY))
                })
                .collect()
        };
        let rows: Vec<_> = [header].into_iter().chain((0..table.rows().len()).map(row)).collect();
        print(&format!(
            "{}\nChanging every launch power by {change_db:+.2} dB maximizes the GSNR of the worst channel: {snr_db:.2} dB.\n",
            columns(&rows, |_| false)
        ))
    }
}
