//! The `pia` command beside Declare4Py, each as a whole process. Prints the tables of
//! `docs/declare.md`, and fails if their counts differ.
//!
//! `cargo run --release -p pia-bench --bin declare [FOLDER]` keeps the models and logs in the folder.

mod process;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};
use std::{env, fs};

use fastrand::Rng;
use peak_alloc::PeakAlloc;
use pebble_intervals::Budget;
use pebble_intervals::log::{Log, Options};
use pebble_intervals::syntax::Source;
use pia_bench::best_of;

use process::Process;

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

/// Activities and constraints.
const SIZES: [(usize, usize); 4] = [(10, 50), (15, 75), (20, 100), (30, 100)];

/// Prints how many cases break each constraint.
const DECLARE4PY: &str = r#"
import sys
from Declare4Py.D4PyEventLog import D4PyEventLog
from Declare4Py.ProcessMiningTasks.ConformanceChecking.MPDeclareAnalyzer import MPDeclareAnalyzer
from Declare4Py.ProcessModels.DeclareModel import DeclareModel
log = D4PyEventLog(case_name="case:concept:name")
log.parse_xes_log(sys.argv[2])
model = DeclareModel().parse_from_file(sys.argv[1])
results = MPDeclareAnalyzer(log=log, declare_model=model, consider_vacuity=True).run()
print(*(sum(result.state == "Violated" for result in column) for column in zip(*results.model_check_res)))
"#;

fn main() {
    let kept = env::args_os().nth(1).map(PathBuf::from);
    let scratch = env::temp_dir().join(format!("pia-bench-declare-{}", std::process::id()));
    let folder = kept.as_ref().unwrap_or(&scratch);
    fs::create_dir_all(folder).unwrap();
    let built = Command::new(env!("CARGO"))
        .args(["build", "--quiet", "--release", "-p", "pia-cli"])
        .status();
    assert!(built.unwrap().success());
    let pia = env::current_exe().unwrap().with_file_name("pia");

    println!("| Activities | Constraints | `violations` | `check` |\n|--:|--:|--:|--:|");
    let mut last = None;
    for (seed, (activities, constraints)) in (1..).zip(SIZES) {
        let mut rng = Rng::with_seed(seed);
        let process = Process::random(0, activities, &mut rng);
        let model = folder.join(format!("{activities}.decl"));
        fs::write(&model, process.model(activities, constraints, &mut rng)).unwrap();
        let violations =
            best_of(3, || run(Command::new(&pia).arg("violations").arg(&model).arg("MODEL")));
        let check = best_of(3, || run(Command::new(&pia).arg("check").arg(&model)));
        println!("| {activities} | {constraints} | {} | {} |", shown(violations), shown(check));
        if activities == 20 {
            last = Some((process, model, rng));
        }
    }

    println!(
        "\n| Events | `verify` | Peak on the heap | Declare4Py | Ratio |\n|--:|--:|--:|--:|--:|"
    );
    let (process, model, mut rng) = last.unwrap();
    for events in [100_000, 1_000_000] {
        let log = folder.join(format!("{events}.xes"));
        fs::write(&log, process.log(events, true, &mut rng)).unwrap();
        let verify = || {
            run(Command::new(&pia).arg("verify").arg(&model).arg("MODEL").arg(&log).arg("--json"))
        };
        let ours = best_of(5, verify);
        let rival = (events == 100_000).then(|| declare4py(&model, &log)).flatten();
        let rival = rival.map_or("| ".to_owned(), |(time, counts)| {
            assert_eq!(offending_values(&verify()), counts, "the counts differ");
            format!("{} | {:.0}×", shown(time), time.div_duration_f64(ours))
        });
        println!(
            "| {events} | {} | {:.1} MB | {rival} |",
            shown(ours),
            peak(&model, &log) as f64 / 1e6
        );
    }
    if kept.is_none() {
        fs::remove_dir_all(scratch).unwrap();
    }
}

/// The output of a command that gives an answer.
fn run(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(
        matches!(output.status.code(), Some(0 | 1)),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8(output.stdout).unwrap()
}

/// Its time and its counts, if it is installed.
fn declare4py(model: &Path, log: &Path) -> Option<(Duration, Vec<String>)> {
    Command::new("python3")
        .args(["-c", "import Declare4Py"])
        .output()
        .ok()
        .filter(|o| o.status.success())?;
    let start = Instant::now();
    let printed = run(Command::new("python3").args(["-c", DECLARE4PY]).arg(model).arg(log));
    let counts = printed.lines().last().expect("Declare4Py failed").split(' ').map(str::to_owned);
    Some((start.elapsed(), counts.collect()))
}

fn offending_values(json: &str) -> Vec<String> {
    let rests = json.split("\"offending_values\":").skip(1);
    rests.map(|rest| rest.chars().take_while(char::is_ascii_digit).collect()).collect()
}

/// The bytes that reading and checking take.
fn peak(model: &Path, log: &Path) -> usize {
    let budget = Budget::default();
    let spec = Source::open(model).unwrap().parse(&budget).unwrap();
    let before = HEAP.current_usage();
    HEAP.reset_peak_usage();
    let log = Log::read(
        fs::File::open(log).unwrap(),
        spec.formula("MODEL").unwrap(),
        &Options::default(),
        &budget,
    );
    assert!(!log.unwrap().verify(5, &budget).unwrap().holds());
    HEAP.peak_usage() - before
}

fn shown(time: Duration) -> String {
    format!("{:.0} ms", time.as_secs_f64() * 1e3)
}
