//! The policies as a scenario describes them. Each replication builds its own instances from these.

use super::{
    algorithm::Algorithm,
    block_cause::FailureDiagnosis,
    builtin::BuiltinPolicy,
    custom::Policy,
    defragmentation::{OnDemandDefragmentation, PeriodicDefragmentation},
    delegated::{Delegate, PythonPolicy},
    parts::PartOptions,
    preemption::Preemption,
    priced::PricedRouting,
    protection::{
        DedicatedProtection, PairOracle, ProtectedRestoration, ProtectionByClass, SharedProtection,
        TwoStepProtection,
    },
    qot_aware::{FALLBACK_PATHS, QotAware},
    routings::{Routing, RoutingContext},
    search::FitStage,
    translucent::BackupSearch,
    transponders::with_transponder_check,
    verify::Verified,
};
use crate::{
    model::Model,
    network::Network,
    rsa::{CandidateRouter, Fitter, QotAdmission},
    state::Placement,
    traffic::{Purpose, rng},
};
use eonsim_routing::{BruteForce, CandidatePaths, FilteredGraphs, Fit, Metric, Pricing, Risks};
use std::sync::{Arc, OnceLock};

/// One policy of a scenario.
#[derive(Clone)]
pub(crate) struct PolicySpec {
    pub name: String,
    /// Equal for policies that decide alike, whatever they are called.
    pub key: String,
    pub kind: PolicyKind,
    pub options: PolicyOptions,
}

/// What a built-in policy does besides routing one path.
#[derive(Clone, Default)]
pub(crate) struct PolicyOptions {
    pub protection: Protection,
    /// Whether the working path and the backup must be node-disjoint too.
    pub avoids_nodes: bool,
    pub restores: bool,
    pub moves: Option<DefragmentationOptions>,
    /// The protection of each traffic class. It is empty unless a class asks for its own.
    pub class_protections: Vec<Protection>,
    /// If it preempts, the paths on which it looks for the fewest victims.
    pub preemption: Option<Arc<CandidatePaths>>,
    pub parts: PartOptions,
}

/// When and how a policy moves live connections.
#[derive(Clone)]
pub(crate) struct DefragmentationOptions {
    /// The most connections that are moved to admit one request.
    pub max_moves: usize,
    /// Whether a connection takes its new slots before it frees the old ones (make before break).
    pub is_hitless: bool,
    /// The departures between two rounds of defragmentation.
    pub defragment_every: Option<u64>,
    /// The paths on which slots may be freed for a request.
    pub paths: Arc<CandidatePaths>,
}

/// What makes a policy's decisions.
#[derive(Clone)]
pub(crate) enum PolicyKind {
    /// A built-in routing and fit.
    Search(SearchSpec),
    /// The `priced` routing, with its weights.
    Priced(Pricing),
    /// A user's policy in Rust, as a function that makes one for each replication.
    Custom(Arc<dyn Fn() -> Box<dyn Policy> + Send + Sync>),
    /// A policy that the Python package runs.
    Delegated(Arc<Delegate>),
    /// A built-in policy that the Python package runs, so that its measures can watch it.
    Watched { run: Arc<Delegate>, is_verifiable: bool },
    /// A policy in a Python file. It can be run only once it has been delegated.
    Python(Arc<PythonPolicy>),
}

/// A built-in routing with its cost, candidate paths and fit.
#[derive(Clone)]
pub(crate) struct SearchSpec {
    pub routing: &'static Routing,
    /// The routing joined with its fit. Each replication uses a clone of it.
    pub algorithm: Box<dyn Algorithm>,
    pub metric: Metric,
    pub paths: Arc<CandidatePaths>,
    pub fitter: Box<dyn Fitter>,
    /// The oracle for pairs of paths. It is made when first needed, since that counts all paths of
    /// the network.
    pub brute_force: OnceLock<Option<BruteForce>>,
}

/// How a policy finds backup paths.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Protection {
    #[default]
    None,
    Dedicated {
        search_limit: usize,
    },
    EdgeExclusion,
    Shared,
}

impl PolicySpec {
    /// Whether an oracle can check this policy: filtered graphs, or brute force for pairs of paths.
    pub fn is_verifiable(&self, model: &Model) -> bool {
        let network = &model.network;
        match &self.kind {
            _ if self.options.parts.are_translucent(model) => false,
            PolicyKind::Search(search) if self.is_dedicated() => {
                search.brute_force(network).is_some()
            }
            PolicyKind::Search(search) => !search.routing.has_paths,
            PolicyKind::Watched { is_verifiable, .. } => *is_verifiable,
            _ => false,
        }
    }

    pub fn is_dedicated(&self) -> bool {
        matches!(self.options.protection, Protection::Dedicated { .. })
    }

