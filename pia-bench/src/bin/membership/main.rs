//! Membership beside a lazy DFA, recognisers written by hand, and a SAT solver.
//!
//! `cargo run --release -p pia-bench --bin membership [PART OF A NAME]` prints the tables of
//! docs/membership.md. Every answer is compared with the peer's.

#[path = "../../../../tests/membership/languages.rs"]
mod languages;
mod squares;

use std::hint::black_box;
use std::time::Duration;

use fastrand::Rng;
use languages::{Kind, LANGUAGES, Language};
use peak_alloc::PeakAlloc;
use pebble_intervals::syntax::Spec;
use pebble_intervals::{Automaton, Budget, Letter};
use pia_bench::best_of;
use regex_automata::hybrid::dfa::DFA;
use regex_automata::{Anchored, Input};

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

const ROUNDS: usize = 7;
const SHORT: usize = 50;
/// A recogniser that takes fewer nanoseconds a letter has not read the word. Its time does not grow
/// with the length, so a ratio to it would say only how long the word is.
const LEAST: f64 = 0.1;

/// The words of one measurement, which are all accepted or all rejected.
struct Batch {
    texts: Vec<Vec<u8>>,
    words: Vec<Vec<Letter>>,
    accepted: bool,
}

impl Batch {
    fn new(
        language: &Language,
        automaton: &Automaton,
        len: usize,
        count: usize,
        accepted: bool,
    ) -> Batch {
        let rng = &mut Rng::with_seed(len as u64);
        let texts: Vec<_> = (0..count).map(|_| (language.word)(len, accepted, rng)).collect();
        let words = texts.iter().map(|text| language.spell(automaton, text)).collect();
        Batch { texts, words, accepted }
    }

    /// Nanoseconds a letter; `None` if `decide` gives up.
    fn time<T>(
        &self,
        words: &[Vec<T>],
        mut decide: impl FnMut(&[T]) -> Option<bool>,
    ) -> Option<f64> {
        let mut pass = || {
            words.iter().try_for_each(|word| {
                decide(black_box(word)).map(|answer| assert_eq!(answer, self.accepted))
            })
        };
        pass()?;
        let letters: usize = words.iter().map(Vec::len).sum();
        Some(best_of(ROUNDS, pass).as_nanos() as f64 / letters as f64)
    }

    fn ours(&self, automaton: &Automaton) -> Option<f64> {
        self.time(&self.words, |word| automaton.try_accepts(word, &Budget::default()).ok())
    }

    /// The most bytes a letter that finding a run, or the reason for a rejection, holds at once.
    fn bytes(&self, automaton: &Automaton) -> f64 {
        HEAP.reset_peak_usage();
        let before = HEAP.current_usage();
        drop(automaton.run(&self.words[0], &Budget::default()));
        (HEAP.peak_usage() - before) as f64 / self.words[0].len() as f64
    }
}

fn rounded(figure: f64) -> String {
    format!("{figure:.*}", usize::from(figure < 10.0))
}

/// A cell with the times for accepted and for rejected words.
fn cell(times: [Option<f64>; 2]) -> String {
    let shown = |time| match time {
        None => "gave up".to_owned(),
        Some(time) if time < LEAST => format!("<{LEAST}"),
        Some(time) => rounded(time),
    };
    times.map(shown).join(" / ")
}

fn ratios(one: [Option<f64>; 2], other: [Option<f64>; 2], factor: f64) -> String {
    let shown = |at: usize| match one[at].zip(other[at]) {
        Some((one, other)) if one.min(other) >= LEAST => rounded(factor * one / other) + "×",
        _ => "–".to_owned(),
    };
    [0, 1].map(shown).join(" / ")
}

