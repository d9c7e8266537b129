//! The bitsets against plain vectors of booleans.

use eonsim_spectrum::{Fit, Interval, MAX_SLOTS, SlotSet, Spectrum};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Rng;

const BANDS: [usize; 10] = [1, 7, 63, 64, 65, 128, 129, 320, 700, MAX_SLOTS];

fn interval(rng: &mut Rng, slots: usize) -> Interval {
    let start = rng.random_range(0..slots);
    let widest = [3, 70, slots][rng.random_range(0..3)];
    Interval::new(start, slots.min(start + rng.random_range(1..=widest)))
}

fn random_set(rng: &mut Rng, slots: usize) -> (SlotSet, Vec<bool>) {
    let parts: Vec<_> = (0..rng.random_range(0..9)).map(|_| interval(rng, slots)).collect();
    let plain = (0..slots)
        .map(|slot| parts.iter().any(|part| (part.start()..part.end()).contains(&slot)))
        .collect();
    (parts.into_iter().collect(), plain)
}

fn runs(plain: &[bool]) -> Vec<Interval> {
    let mut end = 0;
    let chunks = plain.chunk_by(|a, b| a == b).filter_map(|chunk| {
        end += chunk.len();
        chunk[0].then(|| Interval::new(end - chunk.len(), end))
    });
    chunks.collect()
}

#[test]
fn the_total_order_extends_inclusion() {
    let all: Vec<_> =
        (0..5).flat_map(|start| (start + 1..6).map(move |end| Interval::new(start, end))).collect();
    for &a in &all {
        for &b in &all {
            let includes = (b.start()..b.end()).all(|slot| (a.start()..a.end()).contains(&slot));
            assert_eq!(a.includes(b), includes);
            assert!(!includes || a >= b);
            assert!(a.start() >= b.start() || a > b);
        }
    }
}

#[test]
fn sets_intersect_and_list_their_intervals() {
    let rng = &mut Rng::seed_from_u64(1);
    for slots in BANDS.repeat(30) {
        let ((mut set, a), (other, b)) = (random_set(rng, slots), random_set(rng, slots));
        let bounds = interval(rng, slots);
        let within: Vec<_> = (0..slots)
            .map(|slot| a[slot] && (bounds.start()..bounds.end()).contains(&slot))
            .collect();
        assert_eq!(set.intervals_within(bounds).collect::<Vec<_>>(), runs(&within));
        assert_eq!(set.includes(bounds), runs(&within) == [bounds]);

        set.intersect_with(&other);
        let both: Vec<_> = a.iter().zip(&b).map(|(a, b)| a & b).collect();
        assert_eq!(set.intervals().collect::<Vec<_>>(), runs(&both));
        assert_eq!(set.len(), both.iter().filter(|&&free| free).count());
        assert_eq!(set.first(), both.iter().position(|&free| free));
        assert_eq!(set.last(), both.iter().rposition(|&free| free));
    }
}

#[test]
fn allocation_is_all_or_nothing_and_spares_reserved_slots() {
    let rng = &mut Rng::seed_from_u64(2);
    let mut successes = [0; 2];
    for slots in BANDS.repeat(3) {
        let mut spectrum = Spectrum::new(slots);
        let (some, plain) = random_set(rng, slots);
        let usable = vec![plain, vec![true; slots], vec![true; slots]];
        for free in [some, SlotSet::full(slots), SlotSet::full(slots + 9)] {
            spectrum.add_edge(&free);
        }
        spectrum.add_edge_sharing(1);
        let fibre = [0, 1, 2, 1];
        let mut free = usable.clone();
        for _ in 0..200 {
            let path: Vec<usize> =
                (0..rng.random_range(1..4)).map(|_| rng.random_range(0..4)).collect();
            let (wanted, take) = (interval(rng, slots + 1), rng.random_bool(0.5));

            let mut starts = SlotSet::default();
            spectrum.starts(&path, wanted.width(), &mut starts);
            let common: Vec<_> =
                (0..slots).map(|slot| path.iter().all(|&edge| free[fibre[edge]][slot])).collect();
            let wide = runs(&common).into_iter().filter(|run| run.width() >= wanted.width());
            assert_eq!(
                starts,
                wide.map(|run| Interval::new(run.start(), run.end() + 1 - wanted.width()))
                    .collect::<SlotSet>()
            );

            let mut after = free.clone();
            let possible = wanted.end() <= slots
                && path.iter().all(|&edge| {
                    (wanted.start()..wanted.end()).all(|slot| {
                        usable[fibre[edge]][slot]
                            && std::mem::replace(&mut after[fibre[edge]][slot], !take) == take
                    })
                });
            let outcome = if take {
                spectrum.allocate(&path, wanted)
            } else {
                spectrum.release(&path, wanted)
            };
            assert_eq!(outcome.is_ok(), possible);
            if possible {
                free = after;
                successes[usize::from(take)] += 1;
            }
            for (edge, &fibre) in fibre.iter().enumerate() {
                assert_eq!(spectrum.free(edge).intervals().collect::<Vec<_>>(), runs(&free[fibre]));
            }
        }
    }
    assert!(successes.iter().all(|&count| count > 100), "{successes:?}");
}

#[test]
fn each_fit_picks_its_start() {
    let starts: SlotSet = [(2, 5), (63, 65), (70, 72), (80, 84)]
        .map(|(a, b)| Interval::new(a, b))
        .into_iter()
        .collect();
    let pick = |fit: Fit, draw: usize| fit.choose(&starts, |_| draw);
    assert_eq!(
        [Fit::First, Fit::Last, Fit::Best].map(|fit| pick(fit, 0)),
        [Some(2), Some(83), Some(63)]
    );
    let drawn: Vec<_> = (0..11).filter_map(|draw| pick(Fit::Random, draw)).collect();
    assert_eq!(drawn, [2, 3, 4, 63, 64, 70, 71, 80, 81, 82, 83]);
    assert_eq!(Fit::Random.choose(&SlotSet::default(), |_| unreachable!()), None);
}
