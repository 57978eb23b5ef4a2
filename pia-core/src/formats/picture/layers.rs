//! Placing boxes in rows from top to bottom, with `layout-rs`, and routing links between them.
//!
//! A label is a box of its own, so nothing covers it. The crate only places: its own drawing
//! of arrows panics on some layouts.
//!
//! The crate's test for cycles tries every path, which takes exponential time on a chain of
//! diamonds. So links are turned downward here, and handed over from the top down: the test then
//! starts at a box that no link leaves yet.

use std::collections::VecDeque;
use std::mem;

use layout::adt::dag::{DAG, NodeHandle};
use layout::core::base::Orientation;
use layout::core::geometry::{Point as Spot, Position};
use layout::core::style::StyleAttr;
use layout::std_shapes::shapes::{Arrow, Element, ShapeKind};
use layout::topo::layout::VisualGraph;
use layout::topo::placer::Placer;

use super::error::{Error, require_within};
use super::svg::{Point, at};

/// The least space between two boxes, across and downward.
const GAP: Point = at(28.0, 40.0);

/// The space between the ends of two links on one side of a box, unless they crowd it.
const PORT: f64 = 24.0;

/// The most pieces of links, of which one joins two rows. The crate's time is quadratic in that.
const MAX_PIECES: usize = 5_000;

/// The most links between two rows. The crate's time grows faster still with those.
const MAX_ABREAST: usize = 300;

pub(super) struct Link {
    pub(super) from: usize,
    pub(super) to: usize,
    /// The size of its label. A link from a box to itself must have one.
    pub(super) label: Option<Point>,
}

pub(super) struct Route {
    /// The curves in the link's direction: one up to the label and one from it, or a single one if
    /// there is no label.
    pub(super) curves: Vec<Vec<Point>>,
    /// The label's centre.
    pub(super) label: Option<Point>,
}

pub(super) struct Layout {
    /// The centre and size of each box, and then of each label.
    pub(super) boxes: Vec<(Point, Point)>,
    /// There is one route for each link, in the order of the links.
    pub(super) routes: Vec<Route>,
    pub(super) size: Point,
}

/// A link, or the half of one on either side of its label, turned downward.
struct Leg {
    upper: usize,
    lower: usize,
    link: usize,
    /// Whether the link runs from `lower` to `upper`.
    turned: bool,
}

/// The boxes in an order that only the links which close a cycle go against.
fn depth_first(targets: &[Vec<usize>], root: usize) -> Vec<usize> {
    let mut unvisited: Vec<_> = targets.iter().map(|targets| targets.iter().copied()).collect();
    let mut seen = vec![false; targets.len()];
    let mut finished = Vec::new();
    for first in [root].into_iter().chain(0..targets.len()) {
        let mut path = Vec::from_iter((!seen[first]).then_some(first));
        while let Some(&last) = path.last() {
            seen[last] = true;
            match unvisited[last].find(|&target| !seen[target]) {
                Some(target) => path.push(target),
                None => finished.extend(path.pop()),
            }
        }
    }
    finished.reverse();
    finished
}

/// The boxes by their distance from the root, which takes fewer rows if there are many cycles.
fn breadth_first(targets: &[Vec<usize>], root: usize) -> Vec<usize> {
    let mut seen = vec![false; targets.len()];
    let mut order = Vec::new();
    for first in [root].into_iter().chain(0..targets.len()) {
        let mut queue = VecDeque::from([first]);
        while let Some(next) = queue.pop_front() {
            if !mem::replace(&mut seen[next], true) {
                order.push(next);
                queue.extend(&targets[next]);
            }
        }
    }
    order
}

/// Boxes and labels, with every leg going downward.
struct Plan {
    sizes: Vec<Point>,
    legs: Vec<Leg>,
    /// The indices of the legs, sorted by their upper box from the top down.
    top_down: Vec<usize>,
    /// For each row, the number of legs that pass from it to the next, if each box is as high as it
    /// can be.
    widths: Vec<usize>,
}

