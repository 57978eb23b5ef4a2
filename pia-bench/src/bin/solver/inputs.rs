//! The formulas of the benchmark, as `.pia` text.

use fastrand::Rng;

/// One question for the solvers.
pub(crate) struct Input {
    /// Also the stem of its file's name.
    pub(crate) name: String,
    /// Inputs of one series differ only in size, and come smallest first.
    pub(crate) series: Option<String>,
    /// A file with the formula `F`.
    pub(crate) text: String,
    /// Whether it is satisfiable, if that follows from how it is built.
    pub(crate) satisfiable: Option<bool>,
}

type Family = fn(usize, bool) -> String;

pub(crate) fn all() -> Vec<Input> {
    let families: [(&str, Family, &[usize]); 5] = [
        ("process", process, &[24, 32, 100]),
        ("pipeline", pipeline, &[6, 12, 24]),
        ("counter", counter, &[2, 4, 6]),
        ("activities", activities, &[100]),
        ("nested", nested, &[8, 64]),
    ];
    let mut inputs = Vec::new();
    for (family, text, sizes) in families {
        for (answer, satisfiable) in [("sat", true), ("unsat", false)] {
            inputs.extend(sizes.iter().map(|&size| Input {
                name: format!("{family}-{size}-{answer}"),
                series: Some(format!("{family}-{answer}")),
                text: text(size, satisfiable),
                satisfiable: Some(satisfiable),
            }));
        }
    }
    let wide = [
        ("letters", 200, letters(200)),
        ("guarded", 64, guarded(64)),
        ("alike", 8, alike(8)),
        ("alike", 40, alike(40)),
    ];
    inputs.extend(wide.map(|(family, size, text)| Input {
        name: format!("{family}-{size}-sat"),
        series: Some(format!("{family}-sat")),
        text,
        satisfiable: Some(true),
    }));
    let drawn = |name, text| Input { name, series: None, text, satisfiable: None };
    for seed in 1..=2 {
        inputs.push(drawn(format!("random-activities-{seed}"), random_activities(seed)));
        inputs.push(drawn(format!("random-temporal-{seed}"), random_temporal(seed)));
    }
    for rules in [10, 20, 30] {
        inputs.extend(
            (1..=3).map(|seed| drawn(format!("random-{rules}-{seed}"), random(rules, seed))),
        );
    }
    // Draws that are hard without one of the solver's heuristics.
    for (rules, seed) in [(30, 9), (40, 14)] {
        inputs.push(drawn(format!("random-{rules}-{seed}"), random(rules, seed)));
    }
    inputs.extend(super::hard::FILES.map(|(name, text)| drawn(name.to_owned(), text.to_owned())));
    inputs
}

fn file(letters: &[String], lets: &[String], rules: &[String]) -> String {
    let mut out = format!("alphabet L {{ {} }}\nformula F: L {{\n", letters.join(", "));
    out.extend(lets.iter().map(|definition| format!("    let {definition};\n")));
    out.extend(rules.iter().enumerate().map(|(i, rule)| format!("    rule r{i}: {rule};\n")));
    out + "}\n"
}

fn numbered(stem: &str, count: usize) -> Vec<String> {
    (0..count).map(|i| format!("{stem}{i}")).collect()
}

fn response(cause: usize, effect: usize) -> String {
    format!("forall|x| T{cause}(x) ==> exists|y| T{effect}(y) && x < y")
}

fn precedence(cause: usize, effect: usize) -> String {
    format!("forall|x| T{effect}(x) ==> exists|y| T{cause}(y) && y < x")
}

fn at_most_once(activity: usize) -> String {
    format!("forall|x, y| T{activity}(x) && T{activity}(y) ==> x == y")
}

/// Each of `k` activities is followed by two others. Closing the ring leaves no finite model.
fn process(k: usize, satisfiable: bool) -> String {
    let mut rules = vec!["exists|x| T0(x)".to_owned()];
    for i in 0..k {
        for j in [i + 1, 2 * i + 2].into_iter().filter(|&j| j < k) {
            rules.extend([response(i, j), precedence(i, j)]);
        }
    }
    rules.extend((!satisfiable).then(|| response(k - 1, 0)));
    file(&numbered("T", k), &[], &rules)
}

/// Jobs pass `k` stages, each in job order. A later job may start before an earlier one ends, but
/// cannot end before the earlier one starts.
fn pipeline(k: usize, satisfiable: bool) -> String {
    let mut rules = Vec::new();
    for i in 0..k {
        rules.push(format!("forall|x, y| S{i}(x) && S{i}(y) && x < y ==> x.value < y.value"));
        if let Some(before) = i.checked_sub(1) {
            rules.extend([
                format!(
                    "forall|x| S{i}(x) ==> exists|y| S{before}(y) && y < x && y.value == x.value"
                ),
                format!("forall|x| S{before}(x) ==> exists|y| S{i}(y) && y.value == x.value"),
            ]);
        }
    }
    let (early, late) = if satisfiable { (0, k - 1) } else { (k - 1, 0) };
    rules.push(format!("exists|x, y| S{early}(x) && S{late}(y) && x < y && y.value < x.value"));
    file(&numbered("S", k), &[], &rules)
}

