//! Assertions and `fixtures` items: whether each fits the item that it asks about.

use std::ops::RangeInclusive;

use rustc_hash::FxHashSet;

use super::instance::Lowering;
use super::vocabulary::Surroundings;
use super::{Entry, Resolver, Scope, TABLE, unknown};
use crate::api::logic::Formula;
use crate::generate::fixtures::Controls;
use crate::syntax::ast::{self, Form, Name, Node};
use crate::syntax::diagnostic::{Diagnostic, listed, shown};
use crate::syntax::impossible;
use crate::words::alphabet::Letter;
use crate::words::data_word::DataWord;

pub(in crate::syntax) struct CheckedAssertion<'a> {
    pub(in crate::syntax) syntax: &'a ast::Assertion,
    /// Its place among the entries.
    pub(in crate::syntax) subject: usize,
    pub(in crate::syntax) claim: CheckedClaim,
}

pub(in crate::syntax) enum CheckedClaim {
    Word {
        word: Vec<Letter>,
        accepted: bool,
    },
    DataWord {
        word: DataWord,
        accepted: bool,
    },
    Emptiness {
        empty: bool,
    },
    /// The subject implies this formula, or is equivalent to it. A sentence has no name.
    Models {
        other: Formula,
        name: Option<String>,
        both_ways: bool,
    },
    /// Up to a length, the subject's words are among those of another entry, or the same.
    Words {
        other: usize,
        both_ways: bool,
        max_len: usize,
    },
}

pub(in crate::syntax) struct CheckedTable<'a> {
    pub(in crate::syntax) syntax: &'a ast::Table,
    /// Its place among the entries.
    pub(in crate::syntax) subject: Option<usize>,
    /// `None` after an error.
    pub(in crate::syntax) request: Option<CheckedRequest>,
}

/// What a `fixtures` item asks for. `count` is the most rows.
pub(in crate::syntax) enum CheckedRequest {
    Words { lengths: RangeInclusive<usize>, count: usize },
    Models { lengths: RangeInclusive<usize>, count: usize },
    NearMisses { lengths: RangeInclusive<usize>, count: usize },
    Samples { len: usize, count: usize, seed: u64, controls: Controls },
    Violations,
    Coverage,
    CoveringModels,
}

const LENGTHS: &[&str] = &["max_len", "min_len", "len", "count"];

/// Each kind of fixtures, with its options.
const KINDS: [(&str, &[&str]); 7] = [
    ("words", LENGTHS),
    ("models", LENGTHS),
    ("near_misses", LENGTHS),
    ("samples", &["len", "count", "seed", "values", "overlap", "weight"]),
    ("violations", &[]),
    ("coverage", &[]),
    ("covering_models", &[]),
];

fn size(number: u64) -> usize {
    usize::try_from(number).unwrap_or(usize::MAX)
}

