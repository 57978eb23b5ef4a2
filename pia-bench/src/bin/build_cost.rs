//! What the macros add to a build, beside serde's derive.
//!
//! `cargo run --release -p pia-bench --bin build_cost [FILTER]`. It writes small crates under
//! `target/build-cost` and has Cargo build them offline, in the default profile.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

const WORKSPACE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

const SERDE: &str = "serde = { version = '1', features = ['derive'] }";

const SMALL: &str = "pebble_intervals::fo2! {
    pub alphabet Op { Open, Read, Close }
    pub formula FILES: Op {
        rule opened: forall|e| !Open(e) ==> exists|o| Open(o) && o.value == e.value && o < e;
    }
}";

/// Wall-clock seconds, and those of the processor where Linux tells them.
#[derive(Clone, Copy)]
struct Cost([f64; 2]);

impl Cost {
    fn combine(self, other: Cost, operation: fn(f64, f64) -> f64) -> Cost {
        Cost([0, 1].map(|clock| operation(self.0[clock], other.0[clock])))
    }

    fn show(self, unit: &str) -> String {
        format!("{:.2}{unit} ({:.2}{unit})", self.0[0], self.0[1])
    }
}

fn children_seconds() -> Option<f64> {
    let stat = fs::read_to_string("/proc/self/stat").ok()?;
    let fields = stat.rsplit_once(") ")?.1.split(' ');
    fields.skip(13).take(2).map(|ticks| Some(ticks.parse::<f64>().ok()? / 100.0)).sum()
}

struct Crate(PathBuf);

impl Crate {
    fn new(name: &str, dependency: &str) -> Crate {
        let root = Path::new(WORKSPACE).join("target/build-cost").join(name);
        fs::create_dir_all(root.join("src")).unwrap();
        let package = format!("[package]\nname = '{name}'\nversion = '0.0.0'\nedition = '2024'");
        fs::write(
            root.join("Cargo.toml"),
            format!("{package}\n[workspace]\n[dependencies]\n{dependency}"),
        )
        .unwrap();
        fs::copy(Path::new(WORKSPACE).join("Cargo.lock"), root.join("Cargo.lock")).unwrap();
        Crate(root)
    }

    fn cargo(&self, command: &str, source: &str) -> (Cost, String) {
        fs::write(self.0.join("src/lib.rs"), source).unwrap();
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args([command, "--quiet", "--offline"]).current_dir(&self.0);
        // Cargo builds a dependency from a registry or from git so, and no check profits from the last.
        cargo.env("CARGO_TARGET_DIR", self.0.join("target")).env("CARGO_INCREMENTAL", "0");
        let start = Instant::now();
        let before = children_seconds();
        let output = cargo.output().unwrap();
        let processor =
            children_seconds().zip(before).map_or(f64::NAN, |(after, before)| after - before);
        let errors = String::from_utf8_lossy(&output.stderr).into_owned();
        assert!(output.status.success(), "{errors}");
        (Cost([start.elapsed().as_secs_f64(), processor]), errors)
    }

    fn cold_build(&self, source: &str) -> Cost {
        self.cargo("clean", source);
        self.cargo("build", source).0
    }

    fn check(&self, source: &str) -> Cost {
        let [first, second] = [(); 2].map(|()| self.cargo("check", source).0);
        first.combine(second, f64::min)
    }

    fn added(&self, plain: &str, expanded: &str) -> Cost {
        self.check(expanded).combine(self.check(plain), |with, without| with - without)
    }
}

fn structs(count: usize, attribute: &str) -> String {
    let fields = "pub a: u32, pub b: String, pub c: bool, pub d: Option<i64>, pub e: Vec<u8>";
    (0..count).map(|index| format!("{attribute} pub struct S{index} {{ {fields} }}\n")).collect()
}

fn cases(names: &[&str]) -> String {
    let module = |name: &&str| {
        let text = fs::read_to_string(format!("{WORKSPACE}/tests/cases/{name}.pia")).unwrap();
        format!("#[allow(warnings)] mod {name} {{ pebble_intervals::pia! {{\n{text}\n}} }}\n")
    };
    names.iter().map(module).collect()
}

/// A binary counter of 24 bits, one value for each count: far too long a model for any budget.
fn over_budget() -> String {
    let letters: String = (0..24).map(|bit| format!("One{bit},")).collect();
    let rules = (0..24).map(|bit| {
        let carry: String = (0..bit).map(|lower| format!(" && bit{lower}(x)")).collect();
        format!(
            "let bit{bit}(x) = exists|y| One{bit}(y) && y.value == x.value;
             rule low{bit}: forall|x| bit{bit}(x) ==> exists|y| y.value < x.value;
             rule step{bit}: forall|x, y| next_value(x, y) ==> (bit{bit}(y) <==> (bit{bit}(x) <==> !(true{carry})));"
        )
    });
    let rules: String = rules.collect();
    format!(
        "pebble_intervals::fo2! {{ pub alphabet L {{ Tick, {letters} }}
         pub formula COUNTER: L {{ {rules} rule end: exists|x| One23(x); }} }}"
    )
}

fn main() {
    let filter = std::env::args().nth(1).unwrap_or_default();
    let ours = Crate::new("with-pia", &format!("pebble-intervals.path = {WORKSPACE:?}"));
    let theirs = Crate::new("with-serde", SERDE);
    let derive = "#[derive(serde::Serialize, serde::Deserialize)]";
    let row = |name: &str, ours: Cost, theirs: Cost| {
        let ratio = ours.combine(theirs, |ours, theirs| ours / theirs).show("×");
        println!("| {name} | {} | {} | {ratio} |", ours.show(" s"), theirs.show(" s"));
    };
    println!("| Wall clock (processor) | This crate | serde's derive | Ratio |\n|---|---|---|---|");
    if "cold".contains(&filter) {
        row(
            "Cold build of a small crate",
            ours.cold_build(SMALL),
            theirs.cold_build(&structs(1, derive)),
        );
    }
    if "proptest".contains(&filter) {
        let feature = format!("{{ path = {WORKSPACE:?}, features = ['proptest'] }}");
        let ours = format!("pebble-intervals = {feature}\nproptest = '1'");
        let theirs = format!("{SERDE}\nproptest = '1'");
        row(
            "The same with proptest, and this crate's feature for it",
            Crate::new("with-pia-proptest", &ours).cold_build(SMALL),
            Crate::new("with-serde-proptest", &theirs).cold_build(&structs(1, derive)),
        );
    }
    if "cases".contains(&filter) {
        let derived = theirs.added(&structs(500, ""), &structs(500, derive));
        row(
            "Added to `cargo check`: both case files, or 500 structs",
            ours.added("", &cases(&["formulas", "automata"])),
            derived,
        );
    }
    if "lifecycles".contains(&filter) {
        let cost = ours.added("", &cases(&["lifecycles"]));
        println!("| Added to `cargo check`: `lifecycles.pia` | {} | | |", cost.show(" s"));
    }
    if "over-budget".contains(&filter) {
        ours.cargo("check", "");
        let (cost, warnings) = ours.cargo("check", &over_budget());
        assert!(warnings.contains("undecided"), "{warnings}");
        println!(
            "| `cargo check` of a formula that exhausts its budget | {} | | |",
            cost.show(" s")
        );
    }
}
