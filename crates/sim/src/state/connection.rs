//! What an accepted request holds.
//!
//! A connection has one or more parts. A part is a chain of lightpaths from the source to the target,
//! which is either working or a backup. A plain connection is one working part of one lightpath.

use super::lightpath::{Lightpath, Role};
use crate::traffic::Request;
use eonsim_routing::Length;
use std::ops::Index;

/// A live connection. Its departure time is hidden, unless its request has a
/// [known holding time](Request::holding).
#[derive(Clone)]
pub struct Connection {
    pub(crate) request: Request,
    /// The lightpath of a connection that has no extension. It lies inline, for speed.
    only: Lightpath,
    extension: Option<Box<Extension>>,
    /// The arrival and the departure are times on the engine's clock.
    pub(crate) arrival: f64,
    pub(crate) departure: f64,
    /// Whether the connection holds its slots. Afterwards its record stays in the table, for reuse.
    pub(crate) is_live: bool,
}

/// A connection's position in the engine's table of connections.
///
/// The position is used again after the connection has left. The id of its request never is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct ConnectionIndex(pub usize);

/// The state that a plain connection does not need.
#[derive(Clone, Default)]
struct Extension {
    /// Ordered by part, and within a part from the source. Those from `used` on are spare buffers.
    lightpaths: Vec<Lightpath>,
    used: usize,
}

/// A chain of lightpaths from a connection's source to its target.
#[derive(Clone, Copy)]
pub(crate) struct Part<'a> {
    pub number: u32,
    pub role: Role,
    pub lightpaths: &'a [Lightpath],
}

/// How far a connection goes, and how wide it is.
#[derive(Clone, Copy, Default)]
pub(crate) struct Extent {
    pub length: Length,
    pub hops: usize,
    pub slots: usize,
}

impl Connection {
    /// A connection whose lightpaths are still to be set up.
    pub(crate) fn new(request: &Request) -> Self {
        Self {
            request: *request,
            only: Lightpath::empty(),
            extension: None,
            arrival: 0.0,
            departure: 0.0,
            is_live: false,
        }
    }

    /// The request that it serves, with its id, ends and size.
    #[inline]
    pub fn request(&self) -> &Request {
        &self.request
    }

    /// The working lightpaths, and then those of any backups. Each part is in order from the source.
    #[inline]
    pub fn lightpaths(&self) -> &[Lightpath] {
        match &self.extension {
            None => std::slice::from_ref(&self.only),
            Some(extension) => &extension.lightpaths[..extension.used],
        }
    }

    pub(crate) fn parts(&self) -> impl Iterator<Item = Part<'_>> {
        self.lightpaths().chunk_by(|a, b| a.part == b.part).map(|lightpaths| Part {
            number: lightpaths[0].part,
            role: lightpaths[0].role,
            lightpaths,
        })
    }

    /// The lightpaths that carry its traffic.
    pub(crate) fn working(&self) -> impl Iterator<Item = &Lightpath> {
        self.lightpaths().iter().filter(|lightpath| lightpath.role == Role::Working)
    }

    /// Its lightpath, if it has just one, and that one to itself.
    #[inline]
    pub(crate) fn single_lightpath(&self) -> Option<&Lightpath> {
        if let [only] = self.lightpaths() { Some(only).filter(|it| !it.is_groomed()) } else { None }
    }

    /// The length and hops of its longest working part, and the slots of all working parts together.
    /// A part counts with its widest lightpath.
    #[inline(always)]
    pub(crate) fn extent(&self) -> Extent {
        let of = |it: &Lightpath| Extent {
            length: it.length,
            hops: it.path.len(),
            slots: it.slots.width(),
        };
        if let [only] = self.lightpaths() { of(only) } else { self.extent_of_parts() }
    }

    #[inline(never)]
    fn extent_of_parts(&self) -> Extent {
        let mut extent = Extent::default();
        for Part { lightpaths, .. } in self.parts().filter(|part| part.role == Role::Working) {
            let length = lightpaths.iter().map(Lightpath::length).sum();
            let hops = lightpaths.iter().map(|it| it.path.len()).sum();
            (extent.length, extent.hops) = (extent.length, extent.hops).max((length, hops));
            extent.slots += lightpaths.iter().map(|it| it.slots.width()).max().unwrap_or(0);
        }
        extent
    }

    /// Makes it a connection of `count` lightpaths, for the caller to fill in.
    #[inline(always)]
    pub(crate) fn resize(&mut self, count: usize) -> &mut [Lightpath] {
        if count == 1 && self.extension.is_none() {
            return std::slice::from_mut(&mut self.only);
        }
        self.resize_extension(count)
    }

    #[inline(never)]
    fn resize_extension(&mut self, count: usize) -> &mut [Lightpath] {
        let Extension { lightpaths, used } = &mut **self.extension.get_or_insert_default();
        lightpaths.resize_with(lightpaths.len().max(count), Lightpath::empty);
        *used = count;
        &mut lightpaths[..count]
    }

    /// Makes a backup part the working one from `now` on, and forgets all others.
    pub(crate) fn switch_to(&mut self, backup: u32, now: f64) -> &mut [Lightpath] {
        let extension = self.extension.as_mut().expect("a backup lies in the extension");
        let lightpaths = &mut extension.lightpaths[..extension.used];
        lightpaths.sort_by_key(|lightpath| lightpath.part != backup);
        extension.used = lightpaths.partition_point(|lightpath| lightpath.part == backup);
        let kept = &mut lightpaths[..extension.used];
        kept.iter_mut().for_each(|it| (it.role, it.part, it.since) = (Role::Working, 0, now));
        kept
    }
}

impl Index<ConnectionIndex> for [Connection] {
    type Output = Connection;

    #[inline(always)]
    fn index(&self, index: ConnectionIndex) -> &Connection {
        &self[index.0]
    }
}

impl Default for Connection {
    fn default() -> Self {
        Self { extension: Some(Box::default()), ..Self::new(&Request::default()) }
    }
}

impl std::fmt::Debug for Connection {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut fields = formatter.debug_struct("Connection");
        fields
            .field("request", &self.request)
            .field("lightpaths", &self.lightpaths())
            .finish_non_exhaustive()
    }
}
