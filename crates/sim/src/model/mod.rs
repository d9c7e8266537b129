//! The [`Model`]: everything that decides a replication, except its policy, load and number.
//!
//! It joins the network and the traffic with the modulation formats, the quality of transmission
//! (`qot`) and the failures. It never changes during a run. Stored results are known by its `digest`.

mod cause;
pub(crate) mod digest;
mod equipment;
mod failures;
mod length_limit;
mod modulation;
pub(crate) mod qot;
mod risks;
mod run_tables;
mod slot_rate;

use crate::{
    network::Network,
    traffic::{PhaseLength, Phases, SizeIndex, Traffic},
};
pub use cause::Cause;
pub(crate) use equipment::{Equipment, LeastLightpath, Power, UNLIMITED};
pub(crate) use failures::{Failures, LinkEvent, MeanTimes, Timing};
pub(crate) use length_limit::LimitedTables;
pub(crate) use modulation::{
    Format, FormatTable, FormatTables, Modulation, TransmissionMode, WidthStep,
};
pub(crate) use qot::{ChannelShape, Launch, LineSystem, Physical, PhysicalConfig};
pub(crate) use risks::{Risk, RiskKind, RiskTable};
pub(crate) use run_tables::RunTables;
pub(crate) use slot_rate::SlotRate;

use eonsim_routing::{Graph, Length, Obstacle};

/// The fixed inputs of a simulation, which all its replications and policies have in common.
#[derive(Debug)]
pub(crate) struct Model {
    pub network: Network,
    pub traffic: Traffic,
    /// Whether policies are told each request's holding time.
    pub is_holding_known: bool,
    pub modulation: Modulation,
    pub physical: Option<Physical>,
    pub failures: Option<Failures>,
    /// What can fail. Protection avoids the groups among these even if nothing fails.
    pub risks: RiskTable,
    pub equipment: Equipment,
    pub guard_slots: usize,
    pub seed: u64,
    pub warmup: PhaseLength,
    pub measure: PhaseLength,
    pub format_tables: FormatTables,
    pub limited_tables: Vec<Option<LimitedTables>>,
    /// What is measured besides. It changes no result, so it is no part of the digest.
    pub tables: RunTables,
}

impl Model {
    /// The transmission modes for a size of request in a lane. The table is built on first use.
    /// For a request, use [`format_table_for`](Self::format_table_for), which knows its class.
    #[inline(always)]
    pub fn format_table(&self, size_index: SizeIndex, lane: usize) -> &FormatTable {
        &self.format_tables.of(size_index).get_or_init(|| {
            let of_lane = |lane| self.build_format_table(size_index, lane);
            (0..self.network.lanes().len()).map(of_lane).collect()
        })[lane]
    }

    /// Builds the table for any `size`, with no cache. `longest` gives the longest shortest path.
    pub fn format_table_in(
        &self,
        lane: usize,
        size: f64,
        longest: impl FnOnce() -> Length,
    ) -> FormatTable {
        let band = self.network.lanes()[lane].band;
        let reach = |format: &Format| {
            let in_table = Some(format.reach(band))
                .filter(|&it| it > Length::ZERO || format.reach_km.len() == 1)?;
            let Some(physical) = &self.physical else { return Some(in_table) };
            physical.reach((format, self.modulation.shape_in(format, size)?), lane, in_table)
        };
        self.modulation.format_table(size, self.guard_slots, reach, longest)
    }

    /// The graph whose lengths are a lane's noise, if that decides the formats in place of distance.
    #[inline]
    pub fn noise_graph(&self, lane: usize) -> Option<&Graph> {
        self.physical.as_ref()?.graph(lane)
    }

    /// What decides the format of `path` in a lane: its noise if that is modelled, and else its length.
    /// With sub-bands it is the noise of the worst one.
    #[inline]
    pub fn impairment(&self, lane: usize, path: &[usize]) -> Length {
        let noise = self.physical.as_ref().and_then(|it| it.worst_graph(lane).or(it.graph(lane)));
        noise.unwrap_or(self.network.graph()).path_length(path)
    }

    /// Whether the noise of a lane depends on the sub-band. [`noise_graph`](Self::noise_graph) then
    /// has the least noise of any sub-band.
    #[inline]
    pub fn has_sub_bands(&self) -> bool {
        self.physical.as_ref().is_some_and(Physical::has_sub_bands)
    }

    /// Whether the QoT of a lightpath is computed from the lightpaths that are in service.
    pub fn has_actual_loading(&self) -> bool {
        self.physical.as_ref().is_some_and(Physical::is_actual)
    }

    /// Whether a new lightpath may push live ones below their QoT thresholds.
    pub fn counts_harm(&self) -> bool {
        self.physical.as_ref().is_some_and(|it| it.line_system.settings.terms.counts_harm)
    }

    /// The cause of blocking for a failed search. With a GSNR model, it is noise that limits the
    /// reach.
    pub fn cause(&self, obstacle: Obstacle) -> Cause {
        match obstacle {
            Obstacle::Reach if self.noise_graph(0).is_some() => Cause::Noise,
            other => Cause::of(other),
        }
    }

    /// The Erlang that `load` stands for.
    pub fn erlang(&self, load: f64) -> f64 {
        if !self.traffic.normalized {
            return load;
        }
        let mean_slots =
            self.traffic.mean_over_load(|size| self.modulation.fewest_slots(size) as f64);
        load * self.network.capacity() as f64
            / (mean_slots * self.network.shortest_paths().mean_hops)
    }

    /// How long the measurement lasts at `load`. Under a profile that is a whole number of periods,
    /// so that all steps count alike.
    pub fn measure_at(&self, load: f64) -> PhaseLength {
        let traffic = &self.traffic;
        if traffic.is_incremental {
            return PhaseLength::Requests(load.round().max(1.0) as u64);
        }
        let Some(profile) = traffic.profile.as_ref().filter(|_| traffic.trace.is_none()) else {
            return self.measure;
        };
        PhaseLength::Time(profile.whole_periods(match self.measure {
            PhaseLength::Requests(count) => count as f64 * traffic.holding_time / self.erlang(load),
            PhaseLength::Time(time) => time,
            PhaseLength::Auto => unreachable!("only a warm-up can be automatic"),
        }))
    }

    /// The requests that a replication at `load` should see in its warm-up and its measurement.
    pub fn expected_requests(&self, load: f64) -> Phases<f64> {
        let holding_time = self.traffic.holding_time;
        let settling = self.traffic.settling_time().filter(|_| self.warmup == PhaseLength::Auto);
        let [warmup, measure] =
            [settling.map_or(self.warmup, PhaseLength::Time), self.measure_at(load)]
                .map(|length| length.requests(self.erlang(load) / holding_time, holding_time));
        Phases { warmup, measure }
    }
}
