//! The input and output of `eonsim reserve`: the file of `requests`, the printed `schedule` and the
//! calendar's `file`. [`eonsim_sim::reservation`] does the booking.

mod file;
mod requests;
mod schedule;

pub use file::{CalendarFile, MARK as CALENDAR_MARK};
pub use requests::{NodeNames, Prefer, read_requests};
pub use schedule::Schedule;
