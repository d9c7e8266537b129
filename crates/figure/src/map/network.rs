//! What a map holds.

use std::collections::BTreeSet;

use super::colour_bar::round_top;
use crate::canvas::Position;

/// Nodes and the links between them. Nodes with no position are laid out by their links, the
/// same way every time.
///
/// ```
/// use eonsim_figure::{MapLink, NetworkMap};
///
/// let map = NetworkMap::default()
///     .node("Oslo", Some((10.7, 59.9)))
///     .node("Rome", None)
///     .link(MapLink::new(0, 1).value(0.4))
///     .key("Utilization");
/// assert!(map.svg().contains(">Rome</text>"));
/// ```
#[derive(Clone, Debug, Default)]
pub struct NetworkMap {
    pub(super) title: String,
    pub(super) key: String,
    pub(super) names: Vec<String>,
    pub(super) positions: Vec<Option<Position>>,
    pub(super) links: Vec<MapLink>,
    pub(super) length_unit: Option<String>,
    pub(super) highlight: Highlight,
    pub(super) node_values: NodeValues,
}

/// The values that colour the nodes, and their colour bar.
#[derive(Clone, Debug, Default)]
pub(super) struct NodeValues {
    pub key: String,
    /// The value at the dark end of the bar.
    pub top: f64,
    values: Vec<f64>,
}

impl NodeValues {
    pub fn of(&self, node: usize) -> Option<f64> {
        self.values.get(node).copied().filter(|value| (0.0..=self.top).contains(value))
    }
}

/// The links and nodes that stand out, and the sentence that says why.
#[derive(Clone, Debug, Default)]
pub(super) struct Highlight {
    pub links: BTreeSet<usize>,
    pub nodes: BTreeSet<usize>,
    pub caption: String,
}

/// A line on a [`NetworkMap`]. Parallel links are drawn apart.
#[derive(Clone, Copy, Debug)]
pub struct MapLink {
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) one_way: bool,
    pub(super) length: Option<f64>,
    pub(super) value: Option<f64>,
}

impl MapLink {
    /// A two-way link between two nodes, numbered from 0 in the order they were added.
    pub fn new(from: usize, to: usize) -> Self {
        Self { from, to, one_way: false, length: None, value: None }
    }

    /// Gives the link an arrowhead.
    #[must_use]
    pub fn one_way(mut self) -> Self {
        self.one_way = true;
        self
    }

    /// Sets the length, in any unit, that the layout aims for when no node has a position.
    #[must_use]
    pub fn length(mut self, length: f64) -> Self {
        self.length = (length.is_finite() && length >= 0.0).then_some(length);
        self
    }

    /// Colours the link by a value from 0 to 1. A link with any other value stays grey.
    #[must_use]
    pub fn value(mut self, value: f64) -> Self {
        self.value = (0.0..=1.0).contains(&value).then_some(value);
        self
    }
}

impl NetworkMap {
    /// Sets the text above the map.
    #[must_use]
    pub fn title(mut self, text: impl Into<String>) -> Self {
        self.title = text.into();
        self
    }

    /// Names the quantity in the colour key, which is drawn if any link has a value.
    #[must_use]
    pub fn key(mut self, text: impl Into<String>) -> Self {
        self.key = text.into();
        self
    }

    /// Colours the nodes by their values, in the order in which they are added. A second colour bar, named
    /// `key`, runs from 0 to a round number that is at least `most`. A value outside it, or NaN, gives no colour.
    #[must_use]
    pub fn node_values(mut self, key: impl Into<String>, values: Vec<f64>, most: f64) -> Self {
        self.node_values = NodeValues { key: key.into(), top: round_top(most), values };
        self
    }

    /// Writes each link's length on it, and names their unit under the map.
    #[must_use]
    pub fn show_lengths(mut self, unit: impl Into<String>) -> Self {
        self.length_unit = Some(unit.into());
        self
    }

    /// Makes some links and nodes stand out, also in grey. Each kind is numbered from 0 in the order
    /// it was added. The caption is a sentence under the map that says what they are.
    #[must_use]
    pub fn highlight(
        mut self,
        links: impl IntoIterator<Item = usize>,
        nodes: impl IntoIterator<Item = usize>,
        caption: impl Into<String>,
    ) -> Self {
        let (links, nodes) = (links.into_iter().collect(), nodes.into_iter().collect());
        self.highlight = Highlight { links, nodes, caption: caption.into() };
        self
    }

    /// Adds a node. Its position is to the right and upwards, both in one unit.
    #[must_use]
    pub fn node(mut self, name: impl Into<String>, position: Option<(f64, f64)>) -> Self {
        self.names.push(name.into());
        self.positions.push(position.filter(|(x, y)| x.is_finite() && y.is_finite()));
        self
    }

    /// Adds a link.
    ///
    /// # Panics
    /// One of its nodes has not been added.
    #[must_use]
    pub fn link(mut self, link: MapLink) -> Self {
        assert!(link.from.max(link.to) < self.names.len(), "a link's nodes are added first");
        self.links.push(link);
        self
    }
}
