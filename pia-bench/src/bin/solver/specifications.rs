//! Random specifications of 5 to 20 rules: needs between letters, bans on pairs, nested quantifiers
//! and patterns. Most are easy, and a few in a hundred are not.

use fastrand::Rng;

const NAMES: [char; 8] = ['A', 'B', 'C', 'D', 'E', 'F', 'G', 'H'];
const POSITIONS: [&str; 3] = ["x < y", "y < x", "x != y"];
const VALUES: [&str; 8] = [
    "x.value < y.value",
    "y.value < x.value",
    "x.value <= y.value",
    "x.value == y.value",
    "x.value != y.value",
    "next_value(x, y)",
    "next_value(y, x)",
    "true",
];
/// Over the letters `P`, `Q` and `R`.
const PATTERNS: [&str; 6] =
    ["(P Q)*", "(P Q* R)*", "P? Q*", "(P Q)* P?", "([^P] | P Q)*", "P Q{0,2} R?"];

struct Writer {
    rng: Rng,
    letters: usize,
}

/// A file with the formula `F`. Every third seed has patterns.
pub(crate) fn text(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let letters = [4, 6, 8][rng.u8(..3) as usize];
    let rules = rng.u8(5..=20);
    let mut writer = Writer { rng, letters };
    let names: Vec<String> = NAMES[..letters].iter().map(char::to_string).collect();
    let mut text = format!("alphabet L {{ {} }}\nformula F: L {{\n", names.join(", "));
    text += "    rule r0: exists|x| A(x);\n";
    for index in 1..rules {
        text += &format!("    rule r{index}: {};\n", writer.rule(seed.is_multiple_of(3)));
    }
    text + "}\n"
}

impl Writer {
    fn any<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.u8(..choices.len() as u8) as usize]
    }

    fn letter(&mut self) -> char {
        self.any(&NAMES[..self.letters])
    }

    fn rule(&mut self, patterns: bool) -> String {
        let first = self.letter();
        let second = self.letter();
        let third = self.letter();
        let position = self.any(&POSITIONS);
        let value = self.any(&VALUES);
        let need = |witness: String| {
            format!("forall|x| {first}(x) ==> exists|y| {witness} && {position} && {value}")
        };
        let pair = format!("{first}(x) && {second}(y) && {position}");
        let pattern = self.any(&PATTERNS).replace('P', &first.to_string());
        let pattern = pattern.replace('Q', &second.to_string()).replace('R', &third.to_string());
        match self.rng.u8(..if patterns { 24 } else { 20 }) {
            0..3 => format!("exists|x, y| {pair} && {value}"),
            3..9 if first != second => need(format!("{second}(y)")),
            3..12 => need(format!("({second}(y) || {third}(y))")),
            12..14 => format!("forall|x, y| {pair} ==> !({value})"),
            14..16 => format!("forall|x, y| {pair} ==> {value}"),
            16..20 => format!("forall|x| {first}(x) ==> {}", self.property('x', 3, true)),
            20..23 => format!("each value matches \"{pattern}\""),
            _ => need(format!("y.history matches \"{pattern}\"")),
        }
    }

    /// About the variable `of`, with at most `depth` quantifiers inside each other.
    fn property(&mut self, of: char, depth: u8, is_top: bool) -> String {
        let other = if of == 'x' { 'y' } else { 'x' };
        let least = if is_top { 3 } else { 0 };
        match if depth == 0 { 0 } else { self.rng.u8(least..10) } {
            0..3 => format!("{}{}({of})", self.any(&["", "", "!"]), self.letter()),
            3..5 => {
                let left = self.property(of, depth - u8::from(!is_top), false);
                let right = self.property(of, depth - u8::from(!is_top), false);
                format!("({left} {} {right})", self.any(&["&&", "||", "==>", "<==>"]))
            }
            choice => {
                let position = self.any(&["x < y", "x > y", "x <= y", "x >= y", "x != y", "true"]);
                let value = self.any(&VALUES);
                let body = self.property(other, depth - 1, false);
                if choice < 8 {
                    format!("(exists|{other}| {position} && {value} && {body})")
                } else {
                    format!("(forall|{other}| {position} && {value} ==> {body})")
                }
            }
        }
    }
}
