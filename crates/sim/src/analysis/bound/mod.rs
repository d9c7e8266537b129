//! The cut-set bound on the load. `docs/bound.md` gives the method and its proof.

mod assumptions;
mod cut;
mod inputs;
mod pool;
mod search;
mod tightest;
mod widths;

use super::capacity;
use crate::{
    limits,
    model::Model,
    scenario::Scenario,
    stats::{Table, Value, table::rounded},
};
use eonsim_input::InputError;
use inputs::CutInputs;
use std::collections::HashMap;

/// The cut-set bound: the load at which the tightest cut alone reaches the given blocking
/// probability.
///
/// Under `[average]` it is the mean of those loads, and it names no cut.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bound {
    /// The keys of `[vary]`, with the values that they have here.
    pub varied: Vec<(String, Value)>,
    /// The target blocking probability.
    pub blocking: f64,
    /// The load in the scenario's unit. It is 0 if even an empty network reaches the target
    /// blocking, and infinite if no cut does.
    pub load: f64,
    /// The same load in Erlang.
    pub erlang: f64,
    /// Whether no policy can carry more. Otherwise the load is an estimate.
    pub proved: bool,
    /// The numbers of the nodes on the cut's smaller side.
    pub nodes: Vec<usize>,
    /// The names of those nodes.
    pub names: Vec<String>,
    /// The numbers of the links between the sides.
    pub links: Vec<usize>,
    /// The fraction of the requests that must cross the cut.
    pub crossing: f64,
    /// Whether every cut was tried. A search may miss a tighter one.
    pub exhaustive: bool,
    /// Why the load is only an estimate, or is 0 or infinite.
    pub notes: Vec<String>,
}

impl Scenario {
    /// The [`Bound`] at the given blocking probability, or one for each combination under `[vary]`.
    ///
    /// ```
    /// let scenario = eonsim_sim::Scenario::from_toml(
    ///     r#"
    ///     network = { topology = { gabriel = { nodes = 2 } }, slots = 10 }
    ///     traffic = { loads = [5], slots = 1 }
    ///     "#,
    /// )?;
    /// let bound = &scenario.bound(0.01)?[0];
    /// assert!(bound.proved && (bound.load - 4.461).abs() < 0.001); // as in the tables of Erlang B
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// `blocking` is not from 10⁻⁹ to 0.99, the traffic is not a steady Poisson process, the network is
    /// too large, or connections may be regenerated, split or groomed.
    pub fn bound(&self, blocking: f64) -> Result<Vec<Bound>, InputError> {
        capacity::check_goal(self, blocking)?;
        assumptions::check(self)?;
        let nodes = self.variants().iter().map(|one| one.network().graph().nodes()).max();
        if let Some(nodes) = nodes.filter(|&nodes| nodes > limits::BOUND_NODES) {
            let most = limits::BOUND_NODES;
            let cause = format!("the network has {nodes} nodes, and a bound takes at most {most}");
            return Err(InputError::new(self.name(), cause));
        }
        let has_parts = |one: &Self| {
            let equipment = &one.model.equipment;
            equipment.has_regenerators()
                || equipment.least_lightpath.is_some()
                || one.policies.iter().any(|policy| policy.options.parts.are_used())
        };
        if self.variants().iter().any(has_parts) {
            let cause = "the cut-set bound does not hold with regenerators, splitting or grooming, which can carry a request in fewer slots than one transparent lightpath of its own";
            let help = "for the bound of the transparent network, remove `equipment.regenerators`, the least size of a lightpath, and the policies that regenerate, split or groom";
            return Err(InputError::new(self.name(), cause).with_help(help));
        }
        let (mut known, mut rest) = (HashMap::new(), self.variants());
        let of_group = |size| {
            let group = rest.split_off(..size).expect("each plan has its scenario");
            let of_member = |one: &Self| {
                let digest = one.plan().model_digest().to_owned();
                known.entry(digest).or_insert_with(|| Bound::of(&one.model, blocking)).clone()
            };
            let varied = group[0].plan().varied().into_iter();
            Bound {
                varied: varied.map(|(key, value)| (key.to_owned(), value)).collect(),
                ..Bound::mean(group.iter().map(of_member).collect())
            }
        };
        Ok(self.plan().groups().map(<[_]>::len).map(of_group).collect())
    }
}

