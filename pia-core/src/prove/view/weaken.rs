//! Weakens terms to what a view can see of them.
//!
//! **Comparisons.** Two values of an image are equal, or first differ in some component. A
//! quantifier's body is weakened once for each such *case*, and the results are joined by `||`, each
//! with the order that its case gives the values. Every two events are in some case, so this loses
//! no trace. Within a case, the two letters say how two keys *may* compare:
//!
//! | The keys | May compare |
//! |---|---|
//! | One or both are lacking. | As `None` does |
//! | Both are one component of the values, before the first difference or at it. | As the case says |
//! | Any others | In any way |
//!
//! Only the second row uses the case, and only if both events have a value. So for other events any
//! case with the right order of layers will do.
//!
//! **Sets.** A test selects no member, or some. A selected member has occurred in full at an earlier
//! event, whose keys begin with the arguments. And if the event's value in the image is a tuple that
//! the arguments select, its history shows whether that tuple may be a member.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use rustc_hash::FxHashMap;

use super::image::{KeyPlace, View};
use super::slices::{SeenSlices, is_full};
use super::terms::{FALSE, TRUE, Terms, constant};
use crate::base::budget::{GaveUp, Meter};
use crate::model::past::Past;
use crate::model::set::{Pick, SetQuery, SetTest};
use crate::model::slicing::Slicing;
use crate::model::term::{Comparison, Free, Relation, Rules, Shape, Term, Var};
use crate::prove::translation::Wanted;
use crate::words::alphabet::Letter;
use crate::words::keys::KeyId;
use crate::words::roles::Roles;

const ORDERINGS: [Ordering; 3] = [Less, Equal, Greater];

/// The first component in which the values of `x` and `y` differ, and how that of `x` compares
/// there. It is `None` if they are equal.
type Case = Option<(usize, Ordering)>;

/// For each wanted rule, a rule about one key that the image of a trace keeps if the trace gives
/// the rule its truth.
pub(crate) fn weakened(
    rules: &Rules,
    wanted: &[Wanted],
    view: &View,
    meter: &mut Meter,
) -> Result<Rules, GaveUp> {
    let terms = Terms::new(rules.letters);
    let mut weakening = Weakening { rules, view, terms, known: FxHashMap::default(), meter };
    let mut roots = Vec::new();
    for &(rule, truth) in wanted {
        roots.push(weakening.term(rules.roots[rule], truth, None)?);
    }
    let roles = Roles::new(view.letters().map(|letter| view.role(letter)).collect());
    Ok(weakening.terms.into_rules(roles, roots))
}

struct Weakening<'a> {
    rules: &'a Rules,
    view: &'a View,
    terms: Terms,
    known: FxHashMap<(Term, bool, Case), Term>,
    meter: &'a mut Meter,
}

