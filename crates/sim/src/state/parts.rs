//! The rules for setting up a connection of parts and segments, with its equipment.

use super::{
    choice_error::ChoiceError,
    connection::Connection,
    dimensions::{Dimensions, Misfit},
    groomed::ROUNDING,
    lightpath::{Ends, Junction, Lightpath, Role, SegmentDetails},
    occupancy::Occupancy,
    placement::LightpathSpec,
    pools::EquipmentInUse,
    segment::{Begins, Grooming, parts_of},
    set_up::follow_path,
};
use crate::{
    model::{ChannelShape, Model, qot::physical::noise_to_signal},
    traffic::{Request, Unit},
};
use eonsim_routing::{Interval, Length};

/// A connection that is being set up.
struct SetUp<'a> {
    model: &'a Model,
    request: Request,
    specs: &'a [LightpathSpec],
    lightpaths: &'a mut [Lightpath],
    /// How many lightpaths hold their slots so far.
    held: usize,
    /// Where the last of them ends.
    node: usize,
    now: f64,
}

impl Occupancy {
    /// As [`take`](Self::take), where there are segments or the equipment is counted.
    #[inline(never)]
    pub(super) fn take_parts(
        &mut self,
        model: &Model,
        specs: &[LightpathSpec],
        connection: &mut Connection,
        now: f64,
    ) -> Result<(), ChoiceError> {
        let request = connection.request;
        check_parts(model, &request, specs).map_err(|reason| ChoiceError::BadParts { reason })?;
        self.count_equipment(model);
        let lightpaths = connection.resize(specs.len());
        let mut set_up =
            SetUp { model, request, specs, lightpaths, held: 0, node: request.source, now };
        let outcome = parts_of(specs).zip(0..).try_for_each(|((options, part), number)| {
            let role = if options.begins == Begins::Part { Role::Working } else { Role::Backup };
            set_up.take_part(self, part.len(), role, number)
        });
        outcome.inspect_err(|_| self.free(model, &set_up.lightpaths[..set_up.held]))
    }

    /// From now on, every lightpath gets an id and holds its equipment.
    pub fn count_equipment(&mut self, model: &Model) {
        self.equipment.get_or_insert_with(|| Box::new(EquipmentInUse::new(model)));
        self.is_plain = false;
    }

    fn equipment_mut(&mut self) -> &mut EquipmentInUse {
        self.equipment.as_mut().expect("parts are being set up")
    }
}

