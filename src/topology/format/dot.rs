//! Graphviz DOT.

mod words;

use std::borrow::Cow;
use std::collections::hash_map::Entry;
use std::collections::{BTreeSet, HashMap, HashSet};

use super::cursor::Cursor;
use super::{check_nesting, second_graph};
use crate::input::{InputError, Text, within_limit};
use crate::topology::attributes::Attributes;
use crate::topology::builder::Builder;
use crate::topology::{Direction, Edge, NodeId};
use words::{identifier, keyword};

/// The most `edge [ … ]` statements, each of which may copy all the defaults.
const MAX_DEFAULTS: usize = 100_000;

/// Whether `text` opens as a DOT graph does.
pub(super) fn recognises(text: &Text) -> bool {
    Parser::open(Cursor::new(text)).is_ok()
}

/// Reads DOT.
pub(super) fn read(text: &Text) -> Result<Builder, InputError> {
    let mut parser = Parser::open(Cursor::new(text))?;
    parser.body().map_err(|error| parser.cursor.locate(error))?;
    Ok(parser.builder)
}

struct Parser<'a> {
    cursor: Cursor<'a>,
    builder: Builder,
    directed: bool,
    /// In a strict graph, the number of the one edge that each pair of nodes may have.
    strict: Option<HashMap<(NodeId, NodeId), usize>>,
    /// The edges written so far, counting those that a strict graph merges.
    written: usize,
    /// The `edge [ … ]` statements so far.
    defaults: usize,
    subgraphs: HashSet<Cow<'a, str>>,
}

/// What stands on one side of `->`: nodes, or a subgraph.
struct Operand {
    nodes: BTreeSet<NodeId>,
    kind: Kind,
}

#[derive(PartialEq)]
enum Kind {
    Nodes,
    Subgraph,
    /// A subgraph that continues an earlier one of the same name.
    Continuation,
}

impl<'a> Parser<'a> {
    /// Reads `strict digraph name {`.
    fn open(mut cursor: Cursor<'a>) -> Result<Self, InputError> {
        let strict = keyword(&mut cursor, "strict")?.then(HashMap::new);
        let directed = keyword(&mut cursor, "digraph")?;
        if !directed && !keyword(&mut cursor, "graph")? {
            return Err(cursor.expected("`graph` or `digraph`"));
        }
        if !cursor.eat("{")? {
            identifier(&mut cursor).map_err(|error| cursor.locate(error))?;
            cursor.expect("{")?;
        }
        let mut builder = Builder::default();
        builder.set_direction(Direction::from_flag(directed));
        Ok(Self {
            cursor,
            builder,
            directed,
            strict,
            written: 0,
            defaults: 0,
            subgraphs: HashSet::new(),
        })
    }

    fn body(&mut self) -> Result<(), InputError> {
        self.block(&Attributes::default(), 1)?;
        self.cursor.eat(";")?;
        if self.cursor.at_end()? {
            Ok(())
        } else if Self::open(self.cursor.clone()).is_ok() {
            Err(second_graph())
        } else {
            Err(self.cursor.expected("nothing after the graph's `}`"))
        }
    }

    /// Reads statements and the `}` after them, and returns the nodes that they mention.
    fn block(&mut self, outer: &Attributes, depth: usize) -> Result<BTreeSet<NodeId>, InputError> {
        let mut edge_defaults = Cow::Borrowed(outer);
        let mut members = BTreeSet::new();
        while !self.cursor.eat("}")? {
            if self.cursor.at_end()? {
                return Err(self.cursor.expected("`}`"));
            } else if keyword(&mut self.cursor, "edge")? {
                self.defaults += 1;
                within_limit("the number of `edge` statements", self.defaults, MAX_DEFAULTS)?;
                edge_defaults.to_mut().overlay(&self.attributes()?)?;
            } else if keyword(&mut self.cursor, "node")? || keyword(&mut self.cursor, "graph")? {
                self.attributes()?;
            } else if !self.cursor.eat(";")? && !self.assignment()? {
                self.chain(&edge_defaults, depth, &mut members)?;
            }
        }
        Ok(members)
    }

    /// Reads `name = value`, if that comes next.
    fn assignment(&mut self) -> Result<bool, InputError> {
        if self.at_subgraph()? {
            return Ok(false);
        }
        let mut ahead = self.cursor.clone();
        identifier(&mut ahead)?;
        if !ahead.eat("=")? {
            return Ok(false);
        }
        self.cursor = ahead;
        identifier(&mut self.cursor).map(|_| true)
    }

    fn at_subgraph(&self) -> Result<bool, InputError> {
        let mut ahead = self.cursor.clone();
        Ok(ahead.eat("{")? || keyword(&mut ahead, "subgraph")?)
    }

