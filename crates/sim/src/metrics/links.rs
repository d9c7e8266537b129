//! The table of `links.csv`, and the relative and entropy measures of fragmentation.

use super::{
    event::{SimEvent, Snapshot},
    fragmentation::{self, Sampler},
    metric::{Column, Metric, MetricTable},
    utilization,
};
use crate::{
    model::Model,
    stats::{Measure, Plan, Point, Ratio, Replication, Sample, Table, Value, optional::LINKS},
    traffic::Request,
};
use eonsim_routing::Interval;

// The places of a link's sums in a record.
const SAMPLES: usize = 0;
const EXTERNAL: usize = 1;
const RELATIVE: usize = 2;
const ENTROPY: usize = 3;
const SUMS: usize = 4;

/// Takes the same samples as the summary's `fragmentation`, and keeps their sums by link.
#[derive(Clone)]
pub(super) struct Links(Option<(Sampler, Vec<[f64; SUMS]>)>);

impl Metric for Links {
    const COLUMNS: &[Column] = &[
        Column::measure(
            "relative_fragmentation",
            "Relative fragmentation",
            Measure::mean(|point| ratios(point, RELATIVE, None)),
        )
        .lower_is_better()
        .only_if(is_asked),
        Column::measure(
            "entropy_fragmentation",
            "Shannon entropy of the free blocks",
            Measure::mean(|point| ratios(point, ENTROPY, None)),
        )
        .only_if(is_asked),
    ];
    const TABLES: &[MetricTable] = &[("links", table)];
    const IS_OPTIONAL: bool = true;

    fn new(model: &Model, replication: u32) -> Self {
        let links = model.network.topology().links().len();
        Self(
            model
                .tables
                .links
                .then(|| (Sampler::new(model, replication), vec![[0.0; SUMS]; links])),
        )
    }

    fn is_needed(&self) -> bool {
        self.0.is_some()
    }

    #[inline(always)]
    fn observe(&mut self, event: SimEvent<'_>, snapshot: Snapshot<'_>) {
        if let Some(request) = Sampler::is_due(event) {
            self.sample(request, snapshot);
        }
    }

    fn write(&self, _: Snapshot<'_>, record: &mut Replication) {
        if let Some((_, sums)) = &self.0 {
            record.store_sums(LINKS, sums.iter().flatten().copied());
        }
    }
}

impl Links {
    #[inline(never)]
    fn sample(&mut self, request: &Request, Snapshot { model, occupancy, .. }: Snapshot<'_>) {
        let Some((sampler, sums)) = &mut self.0 else { return };
        let Some((edge, lane)) = sampler.next(occupancy) else { return };
        let sums = &mut sums[model.network.link_of_edge()[edge]];
        let free = occupancy.lanes[lane].free(edge);
        let slots = model.network.spectra()[lane].free(edge).len() as f64;
        let width = model.modulation.fewest_slots(request.size) + model.guard_slots;
        sums[SAMPLES] += 1.0;
        sums[EXTERNAL] += fragmentation::external(free.intervals());
        for block in free.intervals().map(Interval::width) {
            sums[RELATIVE] += (block % width) as f64 / free.len() as f64;
            sums[ENTROPY] -= block as f64 / slots * libm::log(block as f64 / slots);
        }
    }
}

fn is_asked(plan: &Plan) -> bool {
    plan.optional.tables.links
}

/// Each record's sum of one measure and its number of samples, on one link or on all.
fn ratios(point: &Point<'_>, which: usize, link: Option<usize>) -> Option<Vec<Ratio>> {
    point.each(|record| {
        let all = record.sums(LINKS)?.as_chunks::<SUMS>().0;
        let chosen = link.map_or(Some(all), |link| all.get(link..=link))?;
        // With the summary's weight for each record, the links add up to it exactly.
        let samples: f64 = all.iter().map(|sums| sums[SAMPLES]).sum();
        let scale = fragmentation::weight(record) / samples.max(1.0);
        Some(chosen.iter().map(|sums| Ratio::new(scale * sums[which], scale * sums[SAMPLES])).sum())
    })
}

fn table(points: &[Point<'_>]) -> Option<Table> {
    points.first().filter(|point| is_asked(point.plan))?;
    let names = "link source target slots utilization utilization_low utilization_high fragmentation \
        fragmentation_low fragmentation_high relative_fragmentation entropy_fragmentation samples";
    Some(Table::by_member(points, &Vec::from_iter(names.split(' ')), |member| {
        (0..member.plan.optional.links.len()).map(|link| row(member, link)).collect()
    }))
}

fn row(point: &Point<'_>, link: usize) -> Vec<Value> {
    let (optional, ends) = (&point.plan.optional, point.plan.optional.links[link]);
    let mut row = vec![Value::Count(link as u64)];
    row.extend([ends.source, ends.target].map(|node| Value::Text(optional.nodes[node].clone())));
    row.push(Value::Count(ends.slots as u64));
    let of = |which| ratios(point, which, Some(link)).unwrap_or_default();
    for sample in [utilization::of_link(point, link), of(EXTERNAL)].map(Sample::ratio) {
        let [low, high] = sample.positive_estimate().map_or([f64::NAN; 2], |it| [it.low, it.high]);
        row.extend([sample.mean, low, high].map(Value::measured));
    }
    let [relative, entropy] = [RELATIVE, ENTROPY].map(|which| of(which).into_iter().sum::<Ratio>());
    row.extend([relative, entropy].map(|sum| Value::measured(sum.value())));
    row.push(Value::measured(relative.whole));
    row
}
