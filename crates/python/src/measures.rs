//! Calls the user's measures, which watch a replication under any policy.

use crate::{error, network::Network, replication::with_request_note, request::Request};
use eonsim_sim::{self as sim, Replication};
use pyo3::{prelude::*, types::PyType};

/// A measure's name, its key in the folder, and its function or class.
pub type Measure<'py> = (String, String, Bound<'py, PyAny>);
/// Numbers of values, each with the digest of so many: 128, 256, 512 and so on, and all.
pub type Digests = Vec<(u64, u64)>;

/// The measures of one replication.
pub struct Watchers<'py> {
    measures: Vec<(Measure<'py>, Digests)>,
    /// What the measures see. It is not the policy's, where looking at a path changes the cause of a block.
    network: Bound<'py, Network>,
    /// How many requests they have seen.
    pub seen: u64,
}

impl<'py> Watchers<'py> {
    /// A class is instantiated, so that it starts afresh. `network` is one that has not begun.
    pub fn new(
        py: Python<'py>,
        measures: Vec<Measure<'py>>,
        mut network: Network,
    ) -> PyResult<Self> {
        let start = |(name, key, measure): Measure<'py>| {
            let measure =
                if measure.is_instance_of::<PyType>() { measure.call0()? } else { measure };
            Ok(((name, key, measure), Digests::new()))
        };
        network.is_for_measures = true;
        let measures = measures.into_iter().map(start).collect::<PyResult<_>>()?;
        Ok(Self { measures, network: Bound::new(py, network)?, seen: 0 })
    }

    /// Shows the waiting request to each measure, if it is a measured one.
    pub fn watch(&mut self, simulation: &mut sim::Simulation) -> PyResult<()> {
        if self.measures.is_empty() {
            return Ok(());
        }
        let request = simulation.view().map(|view| *view.request());
        let Some(request) = request.filter(|it| it.measured && !it.restoring) else {
            return Ok(());
        };
        // Lending the simulation saves a copy. No method of this network changes it.
        std::mem::swap(simulation, &mut self.network.try_borrow_mut()?.simulation);
        let outcome = self.take_values(&request);
        let mut network = self.network.try_borrow_mut()?;
        std::mem::swap(simulation, &mut network.simulation);
        network.tried.clear();
        self.seen += 1;
        outcome
    }

    fn take_values(&mut self, request: &sim::Request) -> PyResult<()> {
        let network = &self.network;
        let offered = Request::new(&network.try_borrow()?.context, *request);
        let offered = Bound::new(network.py(), offered)?;
        for ((name, key, measure), digests) in &mut self.measures {
            let mut take = || {
                let value = number(name, &measure.call1((&offered, network))?)?;
                add(digests, value);
                let simulation = &mut network.try_borrow_mut()?.simulation;
                simulation.watch_value(name, key, value).map_err(error::input)
            };
            take()
                .map_err(|error| with_request_note(error, ("measure", name), request, network))?;
        }
        Ok(())
    }

    /// The digest of all values that the first measure has given.
    pub fn digest(&self) -> u64 {
        self.measures.first().and_then(|(_, digests)| digests.last()).map_or(0, |last| last.1)
    }

    /// Stores the digests, with which a later run checks that the measures still give these values.
    pub fn sign(&self, record: &mut Replication) {
        self.measures
            .iter()
            .for_each(|((_, key, _), digests)| record.set_value_digests(key, digests));
    }
}

/// The value of the measure `name`. None becomes NaN, which stands for no value.
pub fn number(name: &str, value: &Bound<'_, PyAny>) -> PyResult<f64> {
    let fault = |_| {
        error::input(format!("the measure {name:?} has the value {value:?}, which is no number"))
    };
    Ok(value.extract::<Option<f64>>().map_err(fault)?.unwrap_or(f64::NAN))
}

/// Takes a value into the last digest. A digest has 52 bits, since a record stores it as a float.
fn add(digests: &mut Digests, value: f64) {
    let (count, digest) = digests.last().copied().unwrap_or_default();
    if count < 128 || !count.is_power_of_two() {
        digests.pop();
    }
    let bits = if value.is_nan() { u64::MAX } else { value.to_bits() };
    let mix = |it: u64| (it ^ it >> 32).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    digests.push((count + 1, mix(mix(bits) ^ digest) >> 12));
}
