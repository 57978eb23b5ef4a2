use fastrand::Rng;

use super::layers::{Link, arrange};
use super::svg::at;
use super::*;
use crate::api::automaton::Automaton;
use crate::base::budget::Budget;
use crate::model::run::Run;
use crate::testing::samples::{ODD_NAMES, odd_automaton};
use crate::testing::{alphabet, random_automaton};
use crate::words::alphabet::Letter;

/// The texts of a well-formed SVG file.
fn texts(svg: &str) -> Vec<String> {
    let document = roxmltree::Document::parse(svg).unwrap();
    let known = ["", "svg", "title", "style", "g", "rect", "path", "text"];
    assert!(document.descendants().all(|node| known.contains(&node.tag_name().name())));
    assert!(!svg.contains("NaN"));
    let texts = document.descendants().filter(|node| node.has_tag_name("text"));
    texts.map(|node| node.text().unwrap_or_default().to_owned()).collect()
}

fn diagram(automaton: &Automaton) -> Diagram {
    Diagram::new(automaton, &Budget::default()).unwrap()
}

/// State 0 starts and accepts, and each pair is a transition that reads `a` anywhere.
fn graph(pairs: impl IntoIterator<Item = (usize, usize)>) -> Automaton {
    let mut builder = Automaton::builder(&alphabet(1));
    let first = builder.state("0");
    let pebble = builder.pebble("p");
    builder.start(first).accept(first);
    for (from, to) in pairs {
        let from = builder.state(&from.to_string());
        let to = builder.state(&to.to_string());
        builder.read(from, to, pebble, &Letter::at(0), (None, None));
    }
    builder.build().unwrap()
}

#[test]
fn odd_names_stay_text() {
    let automaton = odd_automaton();
    let budget = Budget::default();
    let word: Vec<_> = automaton.alphabet().letters().collect();
    let run = automaton.run(&word, &budget).unwrap().unwrap();
    let timeline = Timeline::new(&automaton, &word, &run, &budget).unwrap();
    let trace: Vec<_> = word.iter().copied().zip(ODD_NAMES).collect();
    let grid = Grid::new(automaton.alphabet(), &trace).unwrap().with_offenders("</text>", [0]);
    for svg in [diagram(&automaton).svg().unwrap(), timeline.svg(), grid.svg()] {
        let texts = texts(&svg);
        for name in ["node", "\"", "\\N", "<b>&amp;</b>", "]]>", "a\\nb", "\\0", "' '", "日本"] {
            assert!(texts.iter().any(|text| text == name), "{name}");
        }
    }
    for text in [timeline.text(), grid.text()] {
        assert!(!text.contains(['\0', '\u{202e}']));
    }
    let dot = diagram(&automaton).dot();
    for label in [r#""graph""#, r#""\"""#, r#""\\N""#, r#""<b>&amp;amp;</b>""#, r#""a\\nb""#] {
        assert!(dot.contains(&format!("[label={label}, peripheries=2];")), "{label}");
    }
}

#[test]
fn a_diagram_shows_every_state_and_move() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..200 {
        let automaton = random_automaton(&mut rng, 3);
        let definition = automaton.definition().unwrap();
        let diagram = diagram(&automaton);
        let dot = diagram.dot();
        let texts = texts(&diagram.svg().unwrap());
        assert!(definition.state_names.iter().all(|name| texts.contains(name)));
        for transition in definition.transitions() {
            let arrow = format!("s{} -> s{} [label=\"", transition.from.0, transition.to.0);
            let label = dot.split_once(&arrow).unwrap().1.split('"').next().unwrap();
            assert!(label.split("\\n").all(|line| texts.iter().any(|text| text == line)));
            let start = transition.action.map(|action| format!("p{} reads", action.pebble.0));
            assert!(label.contains(start.as_deref().unwrap_or("silent")));
        }
    }
}

#[test]
fn nothing_covers_a_box_and_routes_join_their_boxes() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..150 {
        let boxes = rng.usize(2..10);
        let mut size = || at(rng.u8(8..) as f64, rng.u8(8..80) as f64);
        let (sizes, labels): (Vec<_>, Vec<_>) = (0..boxes).map(|_| (size(), size())).unzip();
        let link =
            |&label| Link { from: rng.usize(..boxes), to: rng.usize(1..boxes), label: Some(label) };
        let links: Vec<_> = labels.iter().chain(&labels).map(link).collect();
        let layout = arrange(&sizes, &links, 0).unwrap();
        for (index, &(a, size)) in layout.boxes.iter().enumerate() {
            assert!(a.x - size.x / 2.0 > -0.1 && a.x + size.x / 2.0 < layout.size.x + 0.1);
            assert!(a.y - size.y / 2.0 > -0.1 && a.y + size.y / 2.0 < layout.size.y + 0.1);
            assert!(layout.boxes[..index].iter().all(|(b, other)| {
                (a.x - b.x).abs() >= size.x.midpoint(other.x)
                    || (a.y - b.y).abs() >= size.y.midpoint(other.y)
            }));
        }
        for pair in layout.routes.iter().flat_map(|r| &r.curves).flat_map(|c| c.windows(2)) {
            let apart = |a: f64, b: f64, centre: f64, size: f64| {
                a.max(b) < centre - size / 2.0 + 0.1 || a.min(b) > centre + size / 2.0 - 0.1
            };
            assert!(layout.boxes.iter().all(|(centre, size)| {
                apart(pair[0].x, pair[1].x, centre.x, size.x)
                    || apart(pair[0].y, pair[1].y, centre.y, size.y)
            }));
        }
        for (link, route) in links.iter().zip(&layout.routes) {
            let ends = [route.curves[0][0], *route.curves[1].last().unwrap()];
            for (end, (centre, size)) in
                ends.iter().zip([link.from, link.to].map(|b| layout.boxes[b]))
            {
                assert!((end.x - centre.x).abs() <= size.x / 2.0);
                assert!(((end.y - centre.y).abs() - size.y / 2.0).abs() < 0.1);
            }
        }
    }
}