impl<'a> Resolver<'a, '_> {
    pub(super) fn assertion(&mut self, syntax: &'a ast::Assertion) -> Option<CheckedAssertion<'a>> {
        let subject = self.entry(&syntax.subject)?;
        let claim = match *syntax.claim.as_ref()? {
            ast::Claim::Membership { ref word, accepted } => {
                self.membership(subject, word, accepted)?
            }
            ast::Claim::Emptiness { empty } => {
                if syntax.verb.text.ends_with("satisfiable")
                    && !self.entries[subject].syntax.is_formula()
                {
                    let help = format!("write `{}`", if empty { "empty" } else { "nonempty" });
                    self.found.push(needs_formula(&syntax.verb, &syntax.subject).help(help));
                }
                CheckedClaim::Emptiness { empty }
            }
            ast::Claim::Comparison { ref other, both_ways, max_len } => {
                self.comparison(syntax, subject, other, both_ways, max_len)?
            }
        };
        Some(CheckedAssertion { syntax, subject, claim })
    }

    fn membership(&mut self, subject: usize, text: &Name, accepted: bool) -> Option<CheckedClaim> {
        let entry = &self.entries[subject];
        let letters = &self.alphabets[entry.alphabet?];
        let alphabet = letters.alphabet.as_ref()?;
        let error = match (alphabet.parse_data_word(&text.text), alphabet.parse_word(&text.text)) {
            (Ok(word), _) if entry.syntax.is_formula() => {
                return Some(CheckedClaim::DataWord { word, accepted });
            }
            (_, Ok(word)) => return Some(CheckedClaim::Word { word, accepted }),
            (Ok(word), _) => {
                let word = alphabet.format_word(&word.letters().copied().collect::<Vec<_>>());
                Diagnostic::malformed(text.place, "an automaton reads words, not data words")
                    .help(format!("leave out the values: `\"{}\"`", shown(&word)))
            }
            (Err(error), _) if entry.syntax.is_formula() && text.text.contains(':') => {
                letters.unreadable("data word", text, &error)
            }
            (_, Err(error)) => letters.unreadable("word", text, &error),
        };
        self.found.push(error);
        None
    }

    fn comparison(
        &mut self,
        syntax: &ast::Assertion,
        subject: usize,
        other: &'a ast::Sentence,
        both_ways: bool,
        max_len: Option<u64>,
    ) -> Option<CheckedClaim> {
        let is_abbreviation = |name: &Name| {
            let Entry { visible, syntax: subject, .. } = &self.entries[subject];
            let text = name.text.as_str();
            subject.is_formula()
                && (visible.numbers.contains_key(text) || self.abbreviations.is_shared(text))
        };
        let Some(name) = other.lone_name().filter(|name| !is_abbreviation(name)) else {
            return self
                .sentence(syntax, subject, other, max_len)
                .map(|other| CheckedClaim::Models { other, name: None, both_ways });
        };
        let other = self.entry(name)?;
        let mine = &self.entries[subject];
        let theirs = &self.entries[other];
        if theirs.alphabet? != mine.alphabet? {
            self.found.push(self.mixed(name, theirs.alphabet?, mine.alphabet?));
            return None;
        }
        if let Some(max_len) = max_len {
            return Some(CheckedClaim::Words { other, both_ways, max_len: size(max_len) });
        }
        if !mine.syntax.is_formula() || !theirs.syntax.is_formula() {
            let question = if both_ways { "equivalence, like inclusion," } else { "inclusion" };
            self.found.push(impossible::undecidable(syntax.verb.place, question));
            return None;
        }
        let other = theirs.item.as_ref()?.formula()?.clone();
        Some(CheckedClaim::Models { other, name: Some(name.text.clone()), both_ways })
    }

    /// The formula whose one rule is a sentence of an assertion.
    fn sentence(
        &mut self,
        syntax: &ast::Assertion,
        subject: usize,
        sentence: &'a ast::Sentence,
        max_len: Option<u64>,
    ) -> Option<Formula> {
        let entry = &self.entries[subject];
        let faults = self.found.faults();
        let place = sentence.nodes[sentence.root()].place;
        if let Node { form: Form::Call(name, letters, _), .. } = &sentence.nodes[sentence.root()]
            && letters.is_empty()
            && let Some(error) = impossible::function(&name.text, name.place)
        {
            self.found.push(error);
        } else if max_len.is_some() {
            let error =
                Diagnostic::malformed(place, "`up to` compares the words of two named items");
            self.found.push(error.help("give this a name as an automaton or a formula of its own"));
        } else if !entry.syntax.is_formula() {
            self.found.push(impossible::undecidable(syntax.verb.place, "inclusion"));
        }
        if self.found.faults() > faults || entry.syntax.body.is_none() {
            return None;
        }
        let surroundings = Surroundings {
            letters: entry.alphabet.map(|index| &self.alphabets[index]),
            definitions: &self.definitions,
            item_names: &self.item_names,
            has_gaps: self.file.has_gaps,
            shared: syntax.lets_before,
            sees_later: true,
        };
        let sentence =
            self.abbreviations.check(sentence, &entry.visible, surroundings, self.found)?;
        let alphabet = entry.alphabet.filter(|_| entry.item.is_some())?;
        let mut lowering = Lowering::new(self, alphabet)?;
        let term = lowering.sentence(&sentence);
        lowering.finish([("assertion", term)], &syntax.verb)
    }

    /// `None` if the name is taken.
    pub(super) fn table(&mut self, syntax: &'a ast::Table) -> Option<CheckedTable<'a>> {
        let subject = syntax.request.as_ref().and_then(|request| self.entry(&request.subject));
        let request = syntax.request.as_ref().and_then(|request| self.request(request, subject));
        self.item_names.declare("item", &syntax.name, TABLE, self.found).then_some(CheckedTable {
            syntax,
            subject,
            request,
        })
    }

    fn request(&mut self, syntax: &ast::Request, subject: Option<usize>) -> Option<CheckedRequest> {
        let function = &syntax.function;
        let faults = self.found.faults();
        let Some((kind, known)) = KINDS.into_iter().find(|(kind, _)| *kind == function.text) else {
            let kinds = KINDS.map(|(kind, _)| kind);
            let all = || format!("the kinds are {}", listed(kinds, "and"));
            self.found.push(unknown("kind of fixtures", function).suggest(
                &function.text,
                kinds,
                all,
            ));
            return None;
        };
        let mut given = Scope::default();
        for (option, _) in &syntax.options {
            if given.declare("option", option, self.found) && !known.contains(&option.text.as_str())
            {
                let all = || format!("`{kind}` takes {}", listed(known.iter().copied(), "and"));
                self.found.push(unknown("option", option).suggest(
                    &option.text,
                    known.iter().copied(),
                    all,
                ));
            }
        }
        let for_automata = match kind {
            "models" => Some("words"),
            "violations" => Some("near_misses"),
            "covering_models" => Some("coverage"),
            _ => None,
        };
        if let Some(other) = for_automata
            && !self.entries[subject?].syntax.is_formula()
        {
            let help = format!("an automaton has `{other}`");
            self.found.push(needs_formula(function, &syntax.subject).help(help));
        }
        let mut controls = Controls::default();
        if kind == "samples" {
            controls = self.controls(syntax, subject).unwrap_or_default();
        } else if let Some(weight) = syntax.weights.first() {
            let error = unknown("option", &weight.keyword);
            self.found.push(error.help("only `samples` takes weights"));
        }
        if self.found.faults() > faults {
            return None;
        }
        let option = |name| given.find(name).map(|index| syntax.options[index].1);
        let [len, min_len, max_len, count] =
            ["len", "min_len", "max_len", "count"].map(|name| option(name).map(size));
        let fault = match (len, count) {
            (None, _) | (_, None) if kind == "samples" => {
                "`samples` needs a `len` and a `count`".to_owned()
            }
            (None, None) if known == LENGTHS && max_len.is_none() => {
                format!("`{kind}` needs a `max_len`, a `len` or a `count`")
            }
            (Some(_), _) if min_len.or(max_len).is_some() => {
                "`len` leaves no room for `min_len` or `max_len`".to_owned()
            }
            _ if max_len.is_some() && min_len > max_len => {
                "`min_len` is greater than `max_len`".to_owned()
            }
            _ => {
                let lengths = len.or(min_len).unwrap_or(0)..=len.or(max_len).unwrap_or(usize::MAX);
                let count = count.unwrap_or(usize::MAX);
                return Some(match kind {
                    "words" => CheckedRequest::Words { lengths, count },
                    "models" => CheckedRequest::Models { lengths, count },
                    "near_misses" => CheckedRequest::NearMisses { lengths, count },
                    "samples" => CheckedRequest::Samples {
                        len: len?,
                        count,
                        seed: option("seed").unwrap_or(0),
                        controls,
                    },
                    "covering_models" => CheckedRequest::CoveringModels,
                    "violations" => CheckedRequest::Violations,
                    _ => CheckedRequest::Coverage,
                });
            }
        };
        self.found.push(Diagnostic::malformed(syntax.place, fault));
        None
    }

    /// `None` if the subject or its alphabet has an error.
    fn controls(&mut self, syntax: &ast::Request, subject: Option<usize>) -> Option<Controls> {
        let entry = &self.entries[subject?];
        let mut controls = Controls::default();
        for (option, most) in &syntax.options {
            controls = match option.text.as_str() {
                "values" => controls.with_values(size(*most)),
                "overlap" => controls.with_overlap(size(*most)),
                _ => continue,
            };
            if !entry.syntax.is_formula() {
                let error = needs_formula(option, &syntax.subject);
                self.found.push(error.help("the words of an automaton have no values"));
            } else if *most == 0 {
                let message = format!("`{}` must be at least 1", option.text);
                self.found.push(Diagnostic::malformed(option.place, message));
            }
        }
        let letters = &self.alphabets[entry.alphabet?];
        let alphabet = letters.alphabet.as_ref()?;
        let mut weighted = FxHashSet::default();
        for ast::Weight { letter: name, factor, .. } in &syntax.weights {
            let Some(letter) = letters.letter(name, self.found) else { continue };
            if !weighted.insert(letter) {
                let message = format!("`{}` has a weight already", shown(&name.text));
                self.found.push(Diagnostic::malformed(name.place, message));
            }
            // One letter's name may be another's spelling.
            let text = alphabet.name_at(letter);
            let is_clear = alphabet.letter(text) == Some(letter);
            let text = if is_clear { text } else { alphabet.spelling_at(letter) };
            controls = controls.with_weight(text, *factor);
        }
        Some(controls)
    }
}

fn needs_formula(word: &Name, subject: &Name) -> Diagnostic {
    let message =
        format!("`{}` is for formulas, and `{}` is an automaton", word.text, shown(&subject.text));
    Diagnostic::malformed(word.place, message)
}
