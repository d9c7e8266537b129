//! Builds the algorithm of a policy whose connections have several lightpaths, or share them.

use super::{
    algorithm::Algorithm,
    grooming::{GroomingKind, PricedLightpath, TrafficGrooming},
    search::FitStage,
    spec::{PolicyKind, SearchSpec},
    splitting::{SplitOptions, Splitting},
    translucent::{
        BackupSearch, ExactTranslucent, OnCandidatePaths, Regeneration, TranslucentDiagnosis,
    },
};
use crate::{
    model::{Cause, Model},
    rsa::{CandidateRouter, PlainFit},
};
use eonsim_routing::{CandidatePaths, Fit};
use std::sync::Arc;

/// How a policy regenerates, splits and grooms.
#[derive(Clone, Default)]
pub(crate) struct PartOptions {
    pub regeneration: Regeneration,
    pub split: Option<SplitOptions>,
    pub grooming: GroomingKind,
    /// The paths that `priced` compares for a new groomed lightpath.
    pub priced_paths: Option<Arc<CandidatePaths>>,
    /// The most steps of an exact search with regenerators or converters, and of multi-hop grooming.
    pub search_limit: usize,
}

impl PartOptions {
    /// Whether any of the three is switched on.
    pub fn are_used(&self) -> bool {
        self.regeneration != Regeneration::None
            || self.split.is_some()
            || self.grooming != GroomingKind::None
    }

    /// Whether a route may be longer than one transparent path can be.
    pub fn extend_reach(&self) -> bool {
        self.regeneration != Regeneration::None || self.grooming == GroomingKind::MultiHop
    }

    /// Whether the routing has to consider regenerators or converters.
    pub fn are_translucent(&self, model: &Model) -> bool {
        self.regeneration != Regeneration::None || model.equipment.has_converters()
    }

    /// The unprotected algorithm of a policy, given that for one `transparent` lightpath.
    pub(super) fn around(
        &self,
        model: &Model,
        kind: &PolicyKind,
        transparent: Box<dyn Algorithm>,
    ) -> Box<dyn Algorithm> {
        let mut algorithm = match (kind, &self.priced_paths) {
            (PolicyKind::Search(search), _) if self.are_translucent(model) => {
                self.translucent(model, search, BackupSearch::None)
            }
            (PolicyKind::Priced(pricing), Some(paths)) => {
                Box::new(PricedLightpath::new(*pricing, paths.clone()))
            }
            _ => transparent,
        };
        if let Some(split) = &self.split {
            let fitter = match kind {
                PolicyKind::Search(search) => search.fitter.clone(),
                _ => Box::new(PlainFit::new(Fit::First)),
            };
            algorithm = Box::new(Splitting::new(algorithm, split.clone(), FitStage::new(fitter)));
        }
        if self.grooming != GroomingKind::None {
            algorithm = Box::new(TrafficGrooming::new(algorithm, self.grooming, self.search_limit));
        }
        algorithm
    }

    /// The routing with regenerators and converters. Only the exact one can find a `backup`.
    pub(super) fn translucent(
        &self,
        model: &Model,
        search: &SearchSpec,
        backup: BackupSearch,
    ) -> Box<dyn Algorithm> {
        let last_cause = match backup {
            BackupSearch::None if self.regeneration == Regeneration::Everywhere => {
                Cause::Regenerator
            }
            BackupSearch::None => Cause::Fragmentation,
            _ => Cause::Unreachable,
        };
        let paths = (search.routing.has_paths)
            .then(|| CandidateRouter { paths: search.paths.clone(), stops_at_first: true });
        let algorithm: Box<dyn Algorithm> = match paths.clone() {
            Some(paths) => Box::new(OnCandidatePaths::new(
                paths,
                self.regeneration,
                FitStage::new(search.fitter.clone()),
            )),
            None => Box::new(ExactTranslucent::new(
                model,
                search,
                self.regeneration,
                backup,
                self.search_limit,
            )),
        };
        Box::new(TranslucentDiagnosis::new(algorithm, paths, last_cause))
    }
}
