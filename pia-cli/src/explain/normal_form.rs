//! The two steps to the normal form, as `pia explain` shows them.

use std::cmp::Ordering;
use std::io;

use pia_core::paper::{NormalForm, ScottForm, Task, TwoType};
use pia_core::{Formula, Letter};
use serde_json::json;

use super::page::{Page, pad};

pub(super) fn scott(page: &mut Page, scott: &ScottForm) -> io::Result<()> {
    let text = scott.to_string();
    let lines: Vec<&str> = text.lines().collect();
    if page.json {
        let row = json!({ "scott_form": lines, "predicates": scott.predicates() });
        return writeln!(page.out, "{row}");
    }
    writeln!(page.out, "Scott normal form (fresh predicates: {})", scott.predicates())?;
    if lines.is_empty() {
        writeln!(page.out, "  true")?;
    }
    page.list(lines.len(), lines.into_iter().map(str::to_owned))
}

pub(super) fn spelled_out(
    page: &mut Page,
    formula: &Formula,
    normal: &NormalForm,
) -> io::Result<()> {
    let alphabet = normal.alphabet();
    let types = normal.existential_types();
    let substituted = |letter| formula.alphabet().name_of(&normal.substitute(letter));
    let universal_types = normal.universal_types().count();
    if page.json {
        let numbers = |choices: &Vec<Task>| choices.iter().map(|task| task.index() + 1).collect();
        let letter = |letter: Letter| {
            let needs: Vec<Vec<_>> = normal.constraints(letter).iter().map(numbers).collect();
            json!({ "name": alphabet.name_of(&letter), "for": substituted(letter), "needs": needs })
        };
        let row = json!({
            "extended_alphabet": alphabet.letters().map(letter).collect::<Vec<_>>(),
            "empty_word": normal.admits_empty_word(),
            "universal_types": universal_types,
            "existential_types": types.iter().map(|theta| theta.text(alphabet)).collect::<Vec<_>>(),
        });
        return writeln!(page.out, "{row}");
    }
    writeln!(page.out, "\nExtended alphabet and its substitution (1-types: {})", alphabet.len())?;
    let mapped = |letter| format!("{} => {}", alphabet.name_of(&letter), substituted(letter));
    page.list(alphabet.len(), alphabet.letters().map(mapped))?;

    let clause = if normal.admits_empty_word() { "true" } else { "exists|x| true" };
    writeln!(page.out, "\nEmpty-word clause\n  {clause}")?;

    writeln!(page.out, "\nUniversal part (2-types: {universal_types})")?;
    universal(page, normal)?;

    writeln!(page.out, "\nExistential part (2-types: {})", types.len())?;
    let numbered = (1..).zip(types).map(|(n, theta)| format!("θ{n}: {}", theta.text(alphabet)));
    page.list(types.len(), numbered)?;
    let constraints = || {
        let of = |letter| normal.constraints(letter).iter().map(move |choices| (letter, choices));
        alphabet.letters().flat_map(of)
    };
    let sentence = |(letter, choices): (Letter, &Vec<Task>)| {
        let choices: Vec<_> = choices.iter().map(|task| format!("θ{}", task.index() + 1)).collect();
        let witness = if choices.is_empty() { "false".to_owned() } else { choices.join(" || ") };
        format!("forall|x| {}(x) ==> exists|y| {witness}", alphabet.name_of(&letter))
    };
    page.list(constraints().count(), constraints().map(sentence))
}

/// The allowed 2-types as a grid, with a row for each pair of letters.
fn universal(page: &mut Page, normal: &NormalForm) -> io::Result<()> {
    let alphabet = normal.alphabet();
    let longest = alphabet.letters().map(|letter| alphabet.name_of(&letter).chars().count()).max();
    let line = |x: &str, y: &str, cells: &str| {
        let width = longest.unwrap_or(1);
        format!("{}  {}  {cells}", pad(x, width), pad(y, width))
    };
    writeln!(page.out, "  # marks where y may lie: its side of x, and its layer minus that of x")?;
    writeln!(page.out, "  {}", line("", "", "y < x           x == y  x < y"))?;
    writeln!(page.out, "  {}", line("x", "y", "-2 -1  0  1  2          -2 -1  0  1  2"))?;
    let mut allowed = normal.universal_types().peekable();
    let pairs = alphabet.letters().flat_map(|x| alphabet.letters().map(move |y| (x, y)));
    let rows = pairs.map(|(x, y)| {
        let of_pair = || allowed.next_if(|theta| (theta.x(), theta.y()) == (x, y));
        let types: Vec<TwoType> = std::iter::from_fn(of_pair).collect();
        let mark = |side, rise| {
            if types.iter().any(|t| (t.side(), t.rise()) == (side, rise)) { " #" } else { " ." }
        };
        let side = |side| [-2, -1, 0, 1, 2].map(|rise| mark(side, rise)).join(" ");
        let own = if x == y { mark(Ordering::Equal, 0) } else { "  " };
        let cells = format!("{}   {own}     {}", side(Ordering::Less), side(Ordering::Greater));
        line(alphabet.name_of(&x), alphabet.name_of(&y), &cells)
    });
    page.list(alphabet.len().pow(2), rows)
}
