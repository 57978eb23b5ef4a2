//! Expressions that combine automata. They are checked here, and built only when they are needed.

use super::Resolver;
use super::scope::unknown;
use crate::syntax::ast::{Expression, Name};
use crate::syntax::diagnostic::{Diagnostic, listed, shown};
use crate::syntax::impossible;
use crate::syntax::place::Place;
use crate::words::alphabet::Letter;

pub(in crate::syntax) enum CheckedExpression<'a> {
    /// An earlier automaton or formula, given by its index among the entries.
    Entry(usize),
    Apply {
        operation: Operation<'a>,
        operands: Vec<CheckedExpression<'a>>,
        alphabet: usize,
        place: Place,
    },
}

#[derive(Clone)]
pub(in crate::syntax) enum Operation<'a> {
    Word(Vec<Letter>),
    Regex(&'a str),
    Union,
    Concat,
    Shuffle,
    Star,
    Plus,
    ShuffleStar,
    ShufflePlus,
    Reverse,
    /// A renaming, with the new letter for each letter of the operand.
    Rename(Vec<Letter>),
}

const FUNCTIONS: [(&str, Operation); 10] = [
    ("union", Operation::Union),
    ("concat", Operation::Concat),
    ("shuffle", Operation::Shuffle),
    ("star", Operation::Star),
    ("plus", Operation::Plus),
    ("shuffle_star", Operation::ShuffleStar),
    ("shuffle_plus", Operation::ShufflePlus),
    ("reverse", Operation::Reverse),
    ("rename", Operation::Rename(Vec::new())),
    ("regex", Operation::Regex("")),
];

impl CheckedExpression<'_> {
    /// Calls `visit` for each entry that it names.
    pub(in crate::syntax) fn entries(&self, visit: &mut impl FnMut(usize)) {
        match self {
            CheckedExpression::Entry(index) => visit(*index),
            CheckedExpression::Apply { operands, .. } => {
                operands.iter().for_each(|operand| operand.entries(visit))
            }
        }
    }
}

