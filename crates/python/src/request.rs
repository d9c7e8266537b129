//! A request as Python sees it.

use crate::{error, scenario::ScenarioContext};
use eonsim_sim as sim;
use pyo3::prelude::*;
use std::sync::Arc;

/// A request for a connection, as a policy may know it.
#[pyclass(frozen, eq, module = "eonsim")]
#[derive(Clone)]
pub struct Request {
    inner: sim::Request,
    context: Arc<ScenarioContext>,
}

impl PartialEq for Request {
    fn eq(&self, other: &Self) -> bool {
        self.inner == other.inner && self.context.model == other.context.model
    }
}

impl Request {
    pub fn new(context: &Arc<ScenarioContext>, inner: sim::Request) -> Self {
        Self { inner, context: context.clone() }
    }

    fn class(&self) -> Option<&sim::TrafficClass> {
        self.context.scenario.classes().get(self.inner.class())
    }

    /// The engine's request, unless it comes from another scenario, whose nodes and sizes may differ.
    pub fn within(&self, context: &ScenarioContext) -> PyResult<&sim::Request> {
        let foreign = || error::input("request: it comes from another scenario");
        (self.context.model == context.model).then_some(&self.inner).ok_or_else(foreign)
    }
}

#[pymethods]
impl Request {
    /// Its number in the simulation, from 0, warm-up included.
    #[getter]
    fn id(&self) -> u64 {
        self.inner.id
    }

    /// Its arrival time.
    #[getter]
    fn time(&self) -> f64 {
        self.inner.time
    }

    /// The number of its source node.
    #[getter]
    fn source(&self) -> usize {
        self.inner.source
    }

    /// The number of its target node.
    #[getter]
    fn target(&self) -> usize {
        self.inner.target
    }

    /// What it asks for, in the scenario's slots or Gb/s.
    #[getter]
    fn size(&self) -> f64 {
        self.inner.size
    }

    /// Its holding time if the scenario has `traffic.known_holding`, and else None.
    #[getter]
    fn holding(&self) -> Option<f64> {
        self.inner.holding
    }

    /// Whether it counts in the summary, which the warm-up does not.
    #[getter]
    fn measured(&self) -> bool {
        self.inner.measured
    }

    /// Whether it asks to restore a connection after a link failure. If blocked, that is dropped.
    #[getter]
    fn restoring(&self) -> bool {
        self.inner.restoring
    }

    /// The name of its traffic class, or None if the traffic has no classes.
    #[getter]
    fn traffic_class(&self) -> Option<&str> {
        Some(&self.class()?.name)
    }

    /// The priority of its class. It may preempt connections whose priority is lower.
    #[getter]
    fn priority(&self) -> i32 {
        self.class().map_or(0, |class| class.priority)
    }

    /// The greatest length of its paths, if its class has one.
    #[getter]
    fn max_km(&self) -> Option<f64> {
        self.class()?.max_km
    }

    /// The protection that its class asks for, if it says.
    #[getter]
    fn protection(&self) -> Option<&str> {
        self.class()?.protection
    }

    fn __hash__(&self) -> u64 {
        self.inner.id
    }

    fn __repr__(&self) -> String {
        let sim::Request { id, time, source, target, size, .. } = self.inner;
        let [source, target] = [source, target].map(|node| self.context.node_name(node));
        let rest = if self.inner.restoring { ", restoring=True" } else { "" };
        let class =
            self.traffic_class().map_or(String::new(), |it| format!(", traffic_class={it:?}"));
        format!(
            "Request(id={id}, time={time}, source={source:?}, target={target:?}, size={size}{class}{rest})"
        )
    }
}
