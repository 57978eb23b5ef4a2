//! An automaton or a pattern: its states, and one labelled arrow for each pair of states with transitions.

use std::collections::{BTreeMap, BTreeSet};

use super::error::{Error, require_within};
use super::layers::{self, Route};
use super::svg::{Canvas, LINE, at, width};
use super::text::{shown, widest};
use crate::api::automaton::Automaton;
use crate::api::logic::Pattern;
use crate::base::budget::{Budget, GaveUp};
use crate::model::definition::{Definition, Move};
use crate::model::matcher::{DfaState, Matcher};
use crate::model::regular::{Finite, Machine};
use crate::words::alphabet::{Alphabet, Letter};

/// The picture of an automaton or a pattern.
///
/// ```
/// use pebble_intervals::picture::Diagram;
/// use pebble_intervals::{Alphabet, Automaton, Budget};
///
/// let letters = Alphabet::new("Ab", ["a", "b"])?;
/// let mut builder = Automaton::builder(&letters);
/// let (s, p) = (builder.state("s"), builder.pebble("p"));
/// builder.start(s).accept(s).read(s, s, p, &letters.letter("a").unwrap(), (None, None));
///
/// let diagram = Diagram::new(&builder.build()?, &Budget::default())?;
/// assert!(diagram.dot().contains(r#"s0 -> s0 [label="p reads a"]"#));
/// assert!(diagram.svg()?.contains(">p reads a</text>"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Diagram {
    title: &'static str,
    /// The name of each state, and whether it accepts.
    states: Vec<(String, bool)>,
    start: usize,
    arrows: Vec<Arrow>,
}

#[derive(Clone, Debug)]
struct Arrow {
    from: usize,
    to: usize,
    lines: Vec<String>,
    only_silent: bool,
}

/// The letters of the moves that differ in nothing else. `None` is the silent transition.
type Moves = BTreeMap<Option<Move>, BTreeSet<Letter>>;

const LETTERS_A_LINE: usize = 6;

fn label(alphabet: &Alphabet, definition: &Definition, moves: &Moves) -> Vec<String> {
    let name = |pebble| shown(definition.pebble_name(pebble));
    let mut lines = Vec::new();
    for (action, letters) in moves {
        let Some(action) = action else {
            lines.push("silent".to_owned());
            continue;
        };
        let mut letters: Vec<_> = letters.iter().map(|&l| letter(alphabet, l)).collect();
        if letters.len() == alphabet.len() && letters.len() > 1 {
            letters = vec!["_".to_owned()];
        }
        lines.extend(letters.chunks(LETTERS_A_LINE).map(|letters| {
            let bounds = [action.left, action.right].map(|bound| bound.map(name));
            crate::formats::print::reading(&name(action.pebble), &letters.join(" | "), bounds)
        }));
    }
    abridged(lines)
}

fn abridged(mut lines: Vec<String>) -> Vec<String> {
    if lines.len() > Diagram::MAX_LINES {
        let left_out = lines.drain(Diagram::MAX_LINES - 1..).count();
        lines.push(format!("and {left_out} more lines"));
    }
    lines
}

/// The minimal automaton as a machine whose states have numbers for names. Its dead state is left
/// out, unless that is the start.
fn numbered(matcher: &Matcher) -> Machine {
    let is_drawn = |&state: &DfaState| state == DfaState::START || !matcher.is_dead(state);
    let drawn: Vec<DfaState> = matcher.states().filter(is_drawn).collect();
    let mut finite = Finite::default();
    for (from, &state) in drawn.iter().enumerate() {
        finite.accepting.push(matcher.accepts(state));
        for letter in matcher.named() {
            let to = drawn.binary_search(&matcher.step(state, letter)).ok();
            finite.transitions.extend(to.map(|to| (from, Some(letter), to)));
        }
    }
    Machine { state_names: (0..drawn.len()).map(|state| state.to_string()).collect(), finite }
}