impl Plan {
    /// `order` lists the boxes from the top.
    fn new(sizes: &[Point], links: &[Link], order: &[usize]) -> Plan {
        let (mut sizes, mut heights) = (sizes.to_vec(), vec![0; sizes.len()]);
        order.iter().enumerate().for_each(|(place, &index)| heights[index] = 2 * place);
        let mut legs = Vec::new();
        for (link, &Link { from, to, label }) in links.iter().enumerate() {
            let mut stops = vec![from, to];
            if let Some(size) = label {
                stops.insert(1, sizes.len());
                sizes.push(size);
                heights.push(heights[from].min(heights[to]) + 1);
            }
            legs.extend(stops.windows(2).map(|pair| {
                let turned = heights[pair[0]] > heights[pair[1]];
                Leg {
                    upper: pair[usize::from(turned)],
                    lower: pair[usize::from(!turned)],
                    link,
                    turned,
                }
            }));
        }
        let mut top_down: Vec<_> = (0..legs.len()).collect();
        top_down.sort_by_key(|&leg| heights[legs[leg].upper]);
        let mut rows = vec![0; sizes.len()];
        let mut widths = vec![0; sizes.len()];
        for leg in top_down.iter().map(|&leg| &legs[leg]) {
            rows[leg.lower] = rows[leg.lower].max(rows[leg.upper] + 1);
        }
        for leg in &legs {
            widths[rows[leg.upper]..rows[leg.lower]].iter_mut().for_each(|width| *width += 1);
        }
        Plan { sizes, legs, top_down, widths }
    }

    fn abreast(&self) -> usize {
        self.widths.iter().copied().max().unwrap_or(0)
    }

    fn pieces(&self) -> usize {
        self.widths.iter().sum()
    }

    /// The boxes' centres, and each leg's path from centre to centre. A path goes straight down
    /// through a row and bends only between rows, so it crosses no box.
    fn place(&self) -> (Vec<Point>, Vec<Vec<Point>>) {
        let mut graph = VisualGraph::new(Orientation::TopToBottom);
        graph.dag.set_validate(false);
        // Many links between two rows need more height to be told apart.
        let crowd = self.abreast().saturating_sub(8).min(40);
        let gap = Spot::new(GAP.x, GAP.y + 3.0 * crowd as f64);
        let node = |size: &Point| {
            let size = Spot::new(size.x, size.y);
            let zero = Spot::zero();
            let shape = ShapeKind::new_box("");
            let style = StyleAttr::simple();
            let mut element = Element::create(shape, style, Orientation::TopToBottom, size);
            element.pos = Position::new(zero, size, zero, gap);
            graph.add_node(element)
        };
        let nodes: Vec<_> = self.sizes.iter().map(node).collect();
        for leg in self.top_down.iter().map(|&leg| &self.legs[leg]) {
            graph.add_edge(Arrow::default(), nodes[leg.upper], nodes[leg.lower]);
        }
        graph.to_valid_dag();
        graph.split_long_edges(true);
        untangle(&mut graph.dag);
        Placer::new(&mut graph).layout(false);

        let centres = nodes.iter().map(|&node| graph.pos(node).center());
        let centres: Vec<_> = centres.map(|centre| at(centre.x, centre.y)).collect();
        let row = |index: usize| graph.dag.level(nodes[index]);
        let mut spans = vec![None; graph.dag.num_levels()];
        for (index, (centre, size)) in centres.iter().zip(&self.sizes).enumerate() {
            let [top, bottom] = spans[row(index)].get_or_insert([centre.y; 2]);
            *top = top.min(centre.y - size.y / 2.0);
            *bottom = bottom.max(centre.y + size.y / 2.0);
        }
        let mut paths = vec![Vec::new(); self.legs.len()];
        // The crate has added a node for each row that a leg passes, leg by leg.
        let mut added = graph.iter_nodes().skip(nodes.len()).map(|node| graph.pos(node).center().x);
        for &index in &self.top_down {
            let Leg { upper, lower, .. } = self.legs[index];
            let passes = added.by_ref().take(row(lower) - row(upper) - 1);
            let across = [centres[upper].x].into_iter().chain(passes).chain([centres[lower].x]);
            let rows = across.zip(&spans[row(upper)..]);
            paths[index] =
                rows.flat_map(|(x, span)| span.iter().flatten().map(move |&y| at(x, y))).collect();
        }
        (centres, paths)
    }
}

/// Reduces crossings by sorting each row by the mean place of its neighbours in the row before,
/// downward and upward in turn. The crate's own search is cubic in the width of a row.
fn untangle(dag: &mut DAG) {
    const PASSES: usize = 9;
    let mut places = vec![0.0; dag.len()];
    let rows = dag.num_levels();
    for downward in (0..PASSES).map(|pass| pass % 2 == 0) {
        for level in (0..rows).map(|level| if downward { level } else { rows - 1 - level }) {
            let mut row = mem::take(dag.row_mut(level));
            for &node in &row {
                let neighbours =
                    if downward { dag.predecessors(node) } else { dag.successors(node) };
                if !neighbours.is_empty() {
                    let sum: f64 = neighbours.iter().map(|other| places[other.get_index()]).sum();
                    places[node.get_index()] = sum / neighbours.len() as f64;
                }
            }
            let place = |node: &NodeHandle| places[node.get_index()];
            row.sort_by(|a, b| place(a).total_cmp(&place(b)));
            for (index, node) in row.iter().enumerate() {
                places[node.get_index()] = (index as f64 + 0.5) / row.len() as f64;
            }
            *dag.row_mut(level) = row;
        }
    }
}