#[test]
fn a_chain_of_diamonds_is_drawn() {
    let diamond = |i: usize| [(0, 1), (0, 2), (1, 3), (2, 3)].map(|(a, b)| (3 * i + a, 3 * i + b));
    let automaton = graph((0..60).flat_map(diamond).chain([(180, 0)]));
    assert_eq!(texts(&diagram(&automaton).svg().unwrap()).len(), 181 + 241);
}

#[test]
fn large_pictures_are_refused_with_their_limit() {
    let chain = diagram(&graph((0..Diagram::MAX_STATES).map(|state| (state, state + 1))));
    assert_eq!(
        chain.svg().unwrap_err().to_string(),
        "the picture would have 501 states, and the limit is 500"
    );
    assert_eq!(chain.dot().matches("->").count(), 501);
    let dense = diagram(&graph((0..1600).map(|pair| (pair / 40, pair % 40))));
    assert!(matches!(dense.svg(), Err(Error::TooLarge { limit: 5_000, .. })));
    let star = diagram(&graph((1..400).map(|state| (0, state))));
    assert!(matches!(star.svg(), Err(Error::TooLarge { size: 399, limit: 300, .. })));

    let automaton = graph([(0, 0)]);
    let word = [Letter::at(0); 1001];
    let budget = Budget::default();
    let run = Run::from(Vec::from_iter(
        (0..1001).map(|p| crate::model::run::Step::new(Some(0), Some(p))),
    ));
    let timeline = |word| Timeline::new(&automaton, word, &run, &budget);
    assert!(matches!(timeline(&word), Err(Error::TooLarge { limit: MAX_CELLS, .. })));
    assert!(matches!(timeline(&word[..5]), Err(Error::Run(_))));
    let rising: Vec<_> = word.into_iter().zip(0..).collect();
    assert!(matches!(
        Grid::new(&alphabet(1), &rising),
        Err(Error::TooLarge { limit: MAX_CELLS, .. })
    ));
}

#[test]
fn a_grid_marks_and_lists_offenders() {
    let letters = alphabet(2);
    let [a, b] = [0, 1].map(Letter::at);
    let grid = Grid::new(&letters, &[(a, 10), (b, 9), (a, 10)]).unwrap();
    let grid = grid.with_offenders("low", [1, 1, 7]).with_offenders("some", []);
    let expected = "\
value
   10 |  a  .  a
    9 |  . >b< .
      +-----------
 line    2  3  10
low is broken at line 3
some is broken
";
    let grid = grid.with_columns("line", [2, 3, 10]);
    assert_eq!(grid.text(), expected);
    assert_eq!(grid.svg().matches("<text class=\"inverse").count(), 1);
}

#[test]
fn a_grid_has_keyless_events_lowest_and_new_rows_after_a_reset() {
    use crate::words::roles::Role;
    let [a, b, c] = [0, 1, 2].map(Letter::at);
    let letters = alphabet(3).with_role([b], Role::Keyless).with_role([c], Role::Reset);
    let grid = Grid::new(&letters, &[(a, 7), (b, 9), (c, 7), (a, 7), (b, 1)]).unwrap();
    let expected = "  value
      7 |  .  .  .  a  .
(reset) |  .  .  c  .  .
      7 |  a  .  .  .  .
 (none) |  .  b  .  .  b
";
    assert!(grid.text().starts_with(expected), "{}", grid.text());
}

#[test]
fn the_empty_word_has_pictures() {
    let timeline = Timeline::new(&graph([]), &[], &Run::default(), &Budget::default()).unwrap();
    assert!(timeline.text().contains("start") && texts(&timeline.svg()).contains(&"start".into()));
    let grid = Grid::new::<_, u32>(&alphabet(1), &[]).unwrap();
    assert!(grid.text().contains("event") && texts(&grid.svg()).contains(&"value".into()));
}

#[test]
fn a_long_label_is_cut() {
    let letters =
        crate::words::alphabet::Alphabet::new("L", (0..1000).map(|i| format!("L{i}"))).unwrap();
    let mut builder = Automaton::builder(&letters);
    let some = builder.state("some");
    let all = builder.state("all");
    let pebble = builder.pebble("p");
    for letter in letters.letters() {
        builder.start(some).read(all, all, pebble, &letter, (None, None));
        builder.read(some, some, pebble, &letter.min(Letter::at(599)), (None, None));
    }
    let texts = texts(&diagram(&builder.build().unwrap()).svg().unwrap());
    assert_eq!(texts[0], "p reads L0 | L1 | L2 | L3 | L4 | L5");
    assert_eq!(texts[23..25], ["and 77 more lines", "p reads _"]);
}
