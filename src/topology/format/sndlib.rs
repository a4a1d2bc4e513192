//! SNDlib networks, in the native format and in XML. Links are undirected; demands are ignored.

use roxmltree::Node;

use super::check_nesting;
use super::cursor::Cursor;
use super::xml::{Document, children, content, missing, required};
use crate::input::{InputError, Text};
use crate::topology::Edge;
use crate::topology::attributes::Attributes;
use crate::topology::builder::Builder;

/// A link's attributes in the order of the native format, each with its path in the XML one.
/// `capacity` is what is installed; the module is the first that could be added.
const LINK_ATTRIBUTES: [(&str, &[&str]); 6] = [
    ("capacity", &["preInstalledModule", "capacity"]),
    ("capacity_cost", &["preInstalledModule", "cost"]),
    ("routing_cost", &["routingCost"]),
    ("setup_cost", &["setupCost"]),
    ("module_capacity", &["additionalModules", "addModule", "capacity"]),
    ("module_cost", &["additionalModules", "addModule", "cost"]),
];
/// How many of those the native format writes before the list of modules.
const BEFORE_MODULES: usize = 4;

/// Whether text that starts like this, after its comments, is in the native format.
pub(super) fn recognises(start: &str) -> bool {
    let opens = |name| start.strip_prefix(name).is_some_and(|s| s.trim_start().starts_with('('));
    start.starts_with("?SNDlib") || opens("META") || opens("NODES")
}

/// Reads the native format: sections such as `NODES ( … )` and `LINKS ( … )`.
pub(super) fn read_native(text: &Text) -> Result<Builder, InputError> {
    let mut cursor = Cursor::new(text);
    sections(&mut cursor).map_err(|error| cursor.locate(error))
}

fn sections(cursor: &mut Cursor) -> Result<Builder, InputError> {
    if cursor.eat("?SNDlib")? {
        cursor.take_while(|c| c != '\n');
    }
    let (mut builder, mut has_links) = (Builder::default(), false);
    while !cursor.at_end()? {
        let section = word(cursor)?;
        has_links |= section == "LINKS";
        cursor.expect("(")?;
        while !cursor.eat(")")? {
            let start = cursor.clone();
            let entry = match section {
                "NODES" => node(cursor, &mut builder),
                "LINKS" => link(cursor, &mut builder),
                _ => skip(cursor, 1),
            };
            entry.map_err(|error| start.locate(error))?;
        }
    }
    if has_links { Ok(builder) } else { Err(cursor.expected("a `LINKS` section")) }
}

/// Reads `id ( longitude latitude )`, whose brackets are optional.
fn node(cursor: &mut Cursor, builder: &mut Builder) -> Result<(), InputError> {
    let id = word(cursor)?;
    let mut attributes = Attributes::default();
    if cursor.eat("(")? && !cursor.eat(")")? {
        attributes.set("longitude", word(cursor)?.trim_end_matches(','))?;
        attributes.set("latitude", word(cursor)?)?;
        cursor.expect(")")?;
    }
    builder.declare_with(id, &attributes)
}

/// Reads `id ( source target ) capacity cost cost cost ( capacity cost … )`.
fn link(cursor: &mut Cursor, builder: &mut Builder) -> Result<(), InputError> {
    word(cursor)?;
    cursor.expect("(")?;
    let (from, to) = (word(cursor)?, word(cursor)?);
    cursor.expect(")")?;
    let mut attributes = Attributes::default();
    let mut names = LINK_ATTRIBUTES.iter().map(|&(name, _)| name);
    for name in names.by_ref().take(BEFORE_MODULES) {
        attributes.set(name, number(cursor)?)?;
    }
    cursor.expect("(")?;
    while !cursor.eat(")")? {
        let value = number(cursor)?;
        names.next().map_or(Ok(()), |name| attributes.set(name, value))?;
    }
    builder.connect_ids(from, to, Edge::with(attributes))
}

/// Reads a word, or a bracket with all that it holds.
fn skip(cursor: &mut Cursor, depth: usize) -> Result<(), InputError> {
    if !cursor.eat("(")? {
        return word(cursor).map(drop);
    }
    let depth = check_nesting(depth + 1)?;
    while !cursor.eat(")")? {
        skip(cursor, depth)?;
    }
    Ok(())
}

fn word<'a>(cursor: &mut Cursor<'a>) -> Result<&'a str, InputError> {
    cursor.skip_blanks()?;
    match cursor.take_while(|c| !c.is_whitespace() && c != '(' && c != ')') {
        "" => Err(cursor.expected("a name or a number")),
        word => Ok(word),
    }
}

fn number<'a>(cursor: &mut Cursor<'a>) -> Result<&'a str, InputError> {
    let start = cursor.clone();
    Some(word(cursor)?)
        .filter(|n| n.parse::<f64>().is_ok())
        .ok_or_else(|| start.expected("a number"))
}

/// Reads the XML format.
pub(super) fn read_xml(document: &Document) -> Result<Builder, InputError> {
    let root = document.root();
    let structure = descend(root, &["networkStructure"]);
    let structure = structure.ok_or_else(|| missing(root, "networkStructure"))?;
    let entries = |list, entry| children(structure, list).flat_map(move |l| children(l, entry));
    let mut builder = Builder::default();
    document.each(entries("nodes", "node"), |node| {
        let kind = node.parent().and_then(|nodes| nodes.attribute("coordinatesType"));
        let (x, y) = match kind {
            Some("pixel") => ("graphics.x", "graphics.y"),
            _ => ("longitude", "latitude"),
        };
        let attributes = gather(node, &[(x, &["coordinates", "x"]), (y, &["coordinates", "y"])])?;
        builder.declare_with(required(node, "id")?, &attributes)
    })?;
    document.each(entries("links", "link"), |link| {
        let end = |name| descend(link, &[name]).map(content).ok_or_else(|| missing(link, name));
        let edge = Edge::with(gather(link, &LINK_ATTRIBUTES)?);
        builder.connect_ids(&end("source")?, &end("target")?, edge)
    })?;
    Ok(builder)
}

/// An attribute for each of the named `paths` that exists below `element`.
fn gather(element: Node, paths: &[(&str, &[&'static str])]) -> Result<Attributes, InputError> {
    let mut attributes = Attributes::default();
    for &(name, path) in paths {
        if let Some(found) = descend(element, path) {
            attributes.set(name, content(found))?;
        }
    }
    Ok(attributes)
}

fn descend<'d, 'a>(element: Node<'d, 'a>, path: &[&'static str]) -> Option<Node<'d, 'a>> {
    path.iter().try_fold(element, |parent, name| children(parent, name).next())
}