impl Weakening<'_> {
    /// A term that holds wherever `term` has this truth. The recursion is as deep as the term.
    fn term(&mut self, term: Term, truth: bool, case: Case) -> Result<Term, GaveUp> {
        let is_binary = |term: Term| self.rules.free[term.index()] == Free::BOTH;
        let case = case.filter(|_| is_binary(term));
        self.terms.pay(self.meter)?;
        if let Some(&known) = self.known.get(&(term, truth, case)) {
            return Ok(known);
        }
        let shape = self.rules.shape(term);
        let weakened = match *shape {
            Shape::Not(part) => self.term(part, !truth, case)?,
            Shape::And(ref parts) | Shape::Or(ref parts) => {
                let all = matches!(shape, Shape::And(_)) == truth;
                self.chain(all, parts.iter().map(|&part| (part, truth)).collect(), case)?
            }
            Shape::Implies([premise, conclusion]) => {
                self.chain(!truth, vec![(premise, !truth), (conclusion, truth)], case)?
            }
            Shape::Iff([left, right]) => {
                let one = self.chain(true, vec![(left, true), (right, truth)], case)?;
                let other = self.chain(true, vec![(left, false), (right, !truth)], case)?;
                self.terms.or([one, other])
            }
            Shape::Exists(var, body) | Shape::Forall(var, body) => {
                let body = self.by_cases(|this, case| this.term(body, truth, case))?;
                self.terms.quantifier(matches!(shape, Shape::Forall(..)) == truth, var, body)
            }
            _ => self.atom(shape, truth, case)?,
        };
        self.known.insert((term, truth, case), weakened);
        Ok(weakened)
    }

    fn chain(&mut self, all: bool, parts: Vec<(Term, bool)>, case: Case) -> Result<Term, GaveUp> {
        let mut weakened = Vec::new();
        for (part, truth) in parts {
            weakened.push(self.term(part, truth, case)?);
        }
        Ok(self.terms.chain(all, weakened))
    }

    /// The disjunction of what `body` gives for each case, with the order of the two values.
    fn by_cases(
        &mut self,
        body: impl Fn(&mut Self, Case) -> Result<Term, GaveUp>,
    ) -> Result<Term, GaveUp> {
        let equal = body(self, None)?;
        if self.view.arity() == 0 {
            return Ok(equal);
        }
        let mut unequal = [FALSE; 2];
        for component in 0..self.view.arity() {
            for (so_far, ordering) in unequal.iter_mut().zip([Less, Greater]) {
                let more = body(self, Some((component, ordering)))?;
                *so_far = self.terms.or([*so_far, more]);
            }
        }
        let parts = match unequal {
            [less, greater] if less == equal && greater == equal => return Ok(equal),
            [less, greater] if less == greater => vec![(Comparison::NotEqual, less)],
            [less, greater] => vec![(Comparison::Less, less), (Comparison::Greater, greater)],
        };
        let mut cases = Vec::new();
        for (sign, part) in parts.into_iter().chain([(Comparison::Equal, equal)]) {
            let related = self.terms.add(Shape::Related(Relation::Value(sign), Var::X, Var::Y));
            cases.push(self.terms.and([related, part]));
        }
        Ok(self.terms.or(cases))
    }

    fn atom(&mut self, shape: &Shape, truth: bool, case: Case) -> Result<Term, GaveUp> {
        Ok(match *shape {
            Shape::Constant(value) => constant(value == truth),
            Shape::Keys(sign, sides) => self.compare(|o| sign.admits(o) == truth, sides, case),
            Shape::Past(Past::EachSlice(ref slicing)) => self.each(slicing, truth)?,
            Shape::Past(Past::Set(ref test, var)) => {
                let parts = [self.selection(test, var, truth)?, self.own(test, var, truth)?];
                self.terms.and(parts)
            }
            Shape::Letter(..) | Shape::Related(Relation::Position(_), ..) => {
                self.terms.literal(shape.clone(), truth)
            }
            // The other atoms occur only with one key, and a view through that changes no value.
            _ if self.view.arity() == 1 => self.terms.literal(shape.clone(), truth),
            _ => TRUE,
        })
    }

    /// The letters are such that the two keys may compare in a way that `admits`.
    fn compare(
        &mut self,
        admits: impl Fn(Ordering) -> bool,
        [left, right]: [(Var, KeyId); 2],
        case: Case,
    ) -> Term {
        let may = |one: KeyPlace, other: KeyPlace| match (one, other) {
            _ if left == right => admits(Equal),
            (KeyPlace::Lacking, _) | (_, KeyPlace::Lacking) => {
                admits((one != KeyPlace::Lacking).cmp(&(other != KeyPlace::Lacking)))
            }
            (KeyPlace::At(component), _) if one == other && left.0 != right.0 => match case {
                Some((first, _)) if first < component => ORDERINGS.into_iter().any(&admits),
                Some((first, ordering)) if first == component => {
                    admits(if left.0 == Var::X { ordering } else { ordering.reverse() })
                }
                _ => admits(Equal),
            },
            _ => ORDERINGS.into_iter().any(&admits),
        };
        let place = |letter, key| self.view.place(&self.rules.roles, letter, key);
        let components = (0..self.view.arity()).map(KeyPlace::At);
        let mut ways = Vec::new();
        let mut is_open = true;
        for one in components.chain([KeyPlace::Lacking, KeyPlace::Hidden]) {
            let first = self.terms.among(left.0, |letter| place(letter, left.1) == one);
            let second = self.terms.among(right.0, |letter| may(one, place(letter, right.1)));
            is_open &= first == FALSE || second == TRUE;
            ways.push(self.terms.and([first, second]));
        }
        if is_open { TRUE } else { self.terms.or(ways) }
    }

    fn each(&mut self, slicing: &Slicing, truth: bool) -> Result<Term, GaveUp> {
        let roles = &self.rules.roles;
        let mut parts = Vec::new();
        for seen in SeenSlices::all(roles, self.view, slicing) {
            parts.push(seen.each(truth, &mut self.terms, self.meter)?);
        }
        if !truth && !slicing.keys.is_empty() {
            // Only a tuple that has occurred can fail.
            let occurs = self.terms.among(Var::X, |letter| is_full(roles, slicing, letter));
            parts.push(self.terms.quantifier(false, Var::X, occurs));
        }
        Ok(self.terms.and(parts))
    }

    /// The test has this truth without a member, or an earlier event has a member that may give it.
    fn selection(&mut self, test: &SetTest, var: Var, truth: bool) -> Result<Term, GaveUp> {
        let roles = &self.rules.roles;
        let slicing = &test.set.slicing;
        let without = self.terms.among(var, |letter: Letter| match test.query {
            SetQuery::Key(_, sign, key) => {
                sign.admits(false.cmp(&roles.key_set(letter).has(key))) == truth
            }
            _ => may_count(test, truth, false),
        });
        if !may_count(test, truth, true) {
            return Ok(without);
        }
        let other = var.other();
        let agrees = self.by_cases(|this, case| {
            let mut parts = Vec::new();
            for (&own, &given) in slicing.keys.iter().zip(&test.arguments) {
                parts.push(this.compare(Ordering::is_eq, [(other, own), (var, given)], case));
            }
            if let SetQuery::Key(_, sign, key) = test.query {
                let sides = [(other, slicing.keys[test.arguments.len()]), (var, key)];
                parts.push(this.compare(|o| sign.admits(o) == truth, sides, case));
            }
            this.terms.pay(this.meter)?;
            Ok(this.terms.and(parts))
        })?;
        let occurs = self.terms.among(other, |letter| is_full(roles, slicing, letter));
        let earlier = Shape::Related(Relation::Position(Comparison::Less), other, var);
        let earlier = self.terms.add(earlier);
        let member = self.terms.and([occurs, earlier, agrees]);
        let with = self.terms.quantifier(false, other, member);
        Ok(self.terms.or([without, with]))
    }

    /// What the test's truth says of whether the event's own value is a member.
    fn own(&mut self, test: &SetTest, var: Var, truth: bool) -> Result<Term, GaveUp> {
        let view = self.view;
        let slicing = &test.set.slicing;
        let mut parts = Vec::new();
        for seen in SeenSlices::all(&self.rules.roles, view, slicing) {
            if !seen.has_all_keys() {
                continue;
            }
            let stored = &view.tuples[seen.tuple];
            for (tuple, keys) in view.tuples.iter().enumerate() {
                // The keys of the event that name the slice of its layer, in the order of the set's.
                let component = |key: &KeyId| keys.get(stored.iter().position(|own| own == key)?);
                let own: Vec<KeyId> = slicing.keys.iter().filter_map(component).copied().collect();
                if own.len() != keys.len() || own.is_empty() || !own.starts_with(&test.arguments) {
                    continue;
                }
                let may = [false, true].map(|is_member| may_be(test, truth, &own, is_member));
                if may != [true; 2] {
                    let fits = |state, counts, _| {
                        may[usize::from(counts && slicing.matcher.accepts(state))]
                    };
                    let fits = self.terms.history(seen.before_last(fits, self.meter)?, var);
                    let is_other = self.terms.among(var, |letter| !view.takes(letter, tuple));
                    parts.push(self.terms.or([is_other, fits]));
                }
            }
        }
        Ok(self.terms.and(parts))
    }
}

