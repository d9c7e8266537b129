//! Parses the statements of the DOT language.
//!
//! [`Parser`] descends into subgraphs, each with a [`Scope`] of default attributes. `edges` adds
//! the edges between the [`Operand`]s of `--` or `->`.

mod edges;

use std::borrow::Cow;
use std::collections::{BTreeSet, HashMap};
use std::ops::Range;
use std::rc::Rc;

use eonsim_input::InputError;

use super::attributes::{EdgeAttributes, NodeAttributes, lists};
use super::lexer::{Lexer, Token};
use super::{Header, header};
use crate::builder::{Builder, MAX_DEPTH, Owner, TextSpan};
use crate::formats::attributes::{Attribute, find};

/// The attributes that `node [...]` and `edge [...]` have set for later nodes and edges.
#[derive(Clone, Default)]
struct Defaults {
    node: NodeAttributes,
    edge: EdgeAttributes,
}

/// The nodes of a named subgraph.
#[derive(Default)]
struct SubgraphNodes {
    members: BTreeSet<usize>,
    /// Ranges of `Parser::mentions`, which join `members` only if an edge needs them.
    pending: Vec<Range<usize>>,
}

/// A named subgraph keeps its nodes and defaults when it is opened again.
#[derive(Default)]
struct Subgraph {
    nodes: SubgraphNodes,
    defaults: Defaults,
}

/// One side of an edge operator. Ranges index `Parser::mentions`.
enum Operand {
    /// Nodes separated by commas.
    Nodes(Range<usize>),
    /// A subgraph with no name.
    Anonymous(Range<usize>),
    /// A named subgraph, by the id of its scope.
    Named(usize),
}

/// The graph or subgraph whose statements are being read.
struct Scope {
    id: usize,
    depth: usize,
    defaults: Defaults,
}

/// What two mentions of the same edge have in common.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct EdgeIdentity {
    /// In ascending order, unless the graph is directed.
    nodes: (usize, usize),
    /// The result of [`Parser::key_number`].
    key_number: usize,
}

/// An edge that has been added to the builder.
#[derive(Clone, Copy)]
struct KnownEdge {
    edge: usize,
    /// The nodes in the order of the edge's first mention.
    ends: (usize, usize),
}

/// The state of reading one DOT file.
struct Parser<'a, 'b> {
    lexer: Lexer<'a>,
    builder: &'b mut Builder<'a>,
    header: Header,
    node_attributes: Vec<NodeAttributes>,
    /// Every mention of a node, in order, so that a subgraph's nodes are a range of it.
    mentions: Vec<usize>,
    scopes_opened: usize,
    /// The scope id of each named subgraph, by its parent's id and its name.
    scope_ids: HashMap<(usize, Cow<'a, str>), usize>,
    named: HashMap<usize, Subgraph>,
    /// A number for each value of the edge attribute `key`.
    keys: HashMap<Rc<str>, usize>,
    /// The edges that a later statement can mention again.
    known_edges: HashMap<EdgeIdentity, KnownEdge>,
}

pub(super) fn read(builder: &mut Builder<'_>) -> Result<(), InputError> {
    let mut lexer = Lexer::new(builder.source)?;
    let header = header(&mut lexer)?;
    let mut parser = Parser {
        lexer,
        builder,
        header,
        node_attributes: Vec::new(),
        mentions: Vec::new(),
        scopes_opened: 0,
        scope_ids: HashMap::new(),
        named: HashMap::new(),
        keys: HashMap::new(),
        known_edges: HashMap::new(),
    };
    parser.body(&mut Scope { id: 0, depth: 0, defaults: Defaults::default() })?;
    parser.lexer.eat(";")?;
    if parser.lexer.token != Token::End {
        return Err(parser
            .lexer
            .error("text follows the graph")
            .with_help("a file holds one network"));
    }
    parser
        .node_attributes
        .into_iter()
        .enumerate()
        .try_for_each(|(node, stated)| stated.apply(builder, node))
}

impl<'a> Parser<'a, '_> {
    fn body(&mut self, scope: &mut Scope) -> Result<(), InputError> {
        if scope.depth > MAX_DEPTH {
            return Err(self
                .lexer
                .error(format!("nesting is over the limit of {MAX_DEPTH} levels")));
        }
        self.lexer.expect("{")?;
        while !self.lexer.eat("}")? {
            if !self.lexer.eat(";")? {
                self.statement(scope)?;
            }
        }
        Ok(())
    }

