//! Edge lists: a line for each edge, with its two nodes and perhaps some numbers.
//!
//! Nothing in such a file says what it is. So whatever is assumed about it becomes a note, and a
//! file that has two good readings, or is not a regular table, is refused.

mod fields;
mod table;

use std::collections::HashSet;

use petgraph::visit::EdgeRef;

use crate::input::{InputError, Text, within_limit};
use crate::topology::builder::Builder;
use crate::topology::{Direction, Edge, MAX_EDGES, MAX_NODES};
use fields::{Line, Separator};
use table::{Row, Table, is_text};

/// The most lines before the first edge: two counts and a header.
const MAX_PREAMBLE: usize = 3;

/// Reads an edge list.
pub(super) fn read(text: &Text) -> Result<Builder, InputError> {
    let lines: Vec<Line> = fields::lines(text).take(MAX_EDGES + MAX_PREAMBLE + 1).collect();
    Builder::check_edges(lines.len().saturating_sub(MAX_PREAMBLE))?;
    let lone_number = |line: &Line| line.columns.trim().trim_end_matches([',', ';']).parse().ok();
    let mut counts: Vec<usize> = lines.iter().take(2).map_while(lone_number).collect();
    let mut table = Table::read(text, &lines[counts.len()..])?;
    refuse_matrix(&table)?;

    let mut builder = Builder::default();
    if let Some(header) = &table.header {
        builder.note(format!("line {} is read as a header", header.line.number));
    } else if let Some(both) = take_counts(&mut table, &mut builder) {
        counts = both.into();
    } else if first_edge_stands_apart(&table) {
        let line = table.rows[0].line.number;
        builder.note(format!("line {line} is read as an edge; if it is a header, start it with #"));
    }
    let names = column_names(&table);
    for row in &table.rows {
        let added = connect(&mut builder, &table, &names, row);
        added.map_err(|error| text.at_line(row.line.number, error))?;
    }
    assume_direction(&mut builder);
    honour_counts(&mut builder, &counts).map_err(|error| text.at_line(lines[0].number, error))?;
    Ok(builder)
}

fn connect(
    builder: &mut Builder,
    table: &Table,
    names: &[(usize, String)],
    row: &Row,
) -> Result<(), InputError> {
    let mut attributes = row.line.attributes()?;
    for (column, name) in names {
        match row.fields.get(*column).filter(|value| !value.is_empty()) {
            // A spreadsheet parts columns with semicolons where the comma is the decimal mark.
            Some(value) if table.separator == Separator::Semicolon && !is_text(value) => {
                attributes.set(name.as_str(), value.replace(',', "."))?;
            }
            Some(value) => attributes.set(name.as_str(), &**value)?,
            None => {}
        }
    }
    let [from, to] = table.ends_of(row);
    let (from, to) = (builder.mention(from)?, builder.mention(to)?);
    builder.connect(from, to, Edge::with(attributes))
}

/// The columns besides the ends, named by the header or else `weight`, `column4`, `column5`, ….
fn column_names(table: &Table) -> Vec<(usize, String)> {
    let width = table.rows.last().map_or(0, |row| row.fields.len());
    let name = |column: usize| match table.header.as_ref().map(|header| &header.fields[column]) {
        Some(title) if !title.is_empty() => title.to_string(),
        None if column == 2 => "weight".to_owned(),
        _ => format!("column{}", column + 1),
    };
    let others = (0..width).filter(|column| !table.ends.contains(column));
    others.map(|column| (column, name(column))).collect()
}

/// Refuses a square of numbers with zeros on its diagonal, whose rows would pass for edges.
fn refuse_matrix(table: &Table) -> Result<(), InputError> {
    let size = table.rows.len();
    let is_matrix_row = |(index, row): (usize, &Row)| {
        row.fields.len() == size
            && row.fields[index].parse() == Ok(0.0)
            && !row.fields.iter().any(|field| is_text(field))
    };
    if size > 2 && table.rows.iter().enumerate().all(is_matrix_row) {
        let error = InputError::new("this looks like an adjacency matrix, not an edge list");
        return Err(error.hint("write a line for each edge, with its two nodes"));
    }
    Ok(())
}

/// Removes the first row if it holds the numbers of nodes and edges, and returns them.
fn take_counts(table: &mut Table, builder: &mut Builder) -> Option<[usize; 2]> {
    let (nodes, edges) = table.counts()?;
    let (first, rest) = table.rows.split_first()?;
    let named: HashSet<&str> = rest.iter().flat_map(|row| table.ends_of(row)).collect();
    let could_be_edge = first.fields.len() == rest[0].fields.len();
    let line = first.line.number;
    if could_be_edge && nodes != named.len() {
        if nodes > named.len() {
            builder
                .note(format!("line {line} is read as an edge, not as counts of nodes and edges"));
        }
        return None;
    }
    builder.note(format!("line {line} is read as the counts of nodes and edges, not as an edge"));
    table.rows.remove(0);
    Some([nodes, edges])
}

/// Whether the first row's nodes are words that no other row names, as in an unusual header.
fn first_edge_stands_apart(table: &Table) -> bool {
    let [first, rest @ ..] = &table.rows[..] else { return false };
    let ends = table.ends_of(first);
    !rest.is_empty()
        && ends.iter().all(|end| is_text(end))
        && !rest.iter().flat_map(|row| table.ends_of(row)).any(|name| ends.contains(&name))
}

fn assume_direction(builder: &mut Builder) {
    let edges = builder.graph().edge_references();
    let arcs: HashSet<_> = edges.map(|edge| (edge.source(), edge.target())).collect();
    if arcs.iter().all(|&(from, to)| arcs.contains(&(to, from))) {
        builder.assume_direction(Direction::Directed, "every line has its reverse");
    } else {
        builder.assume_direction(Direction::Undirected, "not every line has its reverse");
    }
}

/// Checks the file's own counts, which reveal one that is cut short, and adds the isolated nodes
/// that they imply. A lone count may be of edges or of nodes.
fn honour_counts(builder: &mut Builder, counts: &[usize]) -> Result<(), InputError> {
    let (named, listed) = (builder.graph().node_count(), builder.graph().edge_count());
    let mismatch = |what, count, found| {
        Err(InputError::new(format!("the file announces {count} {what}, but has {found}")))
    };
    let nodes = match *counts {
        [_, edges] if edges != listed && edges.checked_mul(2) != Some(listed) => {
            return mismatch("edges", edges, listed);
        }
        [edges] if edges == listed => return Ok(()),
        [nodes, ..] => within_limit("the number of nodes", nodes, MAX_NODES)?,
        [] => return Ok(()),
    };
    if nodes == named {
        return Ok(());
    }
    let first = usize::from(builder.declared("0").is_err());
    for number in first..first + nodes {
        builder.mention(&number.to_string())?;
    }
    if builder.graph().node_count() != nodes {
        return mismatch("nodes", nodes, named);
    }
    builder.note(format!("{} of the {nodes} nodes announced have no edge", nodes - named));
    Ok(())
}
