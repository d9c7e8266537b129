//! `report.html`: one page with the plots and tables of a study.
//!
//! [`report`] lists the sections. `usage`, `histograms` and `occupancy` each draw one part, and
//! `html` has the markup that they have in common.

mod histograms;
mod html;
mod listings;
mod occupancy;
mod traffic;
mod usage;

use crate::{key_label::KeyLabel, map::network_map, plot::default_figure, readable};
use eonsim_sim::{Network, Point, Results, Table};
use html::{element, escape, figures, fold, table};

/// The network and histograms are shown at the load whose blocking is nearest to this.
const REPRESENTATIVE_BLOCKING: f64 = 0.01;
/// Further policies get no map once there are so many, or they take so many bytes.
const MAX_MAPS: usize = 12;
const MAX_MAP_BYTES: usize = 4_000_000;
/// A browser takes minutes to draw a map of more.
const MAX_LINKS: usize = 20_000;

/// A study with more points leaves the table of all measures to `summary.csv`.
const MAX_ROWS_OF_ALL_MEASURES: usize = 200;

/// The text of `report.html`: one page that needs no other file, and runs no script.
pub fn report(results: &Results, network: &Network) -> String {
    let (plan, topology) = (results.plan(), network.topology());
    // The variants' networks may differ, so histograms and maps are of the first.
    let first = plan.is_varied().then(|| results.variants().next()).flatten();
    let mut points = first.as_ref().unwrap_or(results).points();
    let settings = plan.varied().into_iter().chain(plan.averaged());
    let settings: Vec<_> =
        settings.map(|(key, value)| KeyLabel::new(key).setting(&value)).collect();
    let which = first.as_ref().map_or(String::new(), |_| {
        element("p", &format!("For the first variant ({}).", settings.join(", ")))
    });
    let load = representative_load(&points);
    points.retain(|point| Some(point.load()) == load);
    let differences = readable::differences(results);
    let sections = [
        ("Plots", Some(plots(results))),
        ("Summary", Some(summary(results))),
        (
            "Differences",
            (differences.len() > 1).then(|| {
                element("p", "The measures of each policy minus those of the first policy. All policies received the same requests.")
                    + &table(&differences, 2)
            }),
        ),
        ("Causes", Some(element("p", CAUSES) + &table(&readable::causes(results), 1))),
        ("Classes", traffic::classes(results)),
        ("Times", traffic::times(results)),
        ("Use", usage::section(results)),
        ("Histograms", load.map(|load| which.clone() + &histograms::section(&points, load))),
        ("Network", load.map(|load| which.clone() + &maps(&points, load, network))),
        ("Scenario", Some(element("pre", plan.resolved_scenario()))),
        ("Code", listings::section(plan)),
    ];
    let (mut links, mut body) = (String::new(), String::new());
    for (name, markup) in sections {
        let Some(markup) = markup else { continue };
        let id = name.to_lowercase();
        links += &format!("<a href=\"#{id}\">{name}</a>\n");
        body += &format!("<section id=\"{id}\">\n<h2>{name}</h2>\n{markup}</section>\n");
    }
    format!(
        r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>{title}</title>
<style>
{style}</style>
</head>
<body>
<h1>{title}</h1>
<p>{variants}Nodes: {nodes}. Links: {count}. Model {digest}, by eonsim {version}.</p>
<nav>
{links}</nav>
{body}</body>
</html>
"#,
        title = escape(plan.title()),
        style = include_str!("style.css"),
        variants = match plan.variants().len() {
            1 => String::new(),
            count => format!("Variants: {count}. In the first: "),
        },
        nodes = topology.nodes().len(),
        count = topology.links().len(),
        digest = escape(plan.model_digest()),
        version = env!("CARGO_PKG_VERSION"),
    )
}

const CAUSES: &str = "The percentage of the blocked requests for each cause. \
    Unreachable: no path joins the two nodes. \
    Reach: every path is too long for all modulation formats. \
    Capacity: every path within reach has a link with too few free slots. \
    Fragmentation: enough slots are free, but they do not meet the contiguity or continuity constraint. \
    Refused: the request would have fitted, but the policy did not place it. \
    Noise: the request's own GSNR or crosstalk would have failed the QoT check. \
    Harm: the request would have made an active connection fail that check. \
    Failure: the request would have fitted only on links that were down.";