impl SetUp<'_> {
    /// Sets up the next `count` specs as one part.
    fn take_part(
        &mut self,
        occupancy: &mut Occupancy,
        count: usize,
        role: Role,
        number: u32,
    ) -> Result<(), ChoiceError> {
        let (specs, first, end) = (self.specs, self.held, self.held + count);
        self.node = self.request.source;
        while self.held < end {
            let at = self.held;
            let is_converted = |spec: &&LightpathSpec| spec.options(1).begins == Begins::Slots;
            let next = at + 1 + specs[at + 1..end].iter().take_while(is_converted).count();
            // Groomed lightpaths meet in an electrical switch, and each has its own transponders.
            let junction = |is_inner: bool| match is_inner && !specs[at].is_groomed() {
                true => Junction::Regenerator,
                false => Junction::Transponder,
            };
            self.take_signal(
                occupancy,
                next,
                Ends { start: junction(at > first), end: junction(next < end) },
            )?;
        }
        self.lightpaths[first..end].iter_mut().for_each(|it| (it.role, it.part) = (role, number));
        if self.node != self.request.target {
            let path = self.lightpaths[first..end].iter().flat_map(Lightpath::path).copied();
            return Err(ChoiceError::WrongEnd { path: path.collect() });
        }
        let class = self.model.traffic.classes.all.get(self.request.class());
        if let Some(max_km) = class.and_then(|class| class.max_km) {
            let length: Length = self.lightpaths[first..end].iter().map(Lightpath::length).sum();
            if length > Length::from_km(max_km) {
                return Err(ChoiceError::OutOfReach { km: length.km() });
            }
        }
        Ok(())
    }

    /// Sets up the specs before `next`. They are one optical signal, in other slots after each converter.
    fn take_signal(
        &mut self,
        occupancy: &mut Occupancy,
        next: usize,
        ends: Ends<Junction>,
    ) -> Result<(), ChoiceError> {
        let (model, first) = (self.model, self.held);
        let (spec, options) = (&self.specs[first], self.specs[first].options(first));
        let size = options.size.unwrap_or(self.request.size);
        if let Grooming::Ride(id) = options.grooming {
            let (groomed, copy) =
                (&mut occupancy.equipment_mut().groomed, &mut self.lightpaths[first]);
            groomed.ride(&model.network, id, self.node, size, copy)?;
            (self.held, self.node) = (next, copy.end_nodes(model).end);
            return Ok(());
        }
        let is_as_requested = next == first + 1
            && size == self.request.size
            && (options.slots, options.grooming) == (None, Grooming::None);
        if is_as_requested
            && (occupancy.signals.is_some() || spec.segment.and(spec.format).is_none())
        {
            let request = self.request_along(spec);
            occupancy.take_one(
                model,
                &request,
                &self.specs[0],
                spec,
                &mut self.lightpaths[first],
            )?;
            return self.equip(occupancy, size, ends);
        } else if occupancy.signals.is_some() {
            let reason = "under actual loading, a lightpath carries one whole request in the slots \
                          that it needs, with no conversion";
            return Err(ChoiceError::BadParts { reason });
        }
        let capacity = self.dimension(next)?;
        for at in first..next {
            occupancy.hold(model, &self.specs[at], &mut self.lightpaths[at])?;
            let start = if at == first { ends.start } else { Junction::Converter };
            let end = if at + 1 == next { ends.end } else { Junction::Converter };
            self.equip(occupancy, size, Ends { start, end })?;
        }
        if options.grooming == Grooming::New {
            occupancy.equipment_mut().groomed.insert(model, &mut self.lightpaths[first], capacity);
        }
        Ok(())
    }

    /// Gives the lightpaths before `next` their paths, and the format and width that their whole
    /// path needs. Returns their capacity.
    fn dimension(&mut self, next: usize) -> Result<f64, ChoiceError> {
        let (model, first, specs) = (self.model, self.held, self.specs);
        let mut impairment = Length::ZERO;
        for (at, spec) in specs.iter().enumerate().take(next).skip(first) {
            let request = self.request_along(spec);
            let lightpath = &mut self.lightpaths[at];
            lightpath.clear_details();
            follow_path(model, &request, spec, lightpath)?;
            impairment = impairment + model.impairment(lightpath.lane, &spec.path);
            self.node = request.target;
        }
        let (lightpaths, spec) = (&mut self.lightpaths[first..next], &specs[first]);
        let (lane, lanes) = (lightpaths[0].lane, model.network.lanes());
        let keeps_lane = |it: &Lightpath| match model.network.layout.core_change {
            true => lanes[it.lane].band == lanes[lane].band,
            false => it.lane == lane,
        };
        if !lightpaths.iter().all(keeps_lane) {
            let reason = "a converter changes the slots, and not the band or the core";
            return Err(ChoiceError::BadParts { reason });
        }
        let options = spec.options(first);
        let Dimensions { slots, format, capacity, .. } =
            Dimensions::of(model, &self.request, options, spec.format, lane, impairment).map_err(
                |misfit| {
                    let path: Vec<_> =
                        lightpaths.iter().flat_map(Lightpath::path).copied().collect();
                    misfit.error(model, &path, spec.first_slot)
                },
            )?;
        let mut noise = None;
        let physical = model.physical.as_ref().filter(|it| it.graph(lane).is_some());
        if let Some((physical, format)) = physical.zip(format) {
            // The noise of the add and drop stages depends on the signal's real width.
            let format = &model.modulation.formats()[usize::from(format)];
            let usual =
                model.modulation.shape_in(format, options.size.unwrap_or(self.request.size));
            let filling = ChannelShape { slots: slots - model.guard_slots, gbaud: None };
            let shape = usual.filter(|it| it.slots == filling.slots).unwrap_or(filling);
            if physical.reach((format, shape), lane, Length::UNLIMITED) < Some(impairment) {
                return Err(Misfit::OutOfReach.error(model, &spec.path, spec.first_slot));
            }
            noise = Some(physical.line_system.end_to_end_noise(noise_to_signal(impairment), shape));
        }
        for (lightpath, spec) in lightpaths.iter_mut().zip(&specs[first..]) {
            let start = spec.first_slot - lightpath.offset;
            (lightpath.format, lightpath.slots) =
                (format, Interval::new(start, start.saturating_add(slots)));
            lightpath.details_mut().noise = noise;
        }
        Ok(capacity)
    }

    /// The request from the present node to wherever the path of `spec` ends.
    fn request_along(&self, spec: &LightpathSpec) -> Request {
        let graph = self.model.network.graph();
        let last = spec.path.last().filter(|&&edge| edge < graph.edges());
        let target = last.map_or(usize::MAX, |&edge| graph.target(edge));
        Request { source: self.node, target, ..self.request }
    }

    /// Counts the next lightpath, which has just taken its slots, and takes the equipment at its ends.
    fn equip(
        &mut self,
        occupancy: &mut Occupancy,
        size: f64,
        ends: Ends<Junction>,
    ) -> Result<(), ChoiceError> {
        let (lightpath, equipment) = (&mut self.lightpaths[self.held], occupancy.equipment_mut());
        (self.held, self.node) = (self.held + 1, lightpath.end_nodes(self.model).end);
        equipment.take(self.model, lightpath, ends)?;
        lightpath.since = self.now;
        lightpath.details_mut().segment =
            Some(SegmentDetails { id: equipment.new_id(), size, ends, groomed: None });
        Ok(())
    }
}