impl<'a> Resolver<'a, '_> {
    /// Checks an expression, which must be over the alphabet `wanted`. `declared` is the alphabet
    /// of the whole item.
    pub(super) fn expression(
        &mut self,
        expression: &'a Expression,
        wanted: Option<usize>,
        declared: Option<usize>,
    ) -> Option<CheckedExpression<'a>> {
        let (function, operands, pairs, place) = match expression {
            Expression::Atom(name) => return self.atom(name, wanted),
            Expression::Call { function, operands, pairs, place } => {
                (function, operands, pairs, *place)
            }
        };
        let operation = self.operation(function, operands.len(), place);
        let is_rename = function.text == "rename";
        if let Some((from, to)) = pairs.first().filter(|_| !is_rename && operation.is_some()) {
            self.found.push(Diagnostic::malformed(
                from.place.to(to.place),
                "only `rename` takes pairs of letters",
            ));
            return None;
        }
        if function.text == "regex" {
            let [Expression::Atom(Name { text, place, quoted: true })] = &operands[..] else {
                if operation.is_some() {
                    self.found
                        .push(Diagnostic::malformed(place, "`regex` takes a pattern in quotes"));
                }
                return None;
            };
            let operation = Operation::Regex(text);
            return Some(CheckedExpression::Apply {
                operation,
                operands: Vec::new(),
                alphabet: wanted?,
                place: *place,
            });
        }
        let inner = match operands.first() {
            Some(operand) if is_rename => self.alphabet_of(operand, declared).unwrap_or(declared),
            // The operands of an unknown function may have been meant for any alphabet.
            _ => wanted.filter(|_| operation.is_some()),
        };
        let operands: Vec<_> =
            operands.iter().map(|operand| self.expression(operand, inner, declared)).collect();
        let operation = match operation? {
            Operation::Rename(_) => Operation::Rename(self.images(inner?, wanted?, pairs, place)?),
            operation => operation,
        };
        let operands = operands.into_iter().collect::<Option<_>>()?;
        Some(CheckedExpression::Apply { operation, operands, alphabet: wanted?, place })
    }

    fn atom(&mut self, name: &Name, wanted: Option<usize>) -> Option<CheckedExpression<'a>> {
        if name.quoted {
            let operation = Operation::Word(self.alphabets[wanted?].word(name, self.found)?);
            return Some(CheckedExpression::Apply {
                operation,
                operands: Vec::new(),
                alphabet: wanted?,
                place: name.place,
            });
        }
        let index = self.entry(name)?;
        let has = self.entries[index].alphabet?;
        let wanted = wanted?;
        if has != wanted {
            let help = format!(
                "`rename({}, Old => New, …)` moves it to another alphabet",
                shown(&name.text)
            );
            self.found.push(self.mixed(name, has, wanted).help(help));
            return None;
        }
        Some(CheckedExpression::Entry(index))
    }

    fn operation(&mut self, function: &Name, given: usize, place: Place) -> Option<Operation<'a>> {
        let Some((name, operation)) =
            FUNCTIONS.into_iter().find(|(name, _)| *name == function.text)
        else {
            let names = FUNCTIONS.map(|(name, _)| name);
            self.found.push(impossible::function(&function.text, function.place).unwrap_or_else(
                || {
                    let all = || format!("the functions are {}", listed(names, "and"));
                    unknown("function", function).suggest(&function.text, names, all)
                },
            ));
            return None;
        };
        let (fits, wanted) = match operation {
            Operation::Union | Operation::Concat | Operation::Shuffle => {
                (given >= 2, "2 or more operands")
            }
            _ => (given == 1, "1 operand"),
        };
        if !fits {
            self.found.push(Diagnostic::malformed(
                place,
                format!("`{name}` takes {wanted}, not {given}"),
            ));
        }
        fits.then_some(operation)
    }

    /// The alphabet that the first item or `rename` in an expression fixes; `Some(None)` if an
    /// error hides it. Words and patterns fix none.
    fn alphabet_of(
        &self,
        expression: &Expression,
        declared: Option<usize>,
    ) -> Option<Option<usize>> {
        match expression {
            Expression::Atom(name) if name.quoted => None,
            Expression::Atom(name) => {
                let entry =
                    self.item_names.find(&name.text).and_then(|index| self.entries.get(index));
                Some(entry.and_then(|entry| entry.alphabet))
            }
            Expression::Call { function, .. } if function.text == "rename" => Some(declared),
            Expression::Call { operands, .. } => {
                operands.iter().find_map(|operand| self.alphabet_of(operand, declared))
            }
        }
    }

    /// For each letter of the alphabet `from`, what `rename` makes of it.
    fn images(
        &mut self,
        from: usize,
        into: usize,
        pairs: &[(Name, Name)],
        place: Place,
    ) -> Option<Vec<Letter>> {
        let from = &self.alphabets[from];
        let into = &self.alphabets[into];
        let faults = self.found.faults();
        let mut images: Vec<_> =
            from.names.texts().map(|name| into.names.find(name).map(Letter::at)).collect();
        let mut renamed: Vec<Option<&Name>> = vec![None; images.len()];
        for (old, new) in pairs {
            let letter = from.letter(old, self.found);
            let image = into.letter(new, self.found);
            let Some(letter) = letter.map(Letter::index) else { continue };
            images[letter] = image;
            if let Some(first) = renamed[letter].replace(old) {
                let message = format!("the letter `{}` is renamed twice", shown(&old.text));
                self.found.push(
                    Diagnostic::malformed(old.place, message)
                        .also(first.place, "it is first renamed here"),
                );
            }
        }
        into.alphabet
            .as_ref()
            .and(from.alphabet.as_ref())
            .filter(|_| self.found.faults() == faults)?;
        let lost = from.names.texts().zip(&images).filter(|(_, image)| image.is_none());
        let lost: Vec<&str> = lost.map(|(name, _)| name).collect();
        if let Some(first) = lost.first() {
            let message = format!(
                "`{}` has no letter {}",
                shown(&into.syntax.name.text),
                listed(lost.clone(), "or")
            );
            let help =
                format!("a letter that is not listed keeps its name; add `{} => …`", shown(first));
            self.found.push(Diagnostic::malformed(place, message).help(help));
        }
        images.into_iter().collect()
    }
}
