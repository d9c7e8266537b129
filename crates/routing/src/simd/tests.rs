use super::*;
use crate::{Graph, Interval, Length, MAX_SLOTS, SlotSet, Spectrum, Widths};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// Applies every mask operation to the first two edges, and checks the result slot by slot.
struct CheckOperations {
    width: usize,
}

impl MaskSearch for CheckOperations {
    fn search_with_masks<M: SlotMask>(&mut self, query: &Query<'_>) {
        let slots = query.spectrum.slots();
        let check = |name: &str, mask: M, is_in: &dyn Fn(Interval) -> bool| {
            let each = (0..slots).map(|slot| Interval::new(slot, slot + 1));
            let expected: SlotSet = each.filter(|&slot| is_in(slot)).collect();
            let found = SlotSet::from_words(mask.words());
            assert_eq!(found, expected, "{name} of {slots} slots, width {}", self.width);
            assert_eq!(mask.any(), !expected.is_empty(), "{name} of {slots} slots");
        };
        let [one, two] = [0, 1].map(|edge| query.spectrum.free(edge));
        let [first, second] = [0, 1].map(|edge| M::of_edge(query.spectrum, edge));
        check("and", first.and(second), &|slot| one.includes(slot) && two.includes(slot));
        check("or", first.or(second), &|slot| one.includes(slot) || two.includes(slot));
        check("without", first.without(second), &|slot| one.includes(slot) && !two.includes(slot));
        check("all", first.and(M::all()), &|slot| one.includes(slot));
        check("none", M::none(), &|_| false);
        check("starts", first.starts(self.width), &|slot| {
            one.includes(Interval::new(slot.start(), slot.start().saturating_add(self.width)))
        });
    }
}

#[test]
fn every_instruction_set_computes_the_same() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let graph = Graph::new(2, [(0, 1, Length::ZERO); 2]);
    let widths = Widths::fixed(1);
    for slots in [1, 64, 65, 128, 129, 256, 257, 320, 321, 512, 513, 1024, 2048, 4096, MAX_SLOTS] {
        for width in (1..=66).chain([126, 127, 128, 129, 200, slots, slots + 1, 2 * MAX_SLOTS]) {
            let mut spectrum = Spectrum::new(slots);
            for _ in 0..2 {
                let mut free = SlotSet::full(slots);
                for _ in 0..random.random_range(0..=slots / width) {
                    let used = random.random_range(0..slots);
                    free.remove(Interval::new(used, used + 1));
                }
                spectrum.add_edge(&free);
            }
            let query = Query::new(&graph, &spectrum, 0, 1, &widths);
            dispatch(&mut CheckOperations { width }, &query);
            dispatch_portably(&mut CheckOperations { width }, &query);
        }
    }
    println!("Instruction sets tested: {} and portable.", instruction_set());
}
