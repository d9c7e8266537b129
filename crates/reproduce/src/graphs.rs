//! A study's network, or several random graphs in its place, since one graph may not be typical.

pub const GRAPHS: u32 = 12;

/// The scenario keys for `network`. That is the name of a built-in network, or else a number of
/// nodes, which gives an average over `graphs` Gabriel graphs.
pub fn keys(network: &str, graphs: u32) -> String {
    match network.parse::<u32>() {
        Ok(nodes) => format!(
            "network.topology.gabriel.nodes = {nodes}\n\
             average.'network.topology.gabriel.seed' = {{ from = 1, to = {graphs} }}"
        ),
        Err(_) => format!("network.topology = '{network}'"),
    }
}
