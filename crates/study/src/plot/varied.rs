//! Which series and panels a study with `[vary]` gives.

use super::curves::{Curve, PlottedColumns, references, with_prefix, x_label};
use crate::{
    Error,
    error::Result,
    key_label::{KeyLabel, split_policy_key},
};
use eonsim_figure::Series;
use eonsim_sim::{Plan, Point, Results, Value};
use std::collections::{HashMap, HashSet};

/// The keys that the user wants as series, and as panels.
#[derive(Clone, Debug, Default)]
pub struct Arrangement {
    pub series: Vec<String>,
    pub panels: Vec<String>,
}

/// One chart of a varied study's figure.
pub struct Panel<'a> {
    pub title: String,
    pub plan: &'a Plan,
    /// The plan of each of its points.
    pub shown: Vec<&'a Plan>,
    pub curves: Vec<Curve>,
}

/// The keys of `[vary]` whose values are all numbers.
pub fn numeric_keys(plan: &Plan) -> Vec<&str> {
    let is_numeric = |at: usize| {
        let number = |one: &Plan| one.varied().get(at).and_then(|(_, value)| value.number());
        plan.variants().iter().all(|one| number(one).is_some())
    };
    plan.varied().iter().enumerate().filter(|it| is_numeric(it.0)).map(|it| it.1.0).collect()
}

/// Whether `x` means the same in all variants.
pub fn has_one_unit(x: &str, plan: &Plan) -> bool {
    plan.variants().iter().all(|one| x_label(x, one) == x_label(x, plan))
}

/// The first numeric key of a study that has only one load, where a curve over the load would be a point.
pub fn key_in_place_of_load(plan: &Plan) -> Option<&str> {
    let has_one_load = plan.variants().iter().all(|one| one.loads().count() == 1);
    numeric_keys(plan).first().copied().filter(|_| has_one_load)
}

/// The x axis of the figures that a run writes.
pub fn default_x(plan: &Plan) -> &str {
    let load = if has_one_unit("load", plan) { "load" } else { "true_erlang" };
    key_in_place_of_load(plan).unwrap_or(load)
}

/// What sets a point apart from others of its policy at the same `x`.
fn settings<'a>(point: &Point<'a>, x: &str) -> Vec<(&'a str, Value)> {
    let (plan, varied) = (point.plan(), point.plan().varied());
    let has_loads = varied.iter().any(|(key, _)| *key == x) && plan.loads().count() > 1;
    let others = varied.into_iter().filter(|(key, _)| *key != x);
    let load = has_loads.then(|| ("load", Value::Number(point.load())));
    others.chain(load).collect()
}

/// For each policy whose generated name, such as `ksp-3`, changes with a varied key: the words that
/// its names have in common.
pub fn common_names(plan: &Plan) -> Vec<Option<String>> {
    let common_name = |(place, name): (usize, &str)| {
        let is_its_key = |key| split_policy_key(key).is_some_and(|it| it.0 == place.to_string());
        let names = || plan.variants().iter().filter_map(|one| one.policies().nth(place));
        if !plan.varied().iter().any(|it| is_its_key(it.0)) || names().all(|it| it == name) {
            return None;
        }
        let is_common = |word: &&str| names().all(|name| name.split('-').any(|it| it == *word));
        let words = name.split('-').filter(is_common).collect::<Vec<_>>().join("-");
        Some(if words.is_empty() { format!("policy {place}") } else { words })
    };
    plan.policies().enumerate().map(common_name).collect()
}

/// A number for each distinct value, in the order in which they come.
fn index_of<T: Eq + std::hash::Hash>(known: &mut HashMap<T, usize>, value: T) -> usize {
    let next = known.len();
    *known.entry(value).or_insert(next)
}

impl Arrangement {
    pub fn check(&self, x: &str, plans: &[&Plan]) -> Result {
        let mut known: Vec<_> = plans.iter().flat_map(|it| it.varied()).map(|it| it.0).collect();
        known.extend(known.contains(&x).then_some("load"));
        known.retain(|key| *key != x);
        for (option, keys) in [("--series", &self.series), ("--panels", &self.panels)] {
            if let Some(key) = keys.iter().find(|key| !known.contains(&key.as_str())) {
                let help = match known[..] {
                    [] => "list it under [vary], and draw against something else".to_owned(),
                    _ => format!("choose from {}", known.join(", ")),
                };
                let cause = format!("{key:?} is not varied, or is the x axis");
                return Err(Error::input(option, cause, &help));
            }
        }
        let Some(key) = self.series.iter().find(|key| self.panels.contains(key)) else {
            return Ok(());
        };
        Err(Error::input("--panels", format!("{key:?} is also given to --series"), "choose one"))
    }