/// A letter's spelling, in quotes if it is a sign of the label itself.
fn letter(alphabet: &Alphabet, letter: Letter) -> String {
    match alphabet.spelling_at(letter) {
        sign @ ("_" | "|") => format!("'{sign}'"),
        spelling => shown(spelling),
    }
}

/// Graphviz reads escapes such as `\N` and entities such as `&lt;` even between quotes.
fn quoted(lines: &[String]) -> String {
    let escaped =
        |line: &String| line.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    format!("\"{}\"", lines.iter().map(escaped).collect::<Vec<_>>().join("\\n"))
}

impl Diagram {
    /// The most states that [`Diagram::svg`] lays out.
    pub const MAX_STATES: usize = 500;

    /// The most lines of one arrow's label. The last then says how many are left out.
    const MAX_LINES: usize = 24;

    /// The picture of an automaton, or of a formula's translation.
    ///
    /// # Errors
    /// If the automaton is generated on demand and writing it out exceeds the budget.
    pub fn new<L>(automaton: &Automaton<L>, budget: &Budget) -> Result<Diagram, GaveUp> {
        let alphabet = automaton.alphabet().untyped();
        let definition = automaton.written_definition(budget)?;
        let mut pairs = BTreeMap::<(usize, usize), Moves>::new();
        for transition in definition.transitions() {
            let moves = pairs.entry((transition.from.index(), transition.to.index())).or_default();
            let any_letter =
                transition.action.map(|action| Move { letter: Letter::at(0), ..action });
            moves.entry(any_letter).or_default().extend(transition.action.map(|a| a.letter));
        }
        let arrow = |((from, to), moves): (_, Moves)| Arrow {
            from,
            to,
            lines: label(&alphabet, &definition, &moves),
            only_silent: moves.keys().all(Option::is_none),
        };
        let state = |state| (shown(definition.state_name(state)), definition.is_accepting(state));
        Ok(Diagram {
            title: "A pebble-intervals automaton",
            states: definition.states().map(state).collect(),
            start: definition.start().index(),
            arrows: pairs.into_iter().map(arrow).collect(),
        })
    }

    /// The picture of a machine as it is written, or of the minimal automaton of a pattern's text.
    /// Arrows carry the names of their letters.
    ///
    /// ```
    /// use pebble_intervals::picture::Diagram;
    ///
    /// pebble_intervals::fo2! {
    ///     alphabet Op { Lock, Unlock }
    ///     machine MUTEX: Op { start free; accept free; free -> held: Lock; held -> free: Unlock; }
    /// }
    /// let dot = Diagram::of_pattern(&MUTEX).dot();
    /// assert!(dot.contains(r#"s1 [label="held"]"#) && dot.contains(r#"s0 -> s1 [label="Lock"]"#));
    /// ```
    pub fn of_pattern<L>(pattern: &Pattern<L>) -> Diagram {
        let minimal;
        let machine @ Machine { state_names, finite } = match pattern.machine.as_deref() {
            Some(machine) => machine,
            None => {
                minimal = numbered(&pattern.matcher);
                &minimal
            }
        };
        let mut pairs = BTreeMap::<(usize, usize), BTreeSet<Letter>>::new();
        for (from, letter, to) in machine.transitions() {
            pairs.entry((from, to)).or_default().extend(letter);
        }
        let arrow = |((from, to), letters): (_, BTreeSet<Letter>)| {
            let names: Vec<_> =
                letters.iter().map(|&l| shown(pattern.alphabet.name_at(l))).collect();
            let lines = names.chunks(LETTERS_A_LINE).map(|names| names.join(" | ")).collect();
            Arrow { from, to, lines: abridged(lines), only_silent: false }
        };
        let names = state_names.iter().map(|name| shown(name));
        Diagram {
            title: "A machine",
            states: names.zip(finite.accepting.iter().copied()).collect(),
            start: finite.start,
            arrows: pairs.into_iter().map(arrow).collect(),
        }
    }

