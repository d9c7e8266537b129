//! Where each fibre has its amplifiers.

use crate::{network::Network, scenario::syntax::Section};
use eonsim_input::InputError;
use eonsim_physics::Span;

/// GNPy's files may leave the amplifiers of a longer fibre to its design step.
const LONGEST_STATED_KM: f64 = 150.0;

/// For each fibre, its spans and how many of each: those that its file states, or else the fewest
/// equal ones.
pub(crate) fn read(
    section: &mut Section<'_>,
    network: &Network,
    warnings: &mut Vec<String>,
) -> Result<Vec<Vec<(Span, usize)>>, InputError> {
    let most_km = section.number_or("span_km", 80.0, 1.0..=500.0)?;
    let (longest_km, mut divided) = (most_km.max(LONGEST_STATED_KM), 0);
    let mut own = |stated: &eonsim_topology::Span| {
        let (mut span, count) = match stated.km() > longest_km {
            true => Span::dividing(stated.km(), most_km),
            false => (Span::of_km(stated.km()), 1),
        };
        divided += usize::from(count > 1);
        span.loss_db = stated.loss_db().map(|db| db / count as f64);
        (span, count)
    };
    let of_fibre = |edge: usize| {
        let number = network.link_of_edge()[edge];
        let link = &network.topology().links()[number];
        let is_back = edge > 0 && network.link_of_edge()[edge - 1] == number;
        match link.backward().filter(|_| is_back).unwrap_or(link.forward()).spans() {
            Some(spans) => spans.iter().map(&mut own).collect(),
            None => vec![Span::dividing(network.graph().length(edge).km(), most_km)],
        }
    };
    let spans = network.fibre_edges().map(of_fibre).collect();
    if divided > 0 {
        warnings.push(format!(
            "{}: {divided} fibres run over {longest_km} km with no amplifier, and are divided into spans of at \
             most {most_km} km; set `span_km` under [physical] to change that, or add the amplifiers to the file",
            network.topology().name()
        ));
    }
    Ok(spans)
}