    /// Reads `a -> {b c} -> d [attributes]`, or an operand on its own.
    fn chain(
        &mut self,
        defaults: &Attributes,
        depth: usize,
        members: &mut BTreeSet<NodeId>,
    ) -> Result<(), InputError> {
        let start = self.cursor.clone();
        let mut operands = vec![self.operand(defaults, depth)?];
        while self.edge_operator()? {
            let next = self.operand(defaults, depth)?;
            let tails = operands.last().map_or(0, |last| last.nodes.len());
            let pairs = tails.saturating_mul(next.nodes.len());
            // An empty operand makes no edge, but it takes memory as one does.
            self.written = self.written.saturating_add(pairs.max(1));
            Builder::check_edges(self.written)?;
            operands.push(next);
        }
        let attributes = self.attributes()?;
        members.extend(operands.iter().flat_map(|operand| &operand.nodes));
        match &operands[..] {
            [Operand { nodes, kind: Kind::Nodes }] => {
                nodes.iter().for_each(|&node| self.builder.describe(node, &attributes));
                Ok(())
            }
            [_] => Ok(()),
            _ => self.join(&operands, defaults, &attributes).map_err(|error| start.locate(error)),
        }
    }

    fn edge_operator(&mut self) -> Result<bool, InputError> {
        let (graph, right, wrong) =
            if self.directed { ("digraph", "->", "--") } else { ("graph", "--", "->") };
        if self.cursor.eat(wrong)? {
            return Err(InputError::new(format!("a `{graph}` has `{right}` edges, not `{wrong}`")));
        }
        self.cursor.eat(right)
    }

    fn operand(&mut self, defaults: &Attributes, depth: usize) -> Result<Operand, InputError> {
        if !self.at_subgraph()? {
            return Ok(Operand { nodes: self.nodes()?, kind: Kind::Nodes });
        }
        keyword(&mut self.cursor, "subgraph")?;
        let mut kind = Kind::Subgraph;
        if !self.cursor.eat("{")? {
            if !self.subgraphs.insert(identifier(&mut self.cursor)?) {
                kind = Kind::Continuation;
            }
            self.cursor.expect("{")?;
        }
        Ok(Operand { nodes: self.block(defaults, check_nesting(depth + 1)?)?, kind })
    }

    /// Reads `a, b:port, c:port:ne`. A port is a place on its node, not another node.
    fn nodes(&mut self) -> Result<BTreeSet<NodeId>, InputError> {
        let mut nodes = BTreeSet::new();
        loop {
            nodes.insert(self.builder.mention(&identifier(&mut self.cursor)?)?);
            while self.cursor.eat(":")? {
                identifier(&mut self.cursor)?;
            }
            if !self.cursor.eat(",")? {
                return Ok(nodes);
            }
        }
    }

    /// Reads any number of lists such as `[a = 1, b = 2]`.
    fn attributes(&mut self) -> Result<Attributes, InputError> {
        let mut attributes = Attributes::default();
        while self.cursor.eat("[")? {
            while !self.cursor.eat("]")? {
                if self.cursor.eat(",")? || self.cursor.eat(";")? {
                    continue;
                }
                let name = identifier(&mut self.cursor)?;
                let value = match self.cursor.eat("=")? {
                    true => identifier(&mut self.cursor)?,
                    false => "true".into(),
                };
                // `\N` stands for the node's own name.
                if value != r"\N" {
                    attributes.set(name, value)?;
                }
            }
        }
        Ok(attributes)
    }

    /// Adds an edge from each node of an operand to each node of the next.
    fn join(
        &mut self,
        operands: &[Operand],
        defaults: &Attributes,
        own: &Attributes,
    ) -> Result<(), InputError> {
        if operands.iter().any(|operand| operand.kind == Kind::Continuation) {
            let error = InputError::new("an edge ends in a subgraph that is written in two places");
            return Err(error.hint("list its nodes here, as in `a -> {b c}`"));
        }
        let mut all = defaults.clone();
        all.overlay(own)?;
        for (tails, heads) in operands.iter().zip(&operands[1..]) {
            for &from in &tails.nodes {
                for &to in &heads.nodes {
                    match self.merged_with(from, to) {
                        Some(earlier) => self.builder.amend(earlier, own)?,
                        None => self.builder.connect(from, to, Edge::with(all.clone()))?,
                    }
                }
            }
        }
        Ok(())
    }

    /// The earlier edge that a strict graph merges this one into. If there is none, the caller must
    /// add the edge.
    fn merged_with(&mut self, from: NodeId, to: NodeId) -> Option<usize> {
        let ends = if self.directed { (from, to) } else { (from.min(to), from.max(to)) };
        match self.strict.as_mut()?.entry(ends) {
            Entry::Occupied(earlier) => Some(*earlier.get()),
            Entry::Vacant(slot) => {
                slot.insert(self.builder.graph().edge_count());
                None
            }
        }
    }
}