    /// The picture as input for Graphviz, at any size.
    pub fn dot(&self) -> String {
        let mut out = String::from(
            "digraph {\n    bgcolor=white;\n    rankdir=LR;\n    \
             node [fontname=monospace, shape=box, style=rounded];\n    \
             edge [fontname=monospace];\n    start [shape=point];\n",
        );
        for (index, (name, accepts)) in self.states.iter().enumerate() {
            let name = quoted(std::slice::from_ref(name));
            let ring = if *accepts { ", peripheries=2" } else { "" };
            out += &format!("    s{index} [label={name}{ring}];\n");
        }
        out += &format!("    start -> s{};\n", self.start);
        for Arrow { from, to, lines, only_silent } in &self.arrows {
            let style = if *only_silent { ", style=dashed" } else { "" };
            out += &format!("    s{from} -> s{to} [label={}{style}];\n", quoted(lines));
        }
        out + "}\n"
    }

    /// The picture as an SVG file. It needs no Graphviz.
    ///
    /// # Errors
    /// If there are more than [`Diagram::MAX_STATES`], more than 300 arrows side by side, or more
    /// than 5,000 pieces of arrows. An arrow has a piece for each row that it passes.
    pub fn svg(&self) -> Result<String, Error> {
        require_within(Self::MAX_STATES, self.states.len(), "states")?;
        // The start arrow comes from a dot, which is laid out as one more state.
        let dot = self.states.len();
        let state_size = |(name, _): &(String, bool)| at(width(widest([name])) + 32.0, 32.0);
        let sizes: Vec<_> = self.states.iter().map(state_size).chain([at(8.0, 8.0)]).collect();
        let link = |arrow: &Arrow| layers::Link {
            from: arrow.from,
            to: arrow.to,
            label: Some(at(width(widest(&arrow.lines)), LINE * arrow.lines.len() as f64 + 4.0)),
        };
        let entry = layers::Link { from: dot, to: self.start, label: None };
        let links: Vec<_> = self.arrows.iter().map(link).chain([entry]).collect();
        let layout = layers::arrange(&sizes, &links, dot)?;

        let mut canvas = Canvas::default();
        for (index, route) in layout.routes.iter().enumerate() {
            draw_arrow(&mut canvas, route, self.arrows.get(index));
        }
        for ((name, accepts), &(centre, size)) in self.states.iter().zip(&layout.boxes) {
            canvas.rectangle("state", centre, size, 10.0);
            if *accepts {
                canvas.rectangle("ring", centre, at(size.x - 8.0, size.y - 8.0), 6.0);
            }
            canvas.text("bold middle", centre, name);
        }
        canvas.rectangle("moved", layout.boxes[dot].0, layout.boxes[dot].1, 4.0);
        Ok(canvas.finish(self.title, layout.size))
    }
}

fn draw_arrow(canvas: &mut Canvas, route: &Route, arrow: Option<&Arrow>) {
    const HEAD: f64 = 8.0;
    let class = if arrow.is_some_and(|arrow| arrow.only_silent) { "arrow dashed" } else { "arrow" };
    let mut curves = route.curves.clone();
    if let Some(curve) = curves.last_mut() {
        // The curve ends at the base of the head, where it is as vertical as the head.
        let tip = curve[curve.len() - 1];
        let end = at(tip.x, tip.y + HEAD.copysign(curve[0].y - tip.y));
        curve.retain(|point| (point.y - tip.y).abs() > HEAD);
        curve.push(end);
        canvas.lines("head", &[tip, at(tip.x - HEAD / 2.0, end.y), at(tip.x + HEAD / 2.0, end.y)]);
    }
    curves.iter().for_each(|curve| canvas.curve(class, curve));
    if let Some((centre, Arrow { lines, .. })) = route.label.zip(arrow) {
        for (index, line) in lines.iter().enumerate() {
            let y = centre.y + LINE * (index as f64 - (lines.len() - 1) as f64 / 2.0);
            canvas.text("middle", at(centre.x, y), line);
        }
    }
}
