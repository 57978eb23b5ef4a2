//! Loading `.pia` text at run time.

use std::io;
use std::path::Path;

use super::ast::Kind;
#[cfg(feature = "declare")]
use super::declare::{Model, Piece};
use super::diagnostic::{Diagnostics, listed, shown};
use super::judge::judge;
use super::parser;
use super::report::Report;
use super::resolve::{Resolved, resolve};
use super::tokens::{Text, Tokens};
use crate::api::automaton::Automaton;
use crate::api::item::Item;
use crate::api::logic::{Formula, Pattern};
use crate::base::budget::Budget;
use crate::base::wording::nearest;
use crate::words::alphabet::Alphabet;

/// A `.pia` text, with the name that messages call it by. With the feature `declare` it may be a
/// Declare model, whose formula is `MODEL`.
///
/// ```
/// use pebble_intervals::syntax::{Severity, Source};
/// use pebble_intervals::Budget;
///
/// let text = "alphabet Ab { A, B } formula F: Ab { rule some: exists|x| A(x); } assert F accepts \"B\";";
/// let source = Source::new("rules.pia", text);
/// assert!(source.item("F", &Budget::default())?.formula().is_some());
/// assert_eq!(source.check(&Budget::default()).severity(), Some(Severity::Failed));
/// # Ok::<(), pebble_intervals::syntax::Report>(())
/// ```
#[derive(Clone, Debug)]
pub struct Source(Text);

impl Source {
    /// Takes a string, or the bytes of a file in UTF-8 or UTF-16 with any line endings.
    pub fn new(name: &str, content: impl AsRef<[u8]>) -> Source {
        Source(Text::decode(name, content.as_ref()))
    }

    /// Reads a file.
    ///
    /// # Errors
    /// If it cannot be read, or is larger than 64 MiB.
    pub fn open(path: impl AsRef<Path>) -> io::Result<Source> {
        Source::read(&path.as_ref().display().to_string(), std::fs::File::open(&path)?)
    }

    /// Reads to the end of `input`.
    ///
    /// # Errors
    /// If that fails, or there are more than 64 MiB.
    pub fn read(name: &str, input: impl io::Read) -> io::Result<Source> {
        Text::read(name, input).map(Source)
    }

    /// The decoded text.
    pub fn text(&self) -> &str {
        &self.0.content
    }

    /// Builds every item, each operation of an expression within `budget`. It runs no assertions.
    ///
    /// # Errors
    /// If the text is malformed, or an expression is too large.
    pub fn parse(&self, budget: &Budget) -> Result<Spec, Report> {
        self.load(|resolved, found| {
            resolved.build(None, budget, found);
            let alphabets =
                resolved.alphabets.iter().filter_map(|letters| letters.alphabet.clone());
            let machines = (resolved.entries.iter_mut())
                .filter_map(|entry| Some((entry.syntax.name.text.clone(), entry.pattern.take()?)))
                .collect();
            let items = (resolved.entries.iter_mut())
                .filter_map(|entry| Some((entry.syntax.name.text.clone(), entry.item.take()?)));
            Spec { alphabets: alphabets.collect(), items: items.collect(), machines }
        })
    }

    /// Builds one item, and no expression that it does not need. It runs no assertions.
    ///
    /// # Errors
    /// If the text is malformed, it has no such item, or the item is too large.
    pub fn item(&self, name: &str, budget: &Budget) -> Result<Item, Report> {
        let item = self.load(|resolved, found| {
            let names = resolved.entries.iter().map(|entry| entry.syntax.name.text.as_str());
            let Some(index) = names.clone().position(|known| known == name) else {
                let advice = match nearest(name, names.clone()) {
                    Some(near) => format!("did you mean `{}`?", shown(near)),
                    None => format!("it has {}", listed(names, "and")),
                };
                return Err(format!(
                    "{} has no automaton or formula `{}`; {advice}",
                    self.0.name,
                    shown(name)
                ));
            };
            if resolved.entries[index].syntax.kind == Kind::Machine {
                return Err(format!(
                    "`{0}` is a machine, not an automaton or a formula; it can be drawn, or used in a rule: `each value matches {0}`",
                    shown(name)
                ));
            }
            resolved.build(Some(index), budget, found);
            resolved.entries[index]
                .item
                .take()
                .ok_or_else(|| format!("`{}` cannot be built", shown(name)))
        });
        item?.map_err(Report::unplaced)
    }

    /// The machine of this name, if the text has one. It builds no expression.
    ///
    /// # Errors
    /// If the text is malformed.
    pub fn machine(&self, name: &str) -> Result<Option<Pattern>, Report> {
        self.load(|resolved, _| {
            resolved.entries.iter_mut().find(|entry| entry.syntax.name.text == name)?.pattern.take()
        })
    }

    /// Everything that the macros check: also assertions, emptiness, lints and fixtures. Each has
    /// `budget` unless an attribute sets another; that of the macros is
    /// [`check_budget`](super::check_budget).
    pub fn check(&self, budget: &Budget) -> Report {
        self.pass(Diagnostics::default(), |resolved, found| judge(resolved, budget, found)).1
    }

