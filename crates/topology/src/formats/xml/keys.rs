//! The names and defaults that GraphML and GEXF declare for their attributes.

use std::collections::HashMap;

use eonsim_input::InputError;

use super::walk::Element;
use crate::builder::Builder;
use crate::formats::attributes::Attribute;

/// Defaults are applied to every node or edge, so they must be few and short for reading to stay
/// linear.
const MAX_DEFAULT_BYTES: usize = 4096;

/// The declared attributes: the name for each key's id, and the default values.
#[derive(Default)]
pub(super) struct Keys {
    names: HashMap<String, String>,
    pub node_defaults: Vec<Attribute<'static>>,
    pub edge_defaults: Vec<Attribute<'static>>,
    pub graph_defaults: Vec<Attribute<'static>>,
    default_bytes: usize,
}

impl Keys {
    /// Adds a declaration. `name_attribute` is the attribute of `key` that holds its name.
    pub fn declare(&mut self, key: &Element<'_>, name_attribute: &str) -> Result<(), InputError> {
        let id = key.required_attribute("id")?;
        // Names are cut short, because they are examined on every use. No known name is longer.
        let name: String = key.attribute(name_attribute).unwrap_or(id).chars().take(100).collect();
        if let Some(default) = key.child("default") {
            let value = default.text.trim().to_owned();
            self.default_bytes += 1 + name.len() + value.len();
            if self.default_bytes > MAX_DEFAULT_BYTES {
                let cause = format!("the defaults are over the limit of {MAX_DEFAULT_BYTES} bytes");
                return Err(default.error(cause));
            }
            let span = default.span.clone();
            let default = Attribute { name: name.clone().into(), value: value.into(), span };
            let domain = key.attribute("for").unwrap_or("all");
            self.node_defaults.extend(matches!(domain, "node" | "all").then(|| default.clone()));
            self.graph_defaults.extend((domain == "graph").then(|| default.clone()));
            self.edge_defaults.extend(matches!(domain, "edge" | "all").then_some(default));
        }
        self.names.insert(id.to_owned(), name);
        Ok(())
    }

    /// The defaults, and then the element's own `<data>`, which overrides them.
    pub fn attributes<'t>(
        &'t self,
        element: &'t Element<'_>,
        defaults: &[Attribute<'t>],
    ) -> Vec<Attribute<'t>> {
        let own = element.children.iter().filter(|child| child.name == "data");
        over_defaults(defaults, own.filter_map(|data| self.data(data)).collect())
    }

    pub fn name<'t>(&'t self, id: &'t str) -> &'t str {
        self.names.get(id).map_or(id, String::as_str)
    }

    pub fn data<'t>(&'t self, data: &'t Element<'_>) -> Option<Attribute<'t>> {
        let key = data.attribute("key")?;
        Some(Attribute {
            name: self.name(key).into(),
            value: data.text.trim().into(),
            span: data.span.clone(),
        })
    }
}

/// The defaults, and then an element's own attributes. Risk groups add up, so a default for them is
/// left out if it is overridden.
pub(super) fn over_defaults<'t>(
    defaults: &[Attribute<'t>],
    own: Vec<Attribute<'t>>,
) -> Vec<Attribute<'t>> {
    let applies = |default: &&Attribute<'t>| {
        !Builder::names_risk_groups(&default.name) || own.iter().all(|it| it.name != default.name)
    };
    let mut all: Vec<_> = defaults.iter().filter(applies).cloned().collect();
    all.extend(own);
    all
}
