//! The one place where SVG is written: its shapes, its colours and the escaping of text.

use crate::base::escape;

/// The width of a terminal column in the monospace font, rounded up.
const COLUMN: f64 = 8.0;

/// The height of a line of text.
pub(super) const LINE: f64 = 17.0;

/// The space around a picture.
const MARGIN: f64 = 16.0;

/// Every rule starts with `.pia`, because the styles of an inline SVG apply to its whole page.
const STYLE: &str = "\
.pia text{font:13px ui-monospace,Menlo,Consolas,'DejaVu Sans Mono',monospace;white-space:pre}
.pia .middle{text-anchor:middle}.pia .end{text-anchor:end}.pia text.bold{font-weight:bold}
.pia path,.pia .ring{fill:none}.pia .dashed{stroke-dasharray:5 4}
.pia .arrow,.pia .state,.pia .ring,.pia .pebble,.pia .interval{stroke-width:1.4}
";

/// Colours for page, ink, faint ink, rules, shade, accent, light accent and alarm.
const LIGHT: [&str; 8] =
    ["#ffffff", "#1f2328", "#59636e", "#d1d9e0", "#d5dbe1", "#0969da", "#ddf4ff", "#cf222e"];
const DARK: [&str; 8] =
    ["#0d1117", "#f0f6fc", "#9ea7b3", "#3d444d", "#39414b", "#58a6ff", "#122b4a", "#ff7b72"];

fn colours([page, ink, faint, rule, shade, accent, wash, alarm]: [&str; 8]) -> String {
    format!(
        ".pia .page{{fill:{page};stroke:{rule}}}.pia text{{fill:{ink}}}.pia text.faint{{fill:{faint}}}\n\
         .pia .rule{{stroke:{rule}}}.pia .arrow{{stroke:{faint}}}.pia path.head{{fill:{faint}}}\n\
         .pia .state{{fill:{wash};stroke:{accent}}}.pia .ring{{stroke:{accent}}}\n\
         .pia .interval{{fill:{wash};stroke:{accent}}}.pia .read{{fill:{shade}}}\n\
         .pia .pebble{{fill:{page};stroke:{ink}}}.pia .moved{{fill:{accent}}}\n\
         .pia .offender{{fill:{alarm}}}.pia text.inverse{{fill:{page}}}\n"
    )
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Point {
    pub(super) x: f64,
    pub(super) y: f64,
}

pub(super) const fn at(x: f64, y: f64) -> Point {
    Point { x, y }
}

/// The width of text that takes this many terminal columns.
pub(super) fn width(columns: usize) -> f64 {
    COLUMN * columns as f64
}

/// Shapes, each with the classes that colour it. Later ones cover earlier ones.
#[derive(Default)]
pub(super) struct Canvas(String);

impl Canvas {
    /// Draws text, with `point` at half its height. A user's text must have gone through
    /// [`shown`](super::text::shown).
    pub(super) fn text(&mut self, class: &str, point: Point, text: &str) {
        let x = point.x;
        let y = point.y + 4.5;
        let text = escape::xml(text);
        self.0 += &format!("<text class=\"{class}\" x=\"{x:.1}\" y=\"{y:.1}\">{text}</text>\n");
    }

    pub(super) fn rectangle(&mut self, class: &str, centre: Point, size: Point, radius: f64) {
        let x = centre.x - size.x / 2.0;
        let y = centre.y - size.y / 2.0;
        let width = size.x;
        let height = size.y;
        self.0 += &format!(
            "<rect class=\"{class}\" x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" \
             height=\"{height:.1}\" rx=\"{radius}\"/>\n"
        );
    }

    /// Straight lines through the points.
    pub(super) fn lines(&mut self, class: &str, points: &[Point]) {
        let points: Vec<_> = points.iter().map(|p| format!("{:.1} {:.1}", p.x, p.y)).collect();
        self.0 += &format!("<path class=\"{class}\" d=\"M{}\"/>\n", points.join("L"));
    }

    /// A smooth curve that is vertical at each of the points.
    pub(super) fn curve(&mut self, class: &str, points: &[Point]) {
        self.0 += &format!("<path class=\"{class}\" d=\"M{:.1} {:.1}", points[0].x, points[0].y);
        for pair in points.windows(2) {
            let from = pair[0];
            let Point { x, y } = pair[1];
            let middle = from.y.midpoint(y);
            self.0 += &format!("C{:.1} {middle:.1} {x:.1} {middle:.1} {x:.1} {y:.1}", from.x);
        }
        self.0 += "\"/>\n";
    }

    /// Writes the SVG file. The shapes must lie between the origin and `size`.
    pub(super) fn finish(self, title: &'static str, size: Point) -> String {
        let width = (size.x + 2.0 * MARGIN).ceil();
        let height = (size.y + 2.0 * MARGIN).ceil();
        let mut page = Canvas::default();
        page.rectangle("page", at(width / 2.0, height / 2.0), at(width - 1.0, height - 1.0), 8.0);
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"pia\" role=\"img\" width=\"{width}\" \
             height=\"{height}\" viewBox=\"0 0 {width} {height}\">\n<title>{title}</title>\n\
             <style>\n{STYLE}{}@media (prefers-color-scheme:dark){{\n{}}}\n</style>\n\
             {}<g transform=\"translate({MARGIN} {MARGIN})\">\n{}</g>\n</svg>\n",
            colours(LIGHT),
            colours(DARK),
            page.0,
            self.0
        )
    }
}