    /// The result of `work`, unless the text has errors. Lints do not count, even denied ones.
    fn load<T>(
        &self,
        work: impl FnOnce(&mut Resolved, &mut Diagnostics) -> T,
    ) -> Result<T, Report> {
        let (result, report) = self.pass(Diagnostics::without_lints(), work);
        if report.severity().is_none() { Ok(result) } else { Err(report) }
    }

    fn pass<T>(
        &self,
        mut found: Diagnostics,
        work: impl FnOnce(&mut Resolved, &mut Diagnostics) -> T,
    ) -> (T, Report) {
        let mut tokens = Tokens::default();
        let file = parser::parse_text(self.0.clone(), &mut tokens, &mut found);
        let result = work(&mut resolve(&file, &mut found), &mut found);
        (result, Report::new(found.finish(), &tokens))
    }
}

#[cfg(feature = "declare")]
impl Source {
    /// Leaves out a Declare model's constraints that have a condition on data or time, which are
    /// otherwise errors.
    #[must_use]
    pub fn skipping_conditions(self) -> Source {
        Source(Text { skips_conditions: true, ..self.0 })
    }

    /// A Declare model's constraints that have a condition on data or time, each with its line from
    /// 1.
    pub fn conditional_constraints(&self) -> Vec<(usize, String)> {
        self.numbered(self.model().map_or_else(Vec::new, |model| model.conditional))
    }

    /// The warnings about a Declare model that take no search, such as for an activity that it does
    /// not declare, each with its line from 1. [`Source::check`] reports them too.
    pub fn model_warnings(&self) -> Vec<(usize, String)> {
        let model = self.model().filter(|model| model.faults.is_empty());
        self.numbered(model.map_or_else(Vec::new, |model| model.warnings))
    }

    /// Gives each piece its line. They must be in the order of the text.
    fn numbered(&self, pieces: Vec<Piece>) -> Vec<(usize, String)> {
        let mut line = 1;
        let mut counted = 0;
        let numbered = pieces.into_iter().map(|(bytes, text)| {
            line += self.0.content[counted..bytes.start].matches('\n').count();
            counted = bytes.start;
            (line, text)
        });
        numbered.collect()
    }

    /// A Declare model as `.pia` text; `None` for any other text, and for a model with errors.
    pub fn translation(&self) -> Option<String> {
        let is_whole = |model: &Model| self.0.skips_conditions || model.conditional.is_empty();
        let model = self.model().filter(|model| model.faults.is_empty() && is_whole(model))?;
        Some(model.pieces.into_iter().map(|(_, piece)| piece).collect())
    }

    fn model(&self) -> Option<Model> {
        parser::is_declare(&self.0).then(|| Model::read(&self.0))
    }
}

/// The alphabets, automata, formulas and machines of a `.pia` text.
///
/// ```
/// use pebble_intervals::syntax::Spec;
///
/// let spec = Spec::parse(
///     "alphabet Ab { A = 'a', B = 'b' }
///      formula SORTED: Ab { rule sorted: forall|x, y| A(x) && B(y) ==> x < y; }",
/// )?;
/// let sorted = spec.formula("SORTED").unwrap();
/// assert!(sorted.holds(&sorted.alphabet().parse_data_word("a:1 b:1")?));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Spec {
    alphabets: Vec<Alphabet>,
    items: Vec<(String, Item)>,
    machines: Vec<(String, Pattern)>,
}

impl Spec {
    /// [`Source::parse`] with the default budget.
    ///
    /// # Errors
    /// If the text is malformed, or an expression is too large.
    pub fn parse(text: &str) -> Result<Spec, Report> {
        Source::new("<text>", text).parse(&Budget::default())
    }

    /// The automata and formulas with their names, in the order of the text.
    pub fn items(&self) -> impl ExactSizeIterator<Item = (&str, &Item)> {
        self.items.iter().map(|(name, item)| (name.as_str(), item))
    }

    /// The automaton or formula of this name.
    pub fn item(&self, name: &str) -> Option<&Item> {
        self.items().find(|(known, _)| *known == name).map(|(_, item)| item)
    }

    /// The automaton of this name, or the formula's string projection.
    pub fn automaton(&self, name: &str) -> Option<&Automaton> {
        self.item(name).map(Item::automaton)
    }

    /// The formula of this name.
    pub fn formula(&self, name: &str) -> Option<&Formula> {
        self.item(name)?.formula()
    }

    /// The machine of this name.
    pub fn machine(&self, name: &str) -> Option<&Pattern> {
        self.machines.iter().find(|(known, _)| known == name).map(|(_, pattern)| pattern)
    }

    /// The alphabet of this name.
    pub fn alphabet(&self, name: &str) -> Option<&Alphabet> {
        self.alphabets.iter().find(|alphabet| alphabet.name() == name)
    }
}
