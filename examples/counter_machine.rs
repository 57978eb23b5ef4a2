//! Why automata cannot be intersected: the reduction from two-counter machines.
//!
//! One automaton accepts the sequences of steps that two counters can really take. A finite
//! automaton accepts the paths through a program, whatever the counters hold. A word of both is a
//! run that halts. Emptiness is decidable and halting is not, so no algorithm builds an automaton
//! for the intersection. A search up to a length is all that remains.
//!
//! ```sh
//! cargo run --example counter_machine
//! ```

use std::error::Error;

use pebble_intervals::combine::Nfa;
use pebble_intervals::{Automaton, Budget, BuildError, pia};

pia! {
    /// What an instruction does. A jump is taken when the counter is zero.
    alphabet Step { IncX, DecX, JumpX, IncY, DecY, JumpY, Halt }

    /// From zero back to zero, and never below.
    automaton BALANCED: Step = shuffle_star("IncX DecX");

    /// The counter language. After its last jump the counter may end at any value.
    automaton COUNTER_X: Step =
        concat(star(concat(BALANCED, "JumpX")), shuffle(BALANCED, star("IncX")));
    automaton COUNTER_Y: Step = rename(COUNTER_X, IncX => IncY, DecX => DecY, JumpX => JumpY);

    automaton FEASIBLE: Step = concat(shuffle(COUNTER_X, COUNTER_Y), "Halt");

    assert FEASIBLE accepts "IncX IncY DecX JumpX Halt";
    assert FEASIBLE rejects "IncX IncY DecX JumpY Halt";
}

#[derive(Clone, Copy)]
enum Counter {
    X,
    Y,
}

/// A line of a program. The machine halts when it has passed the last one.
#[derive(Clone, Copy)]
enum Instruction {
    Increment(Counter),
    /// Goes to this line if the counter is zero, and else decrements it.
    DecrementOrJump(Counter, usize),
}

use Counter::{X, Y};
use Instruction::{DecrementOrJump, Increment};

/// Sets `X` to two and counts it down. `Y` stays zero meanwhile, so testing it always jumps.
const COUNTDOWN: &[Instruction] =
    &[Increment(X), Increment(X), DecrementOrJump(X, 4), DecrementOrJump(Y, 2), Increment(Y)];

/// Its paths reach the end, but only by jumping while `X` is not zero.
const ENDLESS: &[Instruction] = &[Increment(X), DecrementOrJump(X, 3), DecrementOrJump(Y, 0)];

/// The regular language of the program's paths from its first line to its end.
fn traces(program: &[Instruction]) -> Result<Automaton<Step>, BuildError> {
    let steps = |counter| match counter {
        X => [Step::IncX, Step::DecX, Step::JumpX].map(Some),
        Y => [Step::IncY, Step::DecY, Step::JumpY].map(Some),
    };
    let end = program.len();
    let mut transitions = vec![(end, Some(Step::Halt), end + 1)];
    for (line, &instruction) in program.iter().enumerate() {
        match instruction {
            Increment(counter) => transitions.push((line, steps(counter)[0], line + 1)),
            DecrementOrJump(counter, target) => {
                let [_, decrement, jump] = steps(counter);
                transitions.extend([(line, decrement, line + 1), (line, jump, target)]);
            }
        }
    }
    Ok(Nfa::new(FEASIBLE.alphabet(), end + 2, 0, [end + 1], transitions)?.unidirectional())
}

/// The program's run, if it halts within `max_len` steps.
fn halting_run(
    program: &[Instruction],
    max_len: usize,
) -> Result<Option<Vec<Step>>, Box<dyn Error>> {
    let budget = Budget::default();
    for trace in traces(program)?.words(..=max_len, &budget) {
        let trace = trace?;
        if FEASIBLE.try_accepts(&trace, &budget)? {
            return Ok(Some(trace));
        }
    }
    Ok(None)
}

fn main() -> Result<(), Box<dyn Error>> {
    const MAX_LEN: usize = 16;
    for (name, program) in [("countdown", COUNTDOWN), ("endless", ENDLESS)] {
        match halting_run(program, MAX_LEN)? {
            Some(run) => println!("{name} halts: {}", FEASIBLE.alphabet().format_word(&run)),
            None => println!("{name} does not halt within {MAX_LEN} steps"),
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn executed(program: &[Instruction], max_len: usize) -> Option<Vec<Step>> {
        let mut run = Vec::new();
        let mut line = 0;
        let mut values = [0, 0];
        while run.len() < max_len {
            let (step, next) = match program.get(line) {
                None => return Some([run, vec![Step::Halt]].concat()),
                Some(&Increment(counter)) => {
                    values[counter as usize] += 1;
                    ([Step::IncX, Step::IncY][counter as usize], line + 1)
                }
                Some(&DecrementOrJump(counter, target)) if values[counter as usize] == 0 => {
                    ([Step::JumpX, Step::JumpY][counter as usize], target)
                }
                Some(&DecrementOrJump(counter, _)) => {
                    values[counter as usize] -= 1;
                    ([Step::DecX, Step::DecY][counter as usize], line + 1)
                }
            };
            run.push(step);
            line = next;
        }
        None
    }

    #[test]
    fn the_search_finds_the_run_of_the_machine_that_halts() {
        let run = halting_run(COUNTDOWN, 16).unwrap().unwrap();
        let expected = "IncX IncX DecX JumpY DecX JumpY JumpX IncY Halt";
        assert_eq!(FEASIBLE.alphabet().format_word(&run), expected);
        assert_eq!(halting_run(ENDLESS, 16).unwrap(), None);
        main().unwrap();
    }

    #[test]
    fn the_search_agrees_with_executing_every_program_of_three_lines() {
        let tests = (0..=3).flat_map(|line| [DecrementOrJump(X, line), DecrementOrJump(Y, line)]);
        let all: Vec<Instruction> = tests.chain([Increment(X), Increment(Y)]).collect();
        for number in 0..all.len().pow(3) {
            let program = [0, 1, 2].map(|line| all[number / all.len().pow(line) % all.len()]);
            assert_eq!(halting_run(&program, 6).unwrap(), executed(&program, 6));
        }
    }
}
