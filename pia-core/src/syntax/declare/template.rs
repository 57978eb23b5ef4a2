//! The templates of the prelude, as a model names them.

use crate::base::wording::{nearest, shortened};

/// What `include declare;` brings in.
pub(in crate::syntax) const PRELUDE: &str = include_str!("prelude.pia");

/// The highest count. A pattern has a state for each number up to it.
const MAX_COUNT: u32 = 1000;

#[derive(Clone, Copy)]
pub(super) struct Template {
    /// The template's name in the prelude, without a count.
    name: &'static str,
    pub(super) is_binary: bool,
    count: u32,
}

/// The name of each template, and whether it has two letters.
fn signatures() -> impl Iterator<Item = (&'static str, bool)> + Clone {
    PRELUDE.lines().filter_map(|line| {
        let (name, letters) = line.strip_prefix("let ")?.split_once('[')?;
        Some((name.trim_end_matches(|c: char| c.is_ascii_digit()), letters.starts_with("A, B]")))
    })
}

impl Template {
    /// Finds the template of this name, ignoring letter case, spaces, hyphens and underscores.
    pub(super) fn called(written: &str) -> Result<Template, String> {
        let bare = |name: &str| name.replace(|c: char| c.is_whitespace() || "-_".contains(c), "");
        let whole = bare(written).to_lowercase();
        let wanted = whole.trim_end_matches(|c: char| c.is_ascii_digit());
        // MINERful has names of its own. `AtMostN` is `Absence` with a count that is one higher.
        let (known, added) = match wanted {
            "atleast" => ("existence", 0),
            "atmost" => ("absence", 1),
            _ => (wanted, 0),
        };
        let Some((name, is_binary)) = signatures().find(|(name, _)| bare(name) == known) else {
            let near = nearest(wanted, signatures().map(|(name, _)| name));
            let help = near.map(|near| format!("; did you mean `{}`?", near.replace('_', " ")));
            return Err(format!(
                "`{}` is no template{}",
                shortened(written),
                help.unwrap_or_default()
            ));
        };
        let count = match &whole[wanted.len()..] {
            "" => 1,
            _ if !["existence", "absence", "exactly"].contains(&name) => {
                let counted = "`Existence`, `Absence`, `Exactly`, `AtLeast` and `AtMost`";
                return Err(format!("only {counted} take a count"));
            }
            digits => (digits.parse().ok())
                .filter(|&count| count <= MAX_COUNT && (count > 0 || wanted != "absence"))
                .ok_or(format!("a count is at most {MAX_COUNT}, and for `Absence` at least 1"))?,
        };
        Ok(Template { name, is_binary, count: count + added })
    }

    /// The sentence for these letters, which are written as literals. Before it comes the `let`
    /// that it needs, if the prelude has none for its count.
    pub(super) fn apply(self, letters: &[String]) -> (Option<String>, String) {
        let Template { name, count, .. } = self;
        if let [a, b] = letters
            && a == b
            && name.starts_with("chain_")
        {
            // There is no last `A` then, or no first.
            return (None, format!("absence[{a}]"));
        }
        let call = match (name, count) {
            (_, 1) if name != "exactly" => name.to_owned(),
            _ => format!("{name}{count}"),
        };
        let definition = (!(1..=3).contains(&count)).then(|| {
            let pattern = match name {
                "existence" => format!("([^A]* A){{{count}}} .*"),
                "absence" => format!("A{{0,{}}}", count - 1),
                _ => format!("([^A]* A){{{count}}} [^A]*"),
            };
            format!("let {call}[A] = each value matches \"{pattern}\";\n")
        });
        (definition, format!("{call}[{}]", letters.join(", ")))
    }
}
