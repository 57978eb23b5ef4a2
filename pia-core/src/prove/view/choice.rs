//! Chooses the views that are worth a try. Any choice is sound.

use rustc_hash::FxHashSet;

use super::image::View;
use crate::base::budget::{GaveUp, Meter};
use crate::model::past::Past;
use crate::model::set::SetQuery;
use crate::model::term::{Comparison, Free, Rules, Shape, Term, Var};
use crate::prove::translation::Wanted;
use crate::words::keys::KeyId;

/// The views through each key and each tuple that the wanted rules use, and the one through no key.
pub(crate) fn views(
    rules: &Rules,
    wanted: &[Wanted],
    meter: &mut Meter,
) -> Result<Vec<View>, GaveUp> {
    let roots = wanted.iter().rev().map(|&(rule, _)| rules.roots[rule]).collect();
    let mut pairs = Vec::new();
    for shape in reached(rules, roots, |_| true, meter)? {
        pairs.extend(matched_keys(rules, shape, meter)?);
    }
    let mut offers = Vec::new();
    for [one, other] in pairs {
        let keys: Vec<KeyId> = one.iter().chain(&other).copied().collect();
        if one.len() > 1 {
            offers.extend([vec![one.clone(), other.clone()], vec![other, one]]);
        }
        for key in keys {
            // A letter that lacks the key may have another of its domain.
            meter.spend(rules.roles.keys().len())?;
            let domain = rules.roles.domain_name(key);
            let peers = rules.roles.keys().filter(|&peer| rules.roles.domain_name(peer) == domain);
            offers.push([key].into_iter().chain(peers).map(|key| vec![key]).collect());
        }
    }
    offers.push(Vec::new());

    let mut seen = FxHashSet::default();
    let mut views = Vec::new();
    for offer in offers.iter().filter(|&offer| seen.insert(offer)) {
        meter.spend(views.len() + rules.letters * (1 + offer.len()))?;
        let view = View::new(rules.letters, &rules.roles, offer);
        if !views.contains(&view) {
            views.push(view);
        }
    }
    Ok(views)
}

/// Two lists of keys, of one length, whose values the shape holds against each other.
fn matched_keys(
    rules: &Rules,
    shape: &Shape,
    meter: &mut Meter,
) -> Result<Option<[Vec<KeyId>; 2]>, GaveUp> {
    let twice = |keys: &[KeyId]| Some([keys.to_vec(), keys.to_vec()]);
    Ok(match shape {
        _ if !rules.roles.has_several_keys() => twice(&[KeyId::ONLY]),
        Shape::Past(Past::EachSlice(slicing)) => twice(&slicing.keys),
        Shape::Past(Past::Set(test, _)) => {
            let keys = &test.set.slicing.keys;
            let mut given = test.arguments.to_vec();
            if let SetQuery::Key(_, _, key) = test.query {
                given.push(key);
            }
            given.extend(&keys[given.len()..]);
            Some([given, keys.to_vec()])
        }
        &Shape::Exists(_, body) | &Shape::Forall(_, body) => {
            let is_binary = |term: Term| rules.free[term.index()] == Free::BOTH;
            let mut compared = Vec::new();
            for shape in reached(rules, vec![body], is_binary, meter)? {
                if let Shape::Keys(sign, [(var, one), (_, other)]) = *shape {
                    let is_order = !matches!(sign, Comparison::Equal | Comparison::NotEqual);
                    let keys = if var == Var::X { (one, other) } else { (other, one) };
                    compared.push((is_order, keys));
                }
            }
            // The order of tuples shows that of a component only if the earlier ones are equal.
            compared.sort_unstable();
            compared.dedup();
            let lists: (Vec<_>, Vec<_>) = compared.into_iter().map(|(_, keys)| keys).unzip();
            Some(lists.into())
        }
        _ => None,
    })
}

/// The shapes of the terms that can be reached from `todo` through terms that `passes`.
fn reached<'a>(
    rules: &'a Rules,
    mut todo: Vec<Term>,
    passes: impl Fn(Term) -> bool,
    meter: &mut Meter,
) -> Result<Vec<&'a Shape>, GaveUp> {
    let mut seen = FxHashSet::default();
    let mut shapes = Vec::new();
    while let Some(term) = todo.pop() {
        meter.spend(1)?;
        if passes(term) && seen.insert(term) {
            shapes.push(rules.shape(term));
            todo.extend(rules.shape(term).parts());
        }
    }
    Ok(shapes)
}
