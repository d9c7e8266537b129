//! Finds the elements along each link of a network, and joins them with the library.

use super::{
    design::{self, LineEnds, StatedAmplifier, StatedElement},
    fibres,
    json::{self, DB, Entry, LOSS_DB, bare},
    library::Library,
    roadms::StatedRoadm,
};
use crate::model::qot::{
    equipment::{Element, Equipment, FibreSpan, OpticalLine},
    link_noise::REFERENCE_HZ,
};
use eonsim_input::{InputError, Source};
use eonsim_topology::{Fibre, Topology};
use serde_json::Value;
use std::collections::{BTreeMap, HashMap};

/// The most spans in all, which bounds the time to load.
const MOST_SPANS: usize = 200_000;

/// A network, with what the scenario says of links that its file does not describe.
pub(crate) struct NetworkFile<'a> {
    pub topology: &'a Topology,
    /// The file that it was read from, if any.
    pub source: Option<&'a Source>,
    /// The length of each edge.
    pub km: Vec<f64>,
    pub loss_db_km: f64,
}

/// The elements of a GNPy network, and the connections that leave each. Both are empty for any other
/// network.
#[derive(Default)]
struct Elements<'a> {
    by_id: HashMap<&'a str, Entry<'a>>,
    next: HashMap<&'a str, Vec<&'a str>>,
}

