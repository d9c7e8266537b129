//! Links and their fibres.

use std::collections::BTreeSet;
use std::ops::Range;

use crate::{Band, Span};

/// A link between two different nodes, one-way or two-way.
#[derive(Clone, Debug, PartialEq)]
pub struct Link {
    pub(crate) from: usize,
    pub(crate) to: usize,
    pub(crate) forward: Fibre,
    pub(crate) backward: Option<Fibre>,
    /// The names of the shared risk link groups that it is in.
    pub(crate) risk_groups: BTreeSet<String>,
}

impl Link {
    /// The index of the node that the file names first.
    pub fn from(&self) -> usize {
        self.from
    }

    /// The index of the other node.
    pub fn to(&self) -> usize {
        self.to
    }

    /// The direction that leaves [`Self::from`].
    pub fn forward(&self) -> &Fibre {
        &self.forward
    }

    /// The opposite direction, unless the link is one-way.
    pub fn backward(&self) -> Option<&Fibre> {
        self.backward.as_ref()
    }

    /// The forward fibre, and then any backward one.
    pub fn fibres(&self) -> impl Iterator<Item = &Fibre> {
        std::iter::once(self.forward()).chain(self.backward())
    }

    /// The mean length of the link's directions, if each has one.
    pub fn km(&self) -> Option<f64> {
        let backward = self.backward().unwrap_or(&self.forward);
        Some(self.forward.km?.midpoint(backward.km?))
    }
}

/// One direction of a link.
#[derive(Clone, Debug, PartialEq)]
pub struct Fibre {
    pub(crate) km: Option<f64>,
    pub(crate) slots: Option<usize>,
    pub(crate) free: Option<Box<[Range<usize>]>>,
    pub(crate) bands: Option<Box<[Band]>>,
    pub(crate) cores: Option<usize>,
    pub(crate) spans: Option<Box<[Span]>>,
}

impl Fibre {
    /// A fibre of which the file says nothing.
    pub(crate) const UNSTATED: Self =
        Self { km: None, slots: None, free: None, bands: None, cores: None, spans: None };

    /// The other direction of a link that is described once.
    pub(crate) fn reversed(&self) -> Self {
        let mut back = self.clone();
        back.spans.iter_mut().for_each(|spans| spans.reverse());
        back
    }

    /// The length, from 0 to 1,000,000: as stated, or else along the great circle.
    pub fn km(&self) -> Option<f64> {
        self.km
    }

    /// The fibre's own number of slots, from 1 to 8,192.
    pub fn slots(&self) -> Option<usize> {
        self.slots
    }

    /// The only usable slots, if some are reserved. The ranges ascend and do not touch.
    ///
    /// They lie within [`Self::slots`] if that is given. Otherwise the scenario decides the band,
    /// and they may reach beyond it.
    pub fn free(&self) -> Option<&[Range<usize>]> {
        self.free.as_deref()
    }

    /// The bands of this fibre, if the file states them. [`Self::slots`] and [`Self::free`] then
    /// describe the first band.
    pub fn bands(&self) -> Option<&[Band]> {
        self.bands.as_deref()
    }

    /// Its own number of cores, from 1 to 64.
    pub fn cores(&self) -> Option<usize> {
        self.cores
    }

    /// At least one span, in the direction of the light, if the file gives them. They need not add
    /// up to [`Self::km`], which may be the mean of both directions.
    pub fn spans(&self) -> Option<&[Span]> {
        self.spans.as_deref()
    }
}
