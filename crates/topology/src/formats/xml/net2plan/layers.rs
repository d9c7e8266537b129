//! Finds the layer that holds the fibres. The links of higher layers are lightpaths or tunnels.

use std::collections::{HashMap, HashSet};

use eonsim_input::{InputError, Source};

use super::{Element, walk};
use crate::builder::Builder;

/// One layer of a multilayer design, such as WDM or IP.
struct Layer {
    /// The offset of the layer in the file, which identifies it. It is 0 in a file without layers.
    offset: usize,
    name: String,
    is_default: bool,
    has_links: bool,
    has_demands: bool,
}

/// The layers of a file, from which those to read are chosen.
#[derive(Default)]
pub(super) struct Layers {
    /// The layers that have links or demands.
    layers: Vec<Layer>,
    /// The offsets of the layers that a lower layer carries.
    carried: HashSet<usize>,
}

/// The offsets of the layers whose links and demands are read.
pub(super) struct ChosenLayers {
    pub of_links: Option<usize>,
    pub of_demands: Option<usize>,
}

/// The `<layer>` among an element's ancestors.
pub(super) fn enclosing_layer<'t, 'a>(ancestors: &'t [Element<'a>]) -> Option<&'t Element<'a>> {
    ancestors.iter().find(|element| element.name == "layer")
}

impl Layers {
    pub fn of(source: &Source) -> Result<Self, InputError> {
        let (mut found, mut layer_of_link) = (Self::default(), HashMap::new());
        let couplings = ["layerCouplingDemand", "layerCouplingMulticastDemand"];
        let wanted = [&couplings[..], &["link", "demand", "demandEntry"]].concat();
        walk(source, &wanted, |ancestors, element| {
            if couplings.contains(&element.name) {
                let upper = element.attribute("upperLayerLinkId");
                found.carried.extend(upper.and_then(|id| layer_of_link.get(id)));
                return Ok(());
            }
            let layer = found.layer(enclosing_layer(ancestors));
            if element.name == "link" {
                layer.has_links = true;
                layer_of_link
                    .extend(element.attribute("id").map(|id| (id.to_owned(), layer.offset)));
            } else {
                layer.has_demands = true;
            }
            Ok(())
        })?;
        Ok(found)
    }

    fn layer(&mut self, element: Option<&Element<'_>>) -> &mut Layer {
        let offset = element.map_or(0, |element| element.span.start);
        if self.layers.last().is_none_or(|last| last.offset != offset) {
            let attribute = |name| element?.attribute(name).filter(|value| !value.is_empty());
            let name = attribute("name").or_else(|| attribute("id")).unwrap_or_default();
            self.layers.push(Layer {
                offset,
                name: name.chars().take(100).collect(),
                is_default: attribute("isDefaultLayer") == Some("true"),
                has_links: false,
                has_demands: false,
            });
        }
        self.layers.last_mut().expect("one was just added")
    }

    /// Chooses the layers to read, and warns of the others.
    pub fn choose(&self, builder: &mut Builder<'_>) -> ChosenLayers {
        let unlike_fibres = |layer: &&Layer| {
            let name = layer.name.to_lowercase();
            let is_optical = ["wdm", "optic", "fib", "physical"].iter().any(|it| name.contains(it));
            (self.carried.contains(&layer.offset), !is_optical, !layer.is_default)
        };
        let links = self.layers.iter().filter(|it| it.has_links).min_by_key(unlike_fibres);
        let demands = links.into_iter().chain(&self.layers).find(|it| it.has_demands);
        let chosen = links.or(demands).map(|layer| layer.offset);
        let others = self.layers.iter().filter(|layer| Some(layer.offset) != chosen);
        let others: Vec<_> = others.map(|layer| (layer.offset, &layer.name)).collect();
        builder.warn(&others, |_, other| {
            let parts = [("links", links), ("demands", demands)].into_iter();
            let taken =
                parts.filter_map(|(part, it)| Some(format!("the {part} of `{}`", it?.name)));
            format!(
                "there is also a layer `{other}`, and only {} are read; \
                 to read another layer, save it by itself",
                taken.collect::<Vec<_>>().join(" and ")
            )
        });
        ChosenLayers {
            of_links: links.map(|layer| layer.offset),
            of_demands: demands.map(|layer| layer.offset),
        }
    }
}
