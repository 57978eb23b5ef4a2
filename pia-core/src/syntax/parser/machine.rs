//! The statements of a machine.

use super::automaton::ARROW_TYPOS;
use super::{Block, Parsed, Parser};
use crate::syntax::ast::{Arrow, Machine};
use crate::syntax::diagnostic::Levels;

const TRANSITION: &str = "a transition is `from -> to: Letter;`";

impl Parser<'_> {
    pub(super) fn machine(&mut self, outer: Levels) -> Machine {
        let mut machine = Machine::default();
        self.statements(Block::Automaton, |parser| {
            let levels = parser.levels(outer);
            if matches!(parser.sign(1), "->" | "|") || ARROW_TYPOS.contains(&parser.sign(1)) {
                parser.arrow(&mut machine, levels)
            } else if matches!(parser.sign(0), "pebbles" | "pebble") {
                let error = parser.expected("`start`, `accept` or a transition");
                parser.fail(error.note("a machine reads from left to right, and has no pebbles"))
            } else {
                let expected = "`start`, `accept` or a transition";
                parser.declaration(&mut machine.declared, levels, expected, TRANSITION)
            }
        });
        machine
    }

    fn arrow(&mut self, machine: &mut Machine, levels: Levels) -> Parsed<()> {
        let mut sources = vec![self.label("a state")?];
        while self.eat("|") {
            sources.push(self.label("a state")?);
        }
        self.expect_or_typo("->", &ARROW_TYPOS)?;
        let target = self.label("a state")?;
        let states = sources.iter().chain([&target]);
        machine.declared.states.extend(states.map(|state| (state.clone(), levels)));
        if !self.eat(":") {
            return self.fail(self.expected("`:`").help(TRANSITION));
        }
        let letters = if self.eat("_") { None } else { Some(self.letters(&["||", ","])?) };
        let instead = if letters.is_some() { "`|`" } else { "" };
        machine.arrows.push(Arrow { sources, target, letters });
        self.semicolon(instead)
    }
}
