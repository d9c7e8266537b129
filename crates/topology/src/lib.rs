//! Network topologies: read from files, built in, or generated.
//!
//! - [`Topology`] is a network. It comes from [`Topology::read`], [`Topology::builtin`] or
//!   [`Topology::gabriel`], and [`Topology::export`] writes it.
//! - It has [`Node`]s and [`Link`]s. Each direction of a link is a [`Fibre`], which may state its
//!   [`Band`]s, cores and amplified [`Span`]s. Links that fail together form a [`RiskGroup`].
//! - [`NodeFinder`] looks up the nodes that a traffic matrix or a trace names.
//!
//! Inside the crate, `formats` has a reader for each file format. Every reader passes what it finds
//! to `builder`, which applies the rules that all formats share.
//!
//! A network has at most 100,000 nodes and 250,000 links. A link is at most 1,000,000 km long and
//! has at most 8,192 slots. Reading takes time linear in the size of the file.
//!
//! ```
//! use eonsim_topology::{ReadOptions, Source, Topology};
//!
//! let source = Source::new("line.dot", "graph { a -- b -- c [weight=120] }");
//! let network = Topology::from_source(&source, &ReadOptions::default())?;
//! assert_eq!((network.nodes().len(), network.total_km()), (3, 240.0));
//! # Ok::<(), eonsim_topology::InputError>(())
//! ```

mod band;
mod builder;
mod builtin;
mod export;
mod formats;
mod gabriel;
mod link;
mod naming;
mod node;
mod node_table;
mod risk_group;
mod span;
mod topology;

pub use band::Band;
pub use builtin::{builtins, large_builtins};
pub use eonsim_input::{InputError, Source};
pub use export::ExportFormat;
pub use formats::ReadOptions;
pub use link::{Fibre, Link};
pub use naming::{Naming, NodeFinder};
pub use node::{Node, Position};
pub use risk_group::RiskGroup;
pub use span::Span;
pub use topology::Topology;
