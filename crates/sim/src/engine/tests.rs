use super::*;
use crate::Scenario;
use eonsim_routing::Spectrum;

const NETWORK: &str = r#"
slots = 150
links = [
  { from = "a", to = "b", km = 100, free = [[0, 60], [62, 150]] },
  { from = "a", to = "b", km = 100, slots = 70 },
  { from = "b", to = "c", km = 0 },
  { from = "c", to = "d", km = 250.5, free = [[10, 140]] },
  { from = "d", to = "a", km = 300, free = [] },
  { from = "b", to = "d", km = 400 },
]"#;

/// Rebuilds the spectrum slot by slot from the live connections alone.
fn assert_consistent(connections: &Connections, empty: &Spectrum) {
    let has = |spectrum: &Spectrum, edge, slot| {
        spectrum.free(edge).includes(Interval::new(slot, slot + 1))
    };
    let mut held = vec![vec![false; empty.slots()]; empty.fibres()];
    for (path, slots) in connections.live() {
        for (&edge, slot) in
            path.iter().flat_map(|edge| (slots.start()..slots.end()).map(move |slot| (edge, slot)))
        {
            assert!(has(empty, edge, slot), "a reserved slot is in use");
            assert!(
                !std::mem::replace(&mut held[empty.fibre(edge)][slot], true),
                "a slot is held twice"
            );
        }
    }
    for (edge, slot) in
        (0..empty.edges()).flat_map(|edge| (0..empty.slots()).map(move |slot| (edge, slot)))
    {
        assert_eq!(
            has(&connections.spectrum, edge, slot),
            has(empty, edge, slot) && !held[empty.fibre(edge)][slot]
        );
    }
}

#[test]
fn the_slots_in_use_are_those_of_the_live_connections_after_every_event() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("net.toml");
    std::fs::write(&file, NETWORK).unwrap();
    for spectrum in ["shared", "per-direction"] {
        let scenario = Scenario::from_toml(&format!(
            "network = {{ topology = {file:?}, spectrum = '{spectrum}', guard_slots = 1 }}
             traffic = {{ loads = [14], slots = {{ values = [1, 5, 9, 30] }} }}
             modulation.model = 'logarithmic'
             policies = [{{ fit = 'random' }}, {{ routing = 'ff-ksp', k = 3 }}]"
        ))
        .unwrap();
        let empty = scenario.model.network.spectrum();
        for policy in &scenario.policies {
            let mut engine =
                Job { model: &scenario.model, policy, load: 14.0, number: 0, verify: true }
                    .engine(|_: &Request| ControlFlow::Continue(()));
            let mut most_live = 0;
            for _ in 0..1500 {
                let request = engine.stream.next_by(f64::INFINITY).unwrap();
                while engine.connections.close_next_by(request.arrival) {
                    assert_consistent(&engine.connections, empty);
                }
                engine.now = request.arrival;
                engine.serve(&request).unwrap();
                assert_consistent(&engine.connections, empty);
                most_live = most_live.max(engine.connections.live().count());
            }
            assert!(most_live > 10);
            assert_eq!(
                engine.connections.entries(),
                most_live,
                "memory follows the live connections"
            );
            engine.move_to(f64::INFINITY);
            assert_eq!(&engine.connections.spectrum, empty);
            assert_eq!(engine.connections.slots_in_use, 0);
        }
    }
}
