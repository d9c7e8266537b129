//! The list of metrics.

use super::{
    event::{SimEvent, Snapshot},
    metric::{Column, Metric, MetricTable},
};
use crate::{model::Model, stats::Replication};

/// Makes `Metrics`, with one field for each metric, so that all calls are direct.
macro_rules! metrics {
    ($($file:ident::$metric:ident,)*) => {
        #[derive(Clone)]
        pub(crate) struct Metrics {
            $($file: super::$file::$metric,)*
        }

        pub(super) const COLUMNS: &[&[Column]] = &[$(super::$file::$metric::COLUMNS),*];

        pub(super) const TABLES: &[&[MetricTable]] = &[$(super::$file::$metric::TABLES),*];

        impl Metrics {
            pub fn new(model: &Model, replication: u32) -> Self {
                Self { $($file: Metric::new(model, replication),)* }
            }

            pub fn needs_optional(&self) -> bool {
                $((super::$file::$metric::IS_OPTIONAL && self.$file.is_needed()))||*
            }

            /// Hands an event to the optional metrics, or to all the others.
            #[inline(always)]
            pub fn observe<const OPTIONAL: bool>(
                &mut self,
                event: SimEvent<'_>,
                snapshot: Snapshot<'_>,
                is_measuring: bool,
            ) {
                $(if super::$file::$metric::IS_OPTIONAL == OPTIONAL
                    && (is_measuring || super::$file::$metric::OBSERVES_ALL_PHASES)
                    && self.$file.is_needed()
                {
                    self.$file.observe(event, snapshot);
                })*
            }

            /// Metrics that observe all phases write again after the drain phase.
            pub fn write(&self, end: Snapshot<'_>, record: &mut Replication, after_drain: bool) {
                $(if !after_drain || super::$file::$metric::OBSERVES_ALL_PHASES {
                    self.$file.write(end, record);
                })*
            }
        }
    };
}

metrics! {
    counts::Counts,
    paths::Paths,
    utilization::Utilization,
    fragmentation::Fragmentation,
    histograms::Histograms,
    searches::Searches,
    highest_slot::HighestSlot,
    causes::Causes,
    formats::Formats,
    lanes::Lanes,
    snr::Snr,
    moves::MoveCount,
    survival::Survival,
    exposure::TrafficByGroup,
    pairs::Pairs,
    links::Links,
    times::Times,
    classes::Classes,
    incremental::FirstBlock,
    equipment::EquipmentUse,
    disruptions::Disruptions,
    own_measures::OwnMeasures,
}

impl Metrics {
    /// The user's own measures, which get their values directly and not from events.
    pub fn own(&mut self) -> &mut super::own_measures::OwnMeasures {
        &mut self.own_measures
    }
}
