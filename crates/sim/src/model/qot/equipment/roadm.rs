//! The loss and the noise of a ROADM.

use std::ops::RangeInclusive;

/// A reconfigurable optical add-drop multiplexer.
#[derive(Clone, Debug)]
pub(crate) struct Roadm {
    /// The first that fits is used. There is one of each kind that fits any lines.
    pub passages: Vec<Passage>,
}

/// What a ROADM does with a lightpath.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum PassageKind {
    Add,
    Express,
    Drop,
}

/// A way through a ROADM.
#[derive(Clone, Debug)]
pub(crate) struct Passage {
    pub kind: PassageKind,
    /// The ids of the elements before and after the ROADM, if it is only for those.
    pub between: Option<[String; 2]>,
    /// There is at least one.
    pub bands: Vec<PassageBand>,
}

/// The impairments of a passage in one range of frequencies.
#[derive(Clone, Debug)]
pub(crate) struct PassageBand {
    pub hz: RangeInclusive<f64>,
    /// The least loss. The ROADM adds more to meet its target power.
    pub loss_db: f64,
    /// The noise-to-signal ratio for each Hz of the symbol rate.
    pub noise_per_hz: f64,
}

impl Roadm {
    /// The passage between the elements with these ids. `None` stands for a transceiver.
    pub fn passage(&self, from: Option<&str>, to: Option<&str>) -> &Passage {
        let kind = match (from, to) {
            (None, _) => PassageKind::Add,
            (_, None) => PassageKind::Drop,
            _ => PassageKind::Express,
        };
        let joins = |[before, after]: &[String; 2]| {
            from.is_none_or(|id| id == before) && to.is_none_or(|id| id == after)
        };
        let fits = |it: &&Passage| it.kind == kind && it.between.as_ref().is_none_or(joins);
        self.passages.iter().find(fits).expect("a ROADM has a passage of each kind")
    }
}

impl Passage {
    /// The impairments of the range that holds `hz`, or else of the nearest.
    pub fn at(&self, hz: f64) -> &PassageBand {
        let distance = |it: &PassageBand| (it.hz.start() - hz).max(hz - it.hz.end()).max(0.0);
        let nearest = self.bands.iter().min_by(|a, b| distance(a).total_cmp(&distance(b)));
        nearest.expect("a passage has a band")
    }
}
