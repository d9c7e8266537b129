//! Time, labels and memory of one search against slots, nodes and load: `docs/scaling.md`.

mod probe;
mod report;
mod statistics;

use crate::{Outcome, Output};
use eonsim_sim::{Results, Scenario, Sweep};
use probe::{Probe, Sample};
use std::{ops::ControlFlow, sync::mpsc, time::Instant};

/// In mean holding times. An empty network is then within 2% of full.
const WARM_UP: f64 = 4.0;

#[derive(Clone, Copy)]
struct Setting {
    slots: usize,
    nodes: usize,
    load: f64,
    /// Fixed rather than set by a clock, so that labels and memory come out the same every time.
    samples: usize,
}

const BASE: Setting = Setting { slots: 320, nodes: 75, load: 0.1, samples: 500 };

/// Settings that differ in one variable.
struct Series {
    variable: &'static str,
    value: fn(&Setting) -> f64,
    points: Vec<Point>,
}

struct Point {
    setting: Setting,
    blocking: f64,
    samples: Vec<Sample>,
}

pub fn run(output: &Output) -> Outcome {
    let slots = [(40, 500), (80, 500), (160, 500), (320, 500), (640, 300), (1280, 150), (2560, 80)]
        .map(|(slots, samples)| Setting { slots, samples, ..BASE });
    let nodes = [(25, 500), (75, 500), (250, 150), (1000, 40), (3000, 12), (10_000, 4)]
        .map(|(nodes, samples)| Setting { nodes, samples, ..BASE });
    let loads = [0.025, 0.05, 0.1, 0.2, 0.4, 0.8].map(|load| Setting { load, ..BASE });
    let series = |variable, value, settings: &[Setting]| -> Outcome<Series> {
        Ok(Series {
            variable,
            value,
            points: settings.iter().map(measure).collect::<Outcome<_>>()?,
        })
    };
    let all = [
        series("slots", |setting| setting.slots as f64, &slots)?,
        series("nodes", |setting| setting.nodes as f64, &nodes)?,
        series("load", |setting| setting.load, &loads)?,
    ];
    output.write("scaling.csv", report::table(&all).csv())?;
    output.write("scaling.svg", report::figure(&all).svg())?;
    print!("{}", report::growth(&all).markdown());
    Ok(())
}

fn measure(&setting: &Setting) -> Outcome<Point> {
    let Setting { slots, nodes, load, samples } = setting;
    let began = Instant::now();
    let window = (20 * samples).max(2000);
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
    // The true number is random, so the samples leave the end of the window spare.
    let (first, stride) = ((WARM_UP * erlang) as usize, window * 3 / 4 / samples);
    let (sender, receiver) = mpsc::channel();
    scenario.add_policy("exact", move || {
        Probe::new((first..).step_by(stride).take(samples), sender.clone())
    });
    let mut results = Results::new(scenario.plan().clone());
    Sweep::new(&scenario).jobs(1).run(&mut results, |_| ControlFlow::Continue(()))?;

    let taken = receiver.try_iter().collect::<Result<Vec<_>, _>>()?;
    if taken.len() != samples {
        return Err(format!("the run ended after {} of {samples} samples", taken.len()).into());
    }
    eprintln!("{slots} slots, {nodes} nodes, load {load}: {:.1?}", began.elapsed());
    Ok(Point { setting, blocking: results.points()[0].blocking().value, samples: taken })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_idle_network_has_one_label_a_node() {
        let point = measure(&Setting { slots: 200, nodes: 10, load: 1e-6, samples: 5 }).unwrap();
        for Sample { work: [paper, ..], fullest_node } in point.samples {
            assert_eq!((paper.labels, fullest_node), (10.0, 1.0));
            assert!(paper.bytes > 0.0);
        }
    }

    #[test]
    fn the_methods_agree_where_requests_are_blocked() {
        let point = measure(&Setting { slots: 70, nodes: 12, load: 0.5, samples: 50 }).unwrap();
        assert!(point.blocking > 0.1);
        assert!(point.samples.iter().any(|sample| sample.fullest_node > 1.0));
    }
}
