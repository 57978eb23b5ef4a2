//! `use` outside formulas, which names items of other macro calls by Rust's paths.

use super::{Parsed, Parser};
use crate::syntax::ast::{Head, Import, Name, Path};
use crate::syntax::diagnostic::Diagnostic;
use crate::syntax::place::Place;
use crate::syntax::tokens::Kind;

impl Parser<'_> {
    /// Reads what follows the keyword.
    pub(super) fn imports(&mut self, head: &Head) -> Parsed<()> {
        let keyword = self.previous();
        if self.tokens.in_text(keyword).is_some() {
            let error =
                Diagnostic::malformed(keyword, "a file cannot `use` an item from elsewhere")
                    .note("in a file, `use` stands only inside a formula")
                    .help("write this `use`, or an `include` of the other file, in the macro call");
            return self.fail(error);
        }
        self.refuse_foreign(head, "a `use`");
        if let Some(place) = head.visibility {
            let help = "to pass an item on, write Rust's own `pub use` outside the macro call";
            self.found.push(Diagnostic::malformed(place, "a `use` has no visibility").help(help));
        }
        let mut path = Path { is_global: self.eat("::"), ..Path::default() };
        self.modules(&mut path)?;
        let imports = match self.eat("{") {
            true => self.list("}", |parser| parser.import(path.clone()))?,
            false => vec![self.import(path)?],
        };
        self.file.imports.extend(imports);
        self.semicolon("")
    }

    fn modules(&mut self, path: &mut Path) -> Parsed<()> {
        while self.sign(1) == "::" {
            path.segments.push(self.identifier()?.place);
            self.at += 1;
        }
        Ok(())
    }

    fn import(&mut self, mut path: Path) -> Parsed<Import> {
        self.modules(&mut path)?;
        if self.is("*") || self.is("self") || self.is("{") {
            let help = "name each item: `use path::{First, inner::Second};`";
            return self.fail(self.expected("an item's name").help(help));
        }
        let mut name = self.identifier()?;
        path.segments.push(name.place);
        path.arguments = self.type_arguments()?;
        if self.eat("as") {
            name = self.identifier()?;
        }
        Ok(Import { name, path, target: None })
    }

    fn identifier(&mut self) -> Parsed<Name> {
        match self.ahead(0).kind {
            Kind::Word | Kind::RawWord => Ok(self.take()),
            Kind::Quoted => {
                let help = "a file is brought in with `include`";
                self.fail(self.expected("a path").help(help))
            }
            _ => self.fail(self.expected("a path")),
        }
    }

    fn type_arguments(&mut self) -> Parsed<Option<Place>> {
        if !self.is("<") {
            return Ok(None);
        }
        let start = self.here();
        let mut depth = 0_usize;
        while !self.at_end() && !self.is(";") {
            depth += usize::from(self.is("<"));
            depth -= usize::from(self.is(">"));
            self.at = self.tokens.after(self.at);
            if depth == 0 {
                return Ok(Some(start.to(self.previous())));
            }
        }
        self.fail(self.expected("`>`"))
    }
}
