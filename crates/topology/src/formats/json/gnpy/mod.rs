//! GNPy's networks in JSON.
//!
//! The file lists [`Element`]s and the connections between them. The nodes are the ROADMs, and any
//! transceivers at the far end of a fibre. Each [`Chain`] of elements from one node to another is
//! an arc.

mod elements;
mod keys;

use std::collections::{HashMap, HashSet};

use eonsim_input::InputError;

use super::value::{Json, Object};
use crate::builder::{Builder, Owner};
use crate::span::SpanBuilder;
use elements::{Element, ElementKind};

/// The elements that light passes from one ROADM or transceiver to the next. `from`, `first` and
/// `to` are indices of elements.
struct Chain<'a> {
    /// The entry of GNPy's `connections` that begins the chain.
    connection: Json<'a>,
    from: usize,
    first: usize,
    to: Option<usize>,
    km: Option<f64>,
    line: SpanBuilder,
    has_fibre: bool,
    /// Whether the chain is left out because it runs into another chain's fibres.
    merges: bool,
}

pub(super) fn read(builder: &mut Builder<'_>, top: &Object<'_>) -> Result<(), InputError> {
    builder.lengths_are_km();
    top.report_unused_except(builder, Owner::Network, &["elements", "connections", "metadata"]);
    let (mut elements, mut by_uid) = (Vec::new(), HashMap::new());
    for element in top.list(&["elements"])? {
        let mut element = Element::read(builder, element)?;
        if by_uid.insert(element.uid.text(), elements.len()).is_some() {
            return Err(element.uid.error("another element has this uid"));
        }
        if element.kind == ElementKind::Roadm {
            element.make_node(builder)?;
        }
        elements.push(element);
    }
    let (mut chains, mut seen) = (Vec::new(), HashSet::new());
    for connection in top.list(&["connections"])? {
        let ends = connection.object()?;
        ends.report_unused_except(builder, Owner::Link, &["from_node", "to_node"]);
        let end = |key| {
            let uid = ends.require(&[key])?;
            by_uid.get(&uid.text()).copied().ok_or_else(|| uid.error("no element has this uid"))
        };
        let (from, first) = (end("from_node")?, end("to_node")?);
        if !elements[from].is_terminal() {
            if *elements[from].next.get_or_insert(first) != first {
                return Err(connection.error("only a ROADM can lead to two elements"));
            }
        // GNPy takes a repeated connection as one.
        } else if seen.insert((from, first)) {
            chains.push(Chain {
                connection,
                from,
                first,
                to: None,
                km: Some(0.0),
                line: SpanBuilder::default(),
                has_fibre: false,
                merges: false,
            });
        }
    }
    // Where chains merge, one between two ROADMs goes first.
    chains.sort_by_key(|chain| elements[chain.from].kind != ElementKind::Roadm);
    for index in 0..chains.len() {
        follow(&mut elements, &mut chains, index)?;
    }
    if builder.nodes().is_empty() {
        let mut transceivers = elements.iter_mut().filter(|it| it.is_terminal());
        transceivers.try_for_each(|it| it.make_node(builder))?;
        let text = "there is no ROADM, so the transceivers are the nodes";
        builder.warn_once(top.whole.span().start, text);
    } else if elements.iter().any(|element| element.kind == ElementKind::Transceiver) {
        place_transceivers(builder, &mut elements, &chains)?;
    }
    check_amplifier_bands(builder, &elements, &chains);
    add_arcs(builder, &elements, &chains)
}

