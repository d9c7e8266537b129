//! What `eonsim snr` computes: the channels of one line, or of one path through a network.

use super::{
    path_study::EquippedPath,
    sections::{fibre, terms},
    syntax::{Base, Field, File, Loader, keys},
};
use crate::{
    model::qot::{Terms, link_noise},
    stats::{Table, Value},
};
use eonsim_input::{InputError, Source};
use eonsim_physics::{Channel, Fibre, Noise, Span, from_db, to_db};
use std::path::Path;

const MOST_SPANS: usize = 10_000;
const MOST_CHANNELS: usize = 3_000;

/// The ASE noise, nonlinear interference (NLI) and GSNR of each channel of one amplified line.
#[derive(Clone, Debug)]
pub struct LineStudy {
    line: StudiedLine,
    channels: Vec<Channel>,
    /// The transceivers' own noise-to-signal ratio.
    transceiver: f64,
    warnings: Vec<String>,
}

#[derive(Clone, Debug)]
enum StudiedLine {
    Spans { fibre: Fibre, spans: Vec<Span>, terms: Terms },
    Path(EquippedPath),
}

impl LineStudy {
    /// The reference channels of GNPy's equipment library `equipment`, on a path of `network`.
    ///
    /// `path` has the names of the nodes, as in `A > B > C`. Of parallel links it takes the shortest.
    pub fn along_path(
        network: impl AsRef<Path>,
        equipment: impl AsRef<Path>,
        path: &str,
    ) -> Result<Self, InputError> {
        let mut warnings = Vec::new();
        let path = EquippedPath::load(network.as_ref(), equipment.as_ref(), path, &mut warnings)?;
        Ok(Self {
            channels: path.channels(),
            line: StudiedLine::Path(path),
            transceiver: 0.0,
            warnings,
        })
    }