impl Bound {
    /// A row for each, as `eonsim bound` prints them.
    pub fn table(bounds: &[Self]) -> Table {
        let mut table = Table::of(
            bounds,
            &[
                ("load", |one| Value::measured(rounded(one.load, 6))),
                ("proved", |one| Value::Flag(one.proved)),
                ("cut", |one| Value::Text(one.names.join(", "))),
                ("links", |one| {
                    let links: Vec<_> = one.links.iter().map(usize::to_string).collect();
                    Value::Text(links.join(" "))
                }),
                ("crossing", |one| Value::measured(rounded(one.crossing, 6))),
                ("erlang", |one| Value::measured(rounded(one.erlang, 6))),
                ("blocking", |one| Value::Number(one.blocking)),
                ("exhaustive", |one| Value::Flag(one.exhaustive)),
            ],
        );
        for (at, (key, _)) in bounds.iter().take(1).flat_map(|one| one.varied.iter().enumerate()) {
            table.push(key, |row| {
                bounds[row].varied.get(at).map_or(Value::Empty, |it| it.1.clone())
            });
        }
        table
    }

    /// The table of a capacity search, with each row's `bound` and `bound_proved`.
    pub fn beside(bounds: &[Self], capacities: &Table) -> Table {
        let (own, mut table) = (Self::table(bounds), capacities.clone());
        for (name, column) in [("bound", "load"), ("bound_proved", "proved")] {
            table.push(name, |row| {
                let is_same =
                    |(key, value): &(String, Value)| capacities.get(row, key) == Some(value);
                let at = bounds.iter().position(|one| one.varied.iter().all(is_same));
                at.and_then(|at| own.get(at, column)).cloned().unwrap_or(Value::Empty)
            });
        }
        table
    }

    fn of(model: &Model, blocking: f64) -> Self {
        let (inputs, topology) = (CutInputs::new(model), model.network.topology());
        let mut bound = Self {
            varied: Vec::new(),
            blocking,
            load: 0.0,
            erlang: 0.0,
            proved: true,
            nodes: Vec::new(),
            names: Vec::new(),
            links: Vec::new(),
            crossing: 0.0,
            exhaustive: true,
            notes: Vec::new(),
        };
        if inputs.infeasible >= blocking {
            bound.notes.push(format!(
                "no load meets the target, since {}% of the requests have no path that could carry them",
                rounded(100.0 * inputs.infeasible, 3)
            ));
            return bound;
        }
        bound.exhaustive = inputs.nodes() <= search::EVERY_CUT_NODES;
        let Some(cut) = search::tightest(&inputs, blocking - inputs.infeasible, bound.exhaustive)
        else {
            bound.notes.push(
                "no cut that was tried reaches the target blocking, because too few requests cross each of them".into(),
            );
            return Self { load: f64::INFINITY, erlang: f64::INFINITY, proved: false, ..bound };
        };
        let caveats = [
            (
                !cut.has_one_width,
                "requests of several widths share the cut, and a policy could refuse wide ones to admit more narrow ones",
            ),
            (
                model.failures.is_some(),
                "it leaves out failures, which take links away but also end connections early",
            ),
            (
                model.traffic.classes.differ_in_priority(),
                "it leaves out preemption, which ends connections early",
            ),
        ];
        let caveats = caveats.iter().filter(|(holds, _)| *holds);
        bound.notes.extend(caveats.map(|(_, why)| format!("the load is an estimate: {why}")));
        let inside = cut.side.iter().filter(|&&is_in| is_in).count();
        let smaller =
            if 2 * inside == inputs.nodes() { cut.side[0] } else { 2 * inside < inputs.nodes() };
        let nodes: Vec<_> = (0..inputs.nodes()).filter(|&node| cut.side[node] == smaller).collect();
        let links = topology.links().iter().enumerate();
        let links = links.filter(|(_, link)| cut.side[link.from()] != cut.side[link.to()]);
        let erlang = cut.erlang / model.traffic.true_load_fraction();
        Self {
            load: erlang / model.erlang(1.0),
            erlang,
            proved: bound.notes.is_empty(),
            names: nodes.iter().map(|&node| topology.nodes()[node].name().to_owned()).collect(),
            nodes,
            links: links.map(|(number, _)| number).collect(),
            crossing: cut.crossing,
            ..bound
        }
    }

    /// The mean over `[average]`. A policy's capacity is averaged in the same way, so the mean is
    /// still a bound.
    fn mean(mut members: Vec<Self>) -> Self {
        if members.len() == 1 {
            return members.remove(0);
        }
        let mean =
            |of: fn(&Self) -> f64| members.iter().map(of).sum::<f64>() / members.len() as f64;
        let mut notes: Vec<_> = members.iter().flat_map(|one| one.notes.clone()).collect();
        notes.sort();
        notes.dedup();
        Self {
            varied: Vec::new(),
            blocking: members[0].blocking,
            load: mean(|one| one.load),
            erlang: mean(|one| one.erlang),
            proved: members.iter().all(|one| one.proved),
            nodes: Vec::new(),
            names: Vec::new(),
            links: Vec::new(),
            crossing: mean(|one| one.crossing),
            exhaustive: members.iter().all(|one| one.exhaustive),
            notes: notes.iter().map(|note| format!("for some averaged values, {note}")).collect(),
        }
    }
}
