//! The keys of each table of a scenario.

pub(crate) const NETWORK: &[&str] = &[
    "topology",
    "nodes",
    "slots",
    "bands",
    "cores",
    "core_change",
    "spectrum",
    "guard_slots",
    "slot_ghz",
    "default_km",
    "length_attribute",
];

pub(crate) const TRAFFIC: &[&str] = &[
    "loads",
    "load_unit",
    "holding_time",
    "holding_cutoff",
    "holding",
    "gaps",
    "profile",
    "classes",
    "gbps",
    "slots",
    "matrix",
    "trace",
    "trace_start",
    "directions",
    "node_names",
    "known_holding",
];

pub(crate) const MODULATION: &[&str] = &["model", "formats", "margin_db"];

pub(crate) const PHYSICAL: &[&str] = &[
    "model",
    "loading",
    "span_km",
    "loss_db_km",
    "dispersion_ps_nm_km",
    "gamma_w_km",
    "slope_ps_nm2_km",
    "raman_slope_w_km_thz",
    "noise_figure_db",
    "launch_dbm",
    "launch_dbm_per_slot",
    "crosstalk_per_km",
    "neighbours",
    "equipment",
    "transceiver_snr_db",
    "roadm_loss_db",
    "add_drop_osnr_db",
    "loss_before_db",
    "loss_after_db",
    "launch_tilt_db",
    "sub_bands",
    "harm",
];

pub(crate) const RUN: &[&str] =
    &["seed", "replications", "warmup", "measure", "precision", "max_replications", "tables"];

pub(crate) const FAILURES: &[&str] = &[
    "time_to_failure",
    "time_to_repair",
    "per_km",
    "groups",
    "events",
    "node_time_to_failure",
    "node_time_to_repair",
    "regions",
];

pub(crate) const EQUIPMENT: &[&str] = &[
    "regenerators",
    "regenerator_placement",
    "transponders",
    "conversion",
    "lightpath_slots",
    "lightpath_gbps",
];

pub(crate) const POWER: &[&str] = &[
    "transponder_w",
    "transponder_w_per_gbps",
    "cross_connect_w",
    "cross_connect_w_per_link",
    "cross_connect_w_per_transponder",
    "amplifier_w",
    "span_km",
];