    /// Reads a TOML file with `spans_km`, `channels` and the fibre's keys under `[physical]`.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, InputError> {
        Self::read(File::read(path.as_ref())?)
    }

    /// The same from the file's text.
    pub fn from_toml(text: &str) -> Result<Self, InputError> {
        let (source, base) = (Source::new("line", text), Base::Folder("".into()));
        Self::read(File { source, base, identity: String::new() })
    }

    fn read(file: File) -> Result<Self, InputError> {
        let mut loader = Loader::default();
        let document = loader.load(file)?;
        let mut root =
            Field::root(&document).section(&["title", "spans_km", "channels", "physical"])?;
        let mut physical = root.section("physical", keys::PHYSICAL)?;
        let (fibre, fibre_keys) = fibre::read(&mut physical)?;
        let noise_figure_db = physical.number_or("noise_figure_db", 5.0, -10.0..=30.0)?;
        physical.forbid(
            &["crosstalk_per_km", "neighbours"],
            "does not apply to a line, which has one core",
        )?;
        physical.forbid(
            &["equipment", "launch_tilt_db", "sub_bands", "harm"],
            "applies only to a network, and not to a line that lists its channels",
        )?;
        let terms = terms::of_line(&mut physical)?;
        let span = |km: f64| {
            let (mut span, ends_db) = (Span::of_km(km), terms.loss_before_db + terms.loss_after_db);
            span.loss_db = (ends_db > 0.0).then(|| km * fibre_keys[0] + ends_db);
            span
        };

        let spans = root.require("spans_km", "spans_km = [80, 80]")?.list(MOST_SPANS)?;
        let spans = spans.iter().map(|km| Ok(span(km.number(1e-3..=500.0)?)));
        let spans = spans.collect::<Result<Vec<_>, InputError>>()?;
        let example = "channels = [{ centre_thz = 193.4, width_ghz = 32, power_dbm = 0 }]";
        let mut channels = Vec::<Channel>::new();
        for field in root.require("channels", example)?.list(MOST_CHANNELS)? {
            let mut keys =
                field.section(&["centre_thz", "width_ghz", "power_dbm", "noise_figure_db"])?;
            let channel = Channel::new(
                keys.require("centre_thz", example)?.number(100.0..=400.0)?,
                keys.require("width_ghz", example)?.number(0.1..=1e4)?,
                keys.require("power_dbm", example)?.number(-60.0..=30.0)?,
                keys.number_or("noise_figure_db", noise_figure_db, -10.0..=30.0)?,
            );
            let gap_hz = |it: &Channel| {
                (it.centre_hz - channel.centre_hz).abs() - it.width_hz.midpoint(channel.width_hz)
            };
            if let Some(other) = channels.iter().find(|it| gap_hz(it) < -1e6) {
                return Err(field.error(format!(
                    "has a channel that overlaps the one at {} THz",
                    other.centre_hz / 1e12
                )));
            }
            channels.push(channel);
        }
        let centres = channels.iter().map(|channel| channel.centre_hz / 1e12);
        let range = [centres.clone().fold(f64::MAX, f64::min), centres.fold(0.0, f64::max)];
        let mut warnings = loader.warnings;
        fibre::check_range(
            &mut physical,
            (&fibre, &fibre_keys),
            range,
            spans.iter().map(|it| it.km),
            &mut warnings,
        )?;
        let transceiver = terms.terminals.transceiver;
        Ok(Self {
            line: StudiedLine::Spans { fibre, spans, terms },
            channels,
            transceiver,
            warnings,
        })
    }

    /// What the user should know before trusting the results.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// A row for each channel, in the file's order, with its signal-to-noise ratios.
    pub fn table(&self) -> Table {
        let with_total = |noise: Noise| (noise, noise.total() + self.transceiver);
        let noise = self.noise(0.0).into_iter().map(with_total);
        let rows: Vec<_> = self.channels.iter().copied().zip(noise).collect();
        Table::of(
            &rows,
            &[
                ("centre_thz", |(channel, _)| Value::measured(channel.centre_hz / 1e12)),
                ("width_ghz", |(channel, _)| Value::measured(channel.width_hz / 1e9)),
                ("power_dbm", |(channel, _)| {
                    Value::measured((to_db(channel.power_w * 1e3) * 1e6).round() / 1e6)
                }),
                ("snr_ase_db", |(_, (noise, _))| Value::measured(-to_db(noise.ase))),
                ("snr_nli_db", |(_, (noise, _))| Value::measured(-to_db(noise.nli))),
                ("snr_db", |(_, (_, total))| Value::measured(-to_db(*total))),
            ],
        )
    }

    /// The change in all launch powers, in dB, that maximizes the worst channel's GSNR, and that
    /// GSNR in dB.
    pub fn best_launch(&self) -> (f64, f64) {
        if let StudiedLine::Path(path) = &self.line {
            let (change_db, noise) = path.best_launch();
            return (change_db, -to_db(noise));
        }
        let worst =
            |change_db| self.noise(change_db).iter().map(|it| it.total()).fold(0.0, f64::max);
        let (mut low, mut high) = (-40.0, 40.0);
        while high - low > 0.01 {
            let middle = f64::midpoint(low, high);
            *(if worst(middle + 1e-3) < worst(middle - 1e-3) { &mut low } else { &mut high }) =
                middle;
        }
        (f64::midpoint(low, high), -to_db(worst(f64::midpoint(low, high)) + self.transceiver))
    }

    /// The ASE includes that of the ROADMs.
    fn noise(&self, change_db: f64) -> Vec<Noise> {
        let (fibre, spans, terms) = match &self.line {
            StudiedLine::Spans { fibre, spans, terms } => (fibre, spans, terms),
            StudiedLine::Path(path) => return path.noise(&mut path.propagator(), change_db),
        };
        let (mut in_fibre, entering) = (self.channels.clone(), from_db(-terms.loss_before_db));
        in_fibre.iter_mut().for_each(|channel| channel.power_w *= from_db(change_db) * entering);
        let booster = if terms.roadm_loss_db > 0.0 { from_db(terms.roadm_loss_db) } else { 0.0 };
        let mut noise = fibre.noise_of(spans, &in_fibre);
        for (noise, channel) in noise.iter_mut().zip(&in_fibre) {
            // The amplifiers restore the launch power, which is above the power in the fibre.
            noise.ase = (noise.ase + link_noise::ase(channel, booster)) * entering
                + terms.terminals.per_hz * channel.width_hz;
        }
        noise
    }
}