    /// Unless the user chooses, a policy's key gives series and any other key panels. With one
    /// policy and nothing else to compare, the first key gives series.
    pub fn panels<'a>(
        &self,
        columns: PlottedColumns<'_>,
        sources: &[(&str, &'a Results)],
    ) -> Vec<Panel<'a>> {
        let all: Vec<_> = sources.iter().map(|(_, results)| results.points()).collect();
        let settings = |point| settings(point, columns.x);
        let mut values = HashMap::<_, HashSet<_>>::new();
        for (key, value) in all.iter().flatten().flat_map(settings) {
            values.entry(key).or_default().insert(value.to_string());
        }
        let differs = |key: &str| values[key].len() > 1;
        let is_listed = |keys: &[String], key: &str| keys.iter().any(|listed| listed == key);
        let free = || {
            let keys = all.iter().flatten().take(1).flat_map(settings).map(|it| it.0);
            keys.filter(|key| differs(key) && !is_listed(&self.panels, key))
        };
        let is_alone = matches!(sources, [(_, only)] if only.plan().policies().count() == 1)
            && self.series.is_empty()
            && free().all(|key| split_policy_key(key).is_none());
        let lead = free().next().filter(|_| is_alone);
        let is_series = |key: &str| {
            let by_default = split_policy_key(key).is_some() || lead == Some(key);
            is_listed(&self.series, key) || by_default && !is_listed(&self.panels, key)
        };

        let (mut panels, mut titles) =
            (Vec::<(Panel<'_>, Vec<UnstyledCurve>)>::new(), HashMap::new());
        let (mut lines, mut seen) = (HashMap::new(), HashSet::new());
        for (source, (&(label, results), points)) in sources.iter().zip(&all).enumerate() {
            let common_names = common_names(results.plan());
            for (point, (policy, drawn)) in points.iter().zip(columns.points(results)) {
                let plan = point.plan();
                let place = plan.policies().take_while(|&name| name != policy).count();
                let subject =
                    common_names.get(place).cloned().flatten().unwrap_or(policy.to_owned());
                let (mut title, mut name) = (Caption::default(), Caption::default());
                name.words.push(with_prefix(label, &subject));
                name.keys.push(with_prefix(label, &subject));
                for (key, value) in settings(point).into_iter().filter(|it| differs(it.0)) {
                    let words = KeyLabel::new(if key == "load" { "traffic.loads" } else { key });
                    match split_policy_key(key) {
                        _ if !is_series(key) => title.add(words.setting(&value), key, &value),
                        None => name.add(words.setting(&value), key, &value),
                        Some((owner, own)) if place_of(plan, owner) == Some(place) => {
                            name.add(words.setting_without_policy(&value), own, &value);
                        }
                        Some(_) => {}
                    }
                }
                let panel = index_of(&mut titles, title.keys);
                let title = title.words.join(", ");
                if panel == panels.len() {
                    let (shown, curves) = Default::default();
                    panels.push((Panel { title, plan, shown, curves }, Vec::new()));
                }
                panels[panel].0.shown.push(plan);
                let own = &mut panels[panel].1;
                let line =
                    *lines.entry((panel, source, place, name.keys.clone())).or_insert_with(|| {
                        own.push(UnstyledCurve { subject, name, points: Vec::new() });
                        own.len() - 1
                    });
                // A policy has the same point under each value of another policy's key.
                let x = plan.varied().into_iter().find(|it| it.0 == columns.x);
                if seen.insert((panel, line, point.load().to_bits(), x.map(|it| it.1.to_string())))
                {
                    own[line].points.push(drawn);
                }
            }
        }
        with_styles(panels, (columns.x, columns.y) == ("load", "blocking"))
    }
}

/// The place of the policy that a key names, or numbers.
fn place_of(plan: &Plan, word: &str) -> Option<usize> {
    let exact = plan.policies().position(|name| name == word);
    let is_alike = |name: &str| name.to_lowercase() == word.to_lowercase();
    exact.or_else(|| plan.policies().position(is_alike)).or(word.parse().ok())
}

/// The parts of a legend entry or of a panel's title, in two spellings.
#[derive(Default)]
struct Caption {
    /// As the figure shows them: "margin 1 dB".
    words: Vec<String>,
    /// With the scenario's keys, which are unambiguous: "modulation.margin_db = 1".
    keys: Vec<String>,
}

impl Caption {
    fn add(&mut self, words: String, key: &str, value: &Value) {
        self.words.push(words);
        self.keys.push(format!("{key} = {value}"));
    }
}

/// The points of one curve, before colours and markers are assigned.
struct UnstyledCurve {
    subject: String,
    name: Caption,
    points: Vec<eonsim_figure::Point>,
}

/// Gives a curve the same style in all panels: that of its policy, or a variant of it.
fn with_styles(
    panels: Vec<(Panel<'_>, Vec<UnstyledCurve>)>,
    has_references: bool,
) -> Vec<Panel<'_>> {
    let mut subjects = HashMap::new();
    for line in panels.iter().flat_map(|(_, lines)| lines) {
        index_of(&mut subjects, line.subject.clone());
    }
    let mut names = vec![HashMap::new(); subjects.len()];
    let mut curve = |UnstyledCurve { subject, name, points }| {
        let (name, name_with_keys) = (name.words.join(", "), name.keys.join(", "));
        let (place, series) = (subjects[&subject], Series::new(&name, points));
        let variant = index_of(&mut names[place], name_with_keys.clone());
        let series = match subjects.len() {
            1 => series.style(variant),
            _ => series.style(place).variant(variant),
        };
        Curve { subject, name, name_with_keys: Some(name_with_keys), series }
    };
    let mut done = Vec::new();
    for (mut panel, lines) in panels {
        panel.curves.extend(lines.into_iter().map(&mut curve));
        panel.curves.extend(references("", panel.plan).into_iter().filter(|_| has_references));
        done.push(panel);
    }
    done
}
