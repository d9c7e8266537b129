//! The rules for setting up lightpaths. This is where a path gets its modulation format.
//!
//! Every policy's choice passes through here, so every policy meets the same rules.

use super::{
    choice_error::ChoiceError,
    connection::Connection,
    holding,
    lightpath::{Lightpath, Role},
    live_qot::Rejection,
    occupancy::Occupancy,
    placement::LightpathSpec,
    shared_backups::SharedBackups,
};
use crate::{
    model::{ChannelShape, Model, TransmissionMode, qot::physical::noise_to_signal},
    network::LaneSlot,
    traffic::Request,
};
use eonsim_routing::{Interval, Length};

impl Occupancy {
    /// Sets up all of `specs` as the lightpaths of `connection`, or none of them.
    #[inline(always)]
    pub fn take(
        &mut self,
        model: &Model,
        specs: &[LightpathSpec],
        connection: &mut Connection,
        now: f64,
    ) -> Result<(), ChoiceError> {
        let request = connection.request;
        match (specs, connection.resize(specs.len())) {
            ([spec], [lightpath])
                if self.is_plain
                    && lightpath.is_plain()
                    && !spec.is_shared
                    && spec.segment.is_none() =>
            {
                let start = follow_path(model, &request, spec, lightpath)?;
                lightpath.since = now;
                choose_format(model, &request, lightpath, start, lightpath.length)
                    .ok_or_else(|| ChoiceError::OutOfReach { km: lightpath.length.km() })?;
                Ok(self.lanes[lightpath.lane].allocate(&lightpath.path, lightpath.slots)?)
            }
            _ => self.take_each(model, specs, connection, now),
        }
    }