/// Lays out boxes of at least these sizes, starting from `root`, which no link may enter.
///
/// Fails past [`MAX_PIECES`] or [`MAX_ABREAST`].
pub(super) fn arrange(sizes: &[Point], links: &[Link], root: usize) -> Result<Layout, Error> {
    let mut targets = vec![Vec::new(); sizes.len()];
    links.iter().for_each(|link| targets[link.from].push(link.to));
    let [deep, wide] =
        [depth_first, breadth_first].map(|order| Plan::new(sizes, links, &order(&targets, root)));
    // Depth first draws a cycle as one loop, which is worth some longer links.
    let mut plan = if deep.pieces() <= MAX_PIECES.min(wide.pieces() * 3 / 2)
        || deep.pieces() < wide.pieces()
    {
        deep
    } else {
        wide
    };
    require_within(MAX_PIECES, plan.pieces(), "pieces of arrows")?;
    require_within(MAX_ABREAST, plan.abreast(), "arrows side by side")?;
    // For each box, the legs at its top and at its bottom.
    let mut sides = vec![[Vec::new(), Vec::new()]; plan.sizes.len()];
    for (index, leg) in plan.legs.iter().enumerate() {
        sides[leg.lower][0].push(index);
        sides[leg.upper][1].push(index);
    }
    for (size, [top, bottom]) in plan.sizes.iter_mut().zip(&sides) {
        size.x = size.x.max(PORT * top.len().max(bottom.len()).saturating_sub(1) as f64);
    }
    let (mut centres, mut paths) = plan.place();

    let corners = |sign: f64| {
        let corner = move |(c, size): (&Point, &Point)| {
            at(c.x + sign * size.x / 2.0, c.y + sign * size.y / 2.0)
        };
        centres.iter().zip(&plan.sizes).map(corner).chain(paths.iter().flatten().copied())
    };
    let low = corners(-1.0).fold(centres[root], |a, b| at(a.x.min(b.x), a.y.min(b.y)));
    let high = corners(1.0).fold(centres[root], |a, b| at(a.x.max(b.x), a.y.max(b.y)));
    for point in centres.iter_mut().chain(paths.iter_mut().flatten()) {
        *point = at(point.x - low.x, point.y - low.y);
    }

    let boxes: Vec<_> = centres.into_iter().zip(plan.sizes).collect();
    attach(&mut paths, &boxes, sides);
    let mut routes: Vec<_> =
        links.iter().map(|_| Route { curves: Vec::new(), label: None }).collect();
    for (mut path, leg) in paths.into_iter().zip(&plan.legs) {
        path.dedup_by(|a, b| (a.y - b.y).abs() < 0.01);
        if leg.turned {
            path.reverse();
        }
        let route = &mut routes[leg.link];
        let label = leg.upper.max(leg.lower);
        route.curves.push(path);
        route.label = (label >= sizes.len()).then(|| boxes[label].0);
    }
    Ok(Layout { boxes, routes, size: at(high.x - low.x, high.y - low.y) })
}

/// Moves the ends of the paths from the boxes' centres to their sides, spread in the order in
/// which they arrive, so that they do not cross there.
fn attach(paths: &mut [Vec<Point>], boxes: &[(Point, Point)], sides: Vec<[Vec<usize>; 2]>) {
    for (&(centre, size), sides) in boxes.iter().zip(sides) {
        for (is_top, mut legs) in [true, false].into_iter().zip(sides) {
            let next = |path: &[Point]| path[if is_top { path.len() - 3 } else { 2 }].x;
            legs.sort_by(|&a, &b| next(&paths[a]).total_cmp(&next(&paths[b])));
            let spacing = (size.x / (legs.len() + 1) as f64).min(PORT);
            for (place, &leg) in legs.iter().enumerate() {
                let x = centre.x + spacing * (place as f64 - (legs.len() - 1) as f64 / 2.0);
                let path = &mut paths[leg];
                let [end, inner] = if is_top { [path.len() - 1, path.len() - 2] } else { [0, 1] };
                path[end] = at(x, centre.y + if is_top { -size.y } else { size.y } / 2.0);
                path[inner].x = x;
            }
        }
    }
}
