//! Comparisons of positions and of keys, and what a rule asks about a set.

use super::{Parsed, Parser};
use crate::model::set::Pick;
use crate::model::term::Comparison;
use crate::syntax::ast::{Form, Name, Selection, SetQuery};
use crate::syntax::diagnostic::{Diagnostic, shown};
use crate::syntax::place::Place;
use crate::syntax::tokens::Kind;

const ARITHMETIC: [&str; 5] = ["+", "-", "*", "/", "%"];

/// What other languages call the functions that sum up many events.
const AGGREGATES: [&str; 9] = ["count", "cnt", "len", "size", "number", "sum", "avg", "min", "max"];

/// One side of a comparison.
enum Side {
    Event(Name),
    /// A variable and one of its keys.
    Key(Name, Name),
    Number(u64),
    /// Any other literal, which nothing can be compared with.
    Literal,
    Len(Selection),
    Pick(Selection, Pick),
}

impl Parser<'_> {
    /// Whether the next token is a variable or a set, going by what follows it.
    fn is_side(&self) -> bool {
        self.sign(1) == "." || ARITHMETIC.contains(&self.sign(1)) || self.sign_at(1).is_some()
    }

    /// Whether a comparison or a test of a set comes next, or something that is meant as one.
    pub(super) fn is_comparison(&self) -> bool {
        if self.is_label(0) && self.sign(1) == "(" {
            // Between two formulas, `==` is a misspelled `<==>`.
            let after = self.tokens.after(self.at + 1) - self.at;
            return ARITHMETIC.contains(&self.sign(after))
                || self.sign_at(after).is_some_and(|sign| {
                    sign != Comparison::Equal || self.ahead(after + 1).kind == Kind::Number
                });
        }
        self.is_label(0) && self.is_side()
    }

    pub(super) fn sign_at(&self, distance: usize) -> Option<Comparison> {
        let symbol = match self.sign(distance) {
            "=" | "===" => "==",
            "<>" | "≠" => "!=",
            "=<" | "≤" => "<=",
            "≥" => ">=",
            symbol => symbol,
        };
        Comparison::ALL.into_iter().find(|comparison| comparison.symbol() == symbol)
    }

    pub(super) fn comparison(&mut self) -> Parsed<Form> {
        let start = self.here();
        if self.is_method() && self.sign(2) == "contains" {
            return Ok(Form::Set(Box::new(self.selection()?), SetQuery::Contains));
        }
        let left = self.side()?;
        let Some(sign) = self.sign_at(0) else {
            if self.is("=>") {
                return self.fail(self.expected("a comparison").help("did you mean `>=`?"));
            }
            let error = self.expected("`<`, `<=`, `==`, `!=`, `>=` or `>`");
            return self.fail(match left {
                Side::Key(..) if self.is(",") => {
                    error.help("compare the keys one by one, and join that with `&&`")
                }
                Side::Key(..) if self.is("in") => error.help("ask a set: `open.contains(x.id)`"),
                _ => error,
            });
        };
        if !self.eat(sign.symbol()) {
            self.take_typo(sign.symbol());
        }
        let right = self.side()?;
        let place = start.to(self.previous());
        let form = compared(left, sign, right, place).or_else(|error| self.fail(error))?;
        if self.sign_at(0).is_some() {
            let error = Diagnostic::malformed(self.here(), "comparisons do not chain");
            return self.fail(error.help("join two comparisons with `&&`"));
        }
        Ok(form)
    }

    /// A variable that is given to a letter or an abbreviation.
    pub(super) fn argument(&mut self) -> Parsed<Name> {
        let start = self.here();
        match self.event_or_key()? {
            (variable, None) => {
                self.refuse_arithmetic(start, &Side::Event(variable.clone())).map(|()| variable)
            }
            (variable, Some(_)) => {
                let place = start.to(self.previous());
                let error = Diagnostic::malformed(place, "an argument is an event, not its value");
                self.fail(error.help(format!("write `{}`", variable.text)))
            }
        }
    }

    fn side(&mut self) -> Parsed<Side> {
        let start = self.here();
        let side = if self.is_method() {
            self.set_term()?
        } else if self.is_name(0) && self.sign(1) == "(" {
            return self.fail(self.function());
        } else if self.ahead(0).kind == Kind::Number {
            Side::Number(self.number()?)
        } else if self.is("-") || matches!(self.ahead(0).kind, Kind::Quoted | Kind::Other) {
            self.eat("-");
            self.at += usize::from(!self.at_end() && self.sign(0).is_empty());
            Side::Literal
        } else {
            match self.event_or_key()? {
                (variable, Some(key)) => Side::Key(variable, key),
                (variable, None) => Side::Event(variable),
            }
        };
        self.refuse_arithmetic(start, &side)?;
        Ok(side)
    }

    /// `x` or `x.lock`.
    fn event_or_key(&mut self) -> Parsed<(Name, Option<Name>)> {
        let variable = self.variable()?;
        if !self.eat(".") {
            return Ok((variable, None));
        }
        if !matches!(self.ahead(0).kind, Kind::Word | Kind::RawWord) {
            let help = "keys go by name: `x.value`, or `x.lock` for a letter `Lock(thread, lock)`";
            return self.fail(self.expected("a key").help(help));
        }
        let key = self.take();
        if self.is(".") {
            let end = Place::at(self.at + usize::from(self.is_label(1)));
            let error = Diagnostic::malformed(variable.place.to(end), "a key has no parts");
            return self.fail(error.help(format!(
                "make each part a key of the letter, as in `Lock(thread, lock)`, and write `{}.thread`",
                shown(&variable.text)
            )));
        }
        Ok((variable, Some(key)))
    }

    /// Fails if an operator of arithmetic follows the `side` that began at `start`.
    fn refuse_arithmetic(&mut self, start: Place, side: &Side) -> Parsed<()> {
        if !ARITHMETIC.contains(&self.sign(0)) {
            return Ok(());
        }
        let end = Place::at(self.at + usize::from(self.is_label(1)));
        let error = |message| Diagnostic::malformed(start.to(end), message);
        self.fail(match side {
            Side::Event(_) => error("the logic has no next position")
                .help("`x < y` says that `y` comes anywhere after `x`")
                .help("if values rise with positions, `next_value(x, y)` is the next event"),
            Side::Key(_, key) if key.text == "value" => {
                error("values have an order, but no arithmetic")
                    .help("`next_value(x, y)` says that `y` has the next higher value in the word")
            }
            Side::Key(..) | Side::Pick(..) => error("keys have an order, but no arithmetic")
                .help("compare two keys as they are, as in `x.id < y.id`"),
            Side::Len(_) | Side::Number(_) | Side::Literal => error("the logic has no arithmetic")
                .help("compare two keys, as in `x.id < y.id`, or a set's size with a number, as in `open.len(x) < 3`"),
        })
    }

    /// The error for the name and the parentheses that come next, where a number or a key is meant.
    fn function(&self) -> Diagnostic {
        let place = self.here().to(Place::at(self.tokens.after(self.at + 1) - 1));
        self.aggregate(place).unwrap_or_else(|| {
            let message = format!("`{}(…)` cannot be compared", shown(&self.ahead(0).text));
            Diagnostic::malformed(place, message)
                .note(
                    "a letter or an abbreviation is true or false, and the logic has no functions",
                )
                .help("compare two events, as in `x < y`, or their keys, as in `x.value < y.value`")
        })
    }

    /// The error for the next word, if it suggests counting or summing.
    pub(super) fn aggregate(&self, place: Place) -> Option<Diagnostic> {
        let word = AGGREGATES.into_iter().find(|&word| self.is(word))?;
        let error = Diagnostic::malformed(place, format!("the logic has no `{word}` over events"));
        let set = "`set open(id) = \"(Open Close)* Open\";`";
        Some(match word {
            "min" | "max" => error.help(format!("ask a set: {set} and `open.{word}(x) < x.id`")),
            _ => error
                .help(format!("count the members of a set: {set} and `open.len(x) < 3`"))
                .help("a pattern counts the events of one key: `each id matches \"Retry{0,3}\"`"),
        })
    }

    /// Whether `name.name(` comes next.
    fn is_method(&self) -> bool {
        self.is_name(0) && self.sign(1) == "." && self.is_name(2) && self.sign(3) == "("
    }

    fn set_term(&mut self) -> Parsed<Side> {
        let method = &self.ahead(2).text;
        if method == "len" {
            return self.selection().map(Side::Len);
        }
        if let Some(pick) = Pick::ALL.into_iter().find(|pick| pick.name() == method) {
            return Ok(Side::Pick(self.selection()?, pick));
        }
        let error = |message| Diagnostic::malformed(Place::at(self.at + 2), message);
        let methods = ["len", "contains"].into_iter().chain(Pick::ALL.map(Pick::name));
        self.fail(match method.as_str() {
            "contains" => error("`contains` is true or false, and cannot be compared".to_owned()),
            _ => error(format!("unknown method `{}`", shown(method))).suggest(
                method,
                methods,
                || "a set has `len`, `contains`, `min`, `max`, `oldest` and `newest`".to_owned(),
            ),
        })
    }

    /// A set, a method and its arguments.
    fn selection(&mut self) -> Parsed<Selection> {
        let set = self.take();
        let call = format!("{}.{}", shown(&set.text), self.ahead(1).text);
        let usage =
            format!("give the event, as in `{call}(x)`, or keys of it, as in `{call}(x.id)`");
        self.at += 3;
        if self.is(")") {
            let note = "a set is read just before an event";
            return self.fail(self.expected("an argument").note(note).help(usage));
        }
        let arguments = self.list(")", |parser| {
            let start = parser.here();
            let (variable, key) = parser.event_or_key()?;
            if let Some(key) = &key {
                parser.refuse_arithmetic(start, &Side::Key(variable.clone(), key.clone()))?;
            }
            Ok((variable, key))
        })?;
        let event = arguments[0].0.clone();
        for (variable, key) in &arguments {
            require_same(&event, variable).or_else(|error| self.fail(error))?;
            if key.is_none() && arguments.len() > 1 {
                let message = "a whole event cannot stand beside other arguments";
                return self.fail(Diagnostic::malformed(variable.place, message).help(usage));
            }
        }
        Ok(Selection {
            set,
            event,
            keys: arguments.into_iter().filter_map(|(_, key)| key).collect(),
        })
    }
}