    /// The general case of [`take`](Self::take): several lightpaths, QoT, core changes or shared
    /// backups.
    #[inline(never)]
    fn take_each(
        &mut self,
        model: &Model,
        specs: &[LightpathSpec],
        connection: &mut Connection,
        now: f64,
    ) -> Result<(), ChoiceError> {
        if self.equipment.is_some() || specs.iter().any(|spec| spec.segment.is_some()) {
            return self.take_parts(model, specs, connection, now);
        }
        let request = connection.request;
        let lightpaths = connection.resize(specs.len());
        for (number, spec) in specs.iter().enumerate() {
            // Each path of a placement is a part of its own, and all but the first are backups.
            let lightpath = &mut lightpaths[number];
            lightpath.role = if number == 0 { Role::Working } else { Role::Backup };
            (lightpath.part, lightpath.since) = (number as u32, now);
            if let Err(error) = self.take_one(model, &request, &specs[0], spec, lightpath) {
                self.free(model, &lightpaths[..number]);
                return Err(error);
            }
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn take_one(
        &mut self,
        model: &Model,
        request: &Request,
        working: &LightpathSpec,
        spec: &LightpathSpec,
        lightpath: &mut Lightpath,
    ) -> Result<(), ChoiceError> {
        lightpath.clear_details();
        let start = follow_path(model, request, spec, lightpath)?;
        let physical = model.physical.as_ref();
        let graph = physical.and_then(|it| it.graph_at(&model.network, lightpath.lane, start));
        let noise = graph.map(|graph| graph.path_length(&spec.path));
        let impairment = noise.unwrap_or(lightpath.length);
        choose_format(model, request, lightpath, start, impairment).ok_or_else(|| match noise {
            Some(_) => too_noisy(spec),
            None => ChoiceError::OutOfReach { km: impairment.km() },
        })?;
        if let Some((noise, physical)) = noise.zip(physical) {
            let gbaud = lightpath.format.and_then(|format| gbaud(model, request, format));
            let shape = ChannelShape { slots: lightpath.slots.width() - model.guard_slots, gbaud };
            let noise = physical.line_system.end_to_end_noise(noise_to_signal(noise), shape);
            lightpath.details_mut().noise = Some(noise);
        }
        if spec.is_shared {
            self.reserve_shared(model, working, lightpath)
        } else if self.signals.is_some() {
            let modes = model.format_table_for(request, lightpath.lane).modes.iter();
            let in_reach = modes.filter(|mode| impairment <= mode.reach);
            self.hold_if_qot_allows(model, request, spec, in_reach, lightpath)
        } else {
            self.hold(model, spec, lightpath)
        }
    }

    fn reserve_shared(
        &mut self,
        model: &Model,
        working: &LightpathSpec,
        backup: &mut Lightpath,
    ) -> Result<(), ChoiceError> {
        let reason = match () {
            _ if working.is_shared => "the working path must come first",
            _ if self.signals.is_some() => "its noise would be unknown under actual loading",
            _ if model.network.layout.core_change => {
                "shared protection does not work with `network.core_change`"
            }
            _ if !self.is_up(&backup.path) => "one of its links is down",
            _ => {
                let shared_backups =
                    self.shared_backups.get_or_insert_with(|| Box::new(SharedBackups::new(model)));
                return shared_backups.reserve(model, &mut self.lanes, &working.path, backup);
            }
        };
        Err(ChoiceError::NotShared { reason })
    }

    /// Takes the first of `modes` that meets its own threshold and keeps all live lightpaths above theirs.
    #[inline(never)]
    fn hold_if_qot_allows<'a>(
        &mut self,
        model: &Model,
        request: &Request,
        spec: &LightpathSpec,
        modes: impl Iterator<Item = &'a TransmissionMode>,
        lightpath: &mut Lightpath,
    ) -> Result<(), ChoiceError> {
        let (start, mut closest) = (lightpath.slots.start(), None);
        for mode in modes.filter(|mode| spec.format.is_none_or(|named| named == mode.format)) {
            (lightpath.format, lightpath.slots) =
                (Some(mode.format), Interval::new(start, start + mode.slots));
            lightpath.details_mut().gbaud = gbaud(model, request, mode.format);
            match self.hold(model, spec, lightpath) {
                Err(error) if closest.is_none() => return Err(error),
                Err(_) => break,
                Ok(()) => {}
            }
            let signals = self.signals.as_mut().expect("the loading is actual");
            let Err(rejection) = signals.set_up(model, request.id, lightpath) else {
                return Ok(());
            };
            holding::free(&mut self.lanes, lightpath);
            closest = closest.filter(|&known| known > rejection).or(Some(rejection));
        }
        Err(match closest {
            Some(Rejection::Harms(id)) => ChoiceError::Harms { id },
            _ => too_noisy(spec),
        })
    }

    /// Takes the slots of `lightpath`, after choosing its cores if it may change them.
    #[inline(always)]
    pub(super) fn hold(
        &mut self,
        model: &Model,
        spec: &LightpathSpec,
        lightpath: &mut Lightpath,
    ) -> Result<(), ChoiceError> {
        if model.network.layout.core_change {
            lightpath.lane = model.network.locate(spec.first_slot).lane;
            lightpath.details_mut().lanes.clone_from(&spec.lanes);
            if spec.lanes.is_empty() {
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
    let (width, format) = model.format_table_for(request, lightpath.lane).at(impairment)?;
    (lightpath.format, lightpath.slots) = (format, Interval::new(start, start + width));
    Some(())
}

fn gbaud(model: &Model, request: &Request, format: u8) -> Option<f64> {
    model.modulation.formats()[usize::from(format)].gbaud_at(request.size)
}

#[cold]
fn too_noisy(spec: &LightpathSpec) -> ChoiceError {
    ChoiceError::TooNoisy { path: spec.path.clone(), first_slot: spec.first_slot }
}

/// Gives `lightpath` the path and lane of `spec`, if the path joins the request's nodes. Returns the
/// first slot within the lane.
#[inline(always)]
pub(super) fn follow_path(
    model: &Model,
    request: &Request,
    spec: &LightpathSpec,
    lightpath: &mut Lightpath,
) -> Result<usize, ChoiceError> {
    let graph = model.network.graph();
    let (mut node, mut length) = (request.source, Length::ZERO);
    lightpath.path.clear();
    for &edge in &spec.path {
        if edge >= graph.edges() || graph.source(edge) != node {
            return Err(ChoiceError::BrokenPath { path: spec.path.clone(), edge });
        }
        (node, length) = (graph.target(edge), length + graph.length(edge));
        lightpath.path.push(edge);
    }
    if node != request.target {
        return Err(ChoiceError::WrongEnd { path: spec.path.clone() });
    } else if spec.first_slot > isize::MAX as usize {
        return Err(ChoiceError::OutsideBand { first_slot: spec.first_slot });
    }
    let LaneSlot { lane, slot: start } = model.network.locate(spec.first_slot);
    (lightpath.lane, lightpath.offset, lightpath.length) = (lane, spec.first_slot - start, length);
    Ok(start)
}

impl Connection {
    /// The same connection on new lightpaths, which it takes in `occupancy`.
    pub(crate) fn placed(
        mut self,
        model: &Model,
        occupancy: &mut Occupancy,
        specs: &[LightpathSpec],
        now: f64,
    ) -> Result<Self, ChoiceError> {
        self.is_live = true;
        occupancy.take(model, specs, &mut self, now).map(|()| self)
    }
}
