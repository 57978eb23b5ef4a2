//! The two macros. They hand `$crate` to the procedural ones, so that the generated code finds this
//! crate under any name and through any re-export.

/// Defines alphabets, automata, formulas and fixtures, and checks them at compile time.
///
/// An alphabet becomes an enum, an automaton a `static` [`Automaton`](crate::Automaton), a formula
/// a `static` [`Formula`](crate::Formula), and a `fixtures` item a constant table. An assertion
/// that fails is a compile error.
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
#[macro_export]
macro_rules! fo2 {
    ($($input:tt)*) => {
        $crate::expand_fo2! { $crate $($input)* }
    };
}
