//! A small graph as SVG, with its nodes on a circle.

use std::collections::HashMap;
use std::f64::consts::{PI, TAU};

use cydiff_campaign::Drawing;

use super::escape;

/// A larger graph would be a tangle.
const MOST_NODES: usize = 12;
const MOST_RELATIONSHIPS: usize = 24;
const NODE_RADIUS: f64 = 15.0;
/// Between the middles of two relationships that join the same nodes.
const GAP: f64 = 30.0;
const CHARACTER_WIDTH: f64 = 7.3;
const CAPTION_LENGTH: usize = 32;

#[derive(Clone, Copy)]
struct Point(f64, f64);

impl Point {
    fn moved(self, angle: f64, distance: f64) -> Self {
        Self(self.0 + angle.cos() * distance, self.1 + angle.sin() * distance)
    }

    fn towards(self, other: Self, share: f64) -> Self {
        Self(self.0 + (other.0 - self.0) * share, self.1 + (other.1 - self.1) * share)
    }

    fn angle_to(self, other: Self) -> f64 {
        (other.1 - self.1).atan2(other.0 - self.0)
    }
}

impl std::fmt::Display for Point {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{:.0} {:.0}", self.0, self.1)
    }
}

#[derive(Default)]
struct Canvas {
    shapes: String,
    /// Drawn last, so that no line crosses them.
    captions: String,
    /// Points that the picture must hold.
    extent: Vec<Point>,
}

/// Nothing for an empty graph, or one that is too large to read.
pub fn svg(graph: &Drawing) -> Option<String> {
    let count = graph.nodes.len();
    if !(1..=MOST_NODES).contains(&count) || graph.relationships.len() > MOST_RELATIONSHIPS {
        return None;
    }
    let radius = if count == 1 { 0.0 } else { radius(graph) };
    let outwards = |node: usize| PI + TAU * node as f64 / count as f64;
    let centre = |node: usize| Point(0.0, 0.0).moved(outwards(node), radius);
    let mut canvas = Canvas::default();
    let mut bundles: HashMap<_, Vec<usize>> = HashMap::new();
    for (index, &(source, target, _)) in graph.relationships.iter().enumerate() {
        bundles.entry((source.min(target), source.max(target))).or_default().push(index);
    }
    for (index, (source, target, caption)) in graph.relationships.iter().enumerate() {
        let bundle = &bundles[&(*source.min(target), *source.max(target))];
        let rank = bundle.iter().take_while(|&&other| other != index).count() as f64;
        if source == target {
            canvas.self_loop(centre(*source), upright(outwards(*source)), rank, caption);
        } else {
            let bend =
                (rank - (bundle.len() - 1) as f64 / 2.0) * if source < target { GAP } else { -GAP };
            // Diagonals cross near their middles.
            let is_diagonal = ![1, count - 1].contains(&source.abs_diff(*target));
            let along = if is_diagonal { 0.3 } else { 0.5 };
            canvas.arrow([centre(*source), centre(*target)], bend, along, caption);
        }
    }
    for (node, caption) in graph.nodes.iter().enumerate() {
        let has_loop = bundles.contains_key(&(node, node));
        canvas.node(centre(node), outwards(node), has_loop, caption);
    }
    Some(canvas.finish())
}

/// Of the circle: neighbours are far enough apart for the longest caption of a relationship.
fn radius(graph: &Drawing) -> f64 {
    let count = graph.nodes.len() as f64;
    let arrows = graph.relationships.iter().filter(|(source, target, _)| source != target);
    let longest = arrows.map(|(.., caption)| width(caption)).fold(0.0, f64::max);
    let needed = (longest + 6.0 * NODE_RADIUS) / (2.0 * (PI / count).sin());
    needed.max(70.0 + 12.0 * count)
}

fn width(caption: &str) -> f64 {
    shortened(caption).chars().count() as f64 * CHARACTER_WIDTH
}

/// Straight up or straight down, whichever leads away from the other nodes.
fn upright(angle: f64) -> f64 {
    if angle.sin() > 0.01 { PI / 2.0 } else { -PI / 2.0 }
}

