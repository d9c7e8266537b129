use super::options::TopologyOptions;
use crate::{
    error::{CommandError, Outcome},
    output::{Format, inform, print, warn},
    reservation::{CalendarFile, NodeNames, Prefer, Schedule, read_requests},
};
use eonsim_sim::reservation::{Calendar, Directions};
use std::path::PathBuf;

/// The arguments of `eonsim reserve`.
#[derive(clap::Args)]
pub struct ReserveCommand {
    #[command(flatten)]
    topology: TopologyOptions,
    /// A CSV file with the columns from, to, duration, earliest and deadline; id and prefer are optional
    requests: PathBuf,
    /// Whether to prefer a short path or an early start, unless a request's row says so
    #[arg(long, value_enum, ignore_case = true, default_value = "shortest")]
    prefer: Prefer,
    /// How the requests name nodes [default: by id if all names are ids, or else by label]
    #[arg(long, value_enum, ignore_case = true)]
    node_names: Option<NodeNames>,
    /// Book only the direction of travel [default: both directions of each link]
    #[arg(long)]
    per_direction: bool,
    /// Write the remaining free slots as a network for the next batch: a new .toml file, or the calendar being read
    #[arg(long, value_name = "FILE")]
    write_calendar: Option<PathBuf>,
    /// The length of links that have none
    #[arg(long, value_name = "KM")]
    default_km: Option<f64>,
    /// How to print the schedule
    #[arg(long, value_enum, ignore_case = true, default_value = "table")]
    format: Format,
}

impl ReserveCommand {
    pub fn execute(self) -> Outcome {
        let claim = |path: &PathBuf| CalendarFile::claim(path, &self.topology.topology);
        let file = self.write_calendar.as_ref().map(claim).transpose()?;
        let directions = if self.per_direction { Directions::OfTravel } else { Directions::Both };
        let mut calendar = Calendar::new(self.topology.load()?, self.default_km, directions)?;
        let requests = read_requests(
            &self.requests,
            calendar.network().topology(),
            self.node_names,
            self.prefer,
        )?;
        let horizon = calendar.horizon();
        if let late @ 1.. = requests.iter().filter(|one| one.transfer.window.end > horizon).count()
        {
            warn(&[format!(
                "{}: the calendar ends at {horizon}, so later deadlines ({late} here) are taken as {horizon}",
                self.requests.display()
            )]);
        }
        let answers = requests.iter().map(|request| calendar.book(&request.transfer));
        let answers = answers.collect::<Result<Vec<_>, _>>()?;

        let staged = file.map(|file| file.stage(&calendar.remaining())).transpose()?;
        let schedule = Schedule::new(calendar.network(), &requests, &answers);
        // Bookings are kept only if the schedule reached its reader, or the reader closed the pipe.
        match print(&schedule.render(self.format)) {
            Ok(()) | Err(CommandError::ClosedPipe) => {
                staged.map_or(Ok(()), |staged| staged.commit())?
            }
            error => return error,
        }
        inform(format_args!("Booked {} of {}.", answers.iter().flatten().count(), answers.len()));
        Ok(())
    }
}
