//! Traffic grooming: lightpaths that several connections ride.
//!
//! The table here owns each groomed lightpath with its slots and transponders. A connection that
//! rides one has a copy of it, which runs in the connection's own direction.

use super::{
    choice_error::ChoiceError,
    lightpath::{Ends, Lightpath},
};
use crate::{model::Model, network::Network};

/// Sums of sizes may be off by this share, through rounding.
pub(super) const ROUNDING: f64 = 1e-9;

/// A live lightpath that several connections may ride. It is torn down when the last one leaves.
#[derive(Clone, Debug)]
pub struct GroomedLightpath {
    pub(crate) lightpath: Lightpath,
    id: u64,
    nodes: Ends<usize>,
    is_two_way: bool,
    capacity: f64,
    carried: f64,
    connections: usize,
}

/// The live groomed lightpaths, listed by node.
#[derive(Clone, Debug)]
pub(crate) struct GroomedLightpaths {
    /// Those with no connections are unused, and their indices are in `vacant`.
    all: Vec<GroomedLightpath>,
    vacant: Vec<usize>,
    /// For each node, the lightpaths that can be ridden from it and to it, oldest first.
    leaving: Vec<Vec<Neighbour>>,
    arriving: Vec<Vec<Neighbour>>,
}

/// A groomed lightpath's index in the table, and the node at its other end.
#[derive(Clone, Copy, Debug)]
struct Neighbour {
    node: usize,
    index: usize,
}

impl GroomedLightpath {
    /// Its id, for [`Segment::riding`](crate::Segment::riding) and in the log.
    pub fn id(&self) -> u64 {
        self.id
    }

    /// Its path, slots and format.
    pub fn lightpath(&self) -> &Lightpath {
        &self.lightpath
    }

    /// Whether connections may also ride it from its last node to its first. They may where both
    /// directions of its links share one spectrum.
    pub fn is_two_way(&self) -> bool {
        self.is_two_way
    }

    /// The most traffic that it can carry, in the unit of the requests.
    pub fn capacity(&self) -> f64 {
        self.capacity
    }

    /// The part of its capacity that no connection uses.
    pub fn spare(&self) -> f64 {
        (self.capacity - self.carried).max(0.0)
    }

    /// Whether its spare capacity is enough for `size`.
    #[inline]
    pub fn has_room(&self, size: f64) -> bool {
        self.carried + size <= self.capacity * (1.0 + ROUNDING)
    }

    /// Each direction in which it can be ridden.
    fn directions(&self) -> impl Iterator<Item = Ends<usize>> + use<> {
        let back = Ends { start: self.nodes.end, end: self.nodes.start };
        [self.nodes].into_iter().chain(self.is_two_way.then_some(back))
    }
}

impl GroomedLightpaths {
    pub fn new(nodes: usize) -> Self {
        let by_node = vec![Vec::new(); nodes];
        Self { all: Vec::new(), vacant: Vec::new(), leaving: by_node.clone(), arriving: by_node }
    }

    pub fn live(&self) -> impl Iterator<Item = &GroomedLightpath> {
        self.all.iter().filter(|it| it.connections > 0)
    }

    pub fn is_live(&self, index: usize) -> bool {
        self.all[index].connections > 0
    }

    /// The lightpaths that can be ridden from `node`, each with the node that it leads to.
    #[inline]
    pub fn leaving(&self, node: usize) -> impl Iterator<Item = (usize, &GroomedLightpath)> {
        self.leaving[node].iter().map(|it| (it.node, &self.all[it.index]))
    }

    /// The lightpaths that can be ridden to `node`, each with the node that it comes from.
    pub fn arriving(&self, node: usize) -> impl Iterator<Item = (usize, &GroomedLightpath)> {
        self.arriving[node].iter().map(|it| (it.node, &self.all[it.index]))
    }

    /// Takes over `lightpath`, which has just been set up, and makes its connection the first rider.
    pub(super) fn insert(&mut self, model: &Model, lightpath: &mut Lightpath, capacity: f64) {
        let segment = lightpath.segment().expect("it is set up");
        let index = self.vacant.pop().unwrap_or(self.all.len());
        let unused = self.all.get_mut(index).map(|it| &mut it.lightpath);
        let mut own =
            unused.map_or_else(Lightpath::empty, |it| std::mem::replace(it, Lightpath::empty()));
        own.copy_from(lightpath);
        let new = GroomedLightpath {
            id: segment.id,
            nodes: own.end_nodes(model),
            is_two_way: own.path.iter().all(|&edge| opposite(&model.network, edge).is_some()),
            capacity,
            carried: segment.size,
            connections: 1,
            lightpath: own,
        };
        for Ends { start, end } in new.directions() {
            self.leaving[start].push(Neighbour { node: end, index });
            self.arriving[end].push(Neighbour { node: start, index });
        }
        match self.all.get_mut(index) {
            Some(unused) => *unused = new,
            None => self.all.push(new),
        }
        lightpath.segment_mut().groomed = Some(index);
    }

    /// Puts `size` on the lightpath `id` from `node`, and makes `copy` a copy of it.
    pub(super) fn ride(
        &mut self,
        network: &Network,
        id: u64,
        node: usize,
        size: f64,
        copy: &mut Lightpath,
    ) -> Result<(), ChoiceError> {
        let mut indices = self.leaving[node].iter().map(|it| it.index);
        let index = indices.find(|&index| self.all[index].id == id);
        let index = index.ok_or(ChoiceError::NoLightpath { id, node })?;
        let groomed = &mut self.all[index];
        if !groomed.has_room(size) {
            return Err(ChoiceError::LightpathFull { id, spare: groomed.spare() });
        }
        groomed.carried += size;
        groomed.connections += 1;
        copy.copy_from(&groomed.lightpath);
        if groomed.nodes.start != node {
            reverse(network, copy);
        }
        let segment = copy.segment_mut();
        (segment.size, segment.groomed) = (size, Some(index));
        Ok(())
    }

    /// Takes `size` off the lightpath at `index`. Says whether that was its last connection.
    pub(super) fn leave(&mut self, index: usize, size: f64) -> bool {
        let groomed = &mut self.all[index];
        groomed.carried -= size;
        groomed.connections -= 1;
        if groomed.connections > 0 {
            return false;
        }
        for Ends { start, end } in groomed.directions() {
            self.leaving[start].retain(|it| it.index != index);
            self.arriving[end].retain(|it| it.index != index);
        }
        self.vacant.push(index);
        true
    }
}

/// The edge that uses the same spectrum in the other direction.
fn opposite(network: &Network, edge: usize) -> Option<usize> {
    let spectrum = network.spectrum();
    let is_opposite =
        |&other: &usize| other < spectrum.edges() && spectrum.fibre(other) == spectrum.fibre(edge);
    [edge.wrapping_sub(1), edge + 1].into_iter().find(is_opposite)
}

/// Makes a two-way lightpath run the other way, on the same slots of the same fibres.
fn reverse(network: &Network, lightpath: &mut Lightpath) {
    lightpath.path.reverse();
    for edge in &mut lightpath.path {
        *edge = opposite(network, *edge).expect("the lightpath is two-way");
    }
    lightpath.details_mut().lanes.reverse();
    if let Some(&lane) = lightpath.lanes().first() {
        (lightpath.lane, lightpath.offset) = (lane, network.lanes()[lane].first_slot);
    }
}
