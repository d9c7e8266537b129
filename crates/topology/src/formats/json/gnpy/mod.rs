//! GNPy's networks. The nodes are the ROADMs, and the transceivers at the far end of a fibre.
//! Each chain of elements from one to another is an arc.

mod elements;
mod keys;

use std::collections::{HashMap, HashSet};

use eonsim_input::InputError;

use super::value::{Json, Object};
use crate::builder::{Builder, Owner};
use crate::span::Line;
use elements::{Element, Kind};

/// A connection that leaves a ROADM or a transceiver, and where it leads.
struct Chain<'a> {
    connection: Json<'a>,
    from: usize,
    first: usize,
    to: Option<usize>,
    km: Option<f64>,
    line: Line,
    has_fibre: bool,
    /// Whether it is cut where it runs into another chain's fibres.
    merges: bool,
}

pub(super) fn read(builder: &mut Builder<'_>, top: &Object<'_>) -> Result<(), InputError> {
    builder.lengths_are_km();
    top.pass_over_except(builder, Owner::Network, &["elements", "connections", "metadata"]);
    let (mut elements, mut by_uid) = (Vec::new(), HashMap::new());
    for element in top.list(&["elements"])? {
        let mut element = Element::read(builder, element)?;
        if by_uid.insert(element.uid.text(), elements.len()).is_some() {
            return Err(element.uid.error("another element has this uid"));
        }
        if element.kind == Kind::Roadm {
            element.make_node(builder)?;
        }
        elements.push(element);
    }
    let (mut chains, mut seen) = (Vec::new(), HashSet::new());
    for connection in top.list(&["connections"])? {
        let ends = connection.object()?;
        ends.pass_over_except(builder, Owner::Link, &["from_node", "to_node"]);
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
                line: Line::default(),
                has_fibre: false,
                merges: false,
            });
        }
    }
    // Where chains merge, one between two ROADMs goes first.
    chains.sort_by_key(|chain| elements[chain.from].kind != Kind::Roadm);
    for index in 0..chains.len() {
        follow(&mut elements, &mut chains, index)?;
    }
    if builder.nodes().is_empty() {
        let mut transceivers = elements.iter_mut().filter(|it| it.is_terminal());
        transceivers.try_for_each(|it| it.make_node(builder))?;
        let text = "there is no ROADM, so the transceivers are the nodes";
        builder.note(top.whole.span().start, text);
    } else if elements.iter().any(|element| element.kind == Kind::Transceiver) {
        place_transceivers(builder, &mut elements, &chains)?;
    }
    account_for_bands(builder, &elements, &chains);
    add_arcs(builder, &elements, &chains)
}

/// An amplifier's band is in GNPy's equipment library, so the network tells only how many it has.
fn account_for_bands(builder: &mut Builder<'_>, elements: &[Element<'_>], chains: &[Chain<'_>]) {
    let is_in_line = |it: &&Element<'_>| it.chain.is_some_and(|chain| chains[chain].has_fibre);
    let amplifiers = |is_multiband| {
        elements
            .iter()
            .filter(is_in_line)
            .filter(move |it| it.kind == Kind::Amplifier { is_multiband })
    };
    let single: Vec<_> = amplifiers(false).map(|it| (it.uid.span().start, it.uid.text())).collect();
    if amplifiers(true).next().is_none() {
        builder.is_amplified_for_one_band = !single.is_empty();
        return;
    }
    builder.warn(&single, |_, uid| {
        format!(
            "the amplifier `{uid}` serves one band, but its link carries all of the scenario's \
             bands; export the network as TOML, and give that link its own `bands`"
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
            let is_roadm = |element: usize| elements[element].kind == Kind::Roadm;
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
            Kind::Splice(loss_db) => chain.line.splice(loss_db),
            Kind::Fibre(km, loss_db) => {
                chain.line.fibre(km.unwrap_or(f64::NAN), loss_db);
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
                (Kind::Transceiver, _) if chain.has_fibre => _ = remote.insert(one),
                (Kind::Transceiver, Some(roadm)) => {
                    builder.set_endpoint(roadm, true);
                    let alias = builder.aliases.entry(elements[one].uid.text().into_owned());
                    alias.or_insert(Some(roadm)).take_if(|first| *first != roadm);
                    local.insert(one);
                }
                _ => {}
            }
        }
    }
    let transceivers = elements.iter_mut().enumerate().filter(|it| it.1.kind == Kind::Transceiver);
    for (index, element) in transceivers.filter(|(index, _)| !local.contains(index)) {
        if remote.contains(&index) {
            element.make_node(builder)?;
        } else {
            let text = "this transceiver is left out; connect it to a ROADM or a fibre";
            builder.note(element.uid.span().start, text);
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
            builder.note(chain.connection.span().start, text);
        }
        let Some(ends) = ends(chain) else { continue };
        let edge = builder.plain_edge(ends, true, chain.connection.span())?;
        builder.edge_mut(edge).fibre.spans = chain.line.spans();
        chain.km.inspect(|&km| builder.offer_length(edge, "length", km, chain.connection.span()));
    }
    for element in elements {
        let is_used = element.chain.is_some_and(|chain| ends(&chains[chain]).is_some());
        if !is_used && matches!(element.kind, Kind::Fibre(km, _) if km != Some(0.0)) {
            let text = "a fibre that does not join two nodes is left out";
            builder.note(element.uid.span().start, text);
        }
    }
    Ok(())
}
