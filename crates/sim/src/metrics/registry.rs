//! The list of metrics.

use super::{
    event::{SimEvent, Snapshot},
    metric::{Column, Metric, OwnTable},
};
use crate::{model::Model, stats::Replication};

/// One field for each, so that all calls are direct.
macro_rules! metrics {
    ($($file:ident::$metric:ident,)*) => {
        #[derive(Clone)]
        pub(crate) struct Metrics {
            $($file: super::$file::$metric,)*
        }

        pub(super) const COLUMNS: &[&[Column]] = &[$(super::$file::$metric::COLUMNS),*];

        pub(super) const TABLES: &[&[OwnTable]] = &[$(super::$file::$metric::TABLES),*];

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
                    && (is_measuring || super::$file::$metric::IN_WARM_UP)
                    && self.$file.is_needed()
                {
                    self.$file.observe(event, snapshot);
                })*
            }

            /// Those that observe the warm-up also observe the aftermath, and write again at its end.
            pub fn write(&self, end: Snapshot<'_>, record: &mut Replication, is_again: bool) {
                $(if !is_again || super::$file::$metric::IN_WARM_UP {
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
    moves::Moves,
    survival::Survival,
    exposure::GroupTraffic,
}