/// The layers count from 0 to 2^k - 1, one element per bit: every model has k * 2^k elements.
fn counter(k: usize, satisfiable: bool) -> String {
    let all_set = |bits: usize| match bits {
        0 => "true".to_owned(),
        _ => (0..bits).map(|i| format!("bit{i}(x)")).collect::<Vec<_>>().join(" && "),
    };
    let mut letters = Vec::new();
    let mut lets = Vec::new();
    let mut rules = vec!["exists|x| true".to_owned()];
    for i in 0..k {
        let carry = all_set(i);
        let alike = format!("(One{i}(x) && One{i}(y) || Zero{i}(x) && Zero{i}(y))");
        letters.extend([format!("Zero{i}"), format!("One{i}")]);
        lets.push(format!("bit{i}(x) = exists|y| One{i}(y) && y.value == x.value"));
        rules.extend([
            format!("forall|x| bit{i}(x) <==> !(exists|y| Zero{i}(y) && y.value == x.value)"),
            format!("forall|x, y| {alike} && x.value == y.value ==> x == y"),
            format!("forall|x| One{i}(x) ==> exists|y| y.value < x.value"),
            format!(
                "forall|x, y| next_value(x, y) ==> (bit{i}(y) <==> (bit{i}(x) <==> !({carry})))"
            ),
        ]);
    }
    rules.push(format!("forall|x| {} <==> !(exists|y| next_value(x, y))", all_set(k)));
    rules.extend((!satisfiable).then(|| "forall|x| One0(x) ==> exists|y| next_value(x, y)".into()));
    file(&letters, &lets, &rules)
}

fn conjunction(count: usize, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect::<Vec<_>>().join(" && ")
}

/// Each of `k` letters occurs, so every state has very many moves that look equally good.
fn letters(k: usize) -> String {
    file(&numbered("T", k), &[], &[conjunction(k, |i| format!("(exists|x| T{i}(x))"))])
}

/// One quantifier asks for a witness whose letter depends on which of `k` letters asks.
fn guarded(k: usize) -> String {
    let clauses = conjunction(k - 1, |i| format!("(T{i}(x) ==> T{}(y) && x < y)", i + 1));
    let rules = ["exists|x| T0(x)".to_owned(), format!("forall|x| exists|y| {clauses}")];
    file(&numbered("T", k), &[], &rules)
}

/// Two elements are compared by which of `k` letters come before them. The normal form has 2^k
/// cases, though one event makes a model.
fn alike(k: usize) -> String {
    let same = conjunction(k, |i| {
        format!("((exists|y| T{i}(y) && y < x) <==> exists|x| T{i}(x) && x < y)")
    });
    file(&numbered("T", k), &[], &[format!("exists|x, y| x < y && !({same}) || x == y && {same}")])
}

const ACTIVITIES: usize = 10;

/// A process model whose rules hold when the activities come once each, in order. The fault is a
/// chain of responses that needs the first activity twice.
fn activities(count: usize, satisfiable: bool) -> String {
    let mut rng = Rng::with_seed(1);
    let mut rules: Vec<_> = (0..ACTIVITIES).map(at_most_once).collect();
    for effect in 1..ACTIVITIES {
        rules.extend((0..effect).flat_map(|i| [response(i, effect), precedence(i, effect)]));
    }
    rng.shuffle(&mut rules);
    rules.truncate(count - usize::from(!satisfiable));
    rules.extend((!satisfiable).then(|| response(ACTIVITIES - 1, 0)));
    rules.push("exists|x| T0(x)".into());
    file(&numbered("T", ACTIVITIES), &[], &rules)
}

/// A process model of 100 rules, most of which agree with one hidden order of the activities.
fn random_activities(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let mut order: Vec<_> = (0..ACTIVITIES).collect();
    rng.shuffle(&mut order);
    let mut rules = vec!["exists|x| true".to_owned()];
    while rules.len() <= 100 {
        let first = rng.usize(..ACTIVITIES);
        let second = rng.usize(..ACTIVITIES);
        let rule = match (order[first], order[second]) {
            (only, _) if first == second => at_most_once(only),
            _ if first > second && rng.u8(..100) > 0 => continue,
            (cause, effect) if rng.bool() => response(cause, effect),
            (cause, effect) => precedence(cause, effect),
        };
        if !rules.contains(&rule) {
            rules.push(rule);
        }
    }
    file(&numbered("T", ACTIVITIES), &[], &rules)
}

