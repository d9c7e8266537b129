//! The curve that each link takes on the page.

use std::collections::HashMap;

use super::{MapLink, colour_bar, layout::distance};
use crate::canvas::{Canvas, INK, Pen, Position};

const GREY: &str = "#9a9a9a";
/// Lies under what is highlighted, which is also drawn darker or larger for grey print.
pub const HIGHLIGHT_COLOUR: &str = "#f6b98c";
/// How far apart parallel links bow, and how far a bundle may spread.
const BOW: f64 = 5.0;
const WIDEST_BUNDLE: f64 = 30.0;

/// The curve of one link. A single link is straight, and parallel links bow apart.
pub struct LinkCurve {
    pub from: Position,
    pub to: Position,
    /// How far the middle lies to one side of the straight line.
    bow: f64,
}

pub fn curves(links: &[MapLink], points: &[Position]) -> Vec<LinkCurve> {
    let ends = |link: &MapLink| (link.from.min(link.to), link.from.max(link.to));
    let mut counts = HashMap::new();
    let mut rank = |link| {
        let count = counts.entry(ends(link)).or_insert(0.0);
        std::mem::replace(count, *count + 1.0)
    };
    let ranks: Vec<f64> = links.iter().map(&mut rank).collect();
    let curve = |(link, rank): (&MapLink, f64)| {
        let count = counts[&ends(link)];
        let side = if link.from < link.to { 1.0 } else { -1.0 };
        let bow = side * (rank - (count - 1.0) / 2.0) * BOW.min(WIDEST_BUNDLE / count);
        LinkCurve { from: points[link.from], to: points[link.to], bow }
    };
    links.iter().zip(ranks).map(curve).collect()
}

impl LinkCurve {
    fn displacement(&self) -> Position {
        (self.to.0 - self.from.0, self.to.1 - self.from.1)
    }

    /// The unit vector at a right angle to the link.
    fn normal(&self) -> Position {
        let ((dx, dy), length) = (self.displacement(), distance(self.from, self.to).max(1e-9));
        (-dy / length, dx / length)
    }

    pub fn has_ends_of(&self, other: &Self) -> bool {
        [(other.from, other.to), (other.to, other.from)].contains(&(self.from, self.to))
    }

    /// The point of the curve at that fraction of the way.
    pub fn at(&self, fraction: f64) -> Position {
        let ((dx, dy), (right, down)) = (self.displacement(), self.normal());
        let aside = 4.0 * fraction * (1.0 - fraction) * self.bow;
        (self.from.0 + fraction * dx + aside * right, self.from.1 + fraction * dy + aside * down)
    }

    pub fn draw(&self, canvas: &mut Canvas, link: &MapLink, width: f64, is_highlighted: bool) {
        let ((dx, dy), (right, down)) = (self.displacement(), self.normal());
        // An offset from the straight line's middle, along the link and across it.
        let near_middle = |along: f64, across: f64| {
            let x = dx / 2.0 + along * down + across * right;
            format!("{x:.2} {:.2}", dy / 2.0 - along * right + across * down)
        };
        let plain = if is_highlighted { INK } else { GREY };
        let colour =
            link.value.map_or(plain.to_owned(), |it| colour_bar::colour(&colour_bar::LINKS, it));
        let pen = Pen::solid(&colour, width);
        let path = format!("M0 0Q{} {dx:.2} {dy:.2}", near_middle(0.0, 2.0 * self.bow));
        if is_highlighted {
            canvas.shape(
                "highlighted-link",
                self.from,
                &path,
                "none",
                Pen::solid(HIGHLIGHT_COLOUR, width + 7.0),
            );
        }
        canvas.shape("link", self.from, &path, "none", pen);
        if link.one_way {
            let corners = [(5.0, 0.0), (-4.0, 3.5), (-4.0, -3.5)];
            let corners = corners.map(|(along, across)| near_middle(along, self.bow + across));
            canvas.shape("arrow", self.from, &format!("M{}Z", corners.join("L")), &colour, pen);
        }
    }
}
