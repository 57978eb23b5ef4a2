//! A weaker sentence that is blind to values.
//!
//! Forms have no negation, so a sentence only gets weaker if "some" looks in more regions, "all" in
//! fewer, and a pattern always passes. Whatever is refuted so has no model.

use rustc_hash::FxHashMap;

use super::{Form, Normal, NormalSentence, Unary};
use crate::base::budget::{GaveUp, Meter};
use crate::model::regions::Regions;

/// All layers of the sides that the regions touch.
fn widened(regions: Regions) -> Regions {
    Regions::such_that(|side, _| side != 0 && regions.iter().any(|other| other.0 == side))
}

impl Normal {
    pub(crate) fn blurred(
        &mut self,
        sentence: &NormalSentence,
        meter: &mut Meter,
    ) -> Result<NormalSentence, GaveUp> {
        let mut weaker: FxHashMap<Unary, Unary> = FxHashMap::default();
        for unary in self.below(sentence.always.iter().chain(&sentence.once).copied()) {
            let form = self.form(unary).clone();
            let parts: Vec<Unary> = form.parts().iter().map(|part| weaker[part]).collect();
            let blurred = match form {
                Form::Letters(_) => unary,
                Form::History(..) | Form::Atom(..) | Form::Joined { .. } => Unary::TRUE,
                Form::And(_) => self.and(&parts, meter)?,
                Form::Or(_) => self.or(&parts, meter)?,
                Form::Some(regions, _) => self.some(widened(regions), parts[0], meter)?,
                Form::All(regions, _) => {
                    let sure = !widened(!regions) & Regions::OTHERS;
                    self.some(sure, parts[0].negated(), meter)?.negated()
                }
            };
            weaker.insert(unary, blurred);
        }
        let mut blurred = NormalSentence::default();
        for (list, properties) in
            [(&mut blurred.always, &sentence.always), (&mut blurred.once, &sentence.once)]
        {
            properties.iter().for_each(|property| list.extend(self.conjuncts(&weaker[property])));
            list.sort_unstable();
            list.dedup();
        }
        Ok(blurred)
    }
}
