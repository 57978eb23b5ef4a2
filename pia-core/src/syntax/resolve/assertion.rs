//! Checks that an assertion fits the definition that it is about.

use super::instance::Lowering;
use super::vocabulary::Surroundings;
use super::{Entry, Resolver};
use crate::api::logic::Formula;
use crate::syntax::ast::{self, Form, Name, Node};
use crate::syntax::diagnostic::{Diagnostic, shown};
use crate::syntax::impossible;
use crate::words::alphabet::Letter;
use crate::words::data_word::DataWord;

pub(in crate::syntax) struct CheckedAssertion<'a> {
    pub(in crate::syntax) syntax: &'a ast::Assertion,
    /// The index of the entry that the assertion is about.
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
        other: Box<Formula>,
        name: Option<String>,
        both_ways: bool,
        /// The most events of the traces that count. Only rules that are not decidable have it.
        max_len: Option<usize>,
    },
    /// Up to a length, the subject's words are among those of another entry, or the same.
    Words {
        other: usize,
        both_ways: bool,
        max_len: usize,
    },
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
        let value_mark = if alphabet.roles.has_lists() { &[':', '('][..] } else { &[':'] };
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
            (Err(error), _) if entry.syntax.is_formula() && text.text.contains(value_mark) => {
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
        let max_len = max_len.map(size);
        let is_abbreviation = |name: &Name| {
            let Entry { visible, syntax: subject, .. } = &self.entries[subject];
            let text = name.text.as_str();
            subject.is_formula()
                && (visible.numbers.contains_key(text) || self.abbreviations.is_shared(text))
        };
        let Some(name) = other.lone_name().filter(|name| !is_abbreviation(name)) else {
            let other = self.sentence(syntax, subject, other, max_len)?;
            return Some(CheckedClaim::Models {
                other: Box::new(other),
                name: None,
                both_ways,
                max_len,
            });
        };
        let other = self.entry(name)?;
        let mine = &self.entries[subject];
        let theirs = &self.entries[other];
        if theirs.alphabet? != mine.alphabet? {
            self.found.push(self.mixed(name, theirs.alphabet?, mine.alphabet?));
            return None;
        }
        let are_formulas = mine.syntax.is_formula() && theirs.syntax.is_formula();
        if let Some(max_len) = max_len
            && !(are_formulas && (lacks_words(mine) || lacks_words(theirs)))
        {
            return Some(CheckedClaim::Words { other, both_ways, max_len });
        }
        if !are_formulas {
            let problem = if both_ways { "equivalence, like inclusion," } else { "inclusion" };
            self.found.push(impossible::undecidable(syntax.verb.place, problem));
            return None;
        }
        let other = theirs.item.as_ref()?.formula()?.clone();
        Some(CheckedClaim::Models {
            other: Box::new(other),
            name: Some(name.text.clone()),
            both_ways,
            max_len,
        })
    }

    /// The formula whose one rule is a sentence of an assertion.
    fn sentence(
        &mut self,
        syntax: &ast::Assertion,
        subject: usize,
        sentence: &'a ast::Sentence,
        max_len: Option<usize>,
    ) -> Option<Formula> {
        let entry = &self.entries[subject];
        let faults = self.found.faults();
        let place = sentence.nodes[sentence.root()].place;
        let unnamed = || {
            Diagnostic::malformed(place, "`up to` compares the words of two named items")
                .help("give this a name as an automaton or a formula of its own")
        };
        let needs_name = max_len.is_some() && !lacks_words(entry);
        if let Node { form: Form::Call(name, letters, _), .. } = &sentence.nodes[sentence.root()]
            && letters.is_empty()
            && let Some(error) = impossible::function(&name.text, name.place)
        {
            self.found.push(error);
        } else if max_len.is_some() && !entry.syntax.is_formula() {
            self.found.push(unnamed());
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
            may_lack_names: self.file.may_lack_names,
            shared: syntax.lets_before,
            sees_later: true,
        };
        let sentence =
            self.abbreviations.check(sentence, &entry.visible, surroundings, self.found)?;
        let alphabet = entry.alphabet.filter(|_| entry.item.is_some())?;
        let sets = entry.visible.sets.clone();
        let mut lowering = Lowering::new(self, alphabet, sets)?;
        let term = lowering.sentence(&sentence);
        let formula = lowering.finish([("assertion", term)], &syntax.verb)?;
        if needs_name && formula.rules.is_decidable() {
            self.found.push(unnamed());
            return None;
        }
        Some(formula)
    }
}

/// Whether the entry is a formula without a projection, so that `up to` compares its traces.
fn lacks_words(entry: &Entry) -> bool {
    let formula = entry.item.as_ref().and_then(|item| item.formula());
    formula.is_some_and(|formula| !formula.rules.is_decidable())
}

/// A number from the text as a `usize`, which saturates on a 32-bit target.
pub(super) fn size(number: u64) -> usize {
    usize::try_from(number).unwrap_or(usize::MAX)
}

/// The error for using `word` with a `subject` that is an automaton.
pub(super) fn needs_formula(word: &Name, subject: &Name) -> Diagnostic {
    let message =
        format!("`{}` is for formulas, and `{}` is an automaton", word.text, shown(&subject.text));
    Diagnostic::malformed(word.place, message)
}
