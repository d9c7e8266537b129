//! Suggests the known word for a mistyped one ("did you mean").

/// Longer words get no suggestion, because the edit distance takes quadratic time.
const LONGEST_WORD: usize = 64;

/// The known word that `word` most likely stands for, if any is close. Letter case is ignored.
///
/// ```
/// assert_eq!(eonsim_input::nearest("Solts", &["km", "slots"]), Some("slots"));
/// assert_eq!(eonsim_input::nearest("holding", &["loads", "holding_time"]), Some("holding_time"));
/// assert_eq!(eonsim_input::nearest("colour", &["km", "slots"]), None);
/// ```
pub fn nearest<'a>(word: &str, known: &[&'a str]) -> Option<&'a str> {
    let length = word.chars().count();
    if length > LONGEST_WORD {
        return None;
    }
    let word = word.to_lowercase();
    let rank = |candidate: &str| {
        let candidate = candidate.to_lowercase();
        let other_length = candidate.chars().count();
        if other_length > LONGEST_WORD {
            return None;
        }
        let distance = strsim::osa_distance(&word, &candidate);
        let longer = length.max(other_length);
        let mistyped = distance < longer && distance <= (longer / 3).max(1);
        let part = length.min(other_length) >= 3
            && (candidate.contains(&word) || word.contains(&candidate));
        (mistyped || part).then_some(distance)
    };
    let ranked = known.iter().filter_map(|&candidate| Some((rank(candidate)?, candidate)));
    ranked.min_by_key(|&(distance, _)| distance).map(|(_, candidate)| candidate)
}
