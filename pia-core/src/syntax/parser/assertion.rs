//! Parses assertions and `fixtures` items, which both refer to an earlier definition.

use super::{Parsed, Parser, Reported};
use crate::generate::fixtures::Controls;
use crate::syntax::ast::{Assertion, Claim, Head, Name, Request, Settings, Table, Weight};
use crate::syntax::diagnostic::Diagnostic;
use crate::syntax::impossible;
use crate::syntax::tokens::Kind;

const VERBS: [&str; 8] = [
    "accepts",
    "rejects",
    "empty",
    "nonempty",
    "satisfiable",
    "unsatisfiable",
    "implies",
    "equivalent",
];

impl Parser<'_> {
    pub(super) fn assertion(&mut self, settings: Settings) -> Parsed<()> {
        let start = self.previous();
        if self.is_name(0)
            && self.sign(1) == "("
            && let Some(error) = impossible::function(self.sign(0), self.here())
        {
            return self.fail(error);
        }
        let subject = self.name("the name of an automaton or a formula")?;
        if let Some(error) = impossible::verb(self.sign(0), self.here()) {
            return self.fail(error);
        }
        let text = match self.sign(0) {
            "==" | "equals" => self.mended("equivalent"),
            "==>" => self.mended("implies"),
            _ => self.keyword(&VERBS)?,
        };
        let verb = Name { text: text.to_owned(), place: self.previous(), quoted: false };
        let claim = self.claim(text).ok();
        let place = start.to(self.previous());
        let complete = claim.is_some();
        let lets_before = self.file.abbreviations.len();
        self.file.assertions.push(Assertion { settings, place, lets_before, subject, verb, claim });
        if complete { self.semicolon("") } else { Err(Reported) }
    }

    fn claim(&mut self, verb: &str) -> Parsed<Claim> {
        match verb {
            "accepts" | "rejects" if self.ahead(0).kind == Kind::Quoted => {
                Ok(Claim::Membership { word: self.take(), accepted: verb == "accepts" })
            }
            "accepts" if matches!(self.sign(0), "all" | "everything" | "_") => {
                self.fail(impossible::undecidable(self.here(), "universality"))
            }
            "accepts" | "rejects" => self.fail(self.expected("a word in quotes")),
            "implies" | "equivalent" => {
                let other = self.sentence()?;
                let bounded =
                    self.eat("up").then(|| self.expect("to").and_then(|()| self.number()));
                let max_len = bounded.transpose()?;
                Ok(Claim::Comparison { other, both_ways: verb == "equivalent", max_len })
            }
            _ => Ok(Claim::Emptiness { empty: matches!(verb, "empty" | "unsatisfiable") }),
        }
    }

    pub(super) fn table(&mut self, head: Head, name: Name) -> Parsed<()> {
        let request = self.request().ok();
        let complete = request.is_some();
        self.file.tables.push(Table { head, name, request });
        if complete { self.semicolon("") } else { Err(Reported) }
    }

    fn request(&mut self) -> Parsed<Request> {
        if !self.eat("=") {
            let help = "for example `fixtures SHORT = words(DYCK, max_len = 6);`";
            return self.fail(self.expected("`=`").help(help));
        }
        let function = self.name("a kind of fixtures, such as `words`")?;
        self.expect("(")?;
        let subject = self.name("the name of an automaton or a formula")?;
        if !self.is(")") {
            self.expect(",")?;
        }
        let mut options = Vec::new();
        let mut weights = Vec::new();
        self.list(")", |parser| {
            let option = parser.name("an option, such as `max_len = 6`")?;
            if parser.is("(") || matches!(option.text.as_str(), "weight" | "weights") {
                weights.push(parser.weight(option)?);
            } else {
                parser.expect_or_typo("=", &[":"])?;
                options.push((option, parser.number()?));
            }
            Ok(())
        })?;
        let place = function.place.to(self.previous());
        Ok(Request { place, function, subject, options, weights })
    }

    fn weight(&mut self, keyword: Name) -> Parsed<Weight> {
        let help = "a weight is written `weight(Letter) = 2`";
        if keyword.text != "weight" {
            return self.fail(Diagnostic::malformed(keyword.place, "expected `weight`").help(help));
        }
        if !self.eat("(") {
            return self.fail(self.expected("`(`").help(help));
        }
        let letter = self.label("a letter")?;
        self.expect(")")?;
        self.expect_or_typo("=", &[":"])?;
        let most = Controls::MAX_WEIGHT;
        let written = self.ahead(0).text.replace('_', "").parse().ok();
        let Some(factor) =
            written.filter(|factor| !self.is_name(0) && (0.0..=most).contains(factor))
        else {
            return self.fail(self.expected(&format!("a weight from 0 to {most}")));
        };
        self.take();
        Ok(Weight { keyword, letter, factor })
    }
}
