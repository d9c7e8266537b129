//! Every place for a request, by brute force. It uses nothing of eonsim.

use crate::case::Case;

/// A link, and its direction unless both share the fibre.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Hop {
    pub link: usize,
    is_backward: bool,
}

impl Hop {
    pub fn new(case: &Case, link: usize, is_backward: bool) -> Self {
        Self { link, is_backward: is_backward && !case.shared }
    }
}

/// A fibre, with a band, a core and a slot.
pub type Cell = (Hop, [usize; 3]);

/// A path that has room in one sub-band and core.
pub struct Place {
    pub links: Vec<usize>,
    pub km: f64,
    slots: usize,
    /// The band, and the first core and slot that have room.
    pub lowest: [usize; 3],
}

pub fn places(
    case: &Case,
    [source, target]: [usize; 2],
    size: f64,
    is_free: impl Fn(&Cell) -> bool,
) -> Vec<Place> {
    let (mut places, mut open) = (Vec::new(), vec![(vec![source], Vec::new())]);
    while let Some((nodes, hops)) = open.pop() {
        let here = nodes[nodes.len() - 1];
        if here == target {
            let cores = if case.core_change { 1 } else { case.cores };
            let lanes =
                (0..case.bands.len()).flat_map(|band| (0..cores).map(move |core| [band, core]));
            for lane in lanes {
                let each = case.sub_bands(lane[0]).into_iter();
                places.extend(each.filter_map(|it| place(case, &hops, size, (lane, it), &is_free)));
            }
            continue;
        }
        for (number, link) in case.links.iter().enumerate() {
            let Some(end) = link.ends.iter().position(|&node| node == here) else { continue };
            if !nodes.contains(&link.ends[1 - end]) {
                let hop = Hop::new(case, number, end == 1);
                open.push((
                    [&nodes[..], &[link.ends[1 - end]]].concat(),
                    [&hops[..], &[hop]].concat(),
                ));
            }
        }
    }
    places
}

fn place(
    case: &Case,
    hops: &[Hop],
    size: f64,
    ([band, core], starts): ([usize; 2], std::ops::Range<usize>),
    is_free: impl Fn(&Cell) -> bool,
) -> Option<Place> {
    let km = hops.iter().map(|hop| case.links[hop.link].km).sum();
    let links: Vec<_> = hops.iter().map(|hop| hop.link).collect();
    let (_, slots) = case.need(size, [band, core, starts.start], &links)?;
    let has_room = |hop: Hop, core, first| {
        (first..first + slots).all(|slot| {
            case.has(hop.link, [band, core, slot]) && is_free(&(hop, [band, core, slot]))
        })
    };
    let fits = |&[_, core, first]: &[usize; 3]| {
        let cores = if case.core_change { 0..case.cores } else { core..core + 1 };
        hops.iter().all(|&hop| cores.clone().any(|core| has_room(hop, core, first)))
    };
    let mut all = starts.map(|first| [band, core, first]);
    Some(Place { links, km, slots, lowest: all.find(fits)? })
}

/// The least km × slots of two places whose links are apart.
pub fn pair(places: &[Place], are_apart: impl Fn(&[usize], &[usize]) -> bool) -> Option<f64> {
    let pairs = places.iter().flat_map(|one| places.iter().map(move |other| [one, other]));
    let apart = pairs.filter(|[one, other]| are_apart(&one.links, &other.links));
    apart.map(|pair| pair.iter().map(|it| it.km * it.slots as f64).sum()).reduce(f64::min)
}
