//! XML within limits, for GraphML and SNDlib. It has no entities of its own, so nothing in it can
//! expand or refer to another file.

use roxmltree::{Node, ParsingOptions};

use super::check_nesting;
use super::cursor::Cursor;
use crate::input::{InputError, Text, within_limit};
use crate::topology::attributes::MAX_ATTRIBUTES;

/// The most elements, comments and runs of text.
const MAX_PARTS: u32 = 4_000_000;
/// The most namespace declarations in force at one element.
const MAX_NAMESPACES: usize = 32;

/// A parsed XML file.
pub(super) struct Document<'a> {
    text: &'a Text,
    tree: roxmltree::Document<'a>,
}

impl<'a> Document<'a> {
    /// Parses `text`, which may have blank lines before its declaration.
    pub fn parse(text: &'a Text) -> Result<Self, InputError> {
        let mut cursor = Cursor::new(text);
        check_limits(&mut cursor).map_err(|error| cursor.locate(error))?;
        let options =
            ParsingOptions { allow_dtd: true, nodes_limit: MAX_PARTS, ..Default::default() };
        let body = text.content().trim_start();
        let tree = roxmltree::Document::parse_with_options(body, options).map_err(|error| {
            use roxmltree::Error::{NodesLimitReached, UnclosedRootNode, UnexpectedEndOfStream};
            let blank_lines = text.content()[..indent(text)].matches('\n').count();
            match error {
                NodesLimitReached => {
                    InputError::new(format!("the XML is over the limit of {MAX_PARTS} parts"))
                }
                UnclosedRootNode | UnexpectedEndOfStream => {
                    InputError::new("invalid XML: the file ends too early")
                }
                _ => text.at_line(
                    blank_lines + error.pos().row as usize,
                    InputError::new(format!("invalid XML: {error}")),
                ),
            }
        })?;
        Ok(Self { text, tree })
    }

    /// The outermost element.
    pub fn root(&self) -> Node<'_, 'a> {
        self.tree.root_element()
    }

    /// Runs `read` on each element, and places an error on the element at fault.
    pub fn each<'d>(
        &'d self,
        elements: impl IntoIterator<Item = Node<'d, 'a>>,
        mut read: impl FnMut(Node<'d, 'a>) -> Result<(), InputError>,
    ) -> Result<(), InputError> {
        elements.into_iter().try_for_each(|one| read(one).map_err(|error| self.locate(one, error)))
    }

    /// Places `error` on the line where `element` starts.
    pub fn locate(&self, element: Node, error: InputError) -> InputError {
        self.text.at_offset(indent(self.text) + element.range().start, error)
    }
}

fn indent(text: &Text) -> usize {
    text.content().len() - text.content().trim_start().len()
}

/// Walks the tags and refuses whatever would make the parser slow or large. Faults of syntax are
/// left to the parser.
fn check_limits(cursor: &mut Cursor) -> Result<(), InputError> {
    // For each open element, the namespace declarations in force.
    let mut open: Vec<usize> = Vec::new();
    while let Some(distance) = cursor.rest().find('<') {
        cursor.advance(distance);
        let rest = cursor.rest();
        let opaque = [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>")];
        if let Some((start, end)) = opaque.iter().find(|(start, _)| rest.starts_with(start)) {
            cursor.advance(start.len());
            cursor.advance(cursor.rest().find(end).unwrap_or(cursor.rest().len()));
            continue;
        }
        let (mut quote, mut values) = (None, 0);
        let tag = cursor.take_while(|c| {
            match quote {
                Some(opening) if c == opening => (quote, values) = (None, values + 1),
                None if c == '"' || c == '\'' => quote = Some(c),
                _ => {}
            }
            quote.is_some() || c != '>'
        });
        if tag.starts_with("<!") {
            if tag.contains('[') {
                let cause = "the DOCTYPE has declarations, and the limit on XML entities is 0";
                return Err(InputError::new(cause).hint("write the values out and delete it"));
            }
        } else if tag.starts_with("</") {
            open.pop();
        } else {
            check_nesting(open.len() + 1)?;
            within_limit("the number of attributes of an element", values, MAX_ATTRIBUTES)?;
            let namespaces = open.last().unwrap_or(&0) + tag.matches("xmlns").count();
            within_limit("the number of namespaces", namespaces, MAX_NAMESPACES)?;
            if !tag.ends_with('/') {
                open.push(namespaces);
            }
        }
    }
    Ok(())
}

/// The children of `parent` that have this name, in any namespace.
pub(super) fn children<'d, 'a>(
    parent: Node<'d, 'a>,
    name: &'static str,
) -> impl Iterator<Item = Node<'d, 'a>> {
    parent.children().filter(move |child| child.tag_name().name() == name)
}

/// The text directly inside `element`, without comments or surrounding space.
pub(super) fn content(element: Node) -> String {
    let runs = element.children().filter(Node::is_text).filter_map(|run| run.text());
    runs.collect::<String>().trim().to_owned()
}

/// An attribute that `element` must have.
pub(super) fn required<'d>(element: Node<'d, '_>, name: &str) -> Result<&'d str, InputError> {
    element.attribute(name).ok_or_else(|| missing(element, name))
}

/// The error for an attribute or a child that `element` lacks.
pub(super) fn missing(element: Node, name: &str) -> InputError {
    InputError::new(format!("this <{}> has no `{name}`", element.tag_name().name()))
}
