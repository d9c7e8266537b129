//! Both forms of MSCL (minimum slot-continuity capacity loss) against
//! first fit on five paths, beside the reported figures.

use crate::{
    Outcome,
    output::{Output, Table, significant},
};
use eonsim_sim::Scenario;

const LOADS: [u32; 3] = [190, 210, 230];

/// Each policy's name, its keys, and the blocking that XLRON reports (github.com/micdoh/XLRON, pull
/// requests 46 and 59).
const POLICIES: [(&str, &str, Option<[f64; 3]>); 3] = [
    ("first fit", "routing = 'ksp'", Some([0.00212, 0.00624, 0.0140])),
    ("MSCL on the first path with room", "routing = 'ksp', fit = 'mscl'", None),
    ("MSCL on all paths", "routing = 'ff-ksp', fit = 'mscl'", Some([0.000572, 0.00243, 0.0070])),
];

fn scenario() -> Outcome<Scenario> {
    let policies = POLICIES.map(|(name, keys, _)| {
        format!("{{ name = '{name}', {keys}, k = 5, cost = 'hops-per-bit' }}")
    });
    let settings = [
        format!("policies=[{}]", policies.join(", ")),
        format!("traffic.loads={LOADS:?}"),
        "run.replications=100".to_owned(),
    ];
    Ok(Scenario::load("deeprmsa-nsfnet", &settings)?)
}

pub fn run(output: &Output) -> Outcome {
    let results = scenario()?.run()?;
    let points = results.points();
    let mut table = Table::new(
        "policy load blocking blocking_low blocking_high of_first_fit reported".split(' '),
    );
    for (row, point) in points.iter().enumerate() {
        let (policy, load, own) = (row / LOADS.len(), row % LOADS.len(), point.blocking());
        let numbers = [own.value, own.low, own.high, own.value / points[load].blocking().value];
        let reported = POLICIES[policy].2.map(|each| each[load].to_string()).unwrap_or_default();
        let labels = [point.policy().to_owned(), point.load().to_string()];
        table.row(labels.into_iter().chain(numbers.map(|it| significant(it, 3))).chain([reported]));
    }
    output.write("mscl.csv", table.csv())
}
