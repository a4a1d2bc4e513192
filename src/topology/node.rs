//! A node, and the ways in which files give its label and its place.

use std::sync::Arc;

use super::attributes::{Attributes, finite};

/// A node as its file describes it.
#[derive(Debug, Clone)]
pub(super) struct Node {
    /// The name that is this node's alone.
    pub id: Arc<str>,
    /// A name for people, which other nodes may share.
    pub label: Option<Arc<str>>,
    /// Where to draw the node.
    pub position: Option<Position>,
}

/// A place in finite coordinates.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Position {
    /// On the Earth, in degrees.
    Globe { longitude: f64, latitude: f64 },
    /// On a plane whose y axis points up.
    Plane { x: f64, y: f64 },
}

impl Node {
    /// A node of which only the id is known.
    pub fn new(id: &str) -> Self {
        Self { id: id.into(), label: None, position: None }
    }

    /// Takes the label and the position from `attributes`, where they give them.
    pub fn describe(&mut self, attributes: &Attributes) {
        let mut labels =
            ["label", "name"].iter().filter_map(|key| attributes.get_ignoring_case(key));
        let label = labels.find(|label| !label.is_empty());
        self.label = label.cloned().or(self.label.take());
        self.position = Position::among(attributes).or(self.position);
    }
}

impl Position {
    /// A place on the Earth. Some files call pixels longitude and latitude, so values that are out
    /// of range make a place on a plane.
    pub fn geographic(longitude: f64, latitude: f64) -> Self {
        if longitude.abs() <= 360.0 && latitude.abs() <= 90.0 {
            Self::Globe { longitude, latitude }
        } else {
            Self::Plane { x: longitude, y: latitude }
        }
    }

    /// The position that `attributes` give. It only serves drawings, so a faulty one is ignored.
    fn among(attributes: &Attributes) -> Option<Self> {
        let number = |name| finite(attributes.get_ignoring_case(name)?);
        let pair = |first, second| number(first).zip(number(second));
        let on_globe = pair("longitude", "latitude").or_else(|| pair("lon", "lat"));
        if let Some((longitude, latitude)) = on_globe {
            return Some(Self::geographic(longitude, latitude));
        }
        // Graphviz writes "1,2" or "1,2!", and JSON [1, 2].
        let listed = || {
            let list = attributes.get("pos")?.trim_matches(['[', ']', '(', ')', '!']);
            let mut numbers = list.split(',').map(finite);
            numbers.next()?.zip(numbers.next()?)
        };
        // Diagram editors count y downwards.
        let on_screen = || pair("graphics.x", "graphics.y").map(|(x, y)| (x, -y));
        pair("x", "y").or_else(listed).or_else(on_screen).map(|(x, y)| Self::Plane { x, y })
    }
}
