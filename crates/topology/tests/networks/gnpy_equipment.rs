//! What a GNPy network says of its equipment is named.

use crate::{assert_warned, read};

const FIBRE: &str = r#""Fiber", "type_variety": "SSMF", "params": {"length": 80}"#;

/// A link whose first direction has `parts` after a fibre.
pub fn line(parts: &[&str]) -> String {
    let roadm = r#""Roadm", "metadata": {"location": {"city": "Lund"}}"#;
    let ring = [&[roadm, FIBRE], parts, &[roadm, FIBRE]].concat();
    let element = |(at, kind)| format!(r#"{{"uid": "{at}", "type": {kind}}}"#);
    let join = |at| format!(r#"{{"from_node": "{at}", "to_node": "{}"}}"#, (at + 1) % ring.len());
    let elements: Vec<_> = ring.iter().enumerate().map(element).collect();
    let joins: Vec<_> = (0..ring.len()).map(join).collect();
    format!(r#"{{"elements": [{}], "connections": [{}]}}"#, elements.join(","), joins.join(","))
}

#[test]
fn fibre_types_pumps_and_settings_are_named() {
    assert_warned(&read(&line(&[r#""Edfa""#])).unwrap(), &[]);
    for (part, warning) in [
        (r#""Fiber", "type_variety": "NZDF", "params": {"length": 0}"#, "not used: `NZDF`;"),
        (r#""Fiber", "params": {"length": 0, "dispersion_slope": 60}"#, "`dispersion_slope`;"),
        (
            r#""RamanFiber", "params": {"length": 0}, "operational": {"raman_pumps": [{"power": 1}]}"#,
            "Raman pumps are not modelled",
        ),
        (r#""Edfa", "operational": {"gain_target": 9}"#, "not used: `gain_target`;"),
    ] {
        assert_warned(&read(&line(&[part])).unwrap(), &[warning]);
    }
    for table in [
        "Node A,Node Z,Distance (km),Fiber type,Distance (km),Fiber type\na,b,5,SSMF,5,LEAF",
        "source,target,km,fibre_type\na,b,5,LEAF",
    ] {
        assert_warned(&read(table).unwrap(), &["not used: `LEAF`;"]);
    }
}

#[test]
fn an_amplifier_of_one_band_among_multiband_ones_is_named() {
    let mixed = read(&line(&[r#""Multiband_amplifier""#, r#""Edfa""#])).unwrap();
    assert_warned(&mixed, &["the amplifier `3` serves one band"]);
    assert!(!mixed.is_amplified_for_one_band());
    assert!(read(&line(&[r#""Edfa""#])).unwrap().is_amplified_for_one_band());
}

#[test]
fn a_span_keeps_its_own_fibre_through_an_export() {
    let own = r#""Fiber", "type_variety": "NZDF", "params": {"length": 9, "dispersion": 5e-6, "gamma": 0.0018}"#;
    let network = read(&line(&[own])).unwrap();
    assert!(!network.warnings().concat().contains("NZDF"));
    let spans = network.links()[0].forward().spans().unwrap();
    assert_eq!(spans[0].dispersion_ps_nm_km(), None);
    assert!((spans[1].dispersion_ps_nm_km().unwrap() - 5.0).abs() < 1e-9);
    assert!((spans[1].gamma_w_km().unwrap() - 1.8).abs() < 1e-9);
    assert_eq!(read(&network.to_toml()).unwrap().links()[0].forward().spans(), Some(spans));
}
