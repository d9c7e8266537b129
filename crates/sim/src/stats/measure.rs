//! One way to estimate every mean and share: at one point, over `[average]`, and between two policies.

use super::{
    average::{common_numbers, over_members},
    interval::{self, Bursts, Estimate, Ratio, Sample},
    point::Point,
    record::Replication,
};

/// With fewer replications, their batches show how much the members of an average vary together.
const FEW_REPLICATIONS: usize = 5;

/// A quantity that is estimated as a ratio of sums over the replications.
#[derive(Clone, Copy)]
pub(crate) struct Measure {
    /// The sums of each of a point's records, in their order, unless a record lacks them.
    sums: fn(&Point<'_>) -> Option<Vec<Ratio>>,
    /// The sums of each batch of a record, which give a single replication an interval.
    batches: Option<fn(&Replication) -> Vec<Ratio>>,
    /// Only a share of the requests or connections has these. Its events may be rare.
    bursts: Option<fn(&Point<'_>) -> Bursts>,
    form: Reported,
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
        Self { sums, batches: None, bursts: None, form: Reported::Ratio }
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

    /// The value with its interval, if the replications show any spread.
    pub fn estimate(&self, point: &Point<'_>) -> Option<Estimate> {
        self.interval(&self.evidence(point).filter(|it| it.sample.count > 1)?)
    }

    /// The same, but a share with no spread to show gets all the values that it can have.
    pub fn estimate_or_range(&self, point: &Point<'_>) -> Option<Estimate> {
        self.interval(&self.evidence(point)?)
    }

    fn report(&self, ratio: f64, scale: f64) -> f64 {
        match self.form {
            Reported::Complement => 1.0 - ratio,
            Reported::Connections if scale == 0.0 => 0.0,
            _ => ratio * scale,
        }
    }

    fn interval(&self, Evidence { sample, bursts, scale }: &Evidence) -> Option<Estimate> {
        let of_ratio = match bursts {
            Some(bursts) => interval::proportion(sample, bursts),
            None => sample.positive_estimate()?,
        };
        let [value, one_end, other_end] =
            [of_ratio.value, of_ratio.low, of_ratio.high].map(|it| self.report(it, *scale));
        Some(Estimate { value, low: one_end.min(other_end), high: one_end.max(other_end) })
    }

    fn scale(&self, point: &Point<'_>) -> f64 {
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
        Some(Evidence { sample, bursts: self.bursts.map(|of| of(point)), scale: self.scale(point) })
    }

    /// The sums of the replications with these numbers, or of their batches where there are any.
    fn observations(
        &self,
        point: &Point<'_>,
        numbers: &[u32],
        in_batches: bool,
    ) -> Option<Vec<Ratio>> {
        let sums = (self.sums)(point)?;
        let places = numbers.iter().filter_map(|&number| point.place_of(number));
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
            bursts: self.bursts.map(|of| of(point)),
            scale,
        })
    }

    /// The value at `point` less that at `baseline`, and how many pairs of replications it rests on.
    pub fn difference(&self, point: &Point<'_>, baseline: &Point<'_>) -> Option<(usize, Estimate)> {
        let (pairs, sample) = if point.members().is_empty() {
            let numbers = common_numbers(&[point, baseline]);
            let paired = self.paired(point, baseline, &numbers, numbers.len() == 1)?;
            (numbers.len(), Sample::ratio(paired))
        } else {
            self.difference_of_averages(point, baseline)?
        };
        let bursts = self.bursts.map(|of| of(point).of_either(of(baseline)));
        Some((pairs, interval::difference(&sample, bursts.as_ref())?))
    }

    /// Both policies see the same requests, but for rounding at the end of a measurement by time.
    fn paired(
        &self,
        point: &Point<'_>,
        baseline: &Point<'_>,
        numbers: &[u32],
        in_batches: bool,
    ) -> Option<Vec<Ratio>> {
        let ours = self.observations(point, numbers, in_batches)?;
        let theirs = self.observations(baseline, numbers, in_batches)?;
        let less = |(ours, theirs): (Ratio, Ratio)| Ratio {
            part: ours.part - theirs.part,
            whole: ours.whole.midpoint(theirs.whole),
        };
        Some(ours.into_iter().zip(theirs).map(less).collect())
    }

    fn difference_of_averages(
        &self,
        point: &Point<'_>,
        baseline: &Point<'_>,
    ) -> Option<(usize, Sample)> {
        let mut rest = baseline.members().iter();
        let both = point.members().iter().filter_map(|ours| {
            let at = rest.clone().position(|theirs| std::ptr::eq(theirs.plan, ours.plan))?;
            Some((ours, rest.nth(at)?))
        });
        let (mut members, mut values, mut pairs) = (Vec::new(), Vec::new(), 0);
        for (ours, theirs) in both {
            let numbers = common_numbers(&[ours, theirs]);
            let value = Sample::ratio(self.paired(ours, theirs, &numbers, false)?).mean;
            if !value.is_nan() {
                members.extend([ours, theirs]);
                values.push(value);
                pairs += numbers.len();
            }
        }
        let (numbers, in_batches) = shared_observations(point, &members);
        let repeats = members.chunks(2).map(|it| self.paired(it[0], it[1], &numbers, in_batches));
        Some((pairs, over_members(&values, &repeats.collect::<Option<Vec<_>>>()?)))
    }
}

/// The replications over which the members of `average` vary together, and whether to take their
/// batches. Batches of traffic that is not steady would measure its trend, and not chance.
fn shared_observations(average: &Point<'_>, members: &[&Point<'_>]) -> (Vec<u32>, bool) {
    if average.plan.has_independent_members() {
        return (Vec::new(), false);
    }
    let numbers = common_numbers(members);
    let in_batches =
        numbers.len() == 1 || (numbers.len() < FEW_REPLICATIONS && !average.has_trend());
    (numbers, in_batches)
}
