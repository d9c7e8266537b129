//! Finds the cause of a block when the policy has not stated one.

use super::QotAdmission;
use crate::{
    model::Cause,
    rsa::routing,
    state::{Occupancy, Placement, Problem},
    traffic::Rng,
};
use rand::SeedableRng;

/// Why a request is blocked: the cause that its policy stated, or else the one found from all
/// paths.
#[inline]
pub(crate) fn cause_of_block(problem: &Problem<'_>, stated: Option<Cause>) -> Cause {
    match stated.unwrap_or_else(|| diagnose(problem)) {
        Cause::Refused if !problem.has_transponders(1) => Cause::Transponder,
        cause => cause,
    }
}

fn fits_with_all_links_up(problem: &Problem<'_>) -> bool {
    let mut repaired = Occupancy::default();
    repaired.copy(&Problem { signals: None, shared_backups: None, equipment: None, ..*problem });
    repaired.repair_edges(|_| true);
    routing::best_path(&repaired.in_place_of(problem)).is_some()
}

#[cold]
fn diagnose(problem: &Problem<'_>) -> Cause {
    let Some(path) = routing::best_path(problem) else {
        if !problem.down.is_empty() && fits_with_all_links_up(problem) {
            return Cause::Failure;
        }
        return problem.model.cause(problem.obstacle());
    };
    if problem.signals.is_none() {
        return Cause::Refused;
    }
    let mut admission = QotAdmission::first_fit();
    if admission.place(problem, &[&path], &mut Rng::seed_from_u64(0), &mut Placement::default()) {
        return Cause::Refused;
    }
    admission.take_cause().unwrap_or(Cause::Noise)
}
