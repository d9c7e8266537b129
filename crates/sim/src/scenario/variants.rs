//! From a document with `[vary]` or `[average]` to a scenario for each combination of values.

use super::{
    checked::Scenario,
    resolve,
    sections::{Axis, axes},
    syntax::{Item, Loader, fields::plain, overrides},
};
use crate::{limits, stats::Plan};
use eonsim_input::InputError;
use std::collections::HashMap;

/// How many are shown of the warnings that only some variants have.
const MOST_WARNINGS: usize = 10;

impl Scenario {
    /// A scenario for each combination of the values under `[vary]` and `[average]`, in the order of
    /// [`Plan::variants`], or else just this one.
    pub fn variants(&self) -> &[Self] {
        if self.variants.is_empty() { std::slice::from_ref(self) } else { &self.variants }
    }

    /// Checks that the scenario has one variant. `what` names the operation that needs this.
    ///
    /// # Errors
    /// The scenario has several.
    pub fn require_single(&self, what: &str) -> Result<(), InputError> {
        if self.variants.len() < 2 {
            return Ok(());
        }
        let count = self.variants.len();
        let cause = format!("{what} needs one scenario, and [vary] and [average] make {count}");
        let help = format!("set each of their keys to one value, as in {}", self.plan.settings());
        Err(InputError::new(&self.name, cause).with_help(help))
    }

    /// Brings the plan up to date with the variants.
    pub(super) fn list_variants(&mut self) {
        self.plan.variation.variants = self.variants.iter().map(|one| one.plan.clone()).collect();
    }
}

pub(super) fn resolve(
    name: &str,
    mut document: Item,
    settings: &[impl AsRef<str>],
    mut warnings: Vec<String>,
) -> Result<Scenario, InputError> {
    let mut axes = axes::take(&mut document)?;
    for setting in settings {
        axes::drop_overridden(&mut axes, &document, setting.as_ref())?;
    }
    let Some(last) = axes.last() else { return resolve::resolve(name, &document, warnings) };
    let too_many = |count: f64, what: &str, limit: u64| {
        let sizes: Vec<_> = axes.iter().map(|axis| axis.values.len().to_string()).collect();
        let cause =
            format!("{} values make {count} {what}, and the limit is {limit}", sizes.join(" × "));
        last.place.error(cause).with_help("take fewer values, or divide the study")
    };
    let count: f64 = axes.iter().map(|axis| axis.values.len() as f64).product();
    if count > limits::VARIANTS as f64 {
        return Err(too_many(count, "combinations", limits::VARIANTS));
    }
    let (mut variants, mut of_model) = (Vec::<Scenario>::new(), HashMap::new());
    let mut runs = 0;
    for index in 0..count as usize {
        let choice = combination(&axes, index);
        let mut variant = variant(name, &document, &axes, &choice)?;
        runs += variant.plan.points().len() as u64 * u64::from(variant.plan.replications());
        // Unless the effort itself is varied, every variant has as many runs as the first.
        let is_even = !axes.iter().any(Axis::changes_effort);
        let all = if is_even { runs as f64 * count / (index + 1) as f64 } else { runs as f64 };
        if all > limits::REPLICATIONS_IN_ALL as f64 {
            return Err(too_many(all, "or more runs", limits::REPLICATIONS_IN_ALL));
        }
        let of_others = axes.iter().zip(choice).filter(|(axis, _)| axis.address[0] != "policies");
        let first = *of_model.entry(Vec::from_iter(of_others.map(|it| it.1))).or_insert(index);
        if let Some(earlier) = variants.get(first) {
            reuse_model(&mut variant, earlier);
        }
        variants.push(variant);
    }
    warnings.extend(gather_warnings(&variants));
    let mut scenario = Scenario { warnings, ..variants[0].clone() };
    scenario.plan.scenario = with_axes(&document, &axes);
    scenario.plan.variation = Default::default();
    scenario.variants = variants;
    scenario.list_variants();
    scenario.plan.groups().try_for_each(|group| check_alike(group, last))?;
    Ok(scenario)
}

impl Axis {
    fn changes_effort(&self) -> bool {
        let address: Vec<_> = self.address.iter().map(String::as_str).collect();
        matches!(address[..], [_] | ["run", "replications"] | ["traffic", "loads", ..])
    }
}

/// The number of each axis's value. The last axis changes fastest.
fn combination(axes: &[Axis], mut index: usize) -> Vec<usize> {
    let mut choice = vec![0; axes.len()];
    for (number, axis) in choice.iter_mut().zip(axes).rev() {
        (*number, index) = (index % axis.values.len(), index / axis.values.len());
    }
    choice
}

