//! Where each fibre has its amplifiers.

use super::fibre;
use crate::{
    model::{PhysicalConfig, qot::SpanTerms},
    network::Network,
    scenario::syntax::Section,
};
use eonsim_input::InputError;
use eonsim_physics::Span;

/// GNPy's files may leave the amplifiers of a longer fibre to its design step.
const LONGEST_STATED_KM: f64 = 150.0;

/// For each fibre, its spans and how many of each.
type Spans = Vec<Vec<(Span, usize)>>;

/// The spans that each fibre's file states, or else the fewest equal ones. It also returns what each
/// stated span has of its own, unless none has anything.
pub(crate) fn read(
    section: &mut Section<'_>,
    network: &Network,
    warnings: &mut Vec<String>,
) -> Result<(Spans, Vec<Vec<SpanTerms>>), InputError> {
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
    let stated = |edge: usize| {
        let number = network.link_of_edge()[edge];
        let link = &network.topology().links()[number];
        let is_back = edge > 0 && network.link_of_edge()[edge - 1] == number;
        link.backward().filter(|_| is_back).unwrap_or(link.forward()).spans()
    };
    let of_fibre = |edge: usize| match stated(edge) {
        Some(spans) => spans.iter().map(&mut own).collect(),
        None => vec![Span::dividing(network.graph().length(edge).km(), most_km)],
    };
    let spans = network.fibre_edges().map(of_fibre).collect();
    if divided > 0 {
        warnings.push(format!(
            "{}: {divided} fibres run over {longest_km} km with no amplifier, and are divided into spans of at \
             most {most_km} km; set `span_km` under [physical] to change that, or add the amplifiers to the file",
            network.topology().name()
        ));
    }
    let terms_of = |edge| Vec::from_iter(stated(edge).unwrap_or_default().iter().map(terms));
    let mut terms = Vec::from_iter(network.fibre_edges().map(terms_of));
    if terms.iter().flatten().all(|own| *own == SpanTerms::default()) {
        terms.clear();
    }
    Ok((spans, terms))
}

fn terms(span: &eonsim_topology::Span) -> SpanTerms {
    SpanTerms {
        fibre: [span.loss_db_km(), span.dispersion_ps_nm_km(), span.gamma_w_km()],
        loss_before_db: span.loss_before_db(),
        loss_after_db: span.loss_after_db(),
        power_offset_db: span.power_offset_db().unwrap_or(0.0),
    }
}

/// Rejects a span whose own dispersion is too near zero for the GN models, and warns where it is low.
pub(super) fn check_fibres(
    settings: &PhysicalConfig,
    network: &Network,
    range_thz: [f64; 2],
    warnings: &mut Vec<String>,
) -> Result<(), InputError> {
    let own = settings.terms.spans.iter().zip(network.fibre_edges()).flat_map(|(spans, edge)| {
        spans.iter().filter(|span| span.fibre[1].is_some()).map(move |span| {
            let fibre = settings.fibre_with(settings.fibre_parameters(span.fibre), 1.0);
            (fibre::least_dispersion(&fibre, range_thz), edge)
        })
    });
    let Some((least, edge)) = own.min_by(|a, b| a.0.total_cmp(&b.0)).filter(|it| it.0 < 2.0) else {
        return Ok(());
    };
    let (topology, graph) = (network.topology(), network.graph());
    let [from, to] = [graph.source(edge), graph.target(edge)].map(|it| topology.nodes()[it].name());
    let text = format!(
        "the dispersion falls to {least:.2} ps/(nm km) on the link from {from:?} to {to:?}"
    );
    if least < 0.5 {
        return Err(InputError::new(
            topology.name(),
            format!("{text}, and the GN models fail near zero"),
        ));
    }
    warnings
        .push(format!("{}: {text}; below 2 the GN models are not to be trusted", topology.name()));
    Ok(())
}