fn row(name: &str, language: &Language, automaton: &Automaton, len: usize) {
    let batches = |len, count| {
        [true, false].map(|accepted| Batch::new(language, automaton, len, count, accepted))
    };
    let ours = |batches: &[Batch; 2]| batches.each_ref().map(|batch| batch.ours(automaton));
    let long = batches(len, 1);
    let dfa = DFA::new("[01]*1[01][01]$").expect("the pattern is valid");
    let mut cache = dfa.create_cache();
    let peer = long.each_ref().map(|batch| {
        batch.time(&batch.texts, |text| match language.kind {
            Kind::Regular => {
                let input = Input::new(text).anchored(Anchored::Yes);
                dfa.try_search_fwd(&mut cache, &input).ok().map(|found| found.is_some())
            }
            _ => Some((language.by_hand)(text)),
        })
    });
    let time = ours(&long);
    let tenth = ours(&batches(len / 10, 10));
    let short = ours(&batches(SHORT, 1000));
    let bytes = long.iter().map(|batch| batch.bytes(automaton)).fold(0.0, f64::max);
    println!(
        "| `{name}` | {} | {} | {} | {} | {} | {bytes:.0} |",
        cell(time),
        cell(peer),
        ratios(time, peer, 1.0),
        ratios(time, tenth, 10.0),
        cell(short)
    );
}

/// A shuffle of a random word with itself; one with two letters in the middle swapped, or one
/// flipped; a random word with a tenth of ones; or a shuffle with two long runs put in its middle.
/// All but the flipped ones have even counts.
fn square(kind: &str, len: usize, rng: &mut Rng) -> Vec<u8> {
    let root = languages::random(len / 2, b"01", rng);
    let mut word = languages::interleaved(&root, &root, rng);
    match kind {
        "shuffled" => {}
        "swapped" => {
            let other = (len / 2..len).find(|&at| word[at] != word[len / 2]).unwrap_or(len / 2);
            word.swap(len / 2, other);
        }
        "flipped" => word[len / 2] ^= 1,
        "sparse" => {
            word = (0..len).map(|at| if at < len / 20 * 2 { b'1' } else { b'0' }).collect();
            rng.shuffle(&mut word);
        }
        _ => {
            let run = len / 8 * 2;
            let fault = [vec![b'0'; run + 1], vec![b'1'; run], vec![b'0']].concat();
            let root = languages::random((len - fault.len()) / 2, b"01", rng);
            word = languages::interleaved(&root, &root, rng);
            word.splice(root.len()..root.len(), fault);
        }
    }
    word
}

fn squares(automaton: &Automaton) {
    const WORDS: usize = 10;
    const LIMIT: Duration = Duration::from_secs(1);
    // Other words pay for the analysis, as they do in the tables above.
    let parsed =
        |text: &[u8]| automaton.alphabet().parse_word(&String::from_utf8_lossy(text)).unwrap();
    let rng = &mut Rng::with_seed(0);
    (0..100).for_each(|_| {
        drop(automaton.run(&parsed(&square("blocked", 40, rng)), &Budget::default()))
    });
    println!("\n| Words | Letters | Accepted | Ours, ms | SAT, ms |\n|---|---|---|---|---|");
    for kind in ["shuffled", "swapped", "flipped", "sparse", "blocked"] {
        for len in [40, 100, 200] {
            let rng = &mut Rng::with_seed(len as u64);
            let mut accepted = 0;
            let mut totals = [(Duration::ZERO, 0); 2];
            for text in (0..WORDS).map(|_| square(kind, len, rng)) {
                let word = parsed(&text);
                let mut timed = |side: usize, decide: &dyn Fn() -> Option<bool>| {
                    let mut answer = None;
                    totals[side].0 += best_of(1, || answer = decide());
                    totals[side].1 += usize::from(answer.is_none());
                    answer
                };
                let budget = Budget::default().with_steps(30_000_000);
                let ours = timed(0, &|| automaton.try_accepts(&word, &budget).ok());
                let theirs = timed(1, &|| squares::is_square(&text, LIMIT));
                assert!(ours.zip(theirs).is_none_or(|(ours, theirs)| ours == theirs));
                accepted += usize::from(ours.or(theirs) == Some(true));
            }
            let [ours, theirs] = totals.map(|(time, open)| {
                let mean = format!("{:.2}", time.as_secs_f64() * 1e3 / WORDS as f64);
                if open == 0 { mean } else { format!("{mean}, {open} undecided") }
            });
            println!("| {kind} | {len} | {accepted} of {WORDS} | {ours} | {theirs} |");
        }
    }
}

