//! The translation of one sentence to terms.
//!
//! Users name variables freely, and terms have only two. A quantifier takes the one that the other
//! free variable of its body does not hold. If the body has two others, it does not mention the
//! quantified one; and since those two are events, the word is not empty, so the quantifier changes
//! nothing and is left out.

use super::sentence::CheckedSentence;
use crate::api::logic::Builder;
use crate::model::past::Past;
use crate::model::term::{Relation, Shape, Term, Var};
use crate::syntax::ast::{Connective, Form, Name};
use crate::words::alphabet::Letter;
use crate::words::keys::KeyId;

/// What a node's name stands for in one instance.
pub(super) enum Meaning {
    /// The node has no name to look up, or an error hides it.
    Plain,
    /// The event has one of these letters.
    Letters(Vec<Letter>),
    NextValue,
    /// The term for each choice of variables: bit `i` of the index is the variable of argument `i`.
    Terms(Vec<Term>),
    /// The keys that are compared.
    Keys([KeyId; 2]),
    /// A pattern or a test of a set. If it is about an event, that is `Var::X`.
    Past(Past),
}

impl<'a> CheckedSentence<'a> {
    /// The term, given the meaning of each node and a variable for each parameter. `None` if a
    /// part has an error.
    pub(super) fn lower(
        &self,
        builder: &mut Builder,
        meanings: &[Meaning],
        parameters: &[(&'a str, Var)],
    ) -> Option<Term> {
        let nodes = &self.syntax.nodes;
        // Going from the whole to its parts, find the variable that each free name of each node
        // stands for.
        let mut scopes = vec![Vec::new(); nodes.len()];
        let mut taken = vec![None; nodes.len()];
        scopes[self.syntax.root()] = parameters.to_vec();
        for (index, node) in nodes.iter().enumerate().rev() {
            scopes[index].retain(|(name, _)| self.free[index].contains(name));
            let mut scope = scopes[index].clone();
            if let Form::Exists(name) | Form::Forall(name) = &node.form {
                let preferred = if name.text == "y" { Var::Y } else { Var::X };
                let is_vacant = |var: &Var| scope.iter().all(|(_, held)| held != var);
                taken[index] = [preferred, preferred.other()].into_iter().find(is_vacant);
                scope.extend(taken[index].map(|var| (name.text.as_str(), var)));
            }
            node.parts.iter().for_each(|&part| scopes[part].clone_from(&scope));
        }
        let mut terms: Vec<Term> = Vec::with_capacity(nodes.len());
        for (index, node) in nodes.iter().enumerate() {
            let var =
                |name: &Name| Some(scopes[index].iter().find(|(free, _)| *free == name.text)?.1);
            let parts: Vec<Term> = node.parts.iter().map(|&part| terms[part]).collect();
            terms.push(match (&node.form, taken[index]) {
                (Form::Constant(value), _) => builder.constant(*value),
                (Form::Positions(sign, [a, b]), _) => {
                    builder.related(var(a)?, Relation::Position(*sign), var(b)?)
                }
                (Form::Keys(sign, [a, b], _), _) => {
                    let Meaning::Keys([first, second]) = meanings[index] else { return None };
                    builder.keys_related(*sign, [(var(a)?, first), (var(b)?, second)])
                }
                (Form::Call(_, _, arguments), _) => {
                    let vars: Vec<Var> = arguments.iter().map(var).collect::<Option<_>>()?;
                    match &meanings[index] {
                        Meaning::Letters(letters) => {
                            let tests: Vec<_> = letters
                                .iter()
                                .map(|letter| builder.letter(letter, vars[0]))
                                .collect();
                            builder.or(tests)
                        }
                        Meaning::NextValue => {
                            builder.related(vars[0], Relation::NextValue, vars[1])
                        }
                        Meaning::Terms(terms) => *terms
                            .get(vars.iter().rfold(0, |bits, &var| 2 * bits + var as usize))?,
                        Meaning::Plain | Meaning::Keys(_) | Meaning::Past(_) => return None,
                    }
                }
                (Form::Matches(_) | Form::Set(..), _) => {
                    let Meaning::Past(past) = &meanings[index] else { return None };
                    builder.term(Shape::Past(match node.form.variables() {
                        [event] if var(event)? == Var::Y => past.of_other_var(),
                        _ => past.clone(),
                    }))
                }
                (Form::Not, _) => builder.not(parts[0]),
                (Form::Connective(Connective::And), _) => builder.and(parts),
                (Form::Connective(Connective::Or), _) => builder.or(parts),
                (Form::Connective(Connective::Implies), _) => builder.implies(parts[0], parts[1]),
                (Form::Connective(Connective::Iff), _) => builder.iff(parts[0], parts[1]),
                (Form::Exists(_), Some(var)) => builder.exists(var, parts[0]),
                (Form::Forall(_), Some(var)) => builder.forall(var, parts[0]),
                (Form::Exists(_) | Form::Forall(_), None) => parts[0],
            });
        }
        terms.pop()
    }
}
