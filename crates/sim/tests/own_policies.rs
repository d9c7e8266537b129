//! A user's own policy gets the causes and warnings that the same decisions get elsewhere.

use eonsim_sim::{
    Placement, Policy, Scenario, View,
    routing::{CandidatePaths, Metric, SlotSet},
};
use std::sync::Arc;

/// First fit on the two shortest paths. With `doubles`, it adds a backup on the working path.
struct FirstFit {
    paths: Arc<CandidatePaths>,
    doubles: bool,
}

impl Policy for FirstFit {
    fn place_in_view(&mut self, view: &View<'_>, placement: &mut Placement) {
        let (request, mut starts) = (view.request(), SlotSet::default());
        let paths = self.paths.paths(view.network().graph(), request.source, request.target);
        for path in &paths {
            view.starts(request, path, &mut starts);
            if let (Some(first), Some(last)) = (starts.first(), starts.last()) {
                placement.add(path, first);
                if self.doubles && last >= first + 4 {
                    placement.add(path, last);
                }
                return;
            }
        }
        view.block_after_trying(&paths, placement);
    }
}

fn beside_ksp(doubles: bool) -> eonsim_sim::Results {
    let mut scenario = Scenario::from_toml(
        "network = { topology = 'nsfnet', slots = 24 }
        traffic = { loads = [40], slots = { min = 1, max = 4 } }
        failures = { time_to_failure = 20, time_to_repair = 1 }
        policies = [{ routing = 'ksp', k = 2 }]
        run = { replications = 2, measure = { requests = 1000 } }",
    )
    .unwrap();
    let paths = Arc::new(CandidatePaths::new(scenario.network().graph(), Metric::Length, 2));
    scenario.add_policy("mine", move || FirstFit { paths: paths.clone(), doubles });
    scenario.run().unwrap()
}

#[test]
fn the_same_decisions_as_ksp_have_its_causes() {
    let results = beside_ksp(false);
    let summary = results.summary();
    for cause in ["blocked_capacity", "blocked_fragmentation", "blocked_failure"] {
        assert!(summary.number(0, cause) > Some(0.0), "{cause}");
        assert_eq!(summary.number(1, cause), summary.number(0, cause), "{cause}");
    }
    assert_eq!(summary.number(1, "blocked_refused"), Some(0.0));
    assert!(results.backup_warnings().is_empty());
}

#[test]
fn a_backup_on_the_working_path_is_named() {
    let warnings = beside_ksp(true).backup_warnings();
    assert!(
        matches!(&warnings[..], [only] if only.starts_with("policy \"mine\": a backup shares"))
    );
}
