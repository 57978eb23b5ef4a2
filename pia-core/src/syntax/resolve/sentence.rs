//! The variables of one sentence, and what its names stand for.

use super::keys::keys_in;
use super::letter_reference::LetterReference;
use super::scope::{misplaced, unknown};
use super::third_variable::too_many;
use super::vocabulary::Vocabulary;
use crate::base::wording::counted;
use crate::model::regular::pattern::Outline;
use crate::model::regular::pattern_meter;
use crate::syntax::ast::{self, Form, Kind, Matching, Name, Node};
use crate::syntax::diagnostic::{Diagnostic, Diagnostics, listed, shown};

/// What stands where a letter may.
pub(super) enum LetterName {
    /// A letter parameter of the template, given by its index.
    Parameter(usize),
    Letter(LetterReference),
}

pub(super) enum Callee<'a> {
    Letter(LetterName),
    /// The name in the call, the abbreviation's number, and the alternatives of each argument.
    Abbreviation(&'a Name, usize, Vec<Vec<LetterName>>),
    NextValue,
    /// The name in the call, and the formula's place among the entries.
    Formula(&'a Name, usize),
    /// The name after `matches`, and the machine's index among the entries.
    Machine(&'a Name, usize),
    /// A pattern in quotes, and what each word of it is.
    Pattern(Outline<'a>, Vec<LetterName>),
}

/// A sentence with what its nodes mean, as far as that is the same for every alphabet.
pub(super) struct CheckedSentence<'a> {
    pub(super) syntax: &'a ast::Sentence,
    /// The free variables of each node, of which there are at most two.
    pub(super) free: Vec<Vec<&'a str>>,
    /// What the name in each node stands for. It is `None` for a node without a name, and after an
    /// error.
    pub(super) callees: Vec<Option<Callee<'a>>>,
}

struct Checker<'a, 'b> {
    sentence: CheckedSentence<'a>,
    vocabulary: &'b Vocabulary<'a, 'b>,
    bound: Vec<&'a str>,
    /// The nodes of the quantifiers around the current one, outermost first.
    quantifiers: Vec<usize>,
    /// The unbound variables that have been reported, so that each is reported once.
    unbound: rustc_hash::FxHashSet<&'a str>,
    found: &'b mut Diagnostics,
}

impl<'a> CheckedSentence<'a> {
    pub(super) fn check(
        syntax: &'a ast::Sentence,
        parameters: &'a [Name],
        vocabulary: &Vocabulary<'a, '_>,
        found: &mut Diagnostics,
    ) -> CheckedSentence<'a> {
        let nodes = syntax.nodes.len();
        let callees = (0..nodes).map(|_| None).collect();
        let sentence = CheckedSentence { syntax, free: vec![Vec::new(); nodes], callees };
        let bound = parameters.iter().map(|name| name.text.as_str()).collect();
        let mut checker = Checker {
            sentence,
            vocabulary,
            bound,
            quantifiers: Vec::new(),
            unbound: Default::default(),
            found,
        };
        checker.node(syntax.root());
        checker.sentence
    }

    /// The abbreviations that it calls, each with the name in the call.
    pub(super) fn calls(&self) -> impl Iterator<Item = (usize, &'a Name)> {
        self.callees.iter().filter_map(|callee| match callee {
            Some(Callee::Abbreviation(name, index, _)) => Some((*index, *name)),
            _ => None,
        })
    }
}

impl<'a> Checker<'a, '_> {
    /// Works out the free variables, and returns whether there are few enough in all its parts.
    fn node(&mut self, index: usize) -> bool {
        let node = &self.sentence.syntax.nodes[index];
        let mut fits = true;
        match &node.form {
            Form::Exists(name) | Form::Forall(name) => {
                self.bound.push(&name.text);
                self.quantifiers.push(index);
                fits = self.node(node.parts[0]);
                self.quantifiers.pop();
                self.bound.pop();
                self.sentence.free[index] = self.sentence.free[node.parts[0]].clone();
                self.sentence.free[index].retain(|free| *free != name.text);
            }
            _ if node.parts.is_empty() => self.atom(index),
            _ => {
                for &part in &node.parts {
                    fits &= self.node(part);
                }
                fits = fits && self.join(index);
            }
        }
        fits
    }

    /// Checks an atom. It is separate from [`Checker::node`] to keep the frames of that recursion
    /// small.
    fn atom(&mut self, index: usize) {
        let node = &self.sentence.syntax.nodes[index];
        let callee = match &node.form {
            Form::Call(name, letters, arguments) => {
                self.callee(node, name, letters, arguments.len())
            }
            Form::Matches(Matching { pattern, .. }) if pattern.quoted => self.pattern(pattern),
            Form::Matches(Matching { pattern, .. }) => self.machine(pattern),
            _ => None,
        };
        // Outside formulas, keys and sets wait for the use, as letters do.
        if let Some(letters) = self.vocabulary.surroundings.letters {
            if let Form::Set(selection, _) = &node.form
                && !self.vocabulary.may_lack_names()
                && let Err(error) = self.vocabulary.visible.sets.find(&selection.set)
            {
                self.found.push(error);
            }
            if let Some(alphabet) = &letters.alphabet
                && let Err(error) =
                    keys_in(node, matches!(callee, Some(Callee::NextValue)), alphabet)
            {
                self.found.push(error);
            }
        }
        self.sentence.callees[index] = callee;
        self.variables(index, node.form.variables());
    }

    fn variables(&mut self, index: usize, variables: &'a [Name]) {
        for name in variables {
            let text = name.text.as_str();
            let free = &mut self.sentence.free[index];
            if self.bound.contains(&text) {
                // A call with more than two arguments has an error of its own.
                if !free.contains(&text) && variables.len() <= 2 {
                    free.push(text);
                }
            } else if self.unbound.insert(text) {
                let text = shown(text);
                let mut error = Diagnostic::malformed(
                    name.place,
                    format!("the variable `{text}` is not bound"),
                );
                if !self.bound.is_empty() {
                    error = error.note(format!(
                        "in scope here: {}",
                        listed(self.bound.iter().copied(), "and")
                    ));
                }
                let help = match self
                    .vocabulary
                    .surroundings
                    .letters
                    .and_then(|letters| letters.find(name))
                {
                    Some(_) => format!("`{text}(x)` says that the event `x` has this letter"),
                    None => format!("bind it with `forall|{text}|` or `exists|{text}|`"),
                };
                self.found.push(error.help(help));
            }
        }
    }

    /// Gathers the free variables of a connective's parts.
    fn join(&mut self, index: usize) -> bool {
        let nodes = &self.sentence.syntax.nodes;
        let mut free = Vec::new();
        for &part in &nodes[index].parts {
            let fresh: Vec<_> = self.sentence.free[part]
                .iter()
                .filter(|name| !free.contains(*name))
                .copied()
                .collect();
            free.extend(fresh);
            if free.len() > 2 {
                let place = nodes[nodes[index].parts[0]].place.to(nodes[part].place);
                self.found.push_with(place, || {
                    too_many(place, &free, &self.bound, &self.quantifiers, nodes)
                });
                return false;
            }
        }
        self.sentence.free[index] = free;
        true
    }

    fn callee(
        &mut self,
        node: &Node,
        name: &'a Name,
        sets: &[Vec<Name>],
        given: usize,
    ) -> Option<Callee<'a>> {
        let vocabulary = self.vocabulary;
        let letters = vocabulary.surroundings.letters;
        let is_next_value = name.text == "next_value" && !name.quoted;
        let parameter = vocabulary.parameters.find(&name.text).filter(|_| !name.quoted);
        let letter = letters.and_then(|letters| letters.find(name));
        let abbreviation =
            vocabulary.abbreviation(&name.text).filter(|_| !name.quoted || letter.is_none());
        let item = vocabulary.item(&name.text).filter(|_| given == 0);
        // Without an alphabet, whatever has the form of a letter is taken for one.
        let is_letter = letter.is_some() || letters.is_none() && given == 1 && sets.is_empty();
        let (callee, wanted) = match (parameter, abbreviation, item) {
            (Some(index), ..) => (Callee::Letter(LetterName::Parameter(index)), [0, 1]),
            (_, Some(index), _) => {
                // A letter takes no brackets, so `end[end]` leaves no doubt.
                if sets.is_empty()
                    && !vocabulary.visible.numbers.contains_key(name.text.as_str())
                    && let Some(error) = letters.and_then(|letters| letters.taken(name))
                {
                    self.found.push(error.help("an abbreviation has the same name; rename that"));
                    return None;
                }
                let syntax = vocabulary.abbreviations[index];
                let mut set = |names: &Vec<Name>| {
                    names.iter().map(|name| self.letter(LetterReference::of_name(name))).collect()
                };
                let callee = Callee::Abbreviation(name, index, sets.iter().map(&mut set).collect());
                (callee, [syntax.letters.len(), syntax.parameters.as_ref()?.len()])
            }
            (.., Some((entry, Kind::Formula))) => (Callee::Formula(name, entry), [0, 0]),
            _ if is_next_value && (given == 2 || letter.is_none()) => (Callee::NextValue, [0, 2]),
            _ if is_letter => {
                (Callee::Letter(LetterName::Letter(LetterReference::of_name(name))), [0, 1])
            }
            (.., Some((_, kind))) => {
                self.found.push(misplaced(name, kind, "a sentence"));
                return None;
            }
            _ => {
                self.unknown(name, given, !sets.is_empty());
                return None;
            }
        };
        let (wanted, given) = match wanted {
            [letters, _] if letters != sets.len() => {
                (counted(letters, "letter argument"), sets.len())
            }
            [_, variables] if variables != given => (counted(variables, "argument"), given),
            _ => return Some(callee),
        };
        let text = shown(&name.text);
        let error =
            Diagnostic::malformed(node.place, format!("`{text}` takes {wanted}, not {given}"));
        self.found.push(match callee {
            Callee::Abbreviation(_, index, _) => error.also(
                vocabulary.abbreviations[index].name.place,
                format!("`{text}` is defined here"),
            ),
            Callee::Letter(_) => {
                error.help(format!("`{text}(x)` says that the event `x` has this letter"))
            }
            Callee::NextValue => {
                error.help("`next_value(x, y)` says that `y` has the next higher value after `x`")
            }
            _ => error,
        });
        None
    }

    /// Reports a letter that the alphabet lacks, if that is known here.
    fn letter(&mut self, reference: LetterReference) -> LetterName {
        let Vocabulary { parameters, surroundings, .. } = self.vocabulary;
        if let Some(index) =
            parameters.find(&reference.name.text).filter(|_| !reference.name.quoted)
        {
            return LetterName::Parameter(index);
        }
        if let Some(letters) = surroundings.letters
            && letters.syntax.complete
            && reference.find(letters).is_none()
        {
            self.found
                .push_with(reference.name.place, || reference.unknown(letters, parameters.texts()));
        }
        LetterName::Letter(reference)
    }

    fn pattern(&mut self, text: &'a Name) -> Option<Callee<'a>> {
        let error = |(span, cause)| Diagnostic::malformed(text.place, cause).inside(span);
        let outline = Outline::new(&text.text, &mut pattern_meter())
            .map_err(|mistake| self.found.push(error(mistake)))
            .ok()?;
        let words =
            outline.words().map(|word| self.letter(LetterReference::of_word(text, word))).collect();
        Some(Callee::Pattern(outline, words))
    }

    fn machine(&mut self, name: &'a Name) -> Option<Callee<'a>> {
        match self.vocabulary.item(&name.text) {
            Some((entry, Kind::Machine)) => return Some(Callee::Machine(name, entry)),
            Some((_, kind)) => self.found.push(misplaced(name, kind, "a machine")),
            None if self.vocabulary.may_lack_names() => {}
            None => self.found.push_with(name.place, || {
                let quote = || format!("a pattern stands in quotes: `\"{} …\"`", shown(&name.text));
                unknown("machine", name).suggest(
                    &name.text,
                    self.vocabulary.item_names(Kind::Machine),
                    quote,
                )
            }),
        }
        None
    }

    fn unknown(&mut self, name: &Name, given: usize, is_template: bool) {
        let vocabulary = self.vocabulary;
        let letters = vocabulary.surroundings.letters;
        let may_be_letter = given == 1 && !is_template;
        if vocabulary.may_lack_names()
            || may_be_letter && letters.is_some_and(|letters| !letters.syntax.complete)
        {
            return;
        }
        let text = name.text.as_str();
        self.found.push_with(name.place, || match letters {
            _ if vocabulary.shared.contains_key(text) => {
                let later = vocabulary.abbreviations[vocabulary.shared[text][0]];
                Diagnostic::malformed(
                    name.place,
                    format!("`{}` is used before its definition", shown(text)),
                )
                .also(later.name.place, format!("`{}` is defined here", shown(text)))
                .help("a `let` outside formulas serves those after it")
            }
            Some(letters) if may_be_letter => {
                let others = vocabulary.abbreviation_names().chain(vocabulary.parameters.texts());
                letters.advise(unknown("letter or abbreviation", name), name, others)
            }
            _ if given == 0 && self.bound.contains(&text) => {
                Diagnostic::malformed(name.place, format!("`{text}` is an event, not a formula"))
                    .help(format!(
                        "test its letter with `Letter({text})`, or compare it with another"
                    ))
            }
            _ if given == 2
                && matches!(text, "next" | "succ" | "successor" | "prev" | "next_position") =>
            {
                unknown("abbreviation", name).note("the logic has no next position").help(
                    "`x < y` is any later event, and `next_value(x, y)` is the next higher value",
                )
            }
            _ => {
                let is_bare = given == 0 && !is_template;
                let formulas = vocabulary.item_names(Kind::Formula).filter(|_| is_bare);
                let known = vocabulary.abbreviation_names().chain(["next_value", "true", "false"]);
                let parameters = if is_template { "[…]" } else { "(…)" };
                let define = || format!("define it: `let {}{parameters} = …;`", shown(text));
                let kind = if is_bare { "abbreviation or formula" } else { "abbreviation" };
                unknown(kind, name).suggest(text, known.chain(formulas), define)
            }
        });
    }
}
