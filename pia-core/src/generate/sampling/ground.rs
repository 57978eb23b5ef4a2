//! Gets a graph ready for walks of some lengths, or shows that it has no such word.

use std::ops::RangeInclusive;

use super::controls::Limits;
use super::guide::Guide;
use super::probe::Prober;
use crate::base::budget::{GaveUp, Meter};
use crate::generate::network::{Filter, Network};
use crate::generate::subject::Subject;
use crate::generate::survey::Survey;
use crate::words::alphabet::Letter;
use crate::words::roles::Roles;

pub(super) struct Ground {
    pub(super) subject: Subject,
    pub(super) network: Network,
    pub(super) guide: Guide,
    /// The lengths that it has words of, ascending; at least one.
    pub(super) lengths: Vec<usize>,
}

impl Ground {
    /// The steps and bytes that one letter of a sample takes.
    pub(super) const LETTER_STEPS: usize = 4;
    const LETTER_BYTES: usize = 80;

    /// `None` if no word has one of the `lengths`. A graph that costs more than `whole_steps` is
    /// generated in part.
    pub(super) fn new(
        subject: Subject,
        lengths: &RangeInclusive<usize>,
        roles: &Roles,
        limits: &Limits,
        whole_steps: u64,
        meter: &mut Meter,
    ) -> Result<Option<Ground>, GaveUp> {
        let letters = (0..limits.weights.len()).map(Letter::at);
        let filter = &Filter {
            banned: letters.filter(|&letter| limits.bans(letter)).map(Letter::index).collect(),
            roles: roles.clone(),
            values: limits
                .values
                .filter(|most| matches!(subject, Subject::Models(_)) && most < lengths.end()),
        };
        let mut survey = Survey::new(&subject, *lengths.end(), meter)?;
        survey.widen(*lengths.end(), whole_steps, meter)?;
        let found = if survey.covers(*lengths.end()) {
            with_lengths(&survey, lengths, filter, meter)?
        } else {
            in_part(&subject, survey, lengths, filter, whole_steps, meter)?
        };
        let Some((network, lengths)) = found else { return Ok(None) };
        let longest = lengths[lengths.len() - 1];
        meter.hold(longest.saturating_mul(Self::LETTER_BYTES))?;
        // The bounds between events are counted in 32 bits, and there are two for each.
        let most = (i32::MAX as usize).saturating_mul(Self::LETTER_BYTES);
        i32::try_from(longest).map_err(|_| GaveUp::Memory(most))?;
        meter.spend(longest * Self::LETTER_STEPS)?;
        meter.hold(network.bytes)?;
        Ok(Some(Ground { subject, guide: Guide::new(&network, roles), network, lengths }))
    }
}

/// The survey's network and those of the `lengths` that it has, if it has any.
fn with_lengths(
    survey: &Survey,
    lengths: &RangeInclusive<usize>,
    filter: &Filter,
    meter: &mut Meter,
) -> Result<Option<(Network, Vec<usize>)>, GaveUp> {
    let mut network = survey.network(filter, meter)?;
    network.prepare(*lengths.end(), meter)?;
    let mut found = Vec::new();
    for len in lengths.clone().take_while(|&len| !network.ends_before(len)) {
        meter.spend(1)?;
        if network.has_length(len) {
            meter.hold(2 * size_of::<usize>())?;
            found.push(len);
        }
    }
    if found.is_empty() {
        meter.release(network.bytes);
        return Ok(None);
    }
    Ok(Some((network, found)))
}

/// Generates more of a large graph, with ever more effort, until that part has one of the
/// `lengths` or it is clear that the whole has none.
fn in_part(
    subject: &Subject,
    mut survey: Survey,
    lengths: &RangeInclusive<usize>,
    filter: &Filter,
    mut steps: u64,
    meter: &mut Meter,
) -> Result<Option<(Network, Vec<usize>)>, GaveUp> {
    let max_len = *lengths.end();
    let layered = matches!(subject, Subject::Models(_));
    let mut prober = Prober::new(max_len);
    // Any example is quicker to find. A shortest one may fit where that does not, or show that none does.
    let mut questions = vec![true, false];
    loop {
        if let Some(&shortest) = questions.last() {
            match meter
                .attempt(steps.saturating_mul(4), |meter| subject.example(shortest, meter))?
            {
                Some(Some(example)) if !shortest || example.len() <= max_len => {
                    prober.follow(
                        &example,
                        layered,
                        steps.saturating_mul(8),
                        &mut survey.explorer,
                        meter,
                    )?;
                    questions.pop();
                }
                Some(_) => return Ok(None),
                None => {}
            }
        }
        prober.explore(steps, &mut survey.explorer, meter)?;
        let found = with_lengths(&survey, lengths, filter, meter)?;
        if found.is_some() || survey.covers(max_len) {
            return Ok(found);
        }
        survey.widen(max_len, steps, meter)?;
        steps = steps.saturating_mul(2);
    }
}
