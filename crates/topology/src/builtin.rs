//! The built-in networks.

use eonsim_input::Source;

use crate::{ReadOptions, Topology};

/// A network file that is compiled into the program.
struct Builtin {
    name: &'static str,
    description: &'static str,
    toml: &'static str,
}

macro_rules! network {
    ($name:literal, $description:literal) => {
        Builtin {
            name: $name,
            description: $description,
            toml: include_str!(concat!("../networks/", $name, ".toml")),
        }
    };
}

const NETWORKS: &[Builtin] = &[
    network!("euro28", "Europe, 28 nodes and 41 links, from the generic Dijkstra authors"),
    network!("nsfnet", "NSFNET, 14 nodes and 22 links, with DeepRMSA's lengths"),
    network!("cost239", "COST 239, 11 nodes and 26 links, with DeepRMSA's lengths"),
    network!("cost239-ptrnet", "COST 239, 11 nodes and 26 links, with PtrNet-RSA's lengths"),
    network!("usnet", "USNET, 24 nodes and 43 links, with PtrNet-RSA's lengths"),
    network!("usnet-gcn", "USNET, 24 nodes and 43 links, with GCN-RMSA's lengths"),
    network!("jpn48", "Japan Photonic Network, 48 nodes and 82 links"),
];

const LARGE_NETWORKS: &[Builtin] = &[
    network!("tataind", "TataInd, India, 143 nodes and 181 links"),
    network!("usa100", "USA100, 100 nodes and 171 links"),
];

/// The name and a one-line description of each built-in network of fewer than 100 nodes.
pub fn builtins() -> impl Iterator<Item = (&'static str, &'static str)> {
    NETWORKS.iter().map(|it| (it.name, it.description))
}

/// As [`builtins`], for the networks of 100 nodes or more.
pub fn large_builtins() -> impl Iterator<Item = (&'static str, &'static str)> {
    LARGE_NETWORKS.iter().map(|it| (it.name, it.description))
}

impl Topology {
    /// The network that [`builtins`] or [`large_builtins`] lists under this name, in any letter case.
    pub fn builtin(name: &str) -> Option<Self> {
        let &Builtin { name, toml, .. } =
            NETWORKS.iter().chain(LARGE_NETWORKS).find(|it| it.name.eq_ignore_ascii_case(name))?;
        let network = Self::from_source(&Source::new(name, toml), &ReadOptions::default());
        Some(network.expect("the tests read every built-in network"))
    }
}