/// Fails unless `other` is the event at which a set is read.
fn require_same(event: &Name, other: &Name) -> Result<(), Diagnostic> {
    if event.text == other.text {
        return Ok(());
    }
    let [event, text] = [event, other].map(|name| shown(&name.text));
    let message = format!("this test of a set names two events, `{event}` and `{text}`");
    Err(Diagnostic::malformed(other.place, message)
        .note("a set is read just before one event, and only with the keys of that event")
        .help(format!("use keys of `{event}`, and compare those with the keys of `{text}`")))
}

/// What the two sides say together.
fn compared(left: Side, sign: Comparison, right: Side, place: Place) -> Result<Form, Diagnostic> {
    let error = |message: &str| Diagnostic::malformed(place, message);
    let is_swapped = !matches!(left, Side::Len(_) | Side::Pick(..));
    let set_sign = if is_swapped { sign.converse() } else { sign };
    match (left, right) {
        (Side::Event(a), Side::Event(b)) => Ok(Form::Positions(sign, [a, b])),
        (Side::Key(a, first), Side::Key(b, second)) => {
            Ok(Form::Keys(sign, [a, b], [first, second]))
        }
        (Side::Len(selection), Side::Number(len)) | (Side::Number(len), Side::Len(selection)) => {
            Ok(Form::Set(Box::new(selection), SetQuery::Len(set_sign, len)))
        }
        (Side::Pick(selection, pick), Side::Key(event, key))
        | (Side::Key(event, key), Side::Pick(selection, pick)) => {
            require_same(&selection.event, &event)?;
            Ok(Form::Set(Box::new(selection), SetQuery::Key(pick, set_sign, key)))
        }
        (Side::Len(Selection { set, .. }), _) | (_, Side::Len(Selection { set, .. })) => {
            Err(error("the size of a set can only be compared with a whole number")
                .help(format!("write, for example, `{}.len(…) < 3`", shown(&set.text))))
        }
        (Side::Pick(Selection { set, event, .. }, pick), _)
        | (_, Side::Pick(Selection { set, event, .. }, pick)) => {
            let [set, event] = [set, event].map(|name| shown(&name.text));
            Err(error(&format!("`{}` can only be compared with a key of `{event}`", pick.name()))
                .help(format!("`{set}.len(…) == 0` says that there is no member")))
        }
        (Side::Key(_, key), Side::Event(constant)) | (Side::Event(constant), Side::Key(_, key))
            if looks_constant(&constant.text) =>
        {
            Err(against_constant(place, &key))
        }
        (Side::Key(a, key), Side::Event(b)) | (Side::Event(a), Side::Key(b, key)) => {
            let [a, b, key] = [a, b, key].map(|name| shown(&name.text));
            let sign = sign.symbol();
            Err(error("this compares a position with a value").help(format!(
                "write `{a}.{key} {sign} {b}.{key}` for values, or `{a} {sign} {b}` for positions"
            )))
        }
        (Side::Key(set, key), Side::Number(_)) | (Side::Number(_), Side::Key(set, key))
            if key.text == "len" =>
        {
            let help = format!("for the size of a set, write `{}.len(x)`", shown(&set.text));
            Err(against_constant(place, &key).help(help))
        }
        (Side::Key(_, key), _) | (_, Side::Key(_, key)) => Err(against_constant(place, &key)),
        _ => Err(error("the logic has no constants: it only compares events with each other")
            .help("`forall|y| x <= y` says that `x` is the first event")),
    }
}

/// Whether a name is likelier a Rust value, such as `true` or `Write`, than a variable.
fn looks_constant(name: &str) -> bool {
    matches!(name, "true" | "false") || name.len() > 1 && name.starts_with(char::is_uppercase)
}

fn against_constant(place: Place, key: &Name) -> Diagnostic {
    let key = shown(&key.text);
    Diagnostic::malformed(place, format!("`{key}` cannot be compared with a constant"))
        .note("the logic has no constants: it only compares events with each other")
        .help(format!(
            "compare two keys, as in `x.{key} < y.{key}`, or make the distinction a letter"
        ))
}
