//! The rules for setting up lightpaths. This is where a path gets its modulation format.
//!
//! Every policy's choice passes through here, so every policy meets the same rules.

use crate::{
    ChoiceError, Connection, Lightpath, Request, holding, lightpath::Role, model::Model,
    modulation::Rung, noise::to_share, occupancy::Occupancy, placement::Leg, sharing::Sharing,
    signals::Rejection,
};
use eonsim_routing::{Interval, Length};

impl Occupancy {
    /// Sets up all of `legs` as the lightpaths of `connection`, or none of them.
    #[inline(always)]
    pub fn take(
        &mut self,
        model: &Model,
        legs: &[Leg],
        connection: &mut Connection,
        now: f64,
    ) -> Result<(), ChoiceError> {
        let request = connection.request;
        match (legs, connection.resize(legs.len())) {
            ([leg], [lightpath]) if self.is_plain && lightpath.is_plain() && !leg.is_shared => {
                let start = follow_path(model, &request, leg, lightpath)?;
                lightpath.since = now;
                choose_format(model, &request, lightpath, start, lightpath.length)
                    .ok_or_else(|| ChoiceError::OutOfReach { km: lightpath.length.km() })?;
                Ok(self.lanes[lightpath.lane].allocate(&lightpath.path, lightpath.slots)?)
            }
            _ => self.take_each(model, legs, connection, now),
        }
    }

