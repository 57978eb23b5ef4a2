//! The two macros. They hand `$crate` to the procedural ones, so that the generated code finds this
//! crate under any name and through any re-export.

/// Defines alphabets, automata, formulas, machines and fixtures, and checks them at compile time.
///
/// An alphabet becomes an enum, an automaton a `static` [`Automaton`](crate::Automaton), a formula
/// a `static` [`Formula`](crate::Formula), a machine a `static` [`Pattern`](crate::logic::Pattern),
/// and a `fixtures` item a constant table. An assertion that fails is a compile error.
/// `use path::Item;` brings in an enum with `#[derive(Alphabet)]`, or an item of another call.
///
/// ```
/// use pebble_intervals::pia;
///
/// pia! {
///     pub alphabet Bracket { Open = '[', Close = ']' }
///
///     /// Well-nested brackets.
///     pub automaton DYCK: Bracket {
///         pebbles p;
///         start even;
///         accept even;
///         even -> odd: p reads Open;
///         odd -> even: p reads Close in p..;
///     }
///
///     pub automaton WRAPPED: Bracket = concat("[", DYCK, "]");
///     pub fixtures SHORT = words(DYCK, max_len = 6);
///
///     assert DYCK accepts "[[][]]";
///     assert WRAPPED rejects "[][]";
/// }
///
/// assert!(DYCK.accepts(&[Bracket::Open, Bracket::Close]));
/// assert_eq!(SHORT.len(), 1 + 1 + 2 + 5);
/// ```
///
/// # Grammar
///
/// `[ ]` is optional, `{ }` repeats, and `x,…` is a list with commas. No word is reserved. A `name` is
/// an identifier or a quoted text, and states, pebbles and rules can also be numbers. Where a letter
/// is used, an identifier is its name and a literal its spelling. [`fo2!`](crate::fo2) gives the
/// grammar of `formula`, `machine`, `let` and `sentence`.
///
/// ```text
/// input      = { {attribute} [visibility] item }
/// item       = alphabet | automaton | formula | machine | let | assertion | fixtures | include | import
/// alphabet   = ["extern"] "alphabet" name "{" ({attribute} name [keys] ["=" literal]),… "}"
/// keys       = "(" (name [":" name]),… ")"
/// include    = "include" string ";"
/// import     = "use" ["::"] {name "::"} (imported | "{" ({name "::"} imported),… "}") ";"
/// imported   = name ["<" arguments ">"] ["as" name]
///
/// automaton  = "automaton" name ":" name ("{" {statement} "}" | "=" expression ";")
/// statement  = ("pebbles" | "states" | "accept") name,… ";"
///            | "start" state ";"
///            | state "->" state [":" move] ";"
/// move       = pebble "reads" letters ["in" [pebble] ".." [pebble]]
/// letters    = "_" | letter {"|" letter}
/// expression = name | string | "regex" "(" string ")"
///            | ("union" | "concat" | "shuffle") "(" expression,… ")"
///            | ("star" | "plus" | "shuffle_star" | "shuffle_plus" | "reverse") "(" expression ")"
///            | "rename" "(" expression {"," letter "=>" letter} ")"
///
/// assertion  = "assert" name claim ";"
/// claim      = ("accepts" | "rejects") string
///            | "empty" | "nonempty" | "satisfiable" | "unsatisfiable"
///            | ("implies" | "equivalent") (name ["up" "to" number] | sentence)
///
/// fixtures   = "fixtures" name "=" kind "(" name {"," option "=" number} ")" ";"
/// kind       = "words" | "models" | "near_misses" | "samples" | "coverage" | "violations"
/// option     = "len" | "min_len" | "max_len" | "count" | "seed"
/// ```
///
/// | Attribute | Effect |
/// |---|---|
/// | `#[allow(…)]`, `#[warn(…)]`, `#[deny(…)]` | Sets the level of warnings, on an item or a statement. |
/// | `#[budget(steps = …, memory_mib = …)]` | Sets the limits of an item's checks. |
/// | `#![allow(…)]`, `#![budget(…)]` | The same for the rest of the call |
/// | `#[pia(display, from_str)]` | Gives an alphabet `Display` and `FromStr`. |
/// | `#[keyless]`, `#[resets]` | On a letter: its events have no value. After a reset, every value is new. |
/// | Any other | Goes on the Rust item or variant. |
///
/// The manual's pages `language.md`, `macros.md` and `diagnostics.md` have the rest.
#[macro_export]
macro_rules! pia {
    ($($input:tt)*) => {
        $crate::expand_pia! { $crate $($input)* }
    };
}

