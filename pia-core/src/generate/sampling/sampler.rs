//! Draws samples: it walks, schedules, and gives the layers their values.

use std::ops::RangeInclusive;

use fastrand::Rng;

use super::controls::{Controls, Limits, SampleError};
use super::ground::Ground;
use super::lives::Lives;
use super::one_place::narrowed;
use super::schedule::{Bounds, Effect, Tide};
use super::style::{below, once_in};
use super::walk::{Step, Terrain, Walk};
use crate::api::automaton::Automaton;
use crate::api::logic::Formula;
use crate::base::budget::{Budget, GaveUp, Meter};
use crate::base::wording::counted;
use crate::generate::language::{Event, Language};
use crate::model::term::{ValueUse, Var};
use crate::words::alphabet::Alphabet;
use crate::words::data_word::DataWord;
use crate::words::roles::{Role, Roles};

/// What to sample.
#[derive(Clone)]
pub(crate) enum Origin {
    Words(Automaton),
    Models(Formula),
}

impl Origin {
    fn alphabet(&self) -> &Alphabet {
        match self {
            Origin::Words(automaton) => automaton.alphabet(),
            Origin::Models(formula) => formula.alphabet(),
        }
    }
}

pub(crate) struct Sampler {
    /// The language that all samples are in.
    pub(crate) language: Language,
    /// The lengths that it can draw, ascending; at least one.
    pub(crate) lengths: Vec<usize>,
    /// The first that has a length is walked.
    grounds: Vec<Ground>,
    roles: Roles,
    limits: Limits,
    lives: Lives,
    /// A sample that keeps the limit on overlap, for when no try does.
    reserve: Vec<Event>,
}

impl Sampler {
    /// A graph that costs more than this is sampled in part.
    const WHOLE_STEPS: u64 = 4_000_000;
    /// The tries to keep a limit on overlap: for one sample, and before it is an error.
    const TRIES: u32 = 32;
    const FIRST_TRIES: u32 = 512;

    /// `None` if no word has one of the `lengths`, whatever the controls.
    pub(crate) fn new(
        origin: &Origin,
        lengths: &RangeInclusive<usize>,
        controls: &Controls,
        budget: &Budget,
    ) -> Result<Option<Sampler>, SampleError> {
        // The first round in a part of the graph must fit a small budget too.
        let whole_steps = Self::WHOLE_STEPS.min(1 + budget.steps() / 16);
        Sampler::with_whole_steps(origin, lengths, controls, whole_steps, &mut budget.meter())
    }

    pub(crate) fn with_whole_steps(
        origin: &Origin,
        lengths: &RangeInclusive<usize>,
        controls: &Controls,
        whole_steps: u64,
        meter: &mut Meter,
    ) -> Result<Option<Sampler>, SampleError> {
        let alphabet = origin.alphabet();
        let limits = controls.resolve(alphabet, matches!(origin, Origin::Models(_)))?;
        let roles = alphabet.roles.clone();
        let ground = |language, meter: &mut Meter| {
            Ground::new(language, lengths, &roles, &limits, whole_steps, meter)
        };
        let mut grounds = Vec::new();
        let mut lives = Lives::default();
        let language = match origin {
            Origin::Words(automaton) => Language::words(automaton),
            Origin::Models(formula) if !formula.rules.is_decidable() => {
                return Err(GaveUp::UnsupportedKeys("sampling").into());
            }
            Origin::Models(formula) => {
                lives = Lives::new(&formula.rules);
                if limits.overlap.is_some() {
                    lives.find_finals(&formula.unbroken(), meter)?;
                }
                if let Some(narrow) = narrowed(formula) {
                    let language = Language::models(&without_banned(&narrow, &limits));
                    let steps = whole_steps.saturating_mul(6);
                    grounds
                        .extend(meter.attempt(steps, |meter| ground(language, meter))?.flatten());
                }
                Language::models(&without_banned(formula, &limits))
            }
        };
        if grounds.is_empty() || lengths.start() < lengths.end() {
            grounds.extend(ground(language.clone(), meter)?);
        }
        let mut found: Vec<usize> =
            grounds.iter().flat_map(|g| g.lengths.iter().copied()).collect();
        found.sort_unstable();
        found.dedup();
        let kind = match origin {
            Origin::Words(_) => "accepted word",
            Origin::Models(_) => "model",
        };
        let kind = match (lengths.start(), lengths.end()) {
            (least, most) if least == most => format!("{kind} of length {most}"),
            _ => format!("{kind} with a length in {lengths:?}"),
        };
        if found.is_empty() {
            let demands = controls.demands();
            let plain = |meter| {
                Sampler::with_whole_steps(origin, lengths, &Controls::default(), whole_steps, meter)
            };
            if demands.is_empty() || plain(meter)?.is_none() {
                return Ok(None);
            }
            return Err(SampleError::Unmet(format!("there is no {kind} that has {demands}")));
        }
        let reserve = Vec::new();
        let mut sampler =
            Sampler { language, lengths: found, grounds, roles, limits, lives, reserve };
        if let Some(most) = sampler.limits.overlap {
            sampler.reserve = sampler.find_reserve(meter)?.ok_or_else(|| {
                SampleError::NotFound(format!(
                    "found no {kind} that has at most {} live at once, in {} tries; the rules seem to need more",
                    counted(most, "value"),
                    Self::FIRST_TRIES,
                ))
            })?;
        }
        Ok(Some(sampler))
    }

