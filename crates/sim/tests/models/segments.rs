//! A user's own parts and segments: the engine sets up all of them or none.

use super::*;
use eonsim_sim::{Junction, Placement, Segment, Simulation, routing::SlotSet};

/// The edges of [`LINE`].
const AB: usize = 0;
const BA: usize = 1;
const BC: usize = 2;
const CB: usize = 3;

/// 16QAM carries 50 Gb/s in a slot up to 300 km, and QPSK half of that from a to c.
fn simulation(requests: &str, equipment: &str) -> Simulation {
    let text = format!(
        "network = {{ topology = 'net.toml', slots = 10, guard_slots = 1 }}\ntraffic.trace = 't.csv'\nequipment = {{ {equipment} }}
         modulation = {{ model = 'table', formats = [{{ reach_km = 300, bits = 4 }}, {{ reach_km = 400, bits = 2 }}] }}"
    );
    let trace = format!("arrival,holding,source,target,gbps\n{requests}");
    let mut simulation = load_with(&text, &[("net.toml", LINE), ("t.csv", &trace)], &[])
        .unwrap()
        .simulation(1.0, 0)
        .unwrap();
    simulation.next_request();
    simulation
}

fn placement(parts: &[(f64, &[Segment])]) -> Placement {
    let mut placement = Placement::default();
    parts.iter().for_each(|(size, segments)| placement.add_part(*size, segments));
    placement
}

fn free_slots(simulation: &Simulation) -> [usize; 2] {
    [AB, BC].map(|edge| simulation.spectra()[0].free(edge).len())
}

#[test]
fn each_segment_takes_the_format_and_slots_of_its_own_signal() {
    let (first, second) = (Segment::new(&[AB], 0), Segment::new(&[BC], 4));
    for (parts, widths, junction) in [
        (placement(&[(100.0, &[first.clone(), second.clone()])]), [3, 3], Junction::Regenerator),
        (
            placement(&[(100.0, &[first.clone().with_format(1), second.clone().with_slots(6)])]),
            [5, 6],
            Junction::Regenerator,
        ),
        (placement(&[(100.0, &[first, second.converted()])]), [5, 5], Junction::Converter),
        (
            placement(&[
                (75.0, &[Segment::new(&[AB, BC], 0)]),
                (25.0, &[Segment::new(&[AB, BC], 4)]),
            ]),
            [4, 2],
            Junction::Transponder,
        ),
    ] {
        let mut simulation =
            simulation("0,1,a,c,100\n5,1,a,c,100", "regenerators = 1, conversion = true");
        simulation.apply(&parts).unwrap();
        let lightpaths = simulation.connection(0).unwrap().lightpaths();
        assert_eq!(Vec::from_iter(lightpaths.iter().map(|it| it.slots().width())), widths);
        assert_eq!(lightpaths[1].starts_at(), junction);
        assert_eq!(simulation.regenerators(1).has_free(1), junction != Junction::Regenerator);
        simulation.next_request();
        assert_eq!(
            (
                free_slots(&simulation),
                simulation.transponders(0).in_use,
                simulation.regenerators(1).in_use
            ),
            ([10; 2], 0, 0)
        );
    }
}

#[test]
fn an_illegal_part_changes_nothing() {
    let mut simulation = simulation("0,1,a,c,100", "transponders = { c = 1 }");
    let (first, second, whole) =
        (Segment::new(&[AB], 0), Segment::new(&[BC], 0), Segment::new(&[AB, BC], 0));
    let one = |segments: &[Segment]| placement(&[(100.0, segments)]);
    let half = |start| [Segment::new(&[AB, BC], start)];
    for (illegal, expected) in [
        (one(&[first.clone(), second.clone()]), "node 1 has no free regenerator"),
        (one(&[first.clone(), second.clone().converted()]), "node 1 has no free converter"),
        (placement(&[(50.0, &half(0)), (50.0, &half(5))]), "node 2 has no free transponder"),
        (placement(&[(50.0, &half(0)), (50.0, &half(2))]), "not all free"),
        (placement(&[(50.0, &half(0))]), "add up"),
        (placement(&[(f64::NAN, &half(0))]), "above 0"),
        (one(std::slice::from_ref(&first)), "does not end at the target"),
        (one(&[Segment::new(&[], 0)]), "does not end at the target"),
        (one(&[first.clone().groomed(), Segment::new(&[CB], 0).groomed()]), "broken at edge 3"),
        (one(&[Segment::new(&[AB, 99], 0).groomed()]), "broken at edge 99"),
        (one(&[first.clone().groomed(), second]), "only groomed ones"),
        (one(&[first.groomed(), Segment::riding(77)]), "no groomed lightpath with the id 77"),
        (one(&[whole.clone().with_format(0)]), "out of reach"),
        (one(&[whole.clone().with_format(999)]), "out of reach"),
        (one(&[whole.clone().with_slots(4)]), "wide enough"),
        (one(&[whole.with_slots(usize::MAX)]), "wide enough"),
        (one(&[Segment::new(&[AB, BC], usize::MAX).groomed()]), "outside the band"),
    ] {
        let message = simulation.apply(&illegal).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
        assert_eq!(free_slots(&simulation), [10; 2], "{message}");
        assert!((0..3).all(|node| simulation.transponders(node).in_use == 0), "{message}");
        assert_eq!(simulation.groomed_lightpaths().count(), 0, "{message}");
    }
}

#[test]
fn a_groomed_lightpath_fills_up_and_goes_with_its_last_connection() {
    let mut simulation = simulation(
        "0,5,a,b,100\n1,9,b,a,100\n2,1,a,b,50\n6,1,a,b,50\n20,1,a,b,50",
        "lightpath_gbps = 200",
    );
    let (request, new, mut starts) =
        (simulation.next_request().unwrap(), Segment::new(&[AB], 2).groomed(), SlotSet::default());
    assert_eq!(simulation.segment_width(&request, 100.0, &new), Some((5, 200.0)));
    simulation.segment_starts(&request, 100.0, &new, &mut starts);
    assert_eq!(starts, SlotSet::full(6));
    simulation.apply(&placement(&[(100.0, &[new])])).unwrap();

    let request = simulation.next_request().unwrap();
    let id = simulation.lightpaths_with_room(&request).next().unwrap().id();
    let ride = |size| placement(&[(size, &[Segment::riding(id)])]);
    simulation.apply(&ride(100.0)).unwrap();
    let copy = &simulation.connection(1).unwrap().lightpaths()[0];
    assert_eq!((copy.path(), copy.id(), copy.slots().start()), (&[BA][..], Some(id), 2));
    assert!(
        simulation
            .move_connection(1, &ride(100.0))
            .unwrap_err()
            .to_string()
            .contains("cannot be moved")
    );

    let request = simulation.next_request().unwrap();
    assert_eq!(simulation.lightpaths_with_room(&request).count(), 0);
    assert!(simulation.apply(&ride(50.0)).unwrap_err().to_string().contains("room for only 0"));
    simulation.apply(&Placement::default()).unwrap();

    // The connection that set it up has left.
    simulation.next_request();
    assert_eq!(simulation.groomed_lightpaths().next().unwrap().spare(), 100.0);
    assert_eq!((free_slots(&simulation), simulation.transponders(0).in_use), ([5, 10], 1));
    simulation.apply(&ride(50.0)).unwrap();
    simulation.next_request();
    assert_eq!((free_slots(&simulation), simulation.transponders(0).in_use), ([10, 10], 0));
}
