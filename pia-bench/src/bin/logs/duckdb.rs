//! Asks DuckDB the same rules, through its Python package.

use std::path::Path;
use std::process::Command;
use std::time::Duration;

/// One pass that groups by handle.
pub(crate) const FILES: &str = "
    select bool_and(opened is not distinct from earliest), bool_and(opens <= 1),
           bool_and(opens = 0 or closed is not null), bool_and(closed is null or closed = latest)
    from (select min(at_row) as earliest, max(at_row) as latest,
                 count(*) filter (letter = 'Open') as opens,
                 min(at_row) filter (letter = 'Open') as opened,
                 min(at_row) filter (letter = 'Close') as closed
          from events group by value)";

/// One pass that groups by term, and a window over the terms.
pub(crate) const ELECTION: &str = "
    select bool_and(elected is null or ifnull(voted < elected, false)),
           bool_and(ifnull(elected = last_elected, true) and ifnull(elected < first_above, true)),
           bool_and(appended is null or ifnull(elected < appended, false)),
           bool_and(committed is null or ifnull(appended < committed, false)),
           bool_and(ifnull(last_committed < first_above, true)),
           bool_and(appended is null
                    or ifnull(last_appended < greatest(last_committed, last_above), false)),
           count(committed) > 0
    from (select *, min(elected) over above as first_above, max(last_elected) over above as last_above
          from (select value,
                       min(at_row) filter (letter = 'Vote') as voted,
                       min(at_row) filter (letter = 'Elected') as elected,
                       max(at_row) filter (letter = 'Elected') as last_elected,
                       min(at_row) filter (letter = 'Append') as appended,
                       max(at_row) filter (letter = 'Append') as last_appended,
                       min(at_row) filter (letter = 'Commit') as committed,
                       max(at_row) filter (letter = 'Commit') as last_committed
                from events group by value)
          window above as (order by value desc rows between unbounded preceding and 1 preceding))";

/// Rows get their numbers from a stream or from a table, whichever is faster. The clock runs from
/// the first statement to the answer, so Python's start is not counted.
const SCRIPT: &str = r#"
import sys, time, duckdb
path, letters, query, rounds = sys.argv[1:]
columns = f"""{{'letter': 'op', 'value': 'ubigint'}}"""
rows = f"read_csv($path, header = true, auto_detect = false, columns = {columns})"
streamed = [f"with events as (select row_number() over () as at_row, * from {rows}) {query}"]
loaded = [f"create table log as from {rows}", f"with events as (select rowid as at_row, * from log) {query}"]
times = []
for first, *rest in [streamed, loaded] * int(rounds):
    with duckdb.connect() as database:
        database.execute(f"set enable_progress_bar = false; create type op as enum ({letters})")
        start = time.perf_counter()
        answer = database.execute(first, {"path": path}).fetchone()
        for statement in rest:
            answer = database.execute(statement).fetchone()
        times.append(time.perf_counter() - start)
print(min(times), *answer)
"#;

/// DuckDB's version, if it is installed.
pub(crate) fn version() -> Option<String> {
    python(&["import duckdb; print(duckdb.__version__)"]).ok()
}

/// The least time, and whether each rule holds.
pub(crate) fn check(
    csv: &Path,
    letters: &[&str],
    query: &str,
    rounds: usize,
) -> (Duration, Vec<bool>) {
    let letters = format!("'{}'", letters.join("', '"));
    let printed = python(&[SCRIPT, &csv.to_string_lossy(), &letters, query, &rounds.to_string()]);
    let printed = printed.unwrap_or_else(|error| panic!("DuckDB failed: {error}"));
    let (seconds, answers) = printed.split_once(' ').unwrap();
    let time = Duration::from_secs_f64(seconds.parse().unwrap());
    (time, answers.split(' ').map(|answer| answer == "True").collect())
}

fn python(arguments: &[&str]) -> Result<String, String> {
    let output =
        Command::new("python3").arg("-c").args(arguments).output().map_err(|e| e.to_string())?;
    let text = |bytes| String::from_utf8_lossy(bytes).trim().to_owned();
    if output.status.success() { Ok(text(&output.stdout)) } else { Err(text(&output.stderr)) }
}
