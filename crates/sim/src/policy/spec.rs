//! A scenario's policies, from which each replication's own are made.

use super::{
    blaming::BlamingFailures,
    builtin::BuiltinPolicy,
    custom::Policy,
    defragmentation::{Defragmenting, MakingRoom},
    delegated::Delegate,
    filtered::{Filtered, SPARE_PATHS},
    priced::ByPrice,
    protection::{Dedicated, Excluding, Oracle, Restoring, SharedBackup},
    routings::{Parts, Routing},
    rule::Rule,
    search::Fitting,
    verify::Verified,
};
use crate::{
    model::Model,
    network::Network,
    rsa::{Admission, Fitter, OverPaths},
    state::Placement,
    traffic::{Purpose, rng},
};
use eonsim_routing::{BruteForce, CandidatePaths, FilteredGraphs, Fit, Metric, Pricing, Risks};
use std::sync::{Arc, OnceLock};

#[derive(Clone)]
pub(crate) struct PolicySpec {
    pub name: String,
    /// Equal for policies that decide alike, whatever they are called.
    pub key: String,
    pub choice: Choice,
    pub options: PolicyOptions,
}

/// What a built-in policy does besides routing one path.
#[derive(Clone, Default)]
pub(crate) struct PolicyOptions {
    pub protection: Protection,
    /// Whether a pair shares no node either.
    pub avoids_nodes: bool,
    pub restores: bool,
    pub moves: Option<Moves>,
}

#[derive(Clone)]
pub(crate) struct Moves {
    /// For one request.
    pub most: usize,
    pub is_hitless: bool,
    /// The departures between two rounds of defragmentation.
    pub defragment_every: Option<u64>,
    /// Where to look for room.
    pub paths: Arc<CandidatePaths>,
}

#[derive(Clone)]
pub(crate) enum Choice {
    Search(Recipe),
    Priced(Pricing),
    Custom(Arc<dyn Fn() -> Box<dyn Policy> + Send + Sync>),
    Delegated(Arc<Delegate>),
}

#[derive(Clone)]
pub(crate) struct Recipe {
    pub routing: &'static Routing,
    /// The routing with its fit, never used but to be cloned.
    pub rule: Box<dyn Rule>,
    pub metric: Metric,
    pub paths: Arc<CandidatePaths>,
    pub fitter: Box<dyn Fitter>,
    /// Made when first needed, since that takes a count of the network's paths.
    pub brute_force: OnceLock<Option<BruteForce>>,
}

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
    /// Whether an oracle must decide as this policy does: filtered graphs, or brute force for pairs.
    pub fn is_verifiable(&self, network: &Network) -> bool {
        match &self.choice {
            Choice::Search(recipe) if self.is_dedicated() => recipe.brute_force(network).is_some(),
            Choice::Search(recipe) => !recipe.routing.has_paths,
            _ => false,
        }
    }

    pub fn is_dedicated(&self) -> bool {
        matches!(self.options.protection, Protection::Dedicated { .. })
    }

    /// The policy for one replication, unless it is a custom one.
    pub fn builtin(&self, model: &Model, number: u32, verify: bool) -> Option<BuiltinPolicy> {
        let (verify, options) = (verify && self.is_verifiable(&model.network), &self.options);
        let (recipe, plain) = match &self.choice {
            Choice::Search(recipe) => {
                (Some(recipe), recipe.rule(model, verify && !self.is_dedicated()))
            }
            Choice::Priced(pricing) => (None, Box::new(ByPrice::new(*pricing)) as Box<dyn Rule>),
            Choice::Custom(_) | Choice::Delegated(_) => return None,
        };
        let plain = filtered(model, plain, recipe);
        let risks = || {
            let risks = Risks::new(&model.group_of_edge);
            if options.avoids_nodes { risks.with_nodes() } else { risks }
        };
        let spare =
            (options.restores && options.protection != Protection::None).then(|| plain.clone());
        let mut rule = match options.protection {
            Protection::None => plain,
            Protection::Dedicated { search_limit } => {
                recipe?.dedicated(model, risks(), search_limit, verify)
            }
            Protection::EdgeExclusion => Box::new(Excluding::new(plain, risks())),
            Protection::Shared => Box::new(SharedBackup::new(plain, risks(), options.avoids_nodes)),
        };
        if let Some(plain) = spare {
            rule = Box::new(Restoring { protected: rule, plain });
        }
        if let Some(Moves { most, is_hitless, defragment_every, paths }) = options.moves.clone() {
            if most > 0 {
                rule = Box::new(MakingRoom::new(rule, paths, most, is_hitless));
            }
            if let Some(every) = defragment_every {
                rule = Box::new(Defragmenting::new(rule, every, is_hitless));
            }
        }
        if model.failures.is_some() {
            rule = Box::new(BlamingFailures::new(rule));
        }
        let is_random = recipe.is_some_and(|it| it.fitter.plain() == Some(Fit::Random));
        Some(BuiltinPolicy::new(
            rule,
            is_random,
            options.restores,
            rng(model.seed, number, Purpose::Policy),
        ))
    }
}

impl Recipe {
    fn brute_force(&self, network: &Network) -> Option<&BruteForce> {
        self.brute_force.get_or_init(|| BruteForce::new(network.graph(), self.metric).ok()).as_ref()
    }

    fn dedicated(
        &self,
        model: &Model,
        risks: Risks,
        search_limit: usize,
        verify: bool,
    ) -> Box<dyn Rule> {
        let decides = self.routing.name == "brute-force";
        let brute_force = (decides || verify).then(|| self.brute_force(&model.network)).flatten();
        let oracle = brute_force.cloned().map(|brute_force| Oracle {
            brute_force,
            risks: risks.clone(),
            decides,
        });
        Box::new(Dedicated::new(risks, search_limit, oracle, Fitting::new(self.fitter.clone())))
    }

    fn rule(&self, model: &Model, verify: bool) -> Box<dyn Rule> {
        let (rule, metric) = (self.rule.clone(), self.metric);
        if !verify {
            return rule;
        }
        let parts = Parts { model, metric, paths: &self.paths, fitter: &*self.fitter };
        Box::new(Verified {
            rule,
            oracle: parts.exact(FilteredGraphs::new(metric)),
            metric,
            compares_slots: self.fitter.plain().is_some(),
            expected: Placement::default(),
        })
    }
}

/// The same rule, held to the live connections' noise if the loading is actual. Priced routing has
/// no recipe.
fn filtered(model: &Model, rule: Box<dyn Rule>, recipe: Option<&Recipe>) -> Box<dyn Rule> {
    if !model.has_actual_loading() {
        return rule;
    }
    let by_length =
        || Arc::new(CandidatePaths::new(model.network.graph(), Metric::Length, SPARE_PATHS));
    Box::new(Filtered {
        search: recipe.is_none_or(|it| !it.routing.has_paths).then_some(rule),
        keeps_slots: recipe.is_none(),
        paths: OverPaths {
            paths: recipe.map_or_else(by_length, |it| it.paths.clone()),
            stops_at_first: recipe.is_none_or(|it| !it.routing.pools_paths),
        },
        admission: recipe.map_or_else(Admission::first_fit, |it| Admission::new(it.fitter.clone())),
    })
}