fn variant(
    name: &str,
    base: &Item,
    axes: &[Axis],
    choice: &[usize],
) -> Result<Scenario, InputError> {
    let mut chosen: Vec<_> =
        axes.iter().zip(choice).map(|(axis, &number)| (axis, &axis.values[number])).collect();
    let settings = |is_averaged| {
        let own = chosen.iter().filter(|(axis, _)| axis.is_averaged == is_averaged);
        own.map(|(axis, value)| (axis.key.clone(), axes::cell_value(value))).collect::<Vec<_>>()
    };
    let (varied, averaged) = (settings(false), settings(true));
    // A table is put in place before the keys inside it are.
    chosen.sort_by_key(|(axis, _)| axis.address.len());
    let load = || {
        let (mut document, mut loader) = (base.clone(), Loader::default());
        for (axis, value) in chosen {
            *overrides::locate(&mut document, &axis.key, &axis.place)? = value.clone();
        }
        let mut document = loader.expand(document)?;
        if let Some(axis) = axes::take(&mut document)?.first() {
            return Err(axis.place.error(
                "a file that a varied `include` names cannot have [vary] or [average] itself",
            ));
        }
        resolve::resolve(name, &document, loader.warnings)
    };
    let mut scenario = load().map_err(|error| {
        let all = varied.iter().chain(&averaged).map(|(key, value)| format!("{key} = {value}"));
        let (all, text) = (all.collect::<Vec<_>>().join(", "), error.to_string());
        error.with_help(match text.split_once("\nhelp: ") {
            Some((_, help)) => format!("{help} (this is where {all})"),
            None => format!("this is where {all}"),
        })
    })?;
    (scenario.plan.variation.varied, scenario.plan.variation.averaged) = (varied, averaged);
    Ok(scenario)
}

/// Variants that differ only in their policies keep one model, and one copy of each policy's paths.
fn reuse_model(variant: &mut Scenario, earlier: &Scenario) {
    let reports = |scenario: &Scenario| scenario.model.equipment.is_reported;
    if variant.plan.model != earlier.plan.model || reports(variant) != reports(earlier) {
        return;
    }
    variant.model = earlier.model.clone();
    for policy in &mut variant.policies {
        if let Some(same) = earlier.policies.iter().find(|it| it.key == policy.key) {
            policy.kind = same.kind.clone();
        }
    }
}

fn check_alike(group: &[Plan], averaged: &Axis) -> Result<(), InputError> {
    let first = &group[0];
    let Some((other, what)) = group.iter().find_map(|it| Some((it, first.unlike(it)?))) else {
        return Ok(());
    };
    let [first, other] = [first, other].map(Plan::settings);
    let cause = format!("({first}) and ({other}) differ in the {what}, so they have no average");
    Err(averaged
        .place
        .error(cause)
        .with_help("move the key to [vary], or give the policy a `name`"))
}

/// Each warning once. One that not all variants have names the first that does.
fn gather_warnings(variants: &[Scenario]) -> Vec<String> {
    let (mut counts, mut firsts) = (HashMap::<&str, usize>::new(), Vec::new());
    for variant in variants {
        for warning in &variant.warnings {
            let count = counts.entry(warning).or_default();
            firsts.extend((*count == 0).then_some((variant, warning)));
            *count += 1;
        }
    }
    let (common, own): (Vec<_>, Vec<_>) =
        firsts.into_iter().partition(|(_, warning)| counts[warning.as_str()] >= variants.len());
    let mut all: Vec<_> = common.into_iter().map(|(_, warning)| warning.clone()).collect();
    all.extend(own.iter().take(MOST_WARNINGS).map(|(one, warning)| one.plan.about(warning)));
    if own.len() > MOST_WARNINGS {
        let more = own.len() - MOST_WARNINGS;
        all.push(format!("other variants have {more} more warnings; set their keys to see them"));
    }
    all
}

/// Defaults are not filled in, since they may depend on what is varied.
fn with_axes(document: &Item, axes: &[Axis]) -> String {
    let toml::Value::Table(mut root) = plain(document) else { unreachable!("a file is a table") };
    for (name, is_averaged) in [("vary", false), ("average", true)] {
        let own = axes.iter().filter(|axis| axis.is_averaged == is_averaged);
        let list = |axis: &Axis| toml::Value::Array(axis.values.iter().map(plain).collect());
        let table: toml::Table = own.map(|axis| (axis.key.clone(), list(axis))).collect();
        if !table.is_empty() {
            root.insert(name.to_owned(), table.into());
        }
    }
    root.to_string()
}