/// The things in the files that are not modelled. Each has its count, and the first element with it.
type Omissions<'a> = BTreeMap<&'static str, (usize, &'a str)>;

impl Library {
    /// The network with this library's equipment.
    pub fn equip(
        &self,
        network: &NetworkFile<'_>,
        warnings: &mut Vec<String>,
    ) -> Result<Equipment, InputError> {
        let NetworkFile { topology, source, .. } = *network;
        let content = match source.filter(|it| it.text().trim_start().starts_with('{')) {
            Some(source) if source.text().contains("\"elements\"") => {
                json::parse(source, "gnpy-network-topology:topology")?
            }
            _ => Value::Null,
        };
        let mut elements = Elements::new(&Entry::new(&content, topology.name()));
        let of_node = |node: &eonsim_topology::Node| match elements.by_id.get(node.name()) {
            Some(element) if kind_of(element) != "roadm" => Ok(None),
            Some(element) => StatedRoadm::new(self, element).map(Some),
            None => StatedRoadm::new(self, &Entry::new(&Value::Null, topology.name())).map(Some),
        };
        let roadms = topology.nodes().iter().map(of_node).collect::<Result<Vec<_>, _>>()?;

        let edges = topology.links().iter().flat_map(|link| {
            link.fibres().zip([[link.from(), link.to()], [link.to(), link.from()]])
        });
        let (mut lines, mut omissions, mut assumed, mut spans) =
            (Vec::new(), Omissions::new(), 0, 0.0);
        for ((fibre, [source, target]), &km) in edges.zip(&network.km) {
            spans += km / self.rules.longest_km;
            if spans > MOST_SPANS as f64 {
                let cause = format!("with a library, a network may have {MOST_SPANS} spans");
                return Err(InputError::new(topology.name(), cause));
            }
            let names = [source, target].map(|node| topology.nodes()[node].name());
            let chain = elements.take_chain(names, fibre);
            let stated = match &chain {
                Some(chain) => {
                    let each =
                        chain.iter().map(|id| self.element(&elements.by_id[id], &mut omissions));
                    each.collect::<Result<_, _>>()?
                }
                None => self.usual_line(fibre, km, network.loss_db_km)?,
            };
            let chain = chain.unwrap_or_default();
            let first_id = chain.first().map_or(names[1], |id| id).to_owned();
            let last_id = chain.last().map_or(names[0], |id| id).to_owned();
            let start_dbm =
                roadms[source].as_ref().map(|it| it.target_dbm(&first_id, &self.reference));
            let start_dbm = start_dbm.transpose()?;
            let ends = LineEnds {
                start_dbm: start_dbm
                    .or(self.reference.transmitter_dbm)
                    .unwrap_or(self.reference.power_dbm),
                boosters: roadms[source].as_ref().map(|it| it.allowed("booster_variety_list")),
                preamplifiers: roadms[target].as_ref().map(|it| it.allowed("preamp_variety_list")),
            };
            let (elements, is_assumed) = design::complete(self, stated, &ends)?;
            assumed += usize::from(is_assumed);
            lines.push(OpticalLine { source, target, first_id, last_id, start_dbm, elements });
        }
        let name = topology.name();
        if assumed > 0 {
            warnings.push(self.design_warning(
                name,
                [assumed, lines.len()],
                !elements.by_id.is_empty(),
            ));
        }
        warnings.extend(omissions.iter().map(|(text, (count, id))| {
            format!("{name}: {text} (elements with this: {count}, the first is {id:?})")
        }));
        let is_weak = |it: &Element| matches!(it, Element::Fibre(it) if it.dispersion.at(REFERENCE_HZ).abs() < 2.0);
        if lines.iter().flat_map(|line| &line.elements).any(is_weak) {
            warnings.push(format!(
                "{name}: a fibre has a dispersion below 2 ps/(nm km), where the GN model is not to be trusted"
            ));
        }
        let roadms = roadms.iter().map(|it| it.as_ref().map(StatedRoadm::roadm).transpose());
        Ok(Equipment {
            reference: self.reference,
            roadms: roadms.collect::<Result<_, _>>()?,
            lines,
        })
    }

    fn design_warning(&self, name: &str, [assumed, all]: [usize; 2], is_gnpy: bool) -> String {
        let remedy = match is_gnpy {
            true => format!(
                "GNPy's own design may differ. To use it, run `gnpy-transmission-example NETWORK \
                 -e {} --save-network designed.json`, and take that file",
                self.name()
            ),
            false => "This is no GNPy network, so every node has the library's default ROADM, and \
                      every link its SSMF, or else its first fibre"
                .to_owned(),
        };
        format!(
            "{name}: {assumed} of {all} link directions are not designed. It is assumed that fibres \
             of {} km or more are divided into spans of about 90 km, that each link has a booster \
             and an amplifier after each span, that each span's power follows from its loss, and \
             that each amplifier is of the allowed type with the least noise. {remedy}",
            self.rules.longest_km
        )
    }

    /// The spans of a link that is not from a GNPy network.
    fn usual_line<'a>(
        &self,
        fibre: &Fibre,
        km: f64,
        loss_db_km: f64,
    ) -> Result<Vec<StatedElement<'a>>, InputError> {
        let usual = fibres::usual(self, loss_db_km)?;
        let Some(spans) = fibre.spans() else {
            return Ok(vec![StatedElement::Fibre(FibreSpan { km, ..usual })]);
        };
        let stated = |span: &eonsim_topology::Span| {
            let mut fibre = FibreSpan { km: span.km(), ..usual.clone() };
            // A stated loss includes the connectors, and is spread along the fibre.
            if let Some(loss_db) = span.loss_db().filter(|&db| db > 0.0 && span.km() > 0.0) {
                fibre.loss_db_km = crate::model::qot::Curve::constant(loss_db / span.km());
                (fibre.loss_before_db, fibre.loss_after_db) = (0.0, 0.0);
            }
            StatedElement::Fibre(fibre)
        };
        Ok(spans.iter().map(stated).collect())
    }

    fn element<'a>(
        &self,
        element: &Entry<'a>,
        omissions: &mut Omissions<'a>,
    ) -> Result<StatedElement<'a>, InputError> {
        let mut omit = |applies: bool, text| {
            if applies {
                omissions.entry(text).or_insert((0, element.text("uid").unwrap_or_default())).0 +=
                    1;
            }
        };
        let (kind, own) = (kind_of(element), element.child("params"));
        let site = match &*kind {
            "fused" => {
                return Ok(StatedElement::Splice(own.number("loss", LOSS_DB)?.unwrap_or(1.0)));
            }
            "fiber" | "ramanfiber" => {
                let listed =
                    self.type_of(if kind == "fiber" { "Fiber" } else { "RamanFiber" }, element)?;
                let has = |key| own.get(key).or(listed.get(key)).is_some();
                omit(
                    has("gamma") && has("effective_area"),
                    "`gamma` is not used for a fibre that has an `effective_area`, as in GNPy 3.0.1",
                );
                let keys = ["dispersion_slope", "dispersion_per_frequency"];
                omit(
                    keys.iter().any(|key| listed.get(key).is_some() && own.get(key).is_none()),
                    "the dispersion slope of a type of fibre is not used, as in GNPy 3.0.1; state it in each fibre's `params`",
                );
                return fibres::read(self, element, &listed).map(StatedElement::Fibre);
            }
            "edfa" => vec![self.amplifier(element)?],
            _ => self.multi_band_site(element)?,
        };
        omit(
            site.iter().any(|it| {
                it.tilt_db != 0.0 && it.kind.as_ref().is_none_or(|it| it.tilt_shape.is_none())
            }),
            "`tilt_target` is taken as a straight line, because the amplifier's type has no file with its `dgt`",
        );
        omit(
            ["type_variety", "gain_flatmax", "gain_min", "p_max", "f_min", "f_max"]
                .iter()
                .any(|key| own.get(key).is_some()),
            "an amplifier's own `params` are not used; give it a type of its own in the library",
        );
        Ok(StatedElement::Amplifiers(site))
    }

    fn amplifier<'a>(&self, element: &Entry<'a>) -> Result<StatedAmplifier<'a>, InputError> {
        let kind = element.text("type_variety").filter(|&name| name != "default").map(|name| {
            self.amplifiers
                .named(name)
                .ok_or_else(|| {
                    let known = Vec::from_iter(self.amplifiers.0.iter().map(|it| &*it.name));
                    self.unknown_type(element, "Edfa", name, &known)
                })?
                .kind
                .clone()
        });
        let settings = element.child("operational");
        Ok(StatedAmplifier {
            kind: kind.transpose()?,
            allowed: element.texts("variety_list"),
            gain_db: settings.number("gain_target", DB)?,
            offset_db: settings.number("delta_p", -50.0..=50.0)?,
            input_loss_db: settings.number("in_voa", LOSS_DB)?.unwrap_or(0.0),
            output_loss_db: settings.number("out_voa", LOSS_DB)?.unwrap_or(0.0),
            tilt_db: settings.number("tilt_target", -50.0..=50.0)?.unwrap_or(0.0),
        })
    }

    /// The amplifiers that a site lists, or else the first for each band that its type allows. They
    /// are ordered by frequency.
    fn multi_band_site<'a>(
        &self,
        element: &Entry<'a>,
    ) -> Result<Vec<StatedAmplifier<'a>>, InputError> {
        let each = element.items("amplifiers").into_iter().map(|it| self.amplifier(&it));
        let mut site = each.collect::<Result<Vec<_>, _>>()?;
        let listed = element.text("type_variety").and_then(|name| self.amplifiers.named(name));
        let band =
            |it: &StatedAmplifier<'_>| it.kind.as_ref().map_or(0.0..0.0, |it| it.band_hz.clone());
        for name in listed.filter(|_| site.is_empty()).iter().flat_map(|listed| &listed.members) {
            let Some(member) = self.amplifiers.named(name) else { continue };
            let kind = member.kind.clone()?;
            let is_apart =
                |it| band(it).end <= kind.band_hz.start || kind.band_hz.end <= band(it).start;
            if site.iter().all(is_apart) {
                site.push(StatedAmplifier { kind: Some(kind), ..Default::default() });
            }
        }
        site.sort_by(|a, b| band(a).start.total_cmp(&band(b).start));
        if site.is_empty() || site.iter().any(|it| it.kind.is_none()) {
            return Err(element.error("the types of this site's amplifiers are not known").with_help(
                "list them under `amplifiers`, or have GNPy design the network with --save-network",
            ));
        } else if site.windows(2).any(|pair| band(&pair[1]).start < band(&pair[0]).end) {
            return Err(element.error("the bands of two of its amplifiers overlap"));
        }
        Ok(site)
    }
}