    #[inline(never)]
    fn take_each(
        &mut self,
        model: &Model,
        legs: &[Leg],
        connection: &mut Connection,
        now: f64,
    ) -> Result<(), ChoiceError> {
        let request = connection.request;
        let lightpaths = connection.resize(legs.len());
        for (number, leg) in legs.iter().enumerate() {
            // Each path of a placement is a part of its own, and all but the first are backups.
            let lightpath = &mut lightpaths[number];
            lightpath.role = if number == 0 { Role::Working } else { Role::Backup };
            (lightpath.part, lightpath.since) = (number as u32, now);
            if let Err(error) = self.take_one(model, &request, &legs[0], leg, lightpath) {
                self.free(model, &lightpaths[..number]);
                return Err(error);
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn take_one(
        &mut self,
        model: &Model,
        request: &Request,
        working: &Leg,
        leg: &Leg,
        lightpath: &mut Lightpath,
    ) -> Result<(), ChoiceError> {
        lightpath.clear_details();
        let start = follow_path(model, request, leg, lightpath)?;
        let noise = model.noise_graph(lightpath.lane).map(|graph| graph.path_length(&leg.path));
        let impairment = noise.unwrap_or(lightpath.length);
        choose_format(model, request, lightpath, start, impairment).ok_or_else(|| match noise {
            Some(_) => too_noisy(leg),
            None => ChoiceError::OutOfReach { km: impairment.km() },
        })?;
        if let Some(noise) = noise {
            lightpath.details_mut().noise = Some(to_share(noise));
        }
        if leg.is_shared {
            self.reserve_shared(model, working, lightpath)
        } else if self.signals.is_some() {
            let rungs = model.ladder(request.class, lightpath.lane).rungs.iter();
            let in_reach = rungs.filter(|rung| impairment <= rung.reach);
            self.hold_if_qot_allows(model, request.id, leg, in_reach, lightpath)
        } else {
            self.hold(model, leg, lightpath)
        }
    }

    fn reserve_shared(
        &mut self,
        model: &Model,
        working: &Leg,
        backup: &mut Lightpath,
    ) -> Result<(), ChoiceError> {
        let reason = match () {
            _ if working.is_shared => "the working path must come first",
            _ if self.signals.is_some() => "its noise would be unknown under actual loading",
            _ if model.network.layout.core_change => "it would have to keep its core",
            _ if !self.is_up(&backup.path) => "one of its links is down",
            _ => {
                let sharing = self.sharing.get_or_insert_with(|| Box::new(Sharing::new(model)));
                return sharing.reserve(model, &mut self.lanes, &working.path, backup);
            }
        };
        Err(ChoiceError::NotShared { reason })
    }

    /// Takes the first of `rungs` that meets its own threshold and keeps all live lightpaths above theirs.
    #[inline(never)]
    fn hold_if_qot_allows<'a>(
        &mut self,
        model: &Model,
        id: u64,
        leg: &Leg,
        rungs: impl Iterator<Item = &'a Rung>,
        lightpath: &mut Lightpath,
    ) -> Result<(), ChoiceError> {
        let (start, mut closest) = (lightpath.slots.start(), None);
        for rung in rungs.filter(|rung| leg.format.is_none_or(|named| named == rung.format)) {
            (lightpath.format, lightpath.slots) =
                (Some(rung.format), Interval::new(start, start + rung.slots));
            match self.hold(model, leg, lightpath) {
                Err(error) if closest.is_none() => return Err(error),
                Err(_) => break,
                Ok(()) => {}
            }
            let signals = self.signals.as_mut().expect("the loading is actual");
            let Err(rejection) = signals.light(model, id, lightpath) else { return Ok(()) };
            holding::free(&mut self.lanes, lightpath);
            closest = closest.filter(|&known| known > rejection).or(Some(rejection));
        }
        Err(match closest {
            Some(Rejection::Harms(id)) => ChoiceError::Harms { id },
            _ => too_noisy(leg),
        })
    }

    #[inline(always)]
    fn hold(
        &mut self,
        model: &Model,
        leg: &Leg,
        lightpath: &mut Lightpath,
    ) -> Result<(), ChoiceError> {
        if model.network.layout.core_change {
            lightpath.lane = model.network.locate(leg.first_slot).0;
            lightpath.details_mut().lanes.clone_from(&leg.lanes);
            if leg.lanes.is_empty() {
                holding::choose_cores(&model.network, &self.lanes, lightpath);
            }
        }
        Ok(holding::hold(&mut self.lanes, lightpath)?)
    }
}

/// Gives `lightpath` the format with the fewest slots that tolerates `impairment`, and those slots
/// from `start` up. The impairment is the path's length, or its noise under a model of noise.
#[inline(always)]
fn choose_format(
    model: &Model,
    request: &Request,
    lightpath: &mut Lightpath,
    start: usize,
    impairment: Length,
) -> Option<()> {
    let (width, format) = model.ladder(request.class, lightpath.lane).at(impairment)?;
    (lightpath.format, lightpath.slots) = (format, Interval::new(start, start + width));
    Some(())
}

#[cold]
fn too_noisy(leg: &Leg) -> ChoiceError {
    ChoiceError::TooNoisy { path: leg.path.clone(), first_slot: leg.first_slot }
}

/// Gives `lightpath` the path and lane of `leg`, if the path joins the request's nodes. Returns the
/// first slot within the lane.
#[inline(always)]
fn follow_path(
    model: &Model,
    request: &Request,
    leg: &Leg,
    lightpath: &mut Lightpath,
) -> Result<usize, ChoiceError> {
    let graph = model.network.graph();
    let (mut node, mut length) = (request.source, Length::ZERO);
    lightpath.path.clear();
    for &edge in &leg.path {
        if edge >= graph.edges() || graph.source(edge) != node {
            return Err(ChoiceError::BrokenPath { path: leg.path.clone(), edge });
        }
        (node, length) = (graph.target(edge), length + graph.length(edge));
        lightpath.path.push(edge);
    }
    if node != request.target {
        return Err(ChoiceError::WrongEnd { path: leg.path.clone() });
    } else if leg.first_slot > isize::MAX as usize {
        return Err(ChoiceError::OutsideBand { first_slot: leg.first_slot });
    }
    let (lane, start) = model.network.locate(leg.first_slot);
    (lightpath.lane, lightpath.offset, lightpath.length) = (lane, leg.first_slot - start, length);
    Ok(start)
}

impl Connection {
    /// The same connection on new lightpaths, which it takes in `held`.
    pub(crate) fn placed(
        mut self,
        model: &Model,
        held: &mut Occupancy,
        legs: &[Leg],
        now: f64,
    ) -> Result<Self, ChoiceError> {
        self.is_live = true;
        held.take(model, legs, &mut self, now).map(|()| self)
    }
}