/// Defines formulas of two-variable logic over data words, and checks them at compile time.
///
/// It takes the same items as [`pia!`], except automata.
///
/// ```
/// use pebble_intervals::fo2;
///
/// fo2! {
///     pub alphabet FileOp { Open, Read, Close }
///
///     /// The value of an event is its file handle.
///     pub formula FILES: FileOp {
///         let same(x, y) = x.value == y.value;
///         rule opened_first: forall|e| !Open(e) ==> exists|o| Open(o) && same(o, e) && o < e;
///         rule close_is_last: forall|c, e| Close(c) && same(c, e) ==> e <= c;
///     }
///
///     assert FILES accepts "Open:7 Read:7 Close:7";
///     assert FILES implies forall|c, r| Close(c) && Read(r) && c < r ==> c.value != r.value;
/// }
///
/// assert!(!FILES.holds(&[(FileOp::Read, "log.txt"), (FileOp::Open, "log.txt")]));
/// assert!(FILES.accepts(&[FileOp::Open]));
/// ```
///
/// # Grammar
///
/// [`pia!`] explains the notation, and has the other items and the attributes.
///
/// ```text
/// formula    = "formula" name ":" name "{" { {attribute} (rule | let | set | use) } "}"
/// rule       = "rule" name ":" sentence ";"
/// let        = "let" name ["[" name,… "]"] ["(" [variable,…] ")"] "=" sentence ";"
/// set        = "set" name "(" name,… ")" "=" pattern ";"
/// use        = "use" name ";"
///
/// machine    = "machine" name ":" name "{" { {attribute} (states | arrow) } "}"
/// states     = "start" state ";" | ("states" | "accept") state,… ";"
/// arrow      = state {"|" state} "->" state ":" letters ";"
///
/// sentence   = ("forall" | "exists") "|" variable,… "|" sentence
///            | sentence "<==>" sentence
///            | sentence "==>" sentence
///            | sentence "||" sentence
///            | sentence "&&" sentence
///            | "!" sentence
///            | "(" sentence ")" | "true" | "false"
///            | letter "(" variable ")"
///            | name ["[" (letter {"|" letter}),… "]"] ["(" [variable,…] ")"]
///            | subject ("matches" | "follows") pattern
///            | "next_value" "(" variable "," variable ")"
///            | variable comparison variable
///            | key comparison key
///            | name ".len" selection comparison number
///            | name ".contains" selection
///            | name (".min" | ".max" | ".oldest" | ".newest") selection comparison key
/// subject    = "each" (name | "(" name,… ")") | "trace" | variable ".history"
/// pattern    = string | name
/// key        = variable "." name
/// selection  = "(" (variable | key,…) ")"
/// comparison = "<" | "<=" | "==" | "!=" | ">=" | ">"
/// ```
///
/// The operators are listed from the loosest to the tightest. A quantifier's body reaches as far
/// right as it can, `==>` groups to the right, and `<==>` does not chain. Variables stand for events:
/// `x < y` compares positions, and `next_value(x, y)` says that `y` has the smallest value above that
/// of `x`. No subformula may have more than two free variables.
///
/// After `matches` stands a machine's name or a [pattern](crate::logic::Pattern::new) for the events
/// of one value. With `follows`, they need only begin to match. The one key of an alphabet that lists
/// none is called `value`. A bare name in a sentence is an abbreviation, or else all the rules of a
/// formula.
#[macro_export]
macro_rules! fo2 {
    ($($input:tt)*) => {
        $crate::expand_fo2! { $crate $($input)* }
    };
}