    /// The policy for one replication, unless it is a custom one.
    pub fn builtin(&self, model: &Model, number: u32, verify: bool) -> Option<BuiltinPolicy> {
        let (verify, options) = (verify && self.is_verifiable(model), &self.options);
        let protected = |protection| self.protected(model, protection, verify);
        let mut algorithm = match &options.class_protections[..] {
            [] => protected(options.protection)?,
            by_class => Box::new(ProtectionByClass::new(by_class, protected)?),
        };
        let preemption = options.preemption.clone().map(|paths| (algorithm.clone(), paths));
        let on_demand = options.moves.clone().filter(|moves| moves.max_moves > 0);
        if let Some(DefragmentationOptions { max_moves, is_hitless, paths, .. }) = on_demand.clone()
        {
            algorithm =
                Box::new(OnDemandDefragmentation::new(algorithm, paths, max_moves, is_hitless));
        }
        if let Some((unmoving, paths)) = preemption {
            algorithm = Box::new(Preemption::new(on_demand.map(|_| algorithm), unmoving, paths));
        }
        if let Some(DefragmentationOptions { defragment_every: Some(every), is_hitless, .. }) =
            options.moves
        {
            algorithm = Box::new(PeriodicDefragmentation::new(algorithm, every, is_hitless));
        }
        if model.failures.is_some() {
            algorithm = Box::new(FailureDiagnosis::new(algorithm));
        }
        let is_random =
            matches!(&self.kind, PolicyKind::Search(it) if it.fitter.plain() == Some(Fit::Random));
        Some(BuiltinPolicy::new(
            algorithm,
            is_random,
            options.restores,
            rng(model.seed, number, Purpose::Policy),
        ))
    }

    /// The routing with its QoT check and this protection.
    fn protected(
        &self,
        model: &Model,
        protection: Protection,
        verify: bool,
    ) -> Option<Box<dyn Algorithm>> {
        let (options, is_dedicated) =
            (&self.options, matches!(protection, Protection::Dedicated { .. }));
        let (search, plain) = match &self.kind {
            PolicyKind::Search(search) => {
                (Some(search), search.algorithm(model, verify && !is_dedicated))
            }
            PolicyKind::Priced(pricing) => {
                (None, Box::new(PricedRouting::new(*pricing)) as Box<dyn Algorithm>)
            }
            PolicyKind::Custom(_)
            | PolicyKind::Delegated(_)
            | PolicyKind::Watched { .. }
            | PolicyKind::Python(_) => return None,
        };
        let plain = options.parts.around(model, &self.kind, with_qot_check(model, plain, search));
        let risks = || {
            let risks = model.risks.for_protection(&model.network);
            if options.avoids_nodes { risks.with_nodes() } else { risks }
        };
        let fallback = (options.restores && protection != Protection::None)
            .then(|| with_transponder_check(model, plain.clone()));
        let mut algorithm = match protection {
            Protection::None => plain,
            Protection::Dedicated { .. } if options.parts.are_translucent(model) => {
                options.parts.translucent(model, search?, BackupSearch::Joint(risks()))
            }
            Protection::EdgeExclusion if options.parts.are_translucent(model) => {
                options.parts.translucent(model, search?, BackupSearch::TwoStep(risks()))
            }
            Protection::Dedicated { search_limit } => {
                search?.dedicated(model, risks(), search_limit, verify)
            }
            Protection::EdgeExclusion => Box::new(TwoStepProtection::new(plain, risks())),
            Protection::Shared => {
                Box::new(SharedProtection::new(plain, risks(), options.avoids_nodes))
            }
        };
        algorithm = with_transponder_check(model, algorithm);
        if let Some(unprotected) = fallback {
            algorithm = Box::new(ProtectedRestoration { protected: algorithm, unprotected });
        }
        Some(algorithm)
    }
}

impl SearchSpec {
    fn brute_force(&self, network: &Network) -> Option<&BruteForce> {
        self.brute_force.get_or_init(|| BruteForce::new(network.graph(), self.metric).ok()).as_ref()
    }

    fn dedicated(
        &self,
        model: &Model,
        risks: Risks,
        search_limit: usize,
        verify: bool,
    ) -> Box<dyn Algorithm> {
        let decides = self.routing.name == "brute-force";
        let brute_force = (decides || verify).then(|| self.brute_force(&model.network)).flatten();
        let oracle = brute_force.cloned().map(|brute_force| PairOracle {
            brute_force,
            risks: risks.clone(),
            decides,
        });
        Box::new(DedicatedProtection::new(
            risks,
            search_limit,
            oracle,
            FitStage::new(self.fitter.clone()),
        ))
    }

    fn algorithm(&self, model: &Model, verify: bool) -> Box<dyn Algorithm> {
        let (algorithm, metric) = (self.algorithm.clone(), self.metric);
        if !verify {
            return algorithm;
        }
        let context = RoutingContext { model, metric, paths: &self.paths, fitter: &*self.fitter };
        Box::new(Verified {
            algorithm,
            oracle: context.exact(FilteredGraphs::new(metric)),
            metric,
            compares_slots: self.fitter.plain().is_some(),
            expected: Placement::default(),
        })
    }
}

/// Adds the QoT check to an algorithm, if the loading is actual. Priced routing has no `search`.
fn with_qot_check(
    model: &Model,
    algorithm: Box<dyn Algorithm>,
    search: Option<&SearchSpec>,
) -> Box<dyn Algorithm> {
    if !model.has_actual_loading() {
        return algorithm;
    }
    let by_length =
        || Arc::new(CandidatePaths::new(model.network.graph(), Metric::Length, FALLBACK_PATHS));
    Box::new(QotAware {
        search: search.is_none_or(|it| !it.routing.has_paths).then_some(algorithm),
        keeps_slots: search.is_none(),
        paths: CandidateRouter {
            paths: search.map_or_else(by_length, |it| it.paths.clone()),
            stops_at_first: search.is_none_or(|it| !it.routing.pools_paths),
        },
        admission: search
            .map_or_else(QotAdmission::first_fit, |it| QotAdmission::new(it.fitter.clone())),
    })
}
