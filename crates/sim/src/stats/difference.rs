//! The paired difference of a measure between two policies, which saw the same requests.

use super::{
    average::{common_numbers, over_members},
    interval::{self, Estimate, Ratio, Sample},
    measure::{Measure, Reported, shared_observations},
    point::Point,
};

impl Measure {
    /// The value at `point` less that at `baseline`, and how many pairs of replications it rests on.
    /// Its interval is NaN if the replications show no spread.
    pub fn difference(&self, point: &Point<'_>, baseline: &Point<'_>) -> Option<(usize, Estimate)> {
        let members = point.members_or_self().len() as f64;
        let unit = match self.form {
            Reported::Ratio => 1.0,
            Reported::Complement => -1.0,
            Reported::Connections => {
                (self.scale(point).max(self.scale(baseline)) / members).max(1.0)
            }
        };
        let (pairs, sample) = if point.members().is_empty() {
            let numbers = common_numbers(&[point, baseline]);
            let paired = self.paired([point, baseline], &numbers, numbers.len() == 1, unit)?;
            (numbers.len(), Sample::ratio(paired))
        } else {
            self.difference_of_averages(point, baseline, unit)?
        };
        let estimate = match self.bursts {
            Some(of) => interval::difference_of_shares(&sample, &of(point).of_either(of(baseline))),
            None => (sample.estimate(self.candidates(point))).unwrap_or(Estimate {
                value: sample.mean,
                low: f64::NAN,
                high: f64::NAN,
            }),
        };
        Some((pairs, estimate.times(unit)))
    }

    /// Observations whose ratio of sums is the difference, in this `unit`.
    fn paired(
        &self,
        points: [&Point<'_>; 2],
        numbers: &[u32],
        in_batches: bool,
        unit: f64,
    ) -> Option<Vec<Ratio>> {
        let [ours, theirs] = points.map(|point| self.observations(point, numbers, in_batches));
        let (ours, theirs) = (ours?, theirs?);
        // A record of an earlier release may lack the batches that the other has.
        if in_batches && ours.len() != theirs.len() {
            return self.paired(points, numbers, false, unit);
        }
        let [our_sum, their_sum] = [&ours, &theirs].map(|all| all.iter().copied().sum::<Ratio>());
        let count = ours.len() as f64;
        let less = |(ours, theirs): (Ratio, Ratio)| {
            let whole = ours.whole.midpoint(theirs.whole);
            if self.form == Reported::Connections {
                return Ratio::new((ours.part - theirs.part) * count / unit, 1.0);
            } else if self.is_over_requests {
                return Ratio::new(ours.part - theirs.part, whole);
            }
            // Each policy has its own denominators, so the residuals of the delta method are paired.
            let residual = |it: Ratio, sum: Ratio| (it.part - sum.value() * it.whole) / sum.whole;
            let residuals = residual(ours, our_sum) - residual(theirs, their_sum);
            let all = our_sum.whole.midpoint(their_sum.whole);
            Ratio::new((our_sum.value() - their_sum.value()) * whole + residuals * all, whole)
        };
        Some(ours.iter().copied().zip(theirs.iter().copied()).map(less).collect())
    }

    fn difference_of_averages(
        &self,
        point: &Point<'_>,
        baseline: &Point<'_>,
        unit: f64,
    ) -> Option<(usize, Sample)> {
        let mut rest = baseline.members().iter();
        let both = point.members().iter().filter_map(|ours| {
            let at = rest.clone().position(|theirs| std::ptr::eq(theirs.plan, ours.plan))?;
            Some((ours, rest.nth(at)?))
        });
        let (mut members, mut values, mut pairs) = (Vec::new(), Vec::new(), 0);
        for (ours, theirs) in both {
            let numbers = common_numbers(&[ours, theirs]);
            let value = Sample::ratio(self.paired([ours, theirs], &numbers, false, unit)?).mean;
            if !value.is_nan() {
                members.extend([ours, theirs]);
                values.push(value);
                pairs += numbers.len();
            }
        }
        let (numbers, in_batches) = shared_observations(point, &members);
        let repeats =
            members.chunks(2).map(|it| self.paired([it[0], it[1]], &numbers, in_batches, unit));
        Some((pairs, over_members(&values, &repeats.collect::<Option<Vec<_>>>()?)))
    }
}
