//! Where a decoder's generations fell by deletions and insertions, and how they fared.

use std::collections::BTreeMap;

use super::chart::{Anchor, Area, Axis, Colour, Frame, Paint, Svg, colour_bar};

const WIDTH: f64 = 320.0;
/// The top and the bottom of the area inside the axes.
const TOP: f64 = 30.0;
const BOTTOM: f64 = 170.0;
/// The most columns and rows of discs. Beyond them, neighbouring pairs share a disc.
const COLUMNS: usize = 40;
const ROWS: usize = 20;

/// The generations that arrived with one pair of deletions and insertions.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Cell {
    pub deletions: usize,
    pub insertions: usize,
    pub count: u64,
    pub delivered: u64,
}

/// An SVG, 320 pixels wide, with a disc for each cell that is not empty.
///
/// A disc's area shows its count, and its colour the share that was delivered. `radius` holds
/// pairs of d and the largest t that the decoder is stated to handle; that region is shaded.
pub(crate) fn outcome_map(title: &str, cells: &[Cell], radius: &[(usize, usize)]) -> String {
    let cells: Vec<&Cell> = cells.iter().filter(|cell| cell.count > 0).collect();
    let rows = Bins::covering(cells.iter().map(|cell| cell.deletions), ROWS);
    let insertions = || cells.iter().map(|cell| cell.insertions);
    // The edge of the radius is brought into view unless that would crowd the discs.
    let reach = insertions().max().unwrap_or(0).saturating_add(COLUMNS / 2);
    let edges = radius.iter().filter(|&&(d, t)| rows.contains(d) && t <= reach);
    let columns = Bins::covering(insertions().chain(edges.map(|&(_, t)| t)), COLUMNS);

    let (x, y) = (columns.axis(), rows.axis());
    let area = Area { left: Frame::left_margin(&y), top: TOP, right: WIDTH - 14.0, bottom: BOTTOM };
    let frame = Frame { area, x: &x, y: &y };
    let mut svg = Svg::default();
    svg.title((WIDTH / 2.0, TOP / 2.0), WIDTH - 16.0, title);
    for &(d, t) in radius.iter().filter(|&&(d, _)| rows.contains(d)) {
        let inside = frame.between((-0.5, d as f64 - 0.5), (t as f64 + 0.5, d as f64 + 0.5));
        svg.rectangle(inside, Paint::Fill(Colour::FAINT));
    }
    draw_discs(&mut svg, &frame, &cells, columns, rows);
    frame.draw_axes(&mut svg, "insertions t", "deletions d");

    let top = BOTTOM + Frame::bottom_margin(&x, area.right - area.left) + 4.0;
    let scale = Axis::from_zero([1.0]).tight();
    let foot = top + colour_bar(&mut svg, Area { top, ..area }, &scale, "delivered") + 6.0;
    let shading = if radius.is_empty() { "" } else { " Grey: inside the radius." };
    svg.text((area.left, foot), Anchor::Start, &format!("Area: how often.{shading}"));
    svg.finish(WIDTH, foot + 12.0, title)
}

fn draw_discs(svg: &mut Svg, frame: &Frame, cells: &[&Cell], columns: Bins, rows: Bins) {
    let mut discs: BTreeMap<(Bin, Bin), (u128, u128)> = BTreeMap::new();
    for cell in cells {
        let disc = discs.entry((rows.bin(cell.deletions), columns.bin(cell.insertions)));
        let (count, delivered) = disc.or_default();
        *count += u128::from(cell.count);
        *delivered += u128::from(cell.delivered);
    }
    let most = discs.values().map(|&(count, _)| count).max().unwrap_or(1);
    let Area { left, top, right, bottom } = frame.area;
    let pitch = columns.pitch(right - left).min(rows.pitch(bottom - top));
    for ((d, t), (count, delivered)) in discs {
        // The rarest outcomes are often the failures, so no disc shrinks out of sight.
        let size = ((0.5 * pitch).min(11.0) * (count as f64 / most as f64).sqrt()).max(2.0);
        let fill = Colour::ramp(delivered as f64 / count as f64);
        let tip = format!("d = {d}, t = {t}: {delivered} of {count} delivered");
        svg.with_tip(&tip, |svg| {
            let centre = frame.place(t.middle(), d.middle());
            svg.circle(centre, size, Paint::Fill(fill));
            svg.circle(centre, size, Paint::Line(Colour::INK, 0.4, ""));
        });
    }
}