const TEMPORAL_LETTERS: usize = 64;

/// The variable at this depth of nesting, and the one of the next quantifier.
fn variables(depth: usize) -> (char, char) {
    if depth.is_multiple_of(2) { ('x', 'y') } else { ('y', 'x') }
}

/// "Eventually P0, and then eventually P1, and so on", where each letter is always followed by the
/// next. The fault is that the first letter is always without a later last one.
fn nested(depth: usize, satisfiable: bool) -> String {
    let last = depth - 1;
    let mut chain = format!("P{last}({})", variables(last).0);
    for i in (0..last).rev() {
        let (now, later) = variables(i);
        chain = format!("P{i}({now}) && exists|{later}| {now} < {later} && {chain}");
    }
    let mut rules = vec![format!("exists|x| {chain}")];
    rules.extend((0..last).map(|i| {
        let never_again = format!("forall|x| y < x ==> !P{i}(x)");
        format!("forall|x| P{i}(x) ==> exists|y| x < y && P{}(y) && {never_again}", i + 1)
    }));
    rules.extend(
        (!satisfiable).then(|| format!("forall|x| P0(x) ==> forall|y| x < y ==> !P{last}(y)")),
    );
    file(&numbered("P", TEMPORAL_LETTERS), &[], &rules)
}

/// Eight rules, each with "eventually" and "always" four deep. An atom is one of six bits of the
/// letter, as when a temporal formula over six propositions is turned into one over letters.
fn random_temporal(seed: u64) -> String {
    fn term(rng: &mut Rng, depth: usize) -> String {
        let (now, later) = variables(depth);
        let atom = format!("{}p{}({now})", if rng.bool() { "!" } else { "" }, rng.usize(..6));
        if depth == 4 {
            return atom;
        }
        let connective = if rng.u8(..3) == 0 { "||" } else { "&&" };
        let inner = term(rng, depth + 1);
        match rng.u8(..3) {
            0 => format!("({atom} {connective} forall|{later}| {now} < {later} ==> {inner})"),
            _ => format!("({atom} {connective} exists|{later}| {now} < {later} && {inner})"),
        }
    }
    let mut rng = Rng::with_seed(seed);
    let proposition = |bit: usize| {
        let letters = (0..TEMPORAL_LETTERS).filter(|letter| letter >> bit & 1 == 1);
        let tests: Vec<_> = letters.map(|letter| format!("P{letter}(x)")).collect();
        format!("p{bit}(x) = {}", tests.join(" || "))
    };
    let rule = |index| match index % 4 {
        3 => format!(
            "forall|x| p{}(x) && p{}(x) ==> {}",
            rng.usize(..6),
            rng.usize(..6),
            term(&mut rng, 0)
        ),
        _ => format!("exists|x| {}", term(&mut rng, 0)),
    };
    let lets: Vec<_> = (0..6).map(proposition).collect();
    file(&numbered("P", TEMPORAL_LETTERS), &lets, &(0..8).map(rule).collect::<Vec<_>>())
}

/// Rules that ask for a witness or forbid a pair, over both orders and eight letters.
fn random(count: usize, seed: u64) -> String {
    const LETTERS: usize = 8;
    const POSITIONS: [&str; 3] = ["x < y", "y < x", "x != y"];
    const VALUES: [&str; 6] = [
        "x.value < y.value",
        "y.value < x.value",
        "x.value == y.value",
        "x.value != y.value",
        "next_value(x, y)",
        "next_value(y, x)",
    ];
    let mut rng = Rng::with_seed(seed * 100 + count as u64);
    let rule = |index| {
        let first = rng.usize(..LETTERS);
        let any = rng.usize(..LETTERS);
        let other = (first + rng.usize(1..LETTERS)) % LETTERS;
        let position = POSITIONS[rng.usize(..3)];
        let value = VALUES[rng.usize(..6)];
        match (index, rng.u8(..5)) {
            (0 | 1, _) => {
                format!("exists|x, y| A{first}(x) && A{other}(y) && {position} && {value}")
            }
            (_, 0 | 1) => {
                format!("forall|x| A{first}(x) ==> exists|y| A{other}(y) && {position} && {value}")
            }
            (_, 2) => format!("forall|x, y| A{first}(x) && A{any}(y) && {position} ==> !({value})"),
            (_, 3) => format!("forall|x, y| A{first}(x) && A{other}(y) && {value} ==> {position}"),
            _ => {
                let either = format!("(A{other}(y) || A{any}(y))");
                format!("forall|x| A{first}(x) ==> exists|y| {either} && {value}")
            }
        }
    };
    file(&numbered("A", LETTERS), &[], &(0..count).map(rule).collect::<Vec<_>>())
}