/// An automaton with this body over the `letters`, and those letters.
fn over(letters: &[String], body: &str) -> (Automaton, Vec<Letter>) {
    let text = format!("alphabet L {{ {} }} automaton A: L {{ {body} }}", letters.join(", "));
    let automaton = Spec::parse(&text).unwrap().automaton("A").unwrap().clone();
    let letters = automaton.alphabet().letters().collect();
    (automaton, letters)
}

/// Brackets of 40 kinds, too many to count them all on both sides of a letter, and a word of them.
fn many_brackets() -> (Automaton, Vec<Letter>) {
    let names: Vec<String> = (0..40).map(|n| format!("Open{n}, Close{n}")).collect();
    let moves = |n| format!("s -> t{n}: p reads Open{n}; t{n} -> s: p reads Close{n} in p..;");
    let moves: String = (0..40).map(moves).collect();
    let (automaton, letters) = over(&names, &format!("pebbles p; start s; accept s; {moves}"));
    (automaton, letters.repeat(125))
}

/// Palindromes from the middle over 150 letters, too many to count each in each gap, and one of
/// them.
fn wide_palindrome() -> (Automaton, Vec<Letter>) {
    let names: Vec<String> = (0..150).map(|n| format!("L{n}")).collect();
    let moves = |l: &String| {
        format!(
            "begin -> first_{l}: l reads {l}; first_{l} -> equal: r reads {l} in l..;
             equal -> next_{l}: l reads {l} in ..l; next_{l} -> equal: r reads {l} in r..;"
        )
    };
    let moves: String = names.iter().map(moves).collect();
    let (automaton, letters) =
        over(&names, &format!("pebbles l, r; start begin; accept equal; {moves}"));
    let rng = &mut Rng::with_seed(1);
    let half: Vec<_> = (0..5000).map(|_| letters[rng.usize(..letters.len())]).collect();
    (automaton, half.iter().chain(half.iter().rev()).copied().collect())
}

fn large_alphabets(filter: &str) {
    let rows =
        [("MANY_BRACKETS", many_brackets as fn() -> _), ("WIDE_PALINDROME", wide_palindrome)];
    for (index, (name, make)) in rows.iter().filter(|row| row.0.contains(filter)).enumerate() {
        if index == 0 {
            println!("\n| 10000 letters | Ours |\n|---|---|");
        }
        let (automaton, word) = make();
        let mut spoiled = word.clone();
        spoiled.swap(2010, 2011);
        let time = |word, accepted| {
            Batch { texts: Vec::new(), words: vec![word], accepted }.ours(&automaton)
        };
        println!("| `{name}` | {} |", cell([time(word, true), time(spoiled, false)]));
    }
}

fn main() {
    let filter = std::env::args().nth(1).unwrap_or_default();
    let automaton = languages::catalogue();
    let tables = [
        (Kind::Regular, 1_000_000, "Lazy DFA"),
        (Kind::Basic, 1_000_000, "By hand"),
        (Kind::Bordered, 100_000, "By hand"),
        (Kind::Projection, 10_000, "By hand"),
    ];
    for (kind, len, peer) in tables {
        let of_kind = LANGUAGES.iter().filter(|language| language.kind == kind);
        let named =
            of_kind.flat_map(|language| language.names.iter().map(move |name| (*name, language)));
        for (index, (name, language)) in
            named.filter(|(name, _)| name.contains(&filter)).enumerate()
        {
            if index == 0 {
                println!(
                    "\n| {len} letters | Ours | {peer} | Ratio | Growth | Short words | Bytes |"
                );
                println!("|---|---|---|---|---|---|---|");
            }
            row(name, language, &automaton(name), len);
        }
    }
    large_alphabets(&filter);
    if "SHUFFLE_SQUARE".contains(&filter) {
        squares(&automaton("SHUFFLE_SQUARE"));
    }
}