impl Canvas {
    fn node(&mut self, centre: Point, outwards: f64, has_loop: bool, caption: &str) {
        let Point(x, y) = centre;
        self.shapes += &format!(r#"<circle cx="{x:.0}" cy="{y:.0}" r="{NODE_RADIUS}"/>"#);
        self.extent
            .extend([-0.75 * PI, 0.25 * PI].map(|angle| centre.moved(angle, 2.0 * NODE_RADIUS)));
        let clearance = NODE_RADIUS + 8.0;
        let place = if outwards.cos().abs() > 0.1 || has_loop {
            let half = width(caption) / 2.0;
            Point(x + (clearance + half).copysign(outwards.cos()), y)
        } else {
            centre.moved(outwards, clearance + 4.0)
        };
        self.caption(place, 0.0, caption, "node");
    }

    /// A curve whose middle is `bend` to one side of the straight line. Its caption lies along it,
    /// at the share `along` of the way.
    fn arrow(&mut self, [from, to]: [Point; 2], bend: f64, along: f64, caption: &str) {
        let sideways = from.angle_to(to) + PI / 2.0;
        let middle = from.towards(to, 0.5);
        let control = middle.moved(sideways, 2.0 * bend);
        let [start, end] =
            [from, to].map(|node| node.moved(node.angle_to(control), NODE_RADIUS + 1.0));
        self.shapes += &format!(r#"<path d="M {start} Q {control} {end}"/>"#);
        let place = from.towards(to, along).moved(sideways, 4.0 * along * (1.0 - along) * bend);
        // Never upside down.
        self.caption(place, from.angle_to(to).tan().atan(), caption, "relationship");
    }

    fn self_loop(&mut self, centre: Point, angle: f64, rank: f64, caption: &str) {
        let (reach, spread) = (75.0 + 40.0 * rank, 0.55);
        let [start, end] =
            [-spread, spread].map(|turn| centre.moved(angle + turn, NODE_RADIUS + 1.0));
        let [out, back] = [-spread, spread].map(|turn| centre.moved(angle + turn, reach));
        self.shapes += &format!(r#"<path d="M {start} C {out} {back} {end}"/>"#);
        self.extent.extend([out, back]);
        self.caption(centre.moved(angle, 0.64 * reach + 13.0), 0.0, caption, "relationship");
    }

    /// On a patch of the page's colour, so that no line strikes through it.
    fn caption(&mut self, centre: Point, angle: f64, caption: &str, class: &str) {
        if caption.is_empty() {
            return;
        }
        let (width, degrees) = (width(caption) + 6.0, angle.to_degrees());
        for Point(x, y) in [-0.5, 0.5].map(|side| centre.moved(angle, side * width)) {
            self.extent.extend([Point(x - 10.0, y - 10.0), Point(x + 10.0, y + 10.0)]);
        }
        let (short, whole, left) = (escape(&shortened(caption)), escape(caption), -width / 2.0);
        self.captions += &format!(
            r#"<g transform="translate({centre}) rotate({degrees:.0})"><rect x="{left:.0}" y="-8" width="{width:.0}" height="16"/><text class="{class}">{short}<title>{whole}</title></text></g>"#
        );
    }

    fn finish(self) -> String {
        let corner = |pick: fn(f64, f64) -> f64| {
            let corner =
                self.extent.iter().copied().reduce(|a, b| Point(pick(a.0, b.0), pick(a.1, b.1)));
            corner.unwrap_or(Point(0.0, 0.0))
        };
        let (least, most) = (corner(f64::min), corner(f64::max));
        let size = Point(most.0 - least.0, most.1 - least.1);
        format!(
            r#"<svg class="graph" role="img" aria-label="The graph" viewBox="{least} {size}" width="{:.0}">{}{}</svg>"#,
            size.0, self.shapes, self.captions
        )
    }
}

fn shortened(caption: &str) -> String {
    match caption.char_indices().nth(CAPTION_LENGTH) {
        Some((cut, _)) => format!("{}…", &caption[..cut]),
        None => caption.into(),
    }
}