    /// It starts with long words, and ends with the shortest.
    fn find_reserve(&self, meter: &mut Meter) -> Result<Option<Vec<Event>>, GaveUp> {
        let rng = &mut Rng::with_seed(0);
        for tried in 0..Self::FIRST_TRIES {
            let len = self.lengths[below(rng, (self.lengths.len() >> (tried / 32)).max(1))];
            meter.spend(len * Ground::LETTER_STEPS)?;
            if let Some(events) = self.try_draw(len, tried, rng) {
                return Ok(Some(events));
            }
        }
        Ok(None)
    }

    /// `len` must be one of its lengths, and a limit on overlap may turn it into another. The layers
    /// of a model are its ranks as it is written, with 0 for an event without a value.
    pub(crate) fn draw(&self, len: usize, rng: &mut Rng) -> Vec<Event> {
        let mut tries = (0..Self::TRIES).filter_map(|tried| self.try_draw(len, tried, rng));
        tries.next().unwrap_or_else(|| self.reserve.clone())
    }

    /// The size of the alphabet.
    pub(crate) fn letters(&self) -> usize {
        self.limits.weights.len()
    }

    /// Whether a word of the language also meets the controls.
    pub(crate) fn keeps_limits(&self, events: &[Event]) -> bool {
        let Limits { values, overlap, .. } = self.limits;
        let distinct = || {
            let layers = events.iter().map(|event| event.layer).filter(|&layer| layer > 0);
            layers.collect::<rustc_hash::FxHashSet<_>>().len()
        };
        !events.iter().any(|event| self.limits.bans(event.letter))
            && values.is_none_or(|most| distinct() <= most)
            && overlap.is_none_or(|most| self.lives.overlap(events, &self.roles) <= most)
    }

    /// Only a limit on overlap makes it fail. Later tries keep lives more apart.
    fn try_draw(&self, len: usize, tried: u32, rng: &mut Rng) -> Option<Vec<Event>> {
        let has_length = |ground: &&Ground| ground.lengths.binary_search(&len).is_ok();
        let Ground { language, graph, guide, .. } = self.grounds.iter().find(has_length)?;
        let Sampler { roles, limits, lives, .. } = self;
        let terrain = Terrain { graph, guide, roles, limits, lives };
        let fixed_time = [None, None, None, None, None, Some(2.0), None, Some(-1.0)];
        let steps = Walk::new(&terrain, len, fixed_time[tried as usize % 8], rng).finish(rng);
        let rules = match language {
            Language::Models(rules) => Some(rules),
            Language::Words(_) | Language::AnyValues(..) => None,
        };
        let effects = if rules.is_some() { self.effects(&steps) } else { strands(&steps) };
        let bounds = match rules {
            Some(rules) if rules.checker().interleaves_freely => loose_bounds(&steps, &effects),
            _ => bounds(&steps),
        };
        let overlap = limits.overlap.filter(|_| rules.is_some());
        let order =
            Tide::new(&effects, overlap, tried % 2 == 1, rng).order(bounds, &effects, rng)?;
        let layers = match rules {
            Some(rules) => {
                let shuffled = rules.checker().values < ValueUse::Order && !once_in(rng, 4);
                ranks(&steps, &effects, shuffled.then_some(rng))
            }
            None => steps
                .iter()
                .scan(0, |layer, step| {
                    *layer += u32::from(step.opens);
                    Some(*layer)
                })
                .collect(),
        };
        let event = |turn: u32| Event {
            letter: steps[turn as usize].letter,
            layer: layers[turn as usize],
            turn,
        };
        let mut events: Vec<Event> = order.into_iter().map(event).collect();
        if let Language::AnyValues(..) = language {
            self.give_any_values(&mut events, rng);
        }
        Some(events)
    }

