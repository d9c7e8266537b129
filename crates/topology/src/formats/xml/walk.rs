//! Streams XML, and builds only the small trees that a reader asks for. Entities that a document
//! defines are never expanded.

use std::borrow::Cow;

use eonsim_input::{InputError, Source};
use quick_xml::events::{BytesStart, Event, attributes::Attributes};
use quick_xml::{Reader, XmlVersion, escape::unescape};

use crate::builder::{MAX_DEPTH, TextSpan};
use crate::formats::attributes::{Attribute, MAX_PARTS};

/// The most attributes in one tag. Readers search an ancestor's attributes again for each of its
/// descendants.
const MAX_ATTRIBUTES: usize = 256;

/// An XML element with its attributes, text and children. Its name has no namespace prefix.
pub(super) struct Element<'a> {
    pub name: &'a str,
    pub text: String,
    pub children: Vec<Element<'a>>,
    /// The opening tag, and any text that follows it.
    pub span: TextSpan,
    attributes: Vec<(&'a str, Cow<'a, str>)>,
    source: &'a Source,
    is_wanted: bool,
}

impl<'a> Element<'a> {
    fn new(source: &'a Source, tag: &BytesStart<'_>, span: TextSpan) -> Result<Self, InputError> {
        // The same text as the tag's, but borrowed from the source.
        let content = &source.text()[span.start + 1..][..tag.len()];
        let name = &content[..tag.name().into_inner().len()];
        let malformed = |cause: String| source.error_at(span.clone(), cause);
        let mut attributes = Vec::new();
        for attribute in Attributes::new(content, name.len()) {
            let attribute = attribute.map_err(|error| malformed(invalid(error)))?;
            let value = attribute.normalized_value(XmlVersion::Implicit1_0);
            attributes
                .push((attribute.key.into_inner(), value.map_err(|e| malformed(invalid(e)))?));
            if attributes.len() > MAX_ATTRIBUTES {
                return Err(malformed(format!(
                    "this is over the limit of {MAX_ATTRIBUTES} attributes"
                )));
            }
        }
        let name = name.rsplit(':').next().unwrap_or(name);
        let (text, children) = Default::default();
        Ok(Self { name, text, children, span, attributes, source, is_wanted: false })
    }

    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(key, _)| *key == name).map(|(_, value)| &**value)
    }

    /// The tag's attributes, except those that the reader has dealt with.
    pub fn attributes_except(&self, known: &[&str]) -> Vec<Attribute<'_>> {
        let others = self.attributes.iter().filter(|(name, _)| !known.contains(name));
        others
            .map(|(name, value)| Attribute {
                name: (*name).into(),
                value: value.trim().into(),
                span: self.span.clone(),
            })
            .collect()
    }

    pub fn required_attribute(&self, name: &str) -> Result<&str, InputError> {
        self.attribute(name).ok_or_else(|| self.lacks(name))
    }

    pub fn child(&self, name: &str) -> Option<&Self> {
        self.children.iter().find(|child| child.name == name)
    }

    pub fn required_child(&self, name: &str) -> Result<&Self, InputError> {
        self.child(name).ok_or_else(|| self.lacks(name))
    }

    pub fn descendant(&self, name: &str) -> Option<&Self> {
        self.child(name).or_else(|| self.children.iter().find_map(|child| child.descendant(name)))
    }

    pub fn error(&self, cause: impl Into<String>) -> InputError {
        self.source.error_at(self.span.clone(), cause)
    }

    fn lacks(&self, name: &str) -> InputError {
        self.error(format!("this `{}` has no `{name}`", self.name))
    }
}

fn invalid(error: impl std::fmt::Display) -> String {
    format!("this is not valid XML: {error}")
}

/// The names of the elements, in order, as far as the text is well-formed.
pub(super) fn names(source: &Source) -> impl Iterator<Item = String> {
    let mut reader = Reader::from_str(source.text());
    std::iter::from_fn(move || {
        loop {
            match reader.read_event().ok()? {
                Event::Start(tag) | Event::Empty(tag) => {
                    return Some(tag.local_name().into_inner().into());
                }
                Event::Eof => return None,
                _ => {}
            }
        }
    })
}

/// Calls `visit` as each element named in `wanted` closes, with its ancestors, outermost first.
/// `graph/data` names only a `data` whose parent is a `graph`.
pub(super) fn walk<'a>(
    source: &'a Source,
    wanted: &[&str],
    mut visit: impl FnMut(&[Element<'a>], Element<'a>) -> Result<(), InputError>,
) -> Result<(), InputError> {
    let mut reader = Reader::from_str(source.text());
    reader.config_mut().expand_empty_elements = true;
    let mut open: Vec<Element<'a>> = Vec::new();
    // For each wanted element that is open, how many others it holds.
    let mut sizes: Vec<usize> = Vec::new();
    let mut rooted = false;
    loop {
        let start = reader.buffer_position() as usize;
        let event = reader.read_event();
        let span = start..reader.buffer_position() as usize;
        let error = |cause| source.error_at(span.clone(), cause);
        let text = match event.map_err(|cause| error(invalid(cause)))? {
            Event::Start(_) if open.len() == MAX_DEPTH => {
                return Err(error(format!("nesting is over the limit of {MAX_DEPTH} levels")));
            }
            Event::Start(_) if open.is_empty() && rooted => {
                return Err(error(invalid("this follows the end of the outermost element")));
            }
            Event::Start(tag) => {
                rooted = true;
                let mut element = Element::new(source, &tag, span)?;
                let path = open.last().map(|parent| (parent.name, element.name));
                element.is_wanted = wanted.iter().any(|&it| {
                    it == element.name || (path.is_some() && it.split_once('/') == path)
                });
                sizes.extend(element.is_wanted.then_some(0));
                open.push(element);
                continue;
            }
            Event::End(_) => {
                let Some(element) = open.pop() else { continue };
                if element.is_wanted {
                    sizes.pop();
                    visit(&open, element)?;
                } else if let Some((size, parent)) = sizes.last_mut().zip(open.last_mut()) {
                    *size += 1;
                    if *size > MAX_PARTS {
                        let cause =
                            format!("a node or link is over the limit of {MAX_PARTS} parts");
                        return Err(element.error(cause));
                    }
                    parent.children.push(element);
                }
                continue;
            }
            Event::Text(text) => text.into_inner(),
            Event::CData(text) => text.into_inner(),
            Event::GeneralRef(_) => {
                unescape(&source.text()[span.clone()]).map_err(|cause| error(invalid(cause)))?
            }
            Event::Eof => {
                let unclosed = |it: &Element<'_>| it.error("the file ends before this is closed");
                return open.last().map(unclosed).map_or(Ok(()), Err);
            }
            _ => continue,
        };
        let is_leaf = |element: &&mut Element<'_>| !sizes.is_empty() && element.children.is_empty();
        if let Some(element) = open.last_mut().filter(is_leaf) {
            element.text += if element.text.is_empty() { text.trim_start() } else { &text };
            element.span.end = span.end;
        }
    }
}
