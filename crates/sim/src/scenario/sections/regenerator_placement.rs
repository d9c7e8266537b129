//! `equipment.regenerator_placement`: shares out a budget of regenerators among the nodes.

use crate::{
    limits,
    scenario::{data_files::node_column, syntax::Field},
};
use eonsim_input::InputError;
use eonsim_topology::Topology;

const EXAMPLE: &str = "regenerator_placement = { budget = 100, by = \"degree\" }";

/// Each rule, with the column of `nodes.csv` that it takes its weights from.
const RULES: &[(&str, Option<&str>)] = &[
    ("degree", None),
    ("use", Some("regenerators_in_use")),
    ("peak-use", Some("peak_regenerators")),
];

/// The regenerators of each node.
pub(super) fn read(
    field: &Field<'_>,
    topology: &Topology,
    warnings: &mut Vec<String>,
) -> Result<Vec<u32>, InputError> {
    let mut keys = field.section(&["budget", "by", "sites", "file"])?;
    let budget = keys.require("budget", EXAMPLE)?.whole(0..=limits::POOL)?;
    let nodes = topology.nodes().len();
    let sites = keys.whole_or("sites", nodes as u64, 1..=nodes as u64)? as usize;
    let mut weights = vec![0.0; nodes];
    if let (_, Some(column)) = keys.choice("by", RULES)? {
        let example =
            "file = \"results/opaque/nodes.csv\", from a run with regeneration = \"everywhere\"";
        let source = keys.require("file", example)?.file(warnings)?;
        for (node, cell) in node_column::read(&source, column, topology)?.cells {
            let weight = Some(cell.number()?).filter(|weight| (0.0..=1e18).contains(weight));
            weights[node] +=
                weight.ok_or_else(|| cell.error("expected a number from 0 to 1e18"))?;
        }
    } else {
        keys.forbid(&["file"], "applies only to the rules \"use\" and \"peak-use\"")?;
        let ends = topology.links().iter().flat_map(|link| [link.from(), link.to()]);
        ends.for_each(|node| weights[node] += 1.0);
    }
    if weights.iter().all(|&weight| weight == 0.0) {
        let help = "run the scenario with regenerators = \"unlimited\" and regeneration = \"everywhere\", and name its nodes.csv";
        return Err(field
            .error("has no node to prefer, since no regenerator was used")
            .with_help(help));
    }
    Ok(share_out(budget, &weights, sites))
}

/// Divides `budget` among the `sites` nodes of highest weight, in proportion to their weights, by the
/// method of the largest remainder. The earlier node wins a tie.
fn share_out(budget: u64, weights: &[f64], sites: usize) -> Vec<u32> {
    let mut chosen: Vec<_> = (0..weights.len()).filter(|&node| weights[node] > 0.0).collect();
    chosen.sort_by(|&a, &b| weights[b].total_cmp(&weights[a]));
    chosen.truncate(sites);
    let total: f64 = chosen.iter().map(|&node| weights[node]).sum();
    let quota = |node: usize| budget as f64 * weights[node] / total;
    let mut shares = vec![0; weights.len()];
    chosen.iter().for_each(|&node| shares[node] = quota(node) as u32);
    let left = budget.saturating_sub(shares.iter().map(|&share| u64::from(share)).sum());
    chosen.sort_by(|&a, &b| quota(b).fract().total_cmp(&quota(a).fract()));
    chosen.iter().take(left as usize).for_each(|&node| shares[node] += 1);
    shares
}