    fn statement(&mut self, scope: &mut Scope) -> Result<(), InputError> {
        if let Token::Symbol(kind @ ("graph" | "node" | "edge")) = self.lexer.token {
            self.lexer.advance()?;
            if !self.lexer.at("[") {
                return Err(self
                    .lexer
                    .unexpected("`[`")
                    .with_help(format!("`{kind}` is a keyword: as a name, quote it")));
            }
            let attributes = lists(&mut self.lexer)?;
            return self.set_defaults(scope, kind, &attributes);
        }
        let span = self.lexer.span.clone();
        let first = self.lexer.optional_id()?;
        if let Some((name, _)) = &first
            && self.lexer.eat("=")?
        {
            let (value, span) = self.lexer.id("a value")?;
            return self.set_defaults(
                scope,
                "graph",
                &[Attribute { name: name.clone(), value, span }],
            );
        }

        let mut operands = vec![self.operand(scope, first, "a statement or `}`")?];
        let (operator, wrong, kind) =
            if self.header.digraph { ("->", "--", "digraph") } else { ("--", "->", "graph") };
        while self.lexer.eat(operator)? {
            let id = self.lexer.optional_id()?;
            operands.push(self.operand(scope, id, "a node or a subgraph")?);
        }
        if self.lexer.at(wrong) {
            return Err(self
                .lexer
                .error(format!("the edges of a `{kind}` are written `{operator}`")));
        }
        let attributes = lists(&mut self.lexer)?;
        match &operands[..] {
            [Operand::Nodes(range)] => {
                let stated = match range.len() {
                    1 => NodeAttributes::new(&attributes, self.builder),
                    _ => NodeAttributes::shared(&attributes, self.builder)?,
                };
                self.mentions[range.clone()]
                    .iter()
                    .for_each(|&node| self.node_attributes[node].update(&stated));
                Ok(())
            }
            [_] => {
                self.report_unused(&attributes);
                Ok(())
            }
            _ => {
                let stated = EdgeAttributes::new(&attributes, self.builder, self.header.digraph)?;
                let key_number = self.key_number(&stated);
                operands.windows(2).try_for_each(|pair| {
                    self.connect(pair, &scope.defaults.edge, &stated, key_number, &span)
                })
            }
        }
    }

    fn set_defaults(
        &mut self,
        scope: &mut Scope,
        kind: &str,
        attributes: &[Attribute<'a>],
    ) -> Result<(), InputError> {
        let mut stated = Defaults::default();
        match kind {
            "node" => stated.node = NodeAttributes::shared(attributes, self.builder)?,
            "edge" => {
                stated.edge = EdgeAttributes::new(attributes, self.builder, self.header.digraph)?
            }
            _ if scope.depth == 0 => {
                for it in attributes {
                    self.builder.network_attribute(&it.name, &it.value, it.span.clone())?;
                }
                if let Some(credit) = find(attributes, &["credit"]) {
                    self.builder.credit = Some(credit.value.to_string());
                }
            }
            _ => self.report_unused(attributes),
        }
        let remembered = self.named.get_mut(&scope.id).map(|subgraph| &mut subgraph.defaults);
        for defaults in remembered.into_iter().chain([&mut scope.defaults]) {
            defaults.update(&stated);
        }
        Ok(())
    }

    /// Reports a subgraph's own attributes as unused, because its nodes and edges do not inherit
    /// them.
    fn report_unused(&mut self, attributes: &[Attribute<'a>]) {
        for it in attributes {
            self.builder.report_unused(Owner::Network, &it.name, &it.value, it.span.start);
        }
    }

    /// A subgraph, or nodes separated by commas, of which `first` has been read.
    fn operand(
        &mut self,
        scope: &Scope,
        first: Option<(Cow<'a, str>, TextSpan)>,
        wanted: &str,
    ) -> Result<Operand, InputError> {
        let Some((mut name, mut span)) = first else {
            let opens = self.lexer.at("subgraph") || self.lexer.at("{");
            return if opens { self.subgraph(scope) } else { Err(self.lexer.unexpected(wanted)) };
        };
        let start = self.mentions.len();
        loop {
            let (node, new) = self.builder.node(&name, span)?;
            if new {
                self.node_attributes.push(scope.defaults.node.clone());
            }
            self.mentions.push(node);
            while self.lexer.eat(":")? {
                self.lexer.id("a port")?;
            }
            if !self.lexer.eat(",")? {
                return Ok(Operand::Nodes(start..self.mentions.len()));
            }
            (name, span) = self.lexer.id("a node")?;
        }
    }

    fn subgraph(&mut self, parent: &Scope) -> Result<Operand, InputError> {
        let name = if self.lexer.eat("subgraph")? { self.lexer.optional_id()? } else { None };
        self.scopes_opened += 1;
        let mut scope = Scope {
            id: self.scopes_opened,
            depth: parent.depth + 1,
            defaults: parent.defaults.clone(),
        };
        if let Some((name, _)) = name {
            scope.id = *self.scope_ids.entry((parent.id, name)).or_insert(scope.id);
            scope.defaults.update(&self.named.entry(scope.id).or_default().defaults);
        }
        let start = self.mentions.len();
        self.body(&mut scope)?;
        let range = start..self.mentions.len();
        let Some(subgraph) = self.named.get_mut(&scope.id) else {
            return Ok(Operand::Anonymous(range));
        };
        subgraph.nodes.pending.extend((!range.is_empty()).then_some(range));
        Ok(Operand::Named(scope.id))
    }
}

impl Defaults {
    fn update(&mut self, later: &Self) {
        self.node.update(&later.node);
        self.edge.update(&later.edge);
    }
}