/// Checks all that does not depend on the state of the network.
fn check_parts(
    model: &Model,
    request: &Request,
    specs: &[LightpathSpec],
) -> Result<(), &'static str> {
    if specs.iter().all(|spec| spec.segment.is_none()) {
        return Ok(());
    } else if specs.iter().any(|spec| spec.is_shared) {
        return Err("shared protection needs a working path and a backup of one lightpath each");
    }
    let (mut total, mut has_backup) = (0.0, false);
    for (options, part) in parts_of(specs) {
        let size = options.size.unwrap_or(request.size);
        let groomed = part.iter().filter(|spec| spec.is_groomed()).count();
        let is_converted = |spec: &LightpathSpec| spec.options(1).begins == Begins::Slots;
        let has_own_width =
            |spec: &LightpathSpec| spec.format.is_some() || spec.options(1).slots.is_some();
        let is_backup = options.begins == Begins::Backup;
        if size.is_nan() || size <= 0.0 {
            return Err("the size of a part must be above 0");
        } else if model.traffic.demand.unit == Unit::Slots && size.fract() != 0.0 {
            return Err("a request in slots can only be split into whole slots");
        } else if has_backup && !is_backup {
            return Err("the working parts must come before the backups");
        } else if groomed > 0 && (groomed < part.len() || part.iter().any(is_converted)) {
            return Err(
                "a part with a groomed lightpath must have only groomed ones, with no conversion",
            );
        } else if groomed > 0 && is_backup {
            return Err("a backup cannot be groomed");
        } else if part.iter().any(|spec| is_converted(spec) && has_own_width(spec)) {
            return Err("a converted segment has the format and width of the segment before it");
        }
        has_backup |= is_backup;
        total += if is_backup { 0.0 } else { size };
    }
    let grooming = |spec: &LightpathSpec| spec.options(1).grooming;
    let rides_again = |at: usize| {
        matches!(grooming(&specs[at]), Grooming::Ride(_))
            && specs[..at].iter().any(|earlier| grooming(earlier) == grooming(&specs[at]))
    };
    if (total - request.size).abs() > ROUNDING * request.size {
        Err("the sizes of the working parts must add up to that of the request")
    } else if (1..specs.len()).any(rides_again) {
        Err("a connection may ride each lightpath only once")
    } else {
        Ok(())
    }
}
