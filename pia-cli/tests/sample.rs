//! The controls and logs of `pia sample`, and the same controls in `fixtures` items.

mod support;

use std::fs;
use std::path::Path;

use support::pia;

const POOL: &str = r#"
    alphabet Op { Take, Use, Fail, Give }
    formula POOL: Op { rule lent: each value matches "(Take Use* (Give | Fail))*"; }
    formula ONCE: Op { rule once: each value matches "Take Give"; }
    formula NESTED: Op {
        rule once: each value matches "Take Give";
        rule phases: forall|t, g| Take(t) && Give(g) ==> t < g;
        rule only: forall|x| Take(x) || Give(x);
    }
    automaton ANY: Op = regex(".*");
"#;

fn sample(line: &str) -> (i32, String, String) {
    pia(&["sample", "-"].into_iter().chain(line.split(' ')).collect::<Vec<_>>(), POOL)
}

#[test]
fn samples_keep_the_controls() {
    let (status, out, _) = sample("POOL --len 20 --count 9 --weight Fail=0,Use=0.5 --values 2");
    assert_eq!(status, 0);
    assert!(out.contains(":2") && !out.contains(":3") && !out.contains("Fail"), "{out}");
    let (_, out, _) = sample("POOL --len 20 --count 9 --overlap 1 --weight Use=0 --weight Fail=0");
    assert!(
        out.contains("Give") && out.split_whitespace().step_by(2).all(|e| e.starts_with("Take"))
    );
}

#[test]
fn only_a_proof_is_a_no() {
    for (line, expected, text) in [
        ("ONCE --len 6 --values 2 --weight Use=0,Fail=0", 1, "at most 2 values"),
        ("NESTED --len 6 --overlap 2", 3, "gave up"),
        ("POOL --len 6 --weight Fial=0", 2, "did you mean \"Fail\"?"),
        ("POOL --len 6 --weight Fail", 2, "LETTER=NUMBER"),
        ("POOL --len 6 --weight Fail=-1", 2, "must be from 0"),
        ("ANY --len 6 --values 2", 2, "needs a formula"),
        ("ANY --len 6 --format csv", 2, "only a formula"),
        ("POOL --len 6 --count 2 --format csv", 2, "--output"),
    ] {
        let (status, out, errors) = sample(line);
        assert!(status == expected && out.is_empty() && errors.contains(text), "{line}: {errors}");
    }
}

#[test]
fn fixtures_take_the_controls() {
    for (options, expected, text) in [
        ("POOL, values = 2, overlap = 1, weight(Fail) = 0, weight(Use) = 0.5", 0, ""),
        ("POOL, weight(Fial) = 0", 2, "did you mean `Fail`?"),
        ("POOL, weight(Use) = 1, weight(Use) = 2", 2, "has a weight already"),
        ("POOL, weight(Use) = 2000000", 2, "a weight from 0 to"),
        ("POOL, weight = 2", 2, "`weight(Letter) = 2`"),
        ("POOL, values = 0", 2, "at least 1"),
        ("ANY, overlap = 1", 2, "is for formulas"),
        ("NESTED, values = 2", 1, "at most 2 values"),
        ("NESTED, overlap = 2", 3, "raise `overlap`"),
    ] {
        let source = format!("{POOL} fixtures F = samples({options}, len = 6, count = 2);");
        let (status, _, errors) = pia(&["check", "-"], source);
        assert!(status == expected && errors.contains(text), "{options}: {status} {errors}");
    }
}

#[test]
fn verify_reads_the_logs() {
    let source = r##"
        alphabet Odd {
            A = "a,b", B = "\"b\"", C = "#", D = "{", E = "A", F = " ", G = "\n", H = "x=1",
            #[keyless] Len = ";", #[resets] Clear = "é|",
        }
        formula ODD: Odd { rule life: each value matches "(A [B C D F G H]* E)*"; }
    "##;
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("sampled-logs");
    let folder = folder.to_str().unwrap();
    for format in ["csv", "jsonl"] {
        for (more, verdict) in
            [("--weight=x=1=2", 0), ("--weight=a,b=2", 0), ("--breaking=life", 1)]
        {
            let line = format!("sample - ODD --len 60 --count 6 --format {format} {more} --output");
            let (status, paths, errors) =
                pia(&line.split(' ').chain([folder]).collect::<Vec<_>>(), source);
            assert_eq!((status, paths.lines().count()), (0, 6), "{errors}");
            for path in paths.lines() {
                let (status, out, errors) = pia(&["verify", "-", "ODD", path], source);
                assert_eq!(status, verdict, "{out}");
                assert!(
                    errors.lines().all(|note| note.contains("a line break within")),
                    "{errors}"
                );
                assert!(out.starts_with("60 events"), "{out}");
            }
        }
    }
    fs::remove_dir_all(folder).unwrap();
}