/// Whether the number of selected members allows the test this truth, if there are `some` or none.
fn may_count(test: &SetTest, truth: bool, some: bool) -> bool {
    let most = if test.arguments.len() == test.set.slicing.keys.len() { 1 } else { u64::MAX };
    match test.query {
        SetQuery::Key(..) => true,
        SetQuery::Contains => some == truth,
        SetQuery::Len(sign, len) => {
            let counts = if some { [1, len.clamp(1, most), most] } else { [0; 3] };
            counts.iter().any(|count| sign.admits(count.cmp(&len)) == truth)
        }
    }
}

/// Whether the test may have this truth if the tuple of the event's `own` keys, which begin with
/// the arguments, is a member, or if it is none.
fn may_be(test: &SetTest, truth: bool, own: &[KeyId], is_member: bool) -> bool {
    let rest = &own[test.arguments.len()..];
    match test.query {
        SetQuery::Key(pick, sign, key) if rest[0] == key => {
            let excluded = match (is_member, pick) {
                (true, Pick::Min) => Some(Greater),
                (true, Pick::Max) => Some(Less),
                (true, _) => None,
                (false, _) => (rest.len() == 1).then_some(Equal),
            };
            ORDERINGS.into_iter().any(|o| Some(o) != excluded && sign.admits(o) == truth)
        }
        _ => (!is_member && !rest.is_empty()) || may_count(test, truth, is_member),
    }
}