/// Records whether all amplifiers serve one band, and warns if only some do. The bands themselves
/// are in GNPy's equipment library, which is another file.
fn check_amplifier_bands(
    builder: &mut Builder<'_>,
    elements: &[Element<'_>],
    chains: &[Chain<'_>],
) {
    let is_in_line = |it: &&Element<'_>| it.chain.is_some_and(|chain| chains[chain].has_fibre);
    let amplifiers = |is_multiband| {
        elements
            .iter()
            .filter(is_in_line)
            .filter(move |it| it.kind == ElementKind::Amplifier { is_multiband })
    };
    let single: Vec<_> = amplifiers(false).map(|it| (it.uid.span().start, it.uid.text())).collect();
    if amplifiers(true).next().is_none() {
        builder.is_amplified_for_one_band = !single.is_empty();
        return;
    }
    let unexplained = if builder.has_library { &[] } else { &single[..] };
    builder.warn(unexplained, |_, uid| {
        format!(
            "the amplifier `{uid}` serves one band, but its link carries all of the scenario's \
             bands; give GNPy's library as `physical.equipment`, or export the network as TOML and \
             give that link its own `bands`"
        )
    });
}

/// Finds where a chain ends, its length and its spans.
fn follow(
    elements: &mut [Element<'_>],
    chains: &mut [Chain<'_>],
    index: usize,
) -> Result<(), InputError> {
    let mut next = Some(chains[index].first);
    while let Some(at) = next {
        if elements[at].is_terminal() {
            chains[index].to = Some(at);
            break;
        }
        if let Some(earlier) = elements[at].chain {
            // Transceivers may share an amplifier, but two lines cannot share a fibre.
            let is_roadm = |element: usize| elements[element].kind == ElementKind::Roadm;
            let is_line = earlier == index || chains[earlier].to.is_some_and(is_roadm);
            if is_line && is_roadm(chains[index].from) {
                return Err(elements[at].uid.error("only a ROADM can be fed by two elements"));
            }
            chains[index].to = chains[earlier].to.filter(|_| !chains[earlier].has_fibre);
            chains[index].merges = chains[index].to.is_none() && chains[earlier].to.is_some();
            break;
        }
        let chain = &mut chains[index];
        match elements[at].kind {
            ElementKind::Splice { loss_db } => chain.line.splice(loss_db),
            ElementKind::Fibre { km, loss_db, parameters } => {
                chain.line.fibre(km.unwrap_or(f64::NAN), loss_db);
                chain.line.describe_fibre(parameters.dispersion_ps_nm_km, parameters.gamma_w_km);
                // Rounded to the millimetre, so that both directions add up alike.
                chain.km = chain.km.zip(km).map(|(a, b)| ((a + b) * 1e6).round() / 1e6);
                chain.has_fibre = true;
            }
            _ => chain.line.amplifier(),
        }
        (elements[at].chain, next) = (Some(index), elements[at].next);
    }
    Ok(())
}

/// A transceiver makes its ROADM an endpoint. One that only fibres reach is a node itself.
fn place_transceivers(
    builder: &mut Builder<'_>,
    elements: &mut [Element<'_>],
    chains: &[Chain<'_>],
) -> Result<(), InputError> {
    (0..builder.nodes().len()).for_each(|node| builder.set_endpoint(node, false));
    let (mut local, mut remote) = (HashSet::new(), HashSet::new());
    for chain in chains {
        let Some(to) = chain.to else { continue };
        for (one, other) in [(chain.from, to), (to, chain.from)] {
            match (elements[one].kind, elements[other].node) {
                (ElementKind::Transceiver, _) if chain.has_fibre => _ = remote.insert(one),
                (ElementKind::Transceiver, Some(roadm)) => {
                    builder.set_endpoint(roadm, true);
                    let alias = builder.aliases.entry(elements[one].uid.text().into_owned());
                    alias.or_insert(Some(roadm)).take_if(|first| *first != roadm);
                    local.insert(one);
                }
                _ => {}
            }
        }
    }
    let transceivers =
        elements.iter_mut().enumerate().filter(|it| it.1.kind == ElementKind::Transceiver);
    for (index, element) in transceivers.filter(|(index, _)| !local.contains(index)) {
        if remote.contains(&index) {
            element.make_node(builder)?;
        } else {
            let text = "this transceiver is left out; connect it to a ROADM or a fibre";
            builder.warn_once(element.uid.span().start, text);
        }
    }
    Ok(())
}

fn add_arcs(
    builder: &mut Builder<'_>,
    elements: &[Element<'_>],
    chains: &[Chain<'_>],
) -> Result<(), InputError> {
    let ends = |chain: &Chain<'_>| Some([elements[chain.from].node?, elements[chain.to?].node?]);
    for chain in chains {
        if chain.merges {
            let text = "this connection is left out; only a ROADM can join it to another line";
            builder.warn_once(chain.connection.span().start, text);
        }
        let Some(ends) = ends(chain) else { continue };
        let edge = builder.plain_edge(ends, true, chain.connection.span())?;
        builder.edge_mut(edge).fibre.spans = chain.line.spans();
        chain.km.inspect(|&km| builder.offer_length(edge, "length", km, chain.connection.span()));
    }
    for element in elements {
        let is_used = element.chain.is_some_and(|chain| ends(&chains[chain]).is_some());
        if !is_used && matches!(element.kind, ElementKind::Fibre { km, .. } if km != Some(0.0)) {
            let text = "a fibre that does not join two nodes is left out";
            builder.warn_once(element.uid.span().start, text);
        }
    }
    Ok(())
}
