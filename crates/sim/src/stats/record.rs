//! What one replication measured. Result folders store it, so fields may be added but not changed.

use super::{decisions::Decisions, interval::Ratio, request_counts::RequestCounts};
use crate::model::Cause;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// The measurement is divided into this many batches.
pub(crate) const BATCHES: u64 = 10;

/// The measurements of one finished replication, to be stored with serde and given to [`Results`].
///
/// [`Results`]: crate::Results
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Replication {
    /// The digest of the model.
    pub(crate) model: String,
    /// The key of the policy.
    pub(crate) policy: String,
    pub(crate) load: f64,
    pub(crate) number: u32,
    pub(crate) warmup_requests: u64,
    /// Requests and blocked requests in each tenth of the measurement.
    pub(crate) batches: Vec<RequestCounts>,
    /// The same for each group of demand sizes.
    pub(crate) by_size: Vec<RequestCounts>,
    /// Blocked requests of the first four causes. Later ones are in `sums`.
    by_cause: [u64; 4],
    /// Requests whose search ran out of steps, in the warm-up too.
    pub(crate) search_limit_hits: Option<u64>,
    /// The summed sizes of all requests and of the blocked ones.
    pub(crate) bandwidth: RequestCounts<f64>,
    /// Sums over the working paths of accepted connections.
    pub(crate) km: f64,
    pub(crate) hops: u64,
    pub(crate) slots: u64,
    /// The highest slot ever held, counted from 1. Older records lack it.
    pub(crate) highest_slot: Option<u64>,
    /// How long the measurement lasted. Older records lack it.
    pub(crate) duration: Option<f64>,
    /// Nothing, if no time passed or no slot is usable.
    pub(crate) utilization: Option<f64>,
    pub(crate) link_utilization: Vec<f32>,
    pub(crate) fragmentation: Option<f64>,
    /// Only the first few replications of a point keep these, which are large.
    pub(crate) histograms: Option<[Vec<(u64, u64)>; 3]>,
    /// The intervals in use on each fibre at the end. Only replication 0 has it.
    pub(crate) occupancy: Option<Vec<Vec<[usize; 2]>>>,
    /// Only a delegated policy has them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) decisions: Option<Decisions>,
    /// The choices of a user's policy in which one failure could hit the working path and a backup.
    #[serde(skip_serializing_if = "is_zero")]
    pub(crate) overlapping_backups: u64,
    /// The sums of all other metrics, by name.
    pub(super) sums: BTreeMap<String, Vec<f64>>,
}

impl Replication {
    /// The [digest](crate::Plan::model_digest) of the model that it belongs to.
    pub fn model_digest(&self) -> &str {
        &self.model
    }

    pub(crate) fn new(load: f64, number: u32) -> Self {
        Self { load, number, ..Self::default() }
    }

    pub(crate) fn of_policy(self, key: &str) -> Self {
        Self { policy: key.to_owned(), ..self }
    }

    pub(crate) fn of_model(self, digest: &str) -> Self {
        Self { model: digest.to_owned(), ..self }
    }

    pub(crate) fn store_sums(&mut self, name: &str, sums: impl IntoIterator<Item = f64>) {
        self.sums.insert(name.to_owned(), sums.into_iter().collect());
    }

    /// The sums that a metric stored. A record from before that metric has none.
    pub(crate) fn sums(&self, name: &str) -> Option<&[f64]> {
        self.sums.get(name).map(Vec::as_slice)
    }

    /// Two sums that were stored as a part and its whole.
    pub(crate) fn ratio(&self, name: &str) -> Option<Ratio> {
        let &[part, whole] = self.sums(name)? else { return None };
        Some(Ratio::new(part, whole))
    }

    pub(crate) fn set_causes(&mut self, counts: &[u64; Cause::ALL.len()]) {
        let (first, later) = counts.split_first_chunk().expect("there are over four causes");
        self.by_cause = *first;
        // The causes of equipment are stored only if they occurred, so other records stay as released.
        let (released, of_equipment) = later.split_at(Cause::Regenerator as usize - first.len());
        let later = if of_equipment.iter().all(|&count| count == 0) { released } else { later };
        self.store_sums("later_causes", later.iter().map(|&count| count as f64));
    }

    pub(crate) fn blocked_by(&self, cause: Cause) -> Option<u64> {
        match (cause as usize).checked_sub(self.by_cause.len()) {
            None => Some(self.by_cause[cause as usize]),
            Some(later) if cause as usize >= Cause::Regenerator as usize => {
                Some(self.sums("later_causes")?.get(later).map_or(0, |&count| count as u64))
            }
            Some(later) => Some(*self.sums("later_causes")?.get(later)? as u64),
        }
    }

    pub(crate) fn accepted(&self) -> u64 {
        let RequestCounts { offered, blocked } = self.counts();
        offered - blocked
    }

    /// Its measured requests, and how many of them were blocked.
    pub(crate) fn counts(&self) -> RequestCounts {
        self.batches.iter().copied().sum()
    }
}

/// What the Python package needs, beyond the public interface.
#[cfg(feature = "internals")]
impl Replication {
    /// The warning about a backup that does not protect its connection.
    pub const OVERLAPPING_BACKUP: &str = "a backup shares a link or a risk group with its working \
        path, so one failure cuts both. Every path after the first is a backup, which carries none \
        of the demand: to split a request, give its parts. Choose backups that avoid the working path";

    /// The key of the policy that it belongs to.
    pub fn policy_key(&self) -> &str {
        &self.policy
    }

    /// Its load, its number, and how many of its measured requests were blocked.
    pub fn outline(&self) -> (f64, u32, u64) {
        (self.load, self.number, self.counts().blocked)
    }

    /// How many requests it served, with those of the warm-up.
    pub fn served(&self) -> u64 {
        self.warmup_requests + self.counts().offered
    }

    /// Stores numbers of first values of the delegated measure with this key, each with their digest
    /// of at most 53 bits.
    pub fn set_value_digests(&mut self, key: &str, digests: &[(u64, u64)]) {
        let numbers = digests.iter().flat_map(|&(count, digest)| [count as f64, digest as f64]);
        self.store_sums(&value_digests_name(key), numbers);
    }

    /// What [`set_value_digests`](Self::set_value_digests) stored.
    pub fn value_digests(&self, key: &str) -> Option<Vec<(u64, u64)>> {
        let (pairs, _) = self.sums(&value_digests_name(key))?.as_chunks();
        Some(pairs.iter().map(|&[count, digest]| (count as u64, digest as u64)).collect())
    }

    /// What a delegated policy decided.
    pub fn decisions(&self) -> Option<&Decisions> {
        self.decisions.as_ref()
    }

    /// The same record, with the decisions of its delegated policy.
    #[must_use]
    pub fn decided(self, decisions: Decisions, overlapping_backups: u64) -> Self {
        Self { decisions: Some(decisions), overlapping_backups, ..self }
    }
}

/// It starts as the name of the measure's sums does, so a later record inherits both.
fn value_digests_name(key: &str) -> String {
    format!("{}{key} digests", super::optional::WATCHED)
}

fn is_zero(count: &u64) -> bool {
    *count == 0
}
