//! Graphviz DOT. The DOT crates build a syntax tree by unbounded recursion and keep no spans.

mod attributes;
mod lexer;
mod parser;

use eonsim_input::{InputError, Source};

use super::Format;
use lexer::Lexer;

pub(super) const FORMAT: Format =
    Format { name: "Graphviz DOT", extensions: &["dot", "gv"], recognises, read: parser::read };

struct Header {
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
