//! Reports the elements and attributes of an XML file that are not used. Each format lists those
//! that it reads or knows to be harmless, and all others go to [`Builder::report_unused`].

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use crate::builder::{Builder, Owner};

/// Which parts of an element need no warning.
#[derive(Clone, Copy)]
pub(super) enum Known {
    /// These attributes, separated by blanks. Children need entries of their own.
    Attributes(&'static str),
    /// The reader gives all attributes to the builder. Children need entries of their own.
    AnyAttribute,
    /// The element and all that it holds.
    Whole,
}

/// The elements that a format knows. Each entry has paths `parent/name`, separated by blanks. `*`
/// matches any name, and the root's parent is empty.
pub(super) type Vocabulary = [(&'static str, Known)];

/// The namespaces in which yEd and Gephi say how to draw.
const DRAWING_PREFIXES: [&str; 4] = ["y:", "yed:", "yjs:", "viz:"];

/// Reports everything that is not in `vocabulary`. The format's reader has already refused a
/// malformed file.
pub(super) fn report_unknown(builder: &mut Builder<'_>, vocabulary: &Vocabulary) {
    let entries = vocabulary.iter().flat_map(|&(paths, known)| {
        paths.split_whitespace().filter_map(move |path| Some((path.split_once('/')?, known)))
    });
    let entries: Vec<_> = entries.collect();
    let mut reader = Reader::from_str(builder.source.text());
    reader.config_mut().expand_empty_elements = true;
    let mut open: Vec<(String, Owner)> = Vec::new();
    loop {
        let offset = reader.buffer_position() as usize;
        let tag = match reader.read_event() {
            Ok(Event::Start(tag)) => tag,
            Ok(Event::End(_)) => {
                open.pop();
                continue;
            }
            Ok(Event::Eof) | Err(_) => return,
            Ok(_) => continue,
        };
        let name = tag.local_name().into_inner();
        let (parent, outer) = open.last().map_or(("", Owner::Network), |it| (&*it.0, it.1));
        let owner = match name {
            "node" => Owner::Node,
            "link" | "edge" => Owner::Link,
            _ => outer,
        };
        let fits = |pattern: &str, name: &str| pattern == "*" || pattern == name;
        let entry = entries.iter().find(|((above, own), _)| fits(above, parent) && fits(own, name));
        let is_drawing = DRAWING_PREFIXES.iter().any(|it| tag.name().into_inner().starts_with(it));
        match entry.map(|&(_, known)| known) {
            Some(Known::Attributes(known)) => {
                for (key, value) in attributes(&tag) {
                    let is_namespace = key.starts_with("xml") || key.starts_with("xsi:");
                    if !is_namespace && !known.split_whitespace().any(|it| it == key) {
                        builder.report_unused(owner, &key, &value, offset);
                    }
                }
            }
            Some(Known::AnyAttribute) => {}
            whole => {
                if whole.is_none() && !is_drawing {
                    let value = |key| attributes(&tag).find(|it| it.0 == key && !it.1.is_empty());
                    let title = value("name").or_else(|| value("id"));
                    let title = title.as_ref().map_or(Builder::NESTED, |it| &it.1);
                    builder.report_unused(outer, name, title, offset);
                }
                if reader.read_to_end(tag.name()).is_err() {
                    return;
                }
                continue;
            }
        }
        open.push((name.to_owned(), owner));
    }
}

fn attributes(tag: &BytesStart<'_>) -> impl Iterator<Item = (String, String)> {
    tag.attributes().flatten().map(|it| (it.key.into_inner().to_owned(), it.value.into_owned()))
}
