//! Graphviz DOT.
//!
//! [`Lexer`] gives the tokens, `parser` reads the statements, and `attributes` interprets their
//! attribute lists. The published DOT crates are not used, because they recurse without a limit and
//! keep no positions for messages.

mod attributes;
mod lexer;
mod parser;

use eonsim_input::{InputError, Source};

use super::Format;
use lexer::Lexer;

pub(super) const FORMAT: Format =
    Format { name: "Graphviz DOT", extensions: &["dot", "gv"], recognises, read: parser::read };

/// The keywords that open a DOT file.
struct Header {
    /// Whether edges between the same nodes are merged into one.
    strict: bool,
    digraph: bool,
}

/// GML begins with `graph` too, but a `[` follows.
fn recognises(source: &Source) -> bool {
    Lexer::new(source).is_ok_and(|mut lexer| header(&mut lexer).is_ok() && lexer.at("{"))
}

fn header(lexer: &mut Lexer<'_>) -> Result<Header, InputError> {
    let strict = lexer.eat("strict")?;
    let digraph = lexer.eat("digraph")?;
    if !digraph && !lexer.eat("graph")? {
        return Err(lexer.unexpected("`graph` or `digraph`"));
    }
    lexer.optional_id()?;
    Ok(Header { strict, digraph })
}
