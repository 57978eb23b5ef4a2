//! `pia monitor`: its output, its exit status, and input that has not ended.

mod support;

use std::fs::{self, File};
use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

fn monitor(name: &str, flags: &[&str], log: &str) -> (i32, String, String) {
    support::pia(&[&["monitor", "lifecycles.pia", name, "-"], flags].concat(), log)
}

fn spawn(arguments: &[&str]) -> Child {
    Command::new(env!("CARGO_BIN_EXE_pia"))
        .current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/cases"))
        .args(["monitor", "lifecycles.pia", "DRAINED"])
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap()
}

/// A monitor that is still running.
struct Running {
    child: Child,
    lines: Receiver<String>,
}

impl Running {
    fn new(arguments: &[&str]) -> Running {
        let mut child = spawn(arguments);
        let output = BufReader::new(child.stdout.take().unwrap());
        let (sender, lines) = mpsc::channel();
        std::thread::spawn(move || output.lines().try_for_each(|line| sender.send(line.unwrap())));
        Running { child, lines }
    }

    fn send(&mut self, text: &str) {
        self.child.stdin.as_mut().unwrap().write_all(text.as_bytes()).unwrap();
    }

    /// The limit only turns a hang into a failure.
    fn line(&self) -> String {
        self.lines.recv_timeout(Duration::from_secs(120)).unwrap()
    }

    /// The exit status and the error output.
    fn end(mut self) -> (i32, String) {
        drop(self.child.stdin.take());
        let errors = std::io::read_to_string(self.child.stderr.take().unwrap()).unwrap();
        (self.child.wait().unwrap().code().unwrap(), errors)
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.child.kill();
    }
}

/// A log whose first row is a breach, with a monitor that has reported it.
fn followed(name: &str) -> (PathBuf, File, Running) {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    let mut file = File::create(&path).unwrap();
    file.write_all(b"letter,value\nGet,1\nInsert,2\nInsert,2").unwrap();
    let running = Running::new(&[path.to_str().unwrap(), "--follow"]);
    assert!(running.line().contains("line 2 (Get 1)"));
    (path, file, running)
}

#[test]
fn json_rows_count_events_and_name_lines() {
    let log = "letter,value\n\nInsert,a\u{1b}b\nLen\nInsert,a\u{1b}b\n";
    let (status, out, _) = monitor("DRAINED", &["--json"], log);
    let rows: Vec<serde_json::Value> = out.lines().map(|row| row.parse().unwrap()).collect();
    let message = "rule `lifecycle`: line 5 (Insert a\\u{1b}b) follows line 3 (Insert a\\u{1b}b)";
    assert!(rows[0]["message"].as_str().unwrap().starts_with(message), "{out}");
    let places =
        |row: &serde_json::Value| format!("{} {} {}", row["rule"], row["position"], row["line"]);
    let places: Vec<String> = rows.iter().map(places).collect();
    assert_eq!(places, ["\"lifecycle\" 2 5", "\"removed\" null null"]);
    assert_eq!((status, &rows[0]["earlier_line"]), (1, &3.into()));
}

#[test]
fn a_breach_is_printed_while_the_pipe_is_open() {
    let mut running = Running::new(&["-"]);
    running.send("{\"letter\":\"Get\",\"value\":1}\n");
    assert!(running.line().contains("line 1 (Get 1)"));
    running.send("{\"letter\":\"Remove\",\"value\":2}\n");
    assert!(running.line().contains("line 2 (Remove 2)"));
    assert_eq!(running.end(), (1, String::new()));
}

#[test]
fn a_closed_output_ends_it_quietly() {
    let mut child = spawn(&["-"]);
    drop(child.stdout.take());
    let mut input = child.stdin.take().unwrap();
    input.write_all(b"letter,value\n").unwrap();
    for key in 0.. {
        if writeln!(input, "Get,{key}").is_err() {
            break;
        }
    }
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(1), &b""[..]));
}

#[cfg(unix)]
#[test]
fn following_waits_for_whole_rows_and_a_signal_ends_the_trace() {
    let (_, mut file, running) = followed("grows.csv");
    file.write_all(b"3\nRemove,23\nGet,4\nRemove,2").unwrap();
    assert!(running.line().contains("line 6 (Get 4)"));
    let kill = format!("kill -TERM {}", running.child.id());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    assert!(running.line().starts_with("rule `removed`: line 3 (Insert 2) has no later Remove"));
    assert!(running.line().starts_with("5 events"));
    let notes = "note: line 7: this line has not ended, so its row is left out\n\
                 note: stopped by a signal; the trace ends here\n";
    assert_eq!(running.end(), (1, notes.to_owned()));
}

#[test]
fn following_stops_at_a_truncation_or_rotation() {
    let (path, _, running) = followed("cut.csv");
    fs::write(path, "letter,value\n".to_owned() + &"Len,\n".repeat(20)).unwrap();
    let (status, errors) = running.end();
    assert!(status == 2 && errors.contains("was truncated"), "{errors}");
    let (path, _, running) = followed("rotated.csv");
    fs::rename(&path, path.with_extension("old")).unwrap();
    File::create(path).unwrap();
    let (status, errors) = running.end();
    assert!(status == 2 && errors.contains("was rotated"), "{errors}");
}

#[test]
fn memory_follows_the_live_keys_and_running_out_is_no_verdict() {
    let rows = |row: fn(u32) -> String| (0..30_000).map(row).collect::<String>();
    let short = rows(|key| format!("Insert,k{key}\nRemove,k{key}\n"));
    let long = rows(|key| format!("Insert,k{key}\n"));
    let run = |rows: &str| monitor("SLAB", &["--memory", "1"], &format!("letter,value\n{rows}"));
    assert_eq!(run(&short), (0, "60000 events; no rule is broken\n".to_owned(), String::new()));
    let (status, out, errors) = run(&long);
    assert!(status == 3 && out.is_empty() && errors.contains("--memory"), "{errors}");
    let (status, out, errors) = run(&format!("Get,1\n{long}"));
    assert!(status == 1 && out.lines().count() == 1 && errors.contains("--memory"), "{errors}");
}

#[test]
fn a_value_that_does_not_fit_names_the_order_to_pass() {
    let log = "letter,value\nInsert,-1\nInsert,2.5\nInsert,x\n";
    let expected = "error: <stdin>: line 4: the value `x` does not fit a column of decimals, such as \
                    `-1` on line 2\nhelp: correct the log, or pass --order text\n";
    let (status, _, errors) = monitor("DENSE_SLAB", &[], log);
    assert!(status == 2 && errors.ends_with(expected), "{errors}");
    assert_eq!(monitor("DENSE_SLAB", &["--order", "text"], log).0, 0);
    let (status, _, notes) = monitor("SLAB", &[], log);
    assert!(status == 0 && notes.starts_with("note: `x` on line 4 is not a number"), "{notes}");
    let (status, _, errors) = monitor("SLAB", &["--sort-by", "time"], log);
    assert!(status == 2 && errors.contains("--sort-by needs the whole log"), "{errors}");
}
