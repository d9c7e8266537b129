//! Time, labels and memory of one search against slots, nodes and load: `docs/scaling.md`.
//!
//! A [`Probe`] policy takes [`Sample`]s during one simulation for each [`Setting`]. `report` makes
//! the table from the samples, and `figure` draws that table.

mod figure;
mod probe;
mod report;
mod statistics;

use crate::{Outcome, Output};
use eonsim_sim::{Results, Scenario, Sweep};
pub use figure::redraw;
use probe::{Probe, Sample, TUNED};
use std::{ops::ControlFlow, sync::mpsc, time::Instant};

/// In mean holding times. An empty network is then within 2% of full.
const WARM_UP: f64 = 4.0;

/// The parameters of one simulation.
#[derive(Clone, Copy)]
struct Setting {
    slots: usize,
    nodes: usize,
    load: f64,
    /// How many requests each method gets, in the order of `METHODS`. Slower methods get fewer. The
    /// numbers do not depend on a clock, so the counts of labels are the same in every run.
    samples: [usize; 3],
}

const BASE: Setting = Setting { slots: 320, nodes: 75, load: 0.1, samples: [200, 20_000, 400] };

/// Measurements whose settings differ in one variable.
struct ParameterSweep {
    variable: &'static str,
    value: fn(&Setting) -> f64,
    points: Vec<Measurement>,
}

/// The samples of one setting, and the blocking of its simulation.
struct Measurement {
    setting: Setting,
    blocking: f64,
    samples: Vec<Sample>,
}

pub fn run(output: &Output) -> Outcome {
    let slots = [40, 80, 160, 320, 640, 1280, 2560].map(|slots| Setting { slots, ..BASE });
    let nodes = [
        (25, BASE.samples),
        (75, BASE.samples),
        (250, [100, 10_000, 300]),
        (1000, [12, 4000, 200]),
        (3000, [3, 1500, 75]),
        // One tree of the paper's form would take minutes here.
        (10_000, [0, 400, 30]),
    ]
    .map(|(nodes, samples)| Setting { nodes, samples, ..BASE });
    let loads = [0.025, 0.05, 0.1, 0.2, 0.4, 0.8].map(|load| Setting { load, ..BASE });
    let sweep = |variable, value, settings: &[Setting]| -> Outcome<ParameterSweep> {
        Ok(ParameterSweep {
            variable,
            value,
            points: settings.iter().map(measure).collect::<Outcome<_>>()?,
        })
    };
    let all = [
        sweep("slots", |setting| setting.slots as f64, &slots)?,
        sweep("nodes", |setting| setting.nodes as f64, &nodes)?,
        sweep("load", |setting| setting.load, &loads)?,
    ];
    output.write("scaling.csv", report::table(&all).csv())?;
    redraw(output)?;
    print!("{}", report::growth(&all).markdown());
    Ok(())
}

fn measure(&setting: &Setting) -> Outcome<Measurement> {
    let Setting { slots, nodes, load, samples } = setting;
    let began = Instant::now();
    let count = samples[TUNED];
    // The warm-up has a random number of requests, so the window has some to spare.
    let window = count + 300;
    let mut scenario = Scenario::from_toml(&format!(
        "include = ['authors']
         network.topology.gabriel = {{ nodes = {nodes}, seed = 1 }}
         network.slots = {slots}
         traffic = {{ loads = [{load}], holding_time = 1 }}
         run.replications = 1
         run.warmup = {{ time = {WARM_UP} }}
         run.measure = {{ requests = {window} }}"
    ))?;
    let erlang = serde_json::to_value(scenario.plan())?["loads"][0]["erlang"]
        .as_f64()
        .ok_or("the plan does not give its load in Erlang")?;

    // A policy has no clock, so it waits for as many requests as the warm-up should have.
    let first = (WARM_UP * erlang) as usize;
    let (sender, receiver) = mpsc::channel();
    scenario.add_policy("exact", move || Probe::new(first, samples, sender.clone()));
    let mut results = Results::new(scenario.plan().clone());
    Sweep::new(&scenario).jobs(1).run(&mut results, |_| ControlFlow::Continue(()))?;

    let taken = receiver.try_iter().collect::<Result<Vec<_>, _>>()?;
    if taken.len() != count {
        return Err(format!("the run ended after {} of {count} samples", taken.len()).into());
    }
    eprintln!("{slots} slots, {nodes} nodes, load {load}: {:.1?}", began.elapsed());
    Ok(Measurement { setting, blocking: results.points()[0].blocking().value, samples: taken })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_idle_network_has_one_label_a_node() {
        let point =
            measure(&Setting { slots: 200, nodes: 10, load: 1e-6, samples: [3, 7, 7] }).unwrap();
        let trees =
            point.samples.iter().filter_map(|sample| sample.work[0].zip(sample.fullest_node));
        let labels: Vec<_> = trees.map(|(work, fullest)| (work.labels, fullest)).collect();
        assert_eq!(labels, [(10.0, 1.0); 3]);
    }

    #[test]
    fn the_methods_agree_where_requests_are_blocked() {
        let point =
            measure(&Setting { slots: 70, nodes: 12, load: 0.5, samples: [50; 3] }).unwrap();
        assert!(point.blocking > 0.1);
        assert!(point.samples.iter().any(|sample| sample.fullest_node > Some(1.0)));
    }
}
