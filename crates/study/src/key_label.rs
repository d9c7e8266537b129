//! Scenario keys in words, for legends, panel titles and axes: `modulation.margin_db` with the value
//! 1 reads "margin 1 dB".
//!
//! A new key needs no entry here unless the words and the unit in its own name read badly.

use eonsim_sim::Value;

/// How a numeric value is written.
#[derive(Clone, Copy)]
enum Form {
    /// Between the name and this unit, which may be empty: "margin 1 dB".
    Unit(&'static str),
    /// Before this noun, whose plural ends in "s": "7 cores".
    Count(&'static str),
    /// As an equation with this symbol: "k = 3".
    Symbol(&'static str),
    /// After a colon, like any value that is not a number: "topology: nsfnet".
    Plain,
}

use Form::{Count, Plain, Symbol, Unit};

/// The keys whose own names read badly. `policies.KEY` stands for that key of any policy.
const KNOWN_KEYS: &[(&str, &str, Form)] = &[
    ("network.slots", "frequency slots per fibre", Count("slot")),
    ("network.cores", "cores per fibre", Count("core")),
    ("network.core_change", "core switching", Plain),
    ("network.guard_slots", "guard slots per connection", Count("guard slot")),
    ("network.slot_ghz", "slot width", Unit("GHz")),
    ("network.default_km", "default link length", Unit("km")),
    ("network.nodes", "table of nodes", Plain),
    ("network.topology.gabriel.nodes", "nodes", Count("node")),
    ("network.topology.gabriel.seed", "topology seed", Unit("")),
    ("traffic.loads", "load", Unit("")),
    ("traffic.holding_time", "mean holding time", Unit("")),
    ("traffic.holding.law", "law of the holding times", Plain),
    ("traffic.holding.cv", "CV of the holding times", Unit("")),
    ("traffic.gaps.law", "law of the inter-arrival times", Plain),
    ("traffic.gaps.cv", "CV of the inter-arrival times", Unit("")),
    ("traffic.profile.period", "period of the profile", Unit("")),
    ("traffic.slots", "request size", Unit("slots")),
    ("traffic.slots.min", "smallest request", Unit("slots")),
    ("traffic.slots.max", "largest request", Unit("slots")),
    ("traffic.slots.poisson_mean", "mean request size", Unit("slots")),
    ("traffic.gbps", "bit rate", Unit("Gb/s")),
    ("traffic.gbps.min", "lowest bit rate", Unit("Gb/s")),
    ("traffic.gbps.max", "highest bit rate", Unit("Gb/s")),
    ("traffic.matrix", "traffic matrix", Plain),
    ("equipment.regenerators", "regenerators per node", Count("regenerator")),
    ("equipment.regenerator_placement.budget", "regenerators in the network", Count("regenerator")),
    ("equipment.regenerator_placement.by", "regenerator placement", Plain),
    ("equipment.transponders", "transponders per node", Count("transponder")),
    ("equipment.conversion", "spectrum conversion", Plain),
    ("equipment.lightpath_slots", "least lightpath width", Unit("slots")),
    ("equipment.lightpath_gbps", "least lightpath capacity", Unit("Gb/s")),
    ("modulation.model", "modulation model", Plain),
    ("modulation.formats", "modulation formats", Plain),
    ("physical.model", "NLI model", Plain),
    ("physical.span_km", "span length", Unit("km")),
    ("physical.loss_db_km", "fibre loss", Unit("dB/km")),
    ("physical.dispersion_ps_nm_km", "dispersion", Unit("ps/nm/km")),
    ("physical.slope_ps_nm2_km", "dispersion slope", Unit("ps/nm²/km")),
    ("physical.gamma_w_km", "nonlinear coefficient", Unit("1/W/km")),
    ("physical.raman_slope_w_km_thz", "Raman gain slope", Unit("1/W/km/THz")),
    ("physical.launch_dbm", "launch power", Unit("dBm")),
    ("physical.launch_dbm_per_slot", "launch power", Unit("dBm per slot")),
    ("physical.crosstalk_per_km", "inter-core coupling", Unit("per km")),
    ("physical.neighbours", "neighbouring cores", Plain),
    ("traffic.known_holding", "known holding times", Plain),
    ("failures.time_to_failure", "MTTF", Unit("")),
    ("failures.time_to_repair", "MTTR", Unit("")),
    ("failures.per_km", "link length for the MTTF", Unit("km")),
    ("failures.node_time_to_failure", "MTTF of a node", Unit("")),
    ("failures.node_time_to_repair", "MTTR of a node", Unit("")),
    ("failures.regions", "regions that fail", Plain),
    ("failures.groups", "SRLGs", Plain),
    ("failures.events", "failure events", Plain),
    ("policies.k", "candidate paths k", Symbol("k")),
    ("policies.moves", "maximum moves per request", Count("move")),
    ("policies.hitless", "make-before-break", Plain),
    ("policies.defragment_every", "defragmentation period", Unit("departures")),
    ("run.seed", "seed", Unit("")),
    ("run.replications", "replications", Count("replication")),
    ("run.max_replications", "maximum replications", Plain),
    ("run.warmup", "warm-up", Plain),
    ("run.warmup.requests", "warm-up", Unit("requests")),
    ("run.warmup.time", "warm-up time", Unit("")),
    ("run.measure.requests", "measured requests", Count("measured request")),
    ("run.measure.time", "measured time", Unit("")),
];

/// The last words of a key's name that state its unit.
const UNIT_SUFFIXES: &[(&str, &str)] = &[
    ("_db", "dB"),
    ("_dbm", "dBm"),
    ("_gbps", "Gb/s"),
    ("_ghz", "GHz"),
    ("_thz", "THz"),
    ("_km", "km"),
];

/// The words for one scenario key.
pub struct KeyLabel {
    name: String,
    form: Form,
    /// The name or number of the policy that the key belongs to, if it does.
    policy: Option<String>,
}

impl KeyLabel {
    pub fn new(key: &str) -> Self {
        let (policy, key) = match split_policy_key(key) {
            Some((policy, own_key)) => (Some(policy.to_owned()), format!("policies.{own_key}")),
            None => (None, key.to_owned()),
        };
        let (name, form) = match KNOWN_KEYS.iter().find(|(it, ..)| it.eq_ignore_ascii_case(&key)) {
            Some(&(_, name, form)) => (name.to_owned(), form),
            None => from_spelling(&key),
        };
        Self { name, form, policy }
    }

    /// The label of an axis over the key's values, as in "Margin (dB)".
    pub fn axis(&self) -> String {
        let mut letters = self.name.chars();
        let first = letters.next().into_iter().flat_map(char::to_uppercase);
        let name: String = first.chain(letters).collect();
        self.with_policy(match self.form {
            Unit(unit) if !unit.is_empty() => format!("{name} ({unit})"),
            _ => name,
        })
    }

    /// The key with one value, as in "margin 1 dB" or "k = 3 for exact".
    pub fn setting(&self, value: &Value) -> String {
        self.with_policy(self.setting_without_policy(value))
    }

    /// Like [`setting`](Self::setting), for a legend entry that already names the policy.
    pub fn setting_without_policy(&self, value: &Value) -> String {
        let (name, is_one) = (&self.name, value.number() == Some(1.0));
        let number = || value.to_string().replace('-', "−");
        match (value, self.form) {
            (Value::Flag(true), _) => format!("with {name}"),
            (Value::Flag(false), _) => format!("without {name}"),
            (Value::Text(_), _) | (_, Plain) => format!("{name}: {value}"),
            (_, Unit("")) => format!("{name} {}", number()),
            (_, Unit(unit)) => {
                let singular = unit.strip_suffix('s').filter(|it| is_one && !it.ends_with('/'));
                format!("{name} {} {}", number(), singular.unwrap_or(unit))
            }
            (_, Count(noun)) => format!("{value} {noun}{}", if is_one { "" } else { "s" }),
            (_, Symbol(symbol)) => format!("{symbol} = {}", number()),
        }
    }

    fn with_policy(&self, text: String) -> String {
        match &self.policy {
            Some(number) if number.parse::<usize>().is_ok() => {
                format!("{text} for policy {number}")
            }
            Some(name) => format!("{text} for {name}"),
            None => text,
        }
    }
}

/// The policy and its own key, in a key such as `policies.mine.k` or `policies[0].k`.
pub fn split_policy_key(key: &str) -> Option<(&str, &str)> {
    let (table, rest) = key.split_once(['.', '['])?;
    let (policy, own) = rest.split_once(['.', ']'])?;
    let own = own.trim_start_matches('.');
    (table.eq_ignore_ascii_case("policies") && !own.is_empty()).then_some((policy, own))
}

/// The words of a key without its section. A unit may end any part, as in `noise_figure_db.C`.
fn from_spelling(key: &str) -> (String, Form) {
    let parts: Vec<_> = key.split(['.', '[', ']']).filter(|part| !part.is_empty()).collect();
    let mut form = Plain;
    let words = parts.iter().skip(usize::from(parts.len() > 1)).map(|&part| {
        let lowercase = part.to_ascii_lowercase();
        match UNIT_SUFFIXES.iter().find(|(suffix, _)| lowercase.ends_with(suffix)) {
            Some(&(suffix, unit)) if !has_compound_unit(&lowercase, suffix) => {
                form = Unit(unit);
                &part[..part.len() - suffix.len()]
            }
            _ => part,
        }
    });
    (words.collect::<Vec<_>>().join(" ").replace('_', " "), form)
}

/// Whether `suffix` is only the end of a unit, as in `_db_km` or `_per_km`, and so would mislead.
fn has_compound_unit(name: &str, suffix: &str) -> bool {
    let rest = &name[..name.len() - suffix.len()];
    let mut others = UNIT_SUFFIXES.iter().map(|(other, _)| *other).chain(["_per", "_w", "_nm"]);
    others.any(|other| rest.ends_with(other))
}

#[cfg(test)]
mod tests {
    use super::*;
    use eonsim_sim::Scenario;

    #[test]
    fn keys_read_as_words_with_their_units() {
        let text = |text: &str| Value::Text(text.to_owned());
        for (key, value, setting, axis) in [
            ("modulation.margin_db", Value::Count(0), "margin 0 dB", "Margin (dB)"),
            ("Network.Cores", Value::Count(1), "1 core", "Cores per fibre"),
            ("network.slots", Value::Count(80), "80 slots", "Frequency slots per fibre"),
            ("traffic.slots", Value::Count(1), "request size 1 slot", "Request size (slots)"),
            ("traffic.gbps", Value::Count(1), "bit rate 1 Gb/s", "Bit rate (Gb/s)"),
            ("traffic.gbps", text("[25, 50]"), "bit rate: [25, 50]", "Bit rate (Gb/s)"),
            (
                "physical.launch_dbm",
                Value::Number(-1.5),
                "launch power −1.5 dBm",
                "Launch power (dBm)",
            ),
            (
                "physical.noise_figure_db.L",
                Value::Count(6),
                "noise figure L 6 dB",
                "Noise figure L (dB)",
            ),
            ("network.core_change", Value::Flag(false), "without core switching", "Core switching"),
            ("policies.Mine.k", Value::Count(3), "k = 3 for Mine", "Candidate paths k for Mine"),
            ("policies[1].fit", text("last"), "fit: last for policy 1", "Fit for policy 1"),
            ("new.tilt_db_km", Value::Count(2), "tilt db km: 2", "Tilt db km"),
            ("policies", text("[]"), "policies: []", "Policies"),
        ] {
            let label = KeyLabel::new(key);
            assert_eq!([label.setting(&value), label.axis()], [setting, axis]);
        }
    }

    #[test]
    fn each_listed_key_is_a_scenario_key() {
        let base = "network = { topology = { gabriel = { nodes = 5 } }, slots = 8 }
            traffic = { loads = [1], slots = 1 }
            policies = [{ routing = 'ksp' }]";
        let is_unknown = |key: &str| {
            let setting = key.replace("policies.", "policies.0.") + "=1";
            Scenario::from_toml_with(base, &[setting])
                .is_err_and(|error| error.to_string().contains("unknown key"))
        };
        for (key, ..) in KNOWN_KEYS {
            assert!(!is_unknown(key), "{key}");
        }
        assert!(is_unknown("physical.spam_km") && is_unknown("policies.spam"));
    }
}