fn kind_of(element: &Entry<'_>) -> String {
    bare(element.text("type").unwrap_or_default())
}

impl<'a> Elements<'a> {
    fn new(top: &Entry<'a>) -> Self {
        let mut elements = Self::default();
        for element in top.items("elements") {
            elements.by_id.extend(element.text("uid").map(|id| (id, element)));
        }
        for connection in top.items("connections") {
            if let Some((from, to)) = connection.text("from_node").zip(connection.text("to_node")) {
                let next = elements.next.entry(from).or_default();
                next.extend((!next.contains(&to)).then_some(to));
            }
        }
        elements
    }

    /// The ids from `first` up to the ROADM or transceiver `target`, if they lead there.
    fn chain(&self, first: &'a str, target: &str) -> Option<Vec<&'a str>> {
        let (mut chain, mut id) = (Vec::new(), first);
        while !["roadm", "transceiver"].contains(&&*kind_of(self.by_id.get(id)?)) {
            chain.push(id);
            id = self.next.get(id)?.first().filter(|_| chain.len() <= self.by_id.len())?;
        }
        (id == target).then_some(chain)
    }

    /// The ids of the elements of a link's direction. Among parallel lines, it takes the one with
    /// the length of `fibre`, which then serves no other link.
    fn take_chain(&mut self, [source, target]: [&str; 2], fibre: &Fibre) -> Option<Vec<&'a str>> {
        let km: f64 = fibre.spans().unwrap_or_default().iter().map(|span| span.km()).sum();
        let length = |id: &&str| self.by_id[id].child("params").km("length").ok().flatten();
        let mismatch = |chain: &[&str]| (chain.iter().filter_map(length).sum::<f64>() - km).abs();
        let firsts = self.next.get(source)?.iter().enumerate();
        let chains = firsts.filter_map(|(at, first)| Some((at, self.chain(first, target)?)));
        let (at, chain) = chains.min_by(|a, b| mismatch(&a.1).total_cmp(&mismatch(&b.1)))?;
        self.next.get_mut(source)?.remove(at);
        Some(chain)
    }
}
