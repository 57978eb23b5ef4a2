//! The languages of the paper's Examples, each as an automaton, with its first words.
//!
//! ```sh
//! cargo run --example paper_languages
//! ```

use pebble_intervals::{Automaton, Budget, GaveUp, pia};

pia! {
    alphabet Bracket { Open = '[', Close = ']' }
    alphabet TwoBrackets { Square = '[', SquareEnd = ']', Round = '(', RoundEnd = ')' }
    alphabet Counted { A = 'a', B = 'b', C = 'c', Dollar = '$', Hash = '#' }
    alphabet Marked { Zero = '0', One = '1', Dollar = '$' }
    alphabet Bit { Zero = '0', One = '1' }

    /// Well-nested brackets: context-free, and not regular.
    automaton DYCK: Bracket {
        pebbles p;
        start even;
        accept even;
        even -> odd: p reads '[';
        odd -> even: p reads ']' in p..;
    }

    /// Each kind of bracket is well nested by itself. Not context-free.
    automaton TWO_KINDS: TwoBrackets = shuffle_star(union("[]", "()"));

    /// As many `a` before the `$` as `b` after it, and as many `c` after the `#`.
    automaton COUNTED: Counted {
        pebbles dollar, hash, p;
        start begin;
        accept ready;
        begin -> split: dollar reads '$';
        split -> ready: hash reads '#' in dollar..;
        ready -> after_a: p reads 'a' in ..dollar;
        after_a -> after_b: p reads 'b' in dollar..hash;
        after_b -> ready: p reads 'c' in hash..;
    }

    /// A word that is not empty, a `$`, and the word again.
    automaton COPY: Marked {
        pebbles mid, l, r;
        start begin;
        accept equal;
        begin -> split: mid reads '$';
        split -> first0: l reads '0' in ..mid;
        split -> first1: l reads '1' in ..mid;
        first0 -> equal: r reads '0' in mid..;
        first1 -> equal: r reads '1' in mid..;
        equal -> next0: l reads '0' in l..mid;
        equal -> next1: l reads '1' in l..mid;
        next0 -> equal: r reads '0' in r..;
        next1 -> equal: r reads '1' in r..;
    }

    /// A word, its reversal, and the word twice more. One pebble walks through each quarter, and
    /// `border` stays where the last quarter starts.
    automaton FOLDED: Bit {
        pebbles a, b, c, d, border;
        start begin;
        accept begin, first, equal;

        begin -> first_b0: a reads '0';
        first_b0 -> first_c0: b reads '0' in a..;
        first_c0 -> first_d0: c reads '0' in b..;
        first_d0 -> first: border reads '0' in c..;
        begin -> first_b1: a reads '1';
        first_b1 -> first_c1: b reads '1' in a..;
        first_c1 -> first_d1: c reads '1' in b..;
        first_d1 -> first: border reads '1' in c..;

        first -> second_b0: a reads '0' in a..b;
        second_b0 -> second_c0: b reads '0' in a..b;
        second_c0 -> second_d0: c reads '0' in c..border;
        second_d0 -> equal: d reads '0' in border..;
        first -> second_b1: a reads '1' in a..b;
        second_b1 -> second_c1: b reads '1' in a..b;
        second_c1 -> second_d1: c reads '1' in c..border;
        second_d1 -> equal: d reads '1' in border..;

        equal -> b0: a reads '0' in a..b;
        b0 -> c0: b reads '0' in a..b;
        c0 -> d0: c reads '0' in c..border;
        d0 -> equal: d reads '0' in d..;
        equal -> b1: a reads '1' in a..b;
        b1 -> c1: b reads '1' in a..b;
        c1 -> d1: c reads '1' in c..border;
        d1 -> equal: d reads '1' in d..;
    }

    assert TWO_KINDS accepts "([)]";
    assert TWO_KINDS rejects "(]";
}

/// The accepted words of at most `max_len` letters, as text.
fn words<L>(automaton: &Automaton<L>, max_len: usize) -> Result<Vec<String>, GaveUp> {
    let words = automaton.words(..=max_len, &Budget::default());
    words.map(|word| Ok(automaton.alphabet().format_word(&word?))).collect()
}

fn main() -> Result<(), GaveUp> {
    println!("well-nested brackets: {:?}", words(&DYCK, 6)?);
    println!("two kinds of brackets: {:?}", words(&TWO_KINDS, 4)?);
    println!("a^n $ b^n # c^n: {:?}", words(&COUNTED, 11)?);
    println!("w $ w: {:?}", words(&COPY, 5)?);
    println!("w, w reversed, w, w: {:?}", words(&FOLDED, 8)?);
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Every text over these characters, by length and then in their order.
    fn texts(characters: &str, max_len: usize) -> Vec<String> {
        let mut all = vec![String::new()];
        let mut next = 0;
        while all[next].len() < max_len {
            let text = all[next].clone();
            all.extend(characters.chars().map(|character| format!("{text}{character}")));
            next += 1;
        }
        all
    }

    fn nested(text: &str, open: char, close: char) -> bool {
        let deeper =
            |depth: usize, c| (depth + usize::from(c == open)).checked_sub((c == close).into());
        text.chars().try_fold(0, deeper) == Some(0)
    }

    #[test]
    fn brackets_are_well_nested() {
        let mut one = texts("[]", 12);
        let mut two = texts("[]()", 6);
        one.retain(|text| nested(text, '[', ']'));
        two.retain(|text| nested(text, '[', ']') && nested(text, '(', ')'));
        assert_eq!(words(&DYCK, 12), Ok(one));
        assert_eq!(words(&TWO_KINDS, 6), Ok(two));
    }

    #[test]
    fn the_three_counts_are_equal() {
        let counted = |n| format!("{}${}#{}", "a".repeat(n), "b".repeat(n), "c".repeat(n));
        assert_eq!(words(&COUNTED, 20), Ok((0..=6).map(counted).collect()));
    }

    #[test]
    fn the_copies_are_exact() {
        let copied = texts("01", 4).into_iter().skip(1).map(|w| format!("{w}${w}"));
        assert_eq!(words(&COPY, 9), Ok(copied.collect()));
        let folded = |w: &String| format!("{w}{}{w}{w}", String::from_iter(w.chars().rev()));
        assert_eq!(words(&FOLDED, 16), Ok(texts("01", 4).iter().map(folded).collect()));
    }

    #[test]
    fn the_example_runs() {
        assert_eq!(main(), Ok(()));
    }
}