/// A range of whole numbers, cut into bins of equal size.
#[derive(Debug, Clone, Copy)]
struct Bins {
    first: usize,
    last: usize,
    size: usize,
}

/// The first and the last number of a bin.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Bin(usize, usize);

impl Bins {
    /// At most `most` bins that cover `values` and a number to either side.
    fn covering(values: impl Iterator<Item = usize> + Clone, most: usize) -> Self {
        let first = values.clone().min().unwrap_or(0).saturating_sub(1);
        let last = values.max().unwrap_or(0).saturating_add(1);
        Self { first, last, size: (last - first) / most + 1 }
    }

    fn contains(self, value: usize) -> bool {
        (self.first..=self.last).contains(&value)
    }

    fn bin(self, value: usize) -> Bin {
        let start = value - (value - self.first) % self.size;
        Bin(start, start.saturating_add(self.size - 1).min(self.last))
    }

    /// The pixels from one bin to the next on an axis of this length.
    fn pitch(self, length: f64) -> f64 {
        length * self.size as f64 / ((self.last - self.first) as f64 + 1.0)
    }

    fn axis(self) -> Axis {
        Axis::linear([self.first as f64, self.last as f64]).tight().widened(self.size as f64 / 2.0)
    }
}

impl Bin {
    fn middle(self) -> f64 {
        (self.0 as f64).midpoint(self.1 as f64)
    }
}

impl std::fmt::Display for Bin {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match *self {
            Self(first, last) if first == last => write!(f, "{first}"),
            Self(first, last) => write!(f, "{first} to {last}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{COLUMNS, Cell, Colour, outcome_map};

    fn cell(deletions: usize, insertions: usize, count: u64) -> Cell {
        Cell { deletions, insertions, count, delivered: count / 2 }
    }

    /// The figure's name, then the tip of each disc.
    fn titles(svg: &str) -> Vec<String> {
        let document = roxmltree::Document::parse(svg).unwrap();
        let titles = document.descendants().filter(|node| node.has_tag_name("title"));
        titles.map(|node| node.text().unwrap().to_owned()).collect()
    }

    #[test]
    fn each_pair_that_occurred_gets_a_disc_and_the_radius_a_shade() {
        let cells = [cell(1, 4, 10), cell(2, 3, 0)];
        let svg = outcome_map("<b>&", &cells, &[(1, 5)]);
        assert_eq!(titles(&svg), ["<b>&", "d = 1, t = 4: 5 of 10 delivered"]);
        let shade = Colour::FAINT.to_string();
        assert!(svg.contains(&shade) && !outcome_map("", &cells, &[]).contains(&shade));
    }

    #[test]
    fn a_wide_range_shares_discs_and_says_so() {
        let cells: Vec<Cell> = (0..1000).map(|t| cell(0, t, 2)).collect();
        let titles = titles(&outcome_map("wide", &cells, &[]));
        assert!(titles.len() <= COLUMNS + 1);
        assert_eq!(titles[1], "d = 0, t = 0 to 25: 26 of 52 delivered");
    }

    #[test]
    fn no_cells_and_extreme_cells_still_give_a_figure() {
        for cells in [&[][..], &[cell(usize::MAX, usize::MAX, u64::MAX), cell(0, 0, 1)]] {
            let svg = outcome_map("map", cells, &[(0, usize::MAX)]);
            assert!(titles(&svg).len() == cells.len() + 1 && !svg.contains("NaN"));
        }
    }
}
