//! The kinds of attribute that can affect a result, with advice for the user when one is not used.

/// What an attribute belongs to.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Owner {
    Network,
    Node,
    Link,
}

/// A kind of attribute, such as guard bands, that has its own advice when it is not used.
pub(super) struct Topic {
    pub owners: &'static [Owner],
    /// An attribute is on the topic if its name has one of these words.
    pub words: &'static str,
    /// Values that need no warning, because the simulation assumes them anyway.
    pub assumed: &'static str,
    pub remedy: &'static str,
}

const SPECTRUM: &[Owner] = &[Owner::Network, Owner::Link];
pub(super) const LENGTH_REMEDY: &str = "`length_attribute` chooses it as the length";
pub(super) const RISK_GROUPS: &str =
    "srlg srlgs srg srgs srlgid srlgids risk risks riskgroup riskgroups duct ducts conduit trench";
pub(super) const FIBRE_TYPES: &str = "fibertype fibretype typevariety";
pub(super) const FIBRE_PARAMETERS: &str = "dispersion gamma attenuation loss effectivearea";
pub(super) const TOPICS: &[Topic] = &[
    Topic {
        owners: SPECTRUM,
        words: "cores core modes fibres fibers numcores numfibres numfibers",
        assumed: "1 true false",
        remedy: "count separate cores, modes or fibres as `cores`, from 1 to 64",
    },
    Topic {
        owners: SPECTRUM,
        words: "guard guardband",
        assumed: "0",
        remedy: "set `guard_slots` in the scenario",
    },
    Topic {
        owners: SPECTRUM,
        words: "slotsbandwidth slotbandwidth slotwidth slotsize slotghz frequencyslot",
        assumed: "12.5 12500000000 1.25e10 12.5e9",
        remedy: "set `slot_ghz` in the scenario",
    },
    Topic {
        owners: &[Owner::Network],
        words: "modulations",
        assumed: "",
        remedy: "list the formats under `[modulation]` in the scenario",
    },
    Topic {
        owners: &[Owner::Network],
        words: "protection recovery",
        assumed: "0 false no none notspecified",
        remedy: "set a policy's `protection` in the scenario",
    },
    Topic {
        owners: &[Owner::Network],
        words: "grooming",
        assumed: "0 false no none",
        remedy: "set a policy's `grooming` in the scenario",
    },
    Topic {
        owners: SPECTRUM,
        words: "slots capacity bandwidth wavelengths lambdas channels spectrum band bands",
        assumed: "",
        remedy: "give the spectrum as a number of `slots`, or as `bands` such as \"C:320+L:480\", here or in the scenario",
    },
    Topic {
        owners: SPECTRUM,
        words: "lengthunit lengthunits distanceunit distanceunits",
        assumed: "",
        remedy: "lengths are read in km, m or miles, so convert them",
    },
    Topic {
        owners: &[Owner::Link],
        words: "length distance dist km miles metres meters",
        assumed: "",
        remedy: LENGTH_REMEDY,
    },
    Topic {
        owners: &[Owner::Link],
        words: "direction directed oneway bidirectional duplex",
        assumed: "both bidirectional undirected full",
        remedy: "give a one-way link the attribute `directed` as 1",
    },
    Topic {
        owners: &[Owner::Node, Owner::Link],
        words: "enabled active",
        assumed: "1 true yes",
        remedy: "remove from the file what is out of service",
    },
    Topic {
        owners: &[Owner::Node, Owner::Link],
        words: "disabled failed",
        assumed: "0 false no",
        remedy: "remove from the file what is out of service",
    },
    Topic {
        owners: &[Owner::Node],
        words: "regenerator regenerators converter converters conversion",
        assumed: "0 false no",
        remedy: "give them under [equipment] in the scenario, or results are those of a transparent network",
    },
    Topic {
        owners: &[Owner::Node],
        words: "weight population pop inhabitants",
        assumed: "nan none",
        remedy: "a node's weight is a plain number of 0 or more, named `weight` or `population`",
    },
    Topic {
        owners: &[Owner::Node],
        words: "endpoint",
        assumed: "",
        remedy: "`endpoint` is true or false, or 1 or 0",
    },
    Topic {
        owners: &[Owner::Network, Owner::Link],
        words: "mttf mttr mtbf availability",
        assumed: "",
        remedy: "state how links fail under [failures] in the scenario",
    },
    Topic {
        owners: &[Owner::Network],
        words: "latency",
        assumed: "0 -1",
        remedy: "no request has a limit on its delay",
    },
    Topic {
        owners: &[Owner::Network],
        words: "demands traffic",
        assumed: "",
        remedy: "give demands as the scenario's `matrix`",
    },
];
