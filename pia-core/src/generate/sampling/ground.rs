//! Gets a graph ready for walks of some lengths, or shows that it has no such word.

use std::ops::RangeInclusive;

use super::controls::Limits;
use super::guide::Guide;
use super::probe::Prober;
use crate::base::budget::{GaveUp, Meter};
use crate::generate::language::Language;
use crate::generate::length_graph::{Filter, LengthGraph};
use crate::generate::partial_graph::PartialGraph;
use crate::words::alphabet::Letter;
use crate::words::roles::Roles;

pub(super) struct Ground {
    pub(super) language: Language,
    pub(super) graph: LengthGraph,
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
        language: Language,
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
                .filter(|most| matches!(language, Language::Models(_)) && most < lengths.end()),
        };
        let mut partial = PartialGraph::new(&language, *lengths.end(), meter)?;
        partial.expand(*lengths.end(), whole_steps, meter)?;
        let found = if partial.covers(*lengths.end()) {
            with_lengths(&partial, lengths, filter, meter)?
        } else {
            in_part(&language, partial, lengths, filter, whole_steps, meter)?
        };
        let Some((graph, lengths)) = found else { return Ok(None) };
        let longest = lengths[lengths.len() - 1];
        meter.hold(longest.saturating_mul(Self::LETTER_BYTES))?;
        // The bounds between events are counted in 32 bits, and there are two for each.
        let most = (i32::MAX as usize).saturating_mul(Self::LETTER_BYTES);
        i32::try_from(longest).map_err(|_| GaveUp::Memory(most))?;
        meter.spend(longest * Self::LETTER_STEPS)?;
        meter.hold(graph.bytes)?;
        Ok(Some(Ground { language, guide: Guide::new(&graph, roles), graph, lengths }))
    }
}

/// The length graph of `partial`, and those of the `lengths` that it has, if it has any.
fn with_lengths(
    partial: &PartialGraph,
    lengths: &RangeInclusive<usize>,
    filter: &Filter,
    meter: &mut Meter,
) -> Result<Option<(LengthGraph, Vec<usize>)>, GaveUp> {
    let mut graph = partial.length_graph(filter, meter)?;
    graph.prepare(*lengths.end(), meter)?;
    let mut found = Vec::new();
    for len in lengths.clone().take_while(|&len| !graph.ends_before(len)) {
        meter.spend(1)?;
        if graph.has_length(len) {
            meter.hold(2 * size_of::<usize>())?;
            found.push(len);
        }
    }
    if found.is_empty() {
        meter.release(graph.bytes);
        return Ok(None);
    }
    Ok(Some((graph, found)))
}

/// Generates more of a large graph, with ever more effort, until that part has one of the
/// `lengths` or it is clear that the whole has none.
fn in_part(
    language: &Language,
    mut partial: PartialGraph,
    lengths: &RangeInclusive<usize>,
    filter: &Filter,
    mut steps: u64,
    meter: &mut Meter,
) -> Result<Option<(LengthGraph, Vec<usize>)>, GaveUp> {
    let max_len = *lengths.end();
    let layered = matches!(language, Language::Models(_));
    let mut prober = Prober::new(max_len);
    // Any example is quicker to find. A shortest one may fit where that does not, or show that none does.
    let mut questions = vec![true, false];
    loop {
        if let Some(&shortest) = questions.last() {
            match meter
                .attempt(steps.saturating_mul(4), |meter| language.example(shortest, meter))?
            {
                Some(Some(example)) if !shortest || example.len() <= max_len => {
                    prober.follow(
                        &example,
                        layered,
                        steps.saturating_mul(8),
                        &mut partial.explorer,
                        meter,
                    )?;
                    questions.pop();
                }
                Some(_) => return Ok(None),
                None => {}
            }
        }
        prober.explore(steps, &mut partial.explorer, meter)?;
        let found = with_lengths(&partial, lengths, filter, meter)?;
        if found.is_some() || partial.covers(max_len) {
            return Ok(found);
        }
        partial.expand(max_len, steps, meter)?;
        steps = steps.saturating_mul(2);
    }
}
