//! The format, width and capacity of a segment.

use super::{
    choice_error::ChoiceError,
    segment::{Grooming, SegmentOptions},
};
use crate::{
    model::{LeastLightpath, Model, SlotRate},
    traffic::Request,
};
use eonsim_routing::{Length, MAX_SLOTS};

/// What a segment takes and gives.
#[derive(Clone, Copy)]
pub(crate) struct Dimensions<'a> {
    /// With the guard slots.
    pub slots: usize,
    pub format: Option<u8>,
    pub rate: SlotRate<'a>,
    /// The most traffic that it can carry, in the unit of the requests.
    pub capacity: f64,
}

/// Why a segment can have no format or width.
#[derive(Clone, Copy)]
pub(crate) enum Misfit {
    OutOfReach,
    Width,
}

impl<'a> Dimensions<'a> {
    /// Those of a segment of `request` in `lane`. The `impairment` is the length of its whole
    /// transparent path, or its noise under a model of noise.
    pub fn of(
        model: &'a Model,
        request: &Request,
        options: SegmentOptions,
        format: Option<u8>,
        lane: usize,
        impairment: Length,
    ) -> Result<Self, Misfit> {
        let is_groomed = options.grooming != Grooming::None;
        let table = match is_groomed {
            true => model.format_table(model.groomed_size(request.size_index), lane),
            false => model.format_table_for(request, lane),
        };
        let mode = match format {
            Some(named) => (table.modes.iter())
                .find(|mode| mode.format == named && impairment <= mode.reach)
                .map(|mode| (mode.slots, format)),
            None => table.at(impairment),
        };
        let (for_whole_request, format) = mode.ok_or(Misfit::OutOfReach)?;
        let (rate, guard) = (model.slot_rate(format, impairment), model.guard_slots);
        let width = |size| Ok(rate.slots_for(size).ok_or(Misfit::Width)?.saturating_add(guard));
        let size = options.size.unwrap_or(request.size);
        let needed = match model.equipment.least_lightpath.filter(|_| is_groomed) {
            _ if size == request.size => for_whole_request,
            Some(LeastLightpath::Slots(slots)) => width(size)?.max(slots),
            Some(LeastLightpath::Gbps(gbps)) => width(size.max(gbps))?,
            None => width(size)?,
        };
        let slots = options.slots.unwrap_or(needed);
        if slots < needed || slots <= guard || options.slots > Some(MAX_SLOTS) {
            return Err(Misfit::Width);
        }
        Ok(Self { slots, format, rate, capacity: rate.capacity(slots - guard).max(size) })
    }
}

impl Misfit {
    pub fn error(self, model: &Model, path: &[usize], first_slot: usize) -> ChoiceError {
        match self {
            Self::OutOfReach if model.noise_graph(0).is_some() => {
                ChoiceError::TooNoisy { path: path.to_vec(), first_slot }
            }
            Self::OutOfReach => {
                ChoiceError::OutOfReach { km: model.network.graph().path_length(path).km() }
            }
            Self::Width => ChoiceError::BadParts {
                reason: "a segment must be wide enough for its part and its guard slots, and no \
                         wider than a band. A groomed one must also have the least width of [equipment]",
            },
        }
    }
}
