//! Copies of what a simulation holds and what has happened in it.

use crate::{network::Network, path::Path, request::Request, scenario::ScenarioContext};
use eonsim_sim as sim;
use pyo3::prelude::*;
use std::sync::Arc;

/// A path and the slots that are held along it.
#[pyclass(frozen, module = "eonsim")]
pub struct Lightpath {
    context: Arc<ScenarioContext>,
    inner: sim::Lightpath,
}

impl Lightpath {
    pub fn new(context: &Arc<ScenarioContext>, inner: &sim::Lightpath) -> Self {
        Self { context: context.clone(), inner: inner.clone() }
    }
}

fn lightpaths(context: &Arc<ScenarioContext>, all: &[sim::Lightpath]) -> Vec<Lightpath> {
    all.iter().map(|inner| Lightpath::new(context, inner)).collect()
}

#[pymethods]
impl Lightpath {
    /// Its path.
    #[getter]
    fn path(&self) -> Path {
        Path::new(&self.context, self.inner.path())
    }

    /// Its first slot.
    #[getter]
    fn start(&self) -> usize {
        self.inner.slots().start()
    }

    /// How many slots it holds, guard slots included.
    #[getter]
    fn slots(&self) -> usize {
        self.inner.slots().width()
    }

    /// For each edge of its path, its index in the network's `lanes`.
    #[getter]
    fn lanes(&self) -> Vec<usize> {
        self.inner.hops().map(|(_, lane)| lane).collect()
    }

    /// The name of its modulation format, if the scenario has a table of them.
    #[getter]
    fn format(&self) -> Option<&str> {
        self.context.format_name(self.inner.format()?)
    }

    /// Its GSNR in dB at set-up, if noise is modelled.
    #[getter]
    fn snr_db(&self) -> Option<f64> {
        self.inner.snr_db()
    }

    /// Whether it is a backup whose slots other backups may hold too.
    #[getter]
    fn shared(&self) -> bool {
        self.inner.is_shared()
    }

    /// The number of the connection's part that it belongs to, from 0. The backups come last.
    #[getter]
    fn part(&self) -> usize {
        self.inner.part()
    }

    /// Whether it belongs to a backup.
    #[getter]
    fn backup(&self) -> bool {
        self.inner.is_backup()
    }

    /// The equipment at its first node: "transponder", "regenerator" or "converter".
    #[getter]
    fn starts_at(&self) -> &'static str {
        self.inner.starts_at().name()
    }

    /// Its id, which is the same for all who ride it. A plain lightpath has none without `[equipment]`.
    #[getter]
    fn id(&self) -> Option<u64> {
        self.inner.id()
    }

    /// The traffic that it carries for its connection, if it has an `id`.
    #[getter]
    fn size(&self) -> Option<f64> {
        self.inner.size()
    }

    /// Whether other connections may ride it too.
    #[getter]
    fn groomed(&self) -> bool {
        self.inner.is_groomed()
    }

    fn __repr__(&self) -> String {
        format!("<Lightpath {}, slots {}>", self.path().__repr__(), self.inner.slots())
    }
}

/// A snapshot of an active connection.
#[pyclass(frozen, module = "eonsim")]
pub struct Connection {
    context: Arc<ScenarioContext>,
    inner: sim::Connection,
    /// The GSNR in dB of its working lightpath at that time, if noise is modelled.
    #[pyo3(get)]
    snr_db: Option<f64>,
}

impl Connection {
    pub fn new(network: &Network, live: &sim::Connection) -> Self {
        let snr_db = network.simulation.present_snr_db(live);
        Self { context: network.context.clone(), inner: live.clone(), snr_db }
    }
}

#[pymethods]
impl Connection {
    /// The id of its request.
    #[getter]
    fn id(&self) -> u64 {
        self.inner.request().id
    }

    /// The request that it serves.
    #[getter]
    fn request(&self) -> Request {
        Request::new(&self.context, *self.inner.request())
    }

    /// The working lightpaths, and then those of any backups. Each part is in order from the source.
    #[getter]
    fn lightpaths(&self) -> Vec<Lightpath> {
        lightpaths(&self.context, self.inner.lightpaths())
    }

    fn __repr__(&self) -> String {
        let places: Vec<_> = self.lightpaths().iter().map(Lightpath::__repr__).collect();
        format!("<Connection {} on {}>", self.id(), places.join(" and "))
    }
}

/// One event of a simulation, recorded after `Simulation.watch`.
#[pyclass(frozen, module = "eonsim")]
pub struct Entry {
    pub context: Arc<ScenarioContext>,
    pub inner: sim::Entry,
}

#[pymethods]
impl Entry {
    /// The time of the event.
    #[getter]
    fn time(&self) -> f64 {
        self.inner.time
    }

    /// Its kind, as in the log's column `event`: "accept", "block", "depart", "move", "drop", "restore",
    /// "preempt", "fail" or "repair".
    #[getter]
    fn event(&self) -> &'static str {
        self.inner.kind.name()
    }

    /// Why the request was blocked, if it was.
    #[getter]
    fn cause(&self) -> Option<&'static str> {
        if let sim::EntryKind::Block(cause) = self.inner.kind { Some(cause.name()) } else { None }
    }

    /// The request that it concerns, or None for the failure or repair of a link.
    #[getter]
    fn request(&self) -> Option<Request> {
        self.inner.request.map(|request| Request::new(&self.context, request))
    }

    /// The number of the link that failed or was repaired, if one did.
    #[getter]
    fn link(&self) -> Option<usize> {
        match self.inner.kind {
            sim::EntryKind::Fail(link) | sim::EntryKind::Repair(link) => Some(link),
            _ => None,
        }
    }

    /// The lightpaths that were set up or torn down: the working one, and then any backups.
    #[getter]
    fn lightpaths(&self) -> Vec<Lightpath> {
        lightpaths(&self.context, &self.inner.lightpaths)
    }

    fn __repr__(&self) -> String {
        let link = self.link().map_or(String::new(), |link| format!(" of link {link}"));
        let whose = self.inner.request.map_or(link, |it| format!(" of {}", it.id));
        format!("<Entry {}{whose} at {}>", self.event(), self.time())
    }
}
