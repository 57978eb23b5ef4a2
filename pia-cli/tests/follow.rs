//! `pia monitor --follow` judges all that was there when a signal came.
#![cfg(unix)]

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};

/// The start of a log, whose breach shows that the monitor is running.
const START: &str = "letter,value\nGet,1\n";

struct Running {
    child: Child,
    output: BufReader<ChildStdout>,
}

impl Running {
    fn new(log: &Path, input: impl Into<Stdio>, flags: &[&str]) -> Running {
        let mut child = Command::new(env!("CARGO_BIN_EXE_pia"))
            .current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/cases"))
            .args(["monitor", "lifecycles.pia", "SLAB", "--follow"])
            .arg(log)
            .args(flags)
            .stdin(input)
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        Running { output: BufReader::new(child.stdout.take().unwrap()), child }
    }

    #[track_caller]
    fn expect(&mut self, text: &str) {
        let mut line = String::new();
        self.output.read_line(&mut line).unwrap();
        assert!(line.contains(text), "{line}");
    }

    fn signal(&self) {
        let kill = format!("kill -TERM {}", self.child.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

fn scratch(name: &str) -> PathBuf {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    let _ = fs::remove_file(&path);
    path
}

#[test]
fn the_backlog_of_a_file_is_judged() {
    let path = scratch("backlog.csv");
    fs::write(&path, format!("{START}{}Get,3\n", "Insert,2\nRemove,2\n".repeat(200_000))).unwrap();
    for log in [&path, Path::new("-")] {
        let mut running = Running::new(log, File::open(&path).unwrap(), &[]);
        running.expect("line 2 (Get 1)");
        running.signal();
        running.expect("line 400003 (Get 3)");
        running.expect("400002 events");
    }
}

#[test]
fn what_an_open_pipe_holds_is_judged() {
    let mut running = Running::new(Path::new("-"), Stdio::piped(), &[]);
    let mut input = running.child.stdin.take().unwrap();
    input.write_all(START.as_bytes()).unwrap();
    running.expect("line 2 (Get 1)");
    input.write_all("Insert,2\nRemove,2\n".repeat(20_000).as_bytes()).unwrap();
    running.signal();
    running.expect("40001 events");
}

#[test]
fn a_fifo_outlives_its_writers_and_another_pipe_does_not() {
    let path = scratch("writers.fifo");
    assert!(Command::new("mkfifo").arg(&path).status().unwrap().success());
    let mut running = Running::new(&path, Stdio::null(), &[]);
    fs::write(&path, START).unwrap();
    running.expect("line 2 (Get 1)");
    fs::write(&path, "Get,2\n").unwrap();
    running.signal();
    running.expect("line 3 (Get 2)");
    running.expect("2 events");

    let mut running = Running::new(Path::new("/dev/stdin"), Stdio::piped(), &[]);
    running.child.stdin.take().unwrap().write_all(START.trim_end().as_bytes()).unwrap();
    running.expect("line 2 (Get 1)");
    running.expect("1 event");
}

#[test]
fn giving_up_names_the_line() {
    let path = scratch("keys.csv");
    let rows: String = (0..50_000).map(|key| format!("Insert,k{key}\n")).collect();
    fs::write(&path, format!("letter,value\n{rows}")).unwrap();
    let mut running = Running::new(&path, Stdio::null(), &["--memory", "1"]);
    let errors = io::read_to_string(running.child.stderr.take().unwrap()).unwrap();
    let line = errors.strip_prefix("note: line ").and_then(|rest| rest.split_once(':')).unwrap().0;
    assert!((1000..50_000).contains(&line.parse::<u32>().unwrap()), "{errors}");
    assert_eq!(running.child.wait().unwrap().code(), Some(3));
}
