//! A random process, with logs of it and a model that is mined from its cases.

use std::fmt::Write;

use fastrand::Rng;
use pebble_intervals::Budget;
use pebble_intervals::log::{Log, Options};
use pebble_intervals::syntax::Source;

/// Those that Declare4Py can check.
const UNARY: [&str; 7] =
    ["Existence", "Existence2", "Absence2", "Absence3", "Exactly1", "Init", "End"];
const BINARY: [&str; 14] = [
    "Choice",
    "Exclusive Choice",
    "Responded Existence",
    "Response",
    "Alternate Response",
    "Chain Response",
    "Precedence",
    "Alternate Precedence",
    "Chain Precedence",
    "Not Responded Existence",
    "Not Response",
    "Not Precedence",
    "Not Chain Response",
    "Not Chain Precedence",
];

pub(crate) enum Process {
    Activity(usize),
    Sequence(Box<[Process; 2]>),
    Choice(Box<[Process; 2]>),
    Parallel(Box<[Process; 2]>),
    /// The first, and then any number of times the second and the first again.
    Loop(Box<[Process; 2]>),
}

impl Process {
    /// With each of the activities from `first` up to `end` once.
    pub(crate) fn random(first: usize, end: usize, rng: &mut Rng) -> Process {
        if end - first == 1 {
            return Process::Activity(first);
        }
        let cut = rng.u32(first as u32 + 1..end as u32) as usize;
        let parts = Box::new([Process::random(first, cut, rng), Process::random(cut, end, rng)]);
        match rng.u8(..10) {
            0..5 => Process::Sequence(parts),
            5..7 => Process::Choice(parts),
            7..9 => Process::Parallel(parts),
            _ => Process::Loop(parts),
        }
    }

    fn case(&self, rng: &mut Rng) -> Vec<usize> {
        match self {
            &Process::Activity(activity) => vec![activity],
            Process::Sequence(parts) => parts.iter().flat_map(|part| part.case(rng)).collect(),
            Process::Choice(parts) => parts[usize::from(rng.bool())].case(rng),
            Process::Parallel(parts) => {
                let mut threads = parts.each_ref().map(|part| part.case(rng).into_iter());
                let mut case = Vec::new();
                while threads.iter().any(|thread| thread.len() > 0) {
                    case.extend(threads[usize::from(rng.bool())].next());
                }
                case
            }
            Process::Loop(parts) => {
                let mut case = parts[0].case(rng);
                while rng.u8(..3) == 0 {
                    case.extend(parts[1].case(rng));
                    case.extend(parts[0].case(rng));
                }
                case
            }
        }
    }

    /// XES with at least this many events. If it is `noisy`, one case in five has a fault.
    pub(crate) fn log(&self, events: usize, noisy: bool, rng: &mut Rng) -> String {
        let mut xes = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<log>\n".to_owned();
        let mut written = 0;
        while written < events {
            let mut case = self.case(rng);
            let [one, other] = [(); 2].map(|()| rng.u32(..case.len() as u32) as usize);
            match if noisy { rng.u8(..10) } else { u8::MAX } {
                0 => case.swap(one, other),
                1 => case.insert(one, case[other]),
                _ => {}
            }
            _ = writeln!(xes, "<trace>\n  <string key=\"concept:name\" value=\"case {written}\"/>");
            for (minute, activity) in case.iter().enumerate() {
                let time =
                    format!("2024-01-31T{:02}:{:02}:00.000+01:00", minute / 60 % 24, minute % 60);
                _ = writeln!(
                    xes,
                    "  <event>\n    <string key=\"concept:name\" value=\"Step {activity}\"/>"
                );
                _ = writeln!(
                    xes,
                    "    <string key=\"org:resource\" value=\"clerk {}\"/>",
                    rng.u8(..9)
                );
                _ = writeln!(
                    xes,
                    "    <date key=\"time:timestamp\" value=\"{time}\"/>\n  </event>"
                );
            }
            xes += "</trace>\n";
            written += case.len();
        }
        xes + "</log>\n"
    }

    /// Some of the constraints that all of many cases keep, from each template in turn.
    pub(crate) fn model(&self, activities: usize, constraints: usize, rng: &mut Rng) -> String {
        let log = self.log(20_000, false, rng);
        let singles: Vec<String> = (0..activities).map(|a| format!("[Step {a}] | |")).collect();
        let pairs = (0..activities).flat_map(|a| (0..activities).map(move |b| (a, b)));
        let pairs =
            pairs.filter(|(a, b)| a != b).map(|(a, b)| format!("[Step {a}, Step {b}] | | |"));
        let pairs: Vec<String> = pairs.collect();
        let templates =
            UNARY.map(|name| (name, &singles)).into_iter().chain(BINARY.map(|name| (name, &pairs)));
        let mut mined = Vec::new();
        for (template, arguments) in templates {
            let mut lines: Vec<String> =
                arguments.iter().map(|rest| format!("{template}{rest}\n")).collect();
            rng.shuffle(&mut lines);
            let budget = Budget::default();
            let spec = Source::new("all.decl", lines.concat()).parse(&budget).unwrap();
            let log = Log::read(
                log.as_bytes(),
                spec.formula("MODEL").unwrap(),
                &Options::default(),
                &budget,
            );
            let report = log.unwrap().verify(0, &budget).unwrap();
            let kept =
                lines.into_iter().zip(report.verdicts()).filter(|(_, verdict)| verdict.holds());
            mined.extend(kept.map(|(line, _)| line).enumerate());
        }
        mined.sort_by_key(|&(turn, _)| turn);
        let declared = (0..activities).map(|activity| format!("activity Step {activity}\n"));
        declared.chain(mined.into_iter().take(constraints).map(|(_, line)| line)).collect()
    }
}