    fn effects(&self, steps: &[Step]) -> Vec<Effect> {
        let mut life = self.lives.start();
        let mut was_live = false;
        let effect = |(turn, step): (usize, &Step)| {
            if step.opens {
                life.restart();
                was_live = false;
            }
            match self.roles.of(step.letter) {
                Role::Keyless => Effect::Keyless,
                Role::Reset => Effect::Reset,
                Role::Keyed => {
                    life.push(step.letter);
                    let is_live = life.is_live(steps.get(turn + 1).is_none_or(|next| next.opens));
                    change(std::mem::replace(&mut was_live, is_live), is_live)
                }
            }
        };
        steps.iter().enumerate().map(effect).collect()
    }

    /// For rules that ignore values.
    fn give_any_values(&self, events: &mut [Event], rng: &mut Rng) {
        let most = [self.limits.values, self.limits.overlap].into_iter().flatten().min();
        let count = 1_u64 << rng.u32(..=events.len().max(1).ilog2() + 3);
        let count = most.map_or(count, |most| count.min(most as u64));
        let ranked = DataWord::new(events.iter().map(|event| (event.letter, rng.u64(..count))));
        let written = if self.roles.all_keyed() { ranked } else { self.roles.written(&ranked) };
        events.iter_mut().zip(written.values()).for_each(|(event, rank)| event.layer = rank);
    }
}

/// The formula, and that no letter with the weight 0 occurs. The graph drops such letters anyway,
/// but a search in part of a large graph has to know.
fn without_banned(formula: &Formula, limits: &Limits) -> Formula {
    let mut builder = Formula::builder(formula.alphabet());
    let banned = formula.alphabet().indices().filter(|&letter| limits.bans(letter));
    let banned: Vec<_> = banned.map(|letter| builder.letter(&letter, Var::X)).collect();
    if banned.is_empty() {
        return formula.clone();
    }
    let banned = builder.or(banned);
    let occurs = builder.exists(Var::X, banned);
    let both = [builder.sentence(formula), builder.not(occurs)];
    let both = builder.and(both);
    builder.rule("allowed", both);
    builder.build().unwrap_or_else(|_| formula.clone())
}

fn change(was_live: bool, is_live: bool) -> Effect {
    match (was_live, is_live) {
        (false, true) => Effect::Birth,
        (true, false) => Effect::Death,
        (true, true) => Effect::Use,
        (false, false) => Effect::Visit,
    }
}

/// A word has no values. Reads that each lie right of the one before, such as a bracket and its
/// partner, count as one life instead.
fn strands(steps: &[Step]) -> Vec<Effect> {
    let goes_on = |turn: usize| {
        steps
            .get(turn)
            .is_some_and(|step| step.after.is_some_and(|after| after as usize + 1 == turn))
    };
    (0..steps.len()).map(|turn| change(goes_on(turn), goes_on(turn + 1))).collect()
}

/// Those that make the word have this run.
fn bounds(steps: &[Step]) -> Bounds {
    let mut bounds = Bounds::new(steps.len());
    for (turn, step) in (0..).zip(steps) {
        step.after.into_iter().for_each(|after| bounds.add(after, turn));
        step.before.into_iter().for_each(|before| bounds.add(turn, before));
    }
    bounds
}

/// For rules that compare positions only within a value: its events stay in order, and between
/// their resets.
fn loose_bounds(steps: &[Step], effects: &[Effect]) -> Bounds {
    let mut bounds = Bounds::new(steps.len());
    let mut reset = None;
    let mut ends = Vec::new();
    for (turn, (step, &effect)) in (0..).zip(steps.iter().zip(effects)) {
        if !step.opens {
            bounds.add(turn - 1, turn);
            ends.pop();
        } else if let Some(reset) = reset {
            bounds.add(reset, turn);
        }
        match effect {
            Effect::Keyless => {}
            Effect::Reset => {
                ends.drain(..).for_each(|end| bounds.add(end, turn));
                reset = Some(turn);
            }
            _ => ends.push(turn),
        }
    }
    bounds
}

/// By turn, the rank as it is written. With `shuffle`, the values between two resets change places.
fn ranks(steps: &[Step], effects: &[Effect], mut shuffle: Option<&mut Rng>) -> Vec<u32> {
    let mut ranks = Vec::with_capacity(steps.len());
    for stretch in effects.split_inclusive(|&effect| effect == Effect::Reset) {
        let is_keyed = |effect: &Effect| !matches!(effect, Effect::Keyless | Effect::Reset);
        let events = steps[ranks.len()..].iter().zip(stretch);
        let count = events.clone().filter(|(step, effect)| step.opens && is_keyed(effect)).count();
        let mut values: Vec<u32> = (0..=count as u32).collect();
        if let Some(rng) = &mut shuffle {
            (1..=count).for_each(|place| values.swap(place, 1 + below(rng, place)));
        }
        let mut layer = 0;
        for (step, effect) in events {
            layer += usize::from(step.opens && is_keyed(effect));
            ranks.push(if is_keyed(effect) { values[layer] } else { 0 });
        }
    }
    ranks
}
