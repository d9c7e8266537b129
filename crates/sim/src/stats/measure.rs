//! One way to estimate every mean and share: at one point, and over `[average]`.

use super::{
    average::{common_numbers, over_members},
    interval::{self, Bursts, Estimate, Ratio, Sample},
    point::Point,
    record::Replication,
    stored_ratio::StoredRatio,
};

/// With fewer replications, their batches show how much the members of an average vary together.
pub(crate) const FEW_REPLICATIONS: usize = 5;

/// A quantity that is estimated as a ratio of sums over the replications.
#[derive(Clone, Copy)]
pub(crate) struct Measure {
    source: Source,
    /// The sums of each batch of a record, which give a single replication an interval.
    batches: Option<fn(&Replication) -> Vec<Ratio>>,
    /// Only a share of the requests or connections has these. Its events may be rare.
    pub(super) bursts: Option<fn(&Point<'_>) -> Bursts>,
    pub(super) form: Reported,
    /// If the measure is the largest of several estimates, how many there are.
    largest_of: Option<fn(&Point<'_>) -> usize>,
    /// Whether the ratio is over the offered requests, which are the same for all policies.
    pub(super) is_over_requests: bool,
}

/// Where a measure finds its sums.
#[derive(Clone, Copy)]
enum Source {
    /// Gives the sums of each of a point's records, in their order, unless a record lacks them.
    Metric(fn(&Point<'_>) -> Option<Vec<Ratio>>),
    /// A user's own measure, by its name.
    Own(&'static str),
    /// One row of a metric's table.
    Row(StoredRatio),
}

/// How the reported value follows from the ratio.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Reported {
    Ratio,
    /// One minus the ratio.
    Complement,
    /// The ratio times the accepted connections, which is a number of connections.
    Connections,
}

/// What a point's replications show of a ratio.
struct Evidence {
    sample: Sample,
    bursts: Option<Bursts>,
    /// The reported value for a ratio of 1.
    scale: f64,
}

impl Measure {
    /// A mean, which gets Student's interval.
    pub const fn mean(sums: fn(&Point<'_>) -> Option<Vec<Ratio>>) -> Self {
        Self::of(Source::Metric(sums))
    }

    /// The mean of a user's own values, which may be negative.
    pub const fn own(name: &'static str) -> Self {
        Self::of(Source::Own(name))
    }

    /// A ratio in one row of a table. It is a share of the requests if it has `bursts`.
    pub const fn of_row(ratio: StoredRatio, bursts: Option<fn(&Point<'_>) -> Bursts>) -> Self {
        Self { bursts, ..Self::of(Source::Row(ratio)) }
    }

    const fn of(source: Source) -> Self {
        Self {
            source,
            batches: None,
            bursts: None,
            form: Reported::Ratio,
            largest_of: None,
            is_over_requests: false,
        }
    }

    pub const fn over_requests(self) -> Self {
        Self { is_over_requests: true, ..self }
    }

    /// The largest of several estimates is too high on average, so its interval reaches further down.
    pub const fn largest_of(self, count: fn(&Point<'_>) -> usize) -> Self {
        Self { largest_of: Some(count), ..self }
    }

    /// How many estimates it is the largest of.
    pub(super) fn candidates(&self, point: &Point<'_>) -> usize {
        let each = |count: fn(&Point<'_>) -> usize| point.members_or_self().iter().map(count).max();
        self.largest_of.and_then(each).unwrap_or(1).max(1)
    }

    /// A share, whose interval allows for bursts that the replications missed.
    pub const fn share(
        sums: fn(&Point<'_>) -> Option<Vec<Ratio>>,
        bursts: fn(&Point<'_>) -> Bursts,
    ) -> Self {
        Self { bursts: Some(bursts), ..Self::mean(sums) }
    }

    pub const fn with_batches(self, batches: fn(&Replication) -> Vec<Ratio>) -> Self {
        Self { batches: Some(batches), ..self }
    }

    pub const fn reported_as(self, form: Reported) -> Self {
        Self { form, ..self }
    }

    /// NaN if there was nothing to measure, or a record lacks the measure.
    pub fn value(&self, point: &Point<'_>) -> f64 {
        self.evidence(point).map_or(f64::NAN, |it| self.report(it.sample.mean, it.scale))
    }

    /// The value with its interval. With no spread to show, a mean has none, and a share gets all the
    /// values that it can have.
    pub fn estimate(&self, point: &Point<'_>) -> Option<Estimate> {
        self.interval(point, &self.evidence(point)?)
    }

    fn report(&self, ratio: f64, scale: f64) -> f64 {
        match self.form {
            Reported::Complement => 1.0 - ratio,
            Reported::Connections if scale == 0.0 => 0.0,
            _ => ratio * scale,
        }
    }

    fn interval(&self, point: &Point<'_>, evidence: &Evidence) -> Option<Estimate> {
        let Evidence { sample, bursts, scale } = evidence;
        let of_ratio = match bursts {
            Some(bursts) => interval::proportion(sample, bursts),
            None if matches!(self.source, Source::Own(_)) => sample.estimate(1)?,
            None => Estimate {
                low: sample.estimate(self.candidates(point))?.low.max(0.0),
                ..sample.estimate(1)?
            },
        };
        let [value, one_end, other_end] =
            [of_ratio.value, of_ratio.low, of_ratio.high].map(|it| self.report(it, *scale));
        Some(Estimate { value, low: one_end.min(other_end), high: one_end.max(other_end) })
    }

    pub(super) fn scale(&self, point: &Point<'_>) -> f64 {
        match self.form {
            Reported::Connections => point.total(Replication::accepted) as f64,
            _ => 1.0,
        }
    }

    fn evidence(&self, point: &Point<'_>) -> Option<Evidence> {
        if !point.members().is_empty() {
            return self.evidence_of_average(point);
        }
        let numbers: Vec<_> = point.records.iter().map(|record| record.number).collect();
        let sample = Sample::ratio(self.observations(point, &numbers, numbers.len() == 1)?);
        Some(Evidence { sample, bursts: self.bursts_at(point), scale: self.scale(point) })
    }

    /// A row has only some of the requests, so a burst or an outage is a larger share of them.
    fn bursts_at(&self, point: &Point<'_>) -> Option<Bursts> {
        let of_all = self.bursts?(point);
        let Source::Row(ratio) = self.source else { return Some(of_all) };
        let Ratio { part, whole } = ratio.total(point)?;
        let unseen = of_all.unseen * of_all.trials as f64 / whole.max(1.0);
        Some(Bursts { trials: whole as u64, events: part as u64, unseen, ..of_all })
    }

    /// The sums of the replications with these numbers, or of their batches where there are any.
    pub(super) fn observations(
        &self,
        point: &Point<'_>,
        numbers: &[u32],
        in_batches: bool,
    ) -> Option<Vec<Ratio>> {
        let places = numbers.iter().filter_map(|&number| point.place_of(number));
        let of_batches = |batches: Vec<Vec<Ratio>>| match in_batches {
            true => places.clone().flat_map(|at| batches[at].clone()).collect(),
            false => places.clone().map(|at| batches[at].iter().copied().sum()).collect(),
        };
        let sums = match self.source {
            Source::Metric(sums) => sums(point)?,
            Source::Own(name) => {
                return point.each(|record| record.own_batches(point.plan, name)).map(of_batches);
            }
            Source::Row(ratio) => return ratio.batches(point).map(of_batches),
        };
        Some(match self.batches.filter(|_| in_batches) {
            Some(batches) => places.flat_map(|at| batches(point.records[at])).collect(),
            None => places.map(|at| sums[at]).collect(),
        })
    }

    /// Each member that had something to measure counts alike.
    fn evidence_of_average(&self, point: &Point<'_>) -> Option<Evidence> {
        let each = point.members().iter().map(|member| Some((member, self.evidence(member)?)));
        let mut each: Vec<_> = each.collect::<Option<_>>()?;
        each.retain(|(_, own)| own.scale == 0.0 || !own.sample.mean.is_nan());
        let scale = each.iter().map(|(_, own)| own.scale).sum::<f64>() / each.len() as f64;
        let scaled = |own: &Evidence, number: f64| {
            if own.scale == 0.0 { 0.0 } else { number * own.scale / scale }
        };

        let members: Vec<_> = each.iter().map(|(member, _)| *member).collect();
        let (numbers, in_batches) = shared_observations(point, &members);
        let repeats = each.iter().map(|(member, own)| {
            let observed = self.observations(member, &numbers, in_batches).unwrap_or_default();
            observed.into_iter().map(|it| Ratio { part: scaled(own, it.part), ..it }).collect()
        });
        let values: Vec<_> = each.iter().map(|(_, own)| scaled(own, own.sample.mean)).collect();
        Some(Evidence {
            sample: over_members(&values, &repeats.collect::<Vec<_>>()),
            bursts: self.bursts_at(point),
            scale,
        })
    }
}

/// The replications over which the members of `average` vary together, and whether to take their
/// batches. Batches of traffic that is not steady would measure its trend, and not chance.
pub(super) fn shared_observations(average: &Point<'_>, members: &[&Point<'_>]) -> (Vec<u32>, bool) {
    if average.plan.has_independent_members() {
        return (Vec::new(), false);
    }
    let numbers = common_numbers(members);
    let in_batches =
        numbers.len() == 1 || (numbers.len() < FEW_REPLICATIONS && !average.has_trend());
    (numbers, in_batches)
}