/// The load at which the first policy's blocking is nearest to [`REPRESENTATIVE_BLOCKING`], or the
/// highest load if it blocks nothing.
fn representative_load(points: &[Point<'_>]) -> Option<f64> {
    let first = points.first()?.policy();
    let distance =
        |point: &Point<'_>| (point.blocking().value.max(0.0) / REPRESENTATIVE_BLOCKING).ln().abs();
    let of_first = points.iter().filter(|point| point.policy() == first);
    let nearest = of_first
        .min_by(|a, b| distance(a).total_cmp(&distance(b)).then(b.load().total_cmp(&a.load())));
    nearest.map(Point::load)
}

/// The main measures, and in a fold all that have a value other than 0.
fn summary(results: &Results) -> String {
    let (main, summary) = (table(&readable::summary(results), 1), results.summary());
    if summary.rows().len() > MAX_ROWS_OF_ALL_MEASURES {
        return main + &element("p", "All other measures are in summary.csv.");
    }
    let mut columns = results.columns();
    columns.retain(|column| column.is_main || is_used(&summary, column.name));
    main + &fold(
        "All measures",
        false,
        &table(&readable::summary_of(results, Some(&columns), true), 1),
    )
}

fn is_used(summary: &Table, column: &str) -> bool {
    (0..summary.rows().len()).any(|row| summary.number(row, column).is_some_and(|it| it != 0.0))
}

fn plots(results: &Results) -> String {
    let charts = [
        ("load", "blocking"),
        ("utilization", "blocking"),
        ("load", "bandwidth_blocking"),
        ("load", "utilization"),
        ("load", "mean_km"),
        ("load", "fragmentation"),
    ];
    let summary = results.summary();
    // A column that only some studies have is one that the scenario asked for.
    let is_wanted = |name| name == "unavailability" || Results::measures().all(|it| it.0 != name);
    let further = results.columns().into_iter().filter(|column| {
        let is_new = !charts.contains(&("load", column.name));
        // Unavailability shows the same on a scale that is easier to read.
        is_new
            && column.name != "availability"
            && (column.is_main || is_wanted(column.name) && is_used(&summary, column.name))
    });
    let charts = charts.into_iter().chain(further.map(|column| ("load", column.name)));
    let charts = charts.map(|(x, y)| default_figure(results, x, y, "").svg());
    // A grid of panels needs the whole width.
    let is_wide = !results.plan().varied().is_empty();
    element(
        "p",
        "The policies' error bars are 95% confidence intervals. Where no request was blocked, an arrow points down from the upper confidence limit.",
    ) + &if is_wide { charts.map(|chart| figures([chart])).collect() } else { figures(charts) }
}

fn maps(points: &[Point<'_>], load: f64, network: &Network) -> String {
    let topology = network.topology();
    // One scale for all policies, so that their maps can be compared.
    let worst = points.iter().flat_map(Point::node_blocking).reduce(f64::max);
    let nodes = worst.map_or(
        "",
        |_| " The colour of a node is the blocking probability of the requests from it and to it.",
    );
    let mut markup = element(
        "p",
        &format!(
            "At load {load}. The map shows the spectrum utilization of each link, over all replications.{nodes} The chart below the map shows the slots in use at the end of the first replication."
        ),
    );
    for (index, point) in points.iter().enumerate() {
        if index == MAX_MAPS || markup.len() > MAX_MAP_BYTES {
            let left = points.len() - index;
            return markup
                + &element("p", &format!("Policies left out to keep the page small: {left}."));
        }
        let map = if topology.links().len() > MAX_LINKS {
            element("p", &format!("A network of over {MAX_LINKS} links gets no map."))
        } else {
            let utilization = point.link_utilization();
            network_map(topology, |link| utilization.get(link).map(|used| used.min(1.0)))
                .key("Utilization of a link")
                .node_values(
                    "Blocking probability of a node",
                    point.node_blocking(),
                    worst.unwrap_or(0.0),
                )
                .svg()
        };
        let slots = point.occupancy().map(|in_use| occupancy::svg(network, in_use));
        markup += &fold(point.policy(), index == 0, &(map + &slots.unwrap_or_default()));
    }
    markup
}
