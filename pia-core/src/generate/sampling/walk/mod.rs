//! A random accepting path of an exact length.
//!
//! The walk takes only edge groups after which the graph can still accept with the reads that are
//! left, so it never fails or backtracks. Among those it has wishes, which it drops where they
//! cannot be met: to head for an aim, to keep to its phase, to leave some letters out, and to give
//! each layer about a planned number of events. Each path is what some style wishes for.
//!
//! Which gap a letter goes in binds the schedule: a ticket that is pushed right of the last pop
//! forces the queue to drain. So each event gets a *time*, as if all values lasted from the start
//! of the trace to its end, and goes in the gap that has this time. That binds the least.

mod menu;

use fastrand::Rng;
use rustc_hash::FxHashMap;

use self::menu::Menu;
use super::controls::Limits;
use super::ending::Ending;
use super::guide::{Aim, Arrow, Guide};
use super::lives::{Life, Lives};
use super::style::{Style, below, once_in, running_totals, weighted};
use crate::generate::length_graph::{EdgeGroup, LengthGraph};
use crate::words::alphabet::Letter;
use crate::words::roles::{Role, Roles};

/// One read of a path.
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub(super) letter: Letter,
    /// Whether it is the first of its layer.
    pub(super) opens: bool,
    /// The turns of the reads between which it lies.
    pub(super) after: Option<u32>,
    pub(super) before: Option<u32>,
}

/// What a walk needs to know besides its style.
pub(super) struct Terrain<'a> {
    pub(super) graph: &'a LengthGraph,
    pub(super) guide: &'a Guide,
    pub(super) roles: &'a Roles,
    pub(super) limits: &'a Limits,
    pub(super) lives: &'a Lives,
}

/// What a walk wants of its next step.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Wish {
    /// As a place in [`Walk::aims`].
    aim: Option<u32>,
    /// Whether the aim comes before the other wishes. With no aim, any exit will do.
    urgent: bool,
    /// The kind of letter to begin a layer with.
    role: Option<Role>,
}

/// How this walk treats one set of letters.
struct Odds {
    /// The running totals of their weights.
    totals: Vec<f64>,
    omitted: bool,
}

/// The current layer.
struct Layer<'a> {
    len: usize,
    planned: usize,
    /// That of its latest event.
    time: f64,
    life: Life<'a>,
}

pub(super) struct Walk<'a> {
    terrain: &'a Terrain<'a>,
    style: Style,
    len: usize,
    /// By set of letters.
    odds: Vec<Odds>,
    /// Those that it has headed for, each with its distances.
    aims: Vec<(Aim, Vec<u32>)>,
    /// The aims that it returns to again and again.
    favourites: Vec<Aim>,
    /// By node, row number, spare values and wish.
    menus: FxHashMap<(usize, usize, usize, Wish), Menu<'a>>,
    menu_entries: usize,
    /// If it leaves letters out.
    ending: Option<Ending>,
    node: usize,
    /// The turn and the time of the event under each.
    pebbles: Vec<(u32, f64)>,
    steps: Vec<Step>,
    layer: Layer<'a>,
    /// See [`LengthGraph::spare_after`].
    spare: usize,
    /// The values since the latest reset that stay live for good.
    abandoned: usize,
    next_reset: usize,
    /// The turn from which it heads for the exit.
    leave_at: usize,
    exit: Option<Aim>,
    favourite: Option<Aim>,
    /// A time for all events, to put each value wholly after or before the others.
    fixed_time: Option<f64>,
}

impl<'a> Walk<'a> {
    /// The graph must have a word of length `len`.
    pub(super) fn new(
        terrain: &'a Terrain<'a>,
        len: usize,
        fixed_time: Option<f64>,
        rng: &mut Rng,
    ) -> Walk<'a> {
        let Terrain { graph, roles, limits, lives, .. } = terrain;
        let style = Style::new(len, roles, limits, rng);
        let odds = graph.letter_sets.iter().map(|letters| Odds {
            totals: running_totals(letters.iter().map(|&letter| style.weight(letter, limits))),
            omitted: !letters.is_empty() && letters.iter().all(|&letter| style.omits(letter)),
        });
        let odds: Vec<Odds> = odds.collect();
        let mut walk = Walk {
            ending: odds.iter().any(|odds| odds.omitted).then(Ending::default),
            terrain,
            len,
            odds,
            style,
            aims: Vec::new(),
            favourites: Vec::new(),
            menus: FxHashMap::default(),
            menu_entries: 0,
            node: graph.start,
            pebbles: Vec::new(),
            steps: Vec::with_capacity(len),
            layer: Layer { len: 0, planned: 0, time: 0.0, life: lives.start() },
            spare: graph.spare_at_start(),
            abandoned: 0,
            next_reset: 0,
            leave_at: 0,
            exit: None,
            favourite: None,
            fixed_time,
        };
        walk.pick_favourites(rng);
        walk.plan_reset(rng);
        walk.plan_phase(rng);
        walk
    }

    pub(super) fn finish(mut self, rng: &mut Rng) -> Vec<Step> {
        let guide = self.terrain.guide;
        while self.steps.len() < self.len {
            let wish = self.wish(rng);
            let time = self.next_time(rng);
            let (number, group, on_course) = self.choose(wish, time, rng);
            if !on_course && self.steps.len() >= self.leave_at {
                self.exit = None;
            }
            if !on_course || self.favourite.as_ref().is_some_and(|aim| aim.contains(&number)) {
                self.favourite = None;
            }
            self.take(group, time, rng);
            let source = std::mem::replace(&mut self.node, group.target());
            if guide.phase_of[source] != guide.phase_of[self.node] {
                self.plan_phase(rng);
            }
        }
        self.steps
    }

    /// How many aims it can afford the distances of, in time linear in the word.
    fn affordable(&self) -> usize {
        (4096 + 16 * self.len) / (1 + self.terrain.guide.arrows.len())
    }

    /// Each is a set of letters, by their mean weight: wherever it is read, or at one place.
    fn pick_favourites(&mut self, rng: &mut Rng) {
        let Terrain { graph, guide, roles, .. } = self.terrain;
        let is_aim = |set: &usize| {
            let letter = graph.letter_sets[*set][0];
            !self.odds[*set].omitted && (!guide.has_layers() || roles.of(letter) == Role::Keyed)
        };
        let sets: Vec<usize> = (1..self.odds.len()).filter(is_aim).collect();
        let totals = running_totals(sets.iter().map(|&set| self.odds[set].mean()));
        for _ in 0..if sets.is_empty() { 0 } else { self.affordable().clamp(1, 8) } {
            let all = guide.reading[sets[weighted(&totals, rng)]].clone();
            let one = rng.u32(all.clone());
            self.favourites.push(if rng.bool() { all } else { one..one + 1 });
        }
    }

    fn plan_reset(&mut self, rng: &mut Rng) {
        let wait = self.style.reset_every.map(|every| below(rng, 2 * every));
        self.next_reset = wait.map_or(usize::MAX, |wait| self.steps.len() + wait);
    }

    /// Decides how long to stay in the phase that it has entered, and where to leave it.
    fn plan_phase(&mut self, rng: &mut Rng) {
        let Terrain { graph, guide, roles, .. } = self.terrain;
        let phase = &guide.phases[guide.phase_of[self.node]];
        self.exit = None;
        self.leave_at = usize::MAX;
        // An exit to nothing new, such as to a queue that is never popped again, is seldom worth it.
        let stays = if phase.has_all_letters { !once_in(rng, 4) } else { once_in(rng, 6) };
        if phase.exits.is_empty() || phase.accepts && stays {
            return;
        }
        let sharers = 2 + below(rng, phase.ahead.max(1));
        let turn = self.steps.len();
        self.leave_at = turn + below(rng, 2 * (self.len - turn) / sharers + 1);
        let letters = |exit: u32| &graph.letter_sets[guide.arrows[exit as usize].letters];
        // Resets have a plan of their own.
        let is_unwanted = |exit: u32| {
            self.odds[guide.arrows[exit as usize].letters].omitted
                || guide.has_layers()
                    && letters(exit).first().is_some_and(|&letter| roles.of(letter) == Role::Reset)
        };
        // Each letter of an exit is a way to leave, and the weights are for what happens often.
        let ways =
            |&exit: &u32| if is_unwanted(exit) { 1e-9 } else { letters(exit).len().max(1) as f64 };
        let exit = phase.exits[weighted(&running_totals(phase.exits.iter().map(ways)), rng)];
        if phase.accepts && is_unwanted(exit) {
            self.leave_at = usize::MAX;
        } else if self.aims.len() < 4 + self.affordable() {
            // The nearest of its kind keeps the current value's history. A given one may be deep.
            self.exit = Some(if once_in(rng, 4) { exit..exit + 1 } else { guide.exits_like(exit) });
        }
    }

    fn wish(&mut self, rng: &mut Rng) -> Wish {
        let guide = self.terrain.guide;
        let turn = self.steps.len();
        let role = (guide.has_layers() && self.layer.len == 0).then_some(match turn {
            0 if self.style.keyless > 0 => Role::Keyless,
            _ if turn >= self.next_reset => Role::Reset,
            _ => Role::Keyed,
        });
        let (aim, urgent) = if turn >= self.leave_at {
            (self.exit.clone(), true)
        } else if guide.has_layers() && self.layer_is_done() {
            (Some(guide.next_layer.clone()), true)
        } else {
            if self.favourite.is_none()
                && !self.favourites.is_empty()
                && once_in(rng, self.style.calm)
            {
                self.favourite = Some(self.favourites[below(rng, self.favourites.len())].clone());
            }
            (self.favourite.clone(), false)
        };
        Wish { aim: aim.map(|aim| self.place_of(aim)), urgent, role }
    }

    fn layer_is_done(&self) -> bool {
        let Layer { len, planned, life, .. } = &self.layer;
        if *len == 0 || len < planned {
            return false;
        }
        // One place must stay free for the lives to come.
        let crowded = self.terrain.limits.overlap.is_some_and(|most| self.abandoned + 1 >= most);
        let waits = crowded || self.style.tidy && *len < 2 * planned + 8;
        !(waits && life.is_live(true))
    }

    fn place_of(&mut self, aim: Aim) -> u32 {
        let known = self.aims.iter().rposition(|(other, _)| *other == aim);
        known.unwrap_or_else(|| {
            let shunned = |arrow: &Arrow| arrow.exits || self.odds[arrow.letters].omitted;
            let distances = self.terrain.guide.distances(&aim, shunned);
            self.aims.push((aim, distances));
            self.aims.len() - 1
        }) as u32
    }

    /// From 0 to 1. The planned events of a layer are spread over that range.
    fn next_time(&self, rng: &mut Rng) -> f64 {
        let Layer { len, planned, time, .. } = self.layer;
        self.fixed_time.unwrap_or_else(|| {
            if !self.terrain.guide.has_layers() {
                return rng.f64();
            }
            let left = if len == 0 { self.style.layer_len } else { planned.saturating_sub(len) };
            time + (1.0 - time) * rng.f64() * 2.0 / (2 + left) as f64
        })
    }

    fn take(&mut self, group: &EdgeGroup, time: f64, rng: &mut Rng) {
        let Terrain { graph, roles, .. } = self.terrain;
        self.spare = graph.spare_after(group, self.spare);
        let Some(gap) = group.gap() else {
            if group.opens_layer() {
                self.abandoned += usize::from(self.layer.life.is_live(true));
                self.layer.life.restart();
                self.layer.len = 0;
                self.layer.time = 0.0;
            }
            return group.edge.apply(&mut self.pebbles, (0, 0.0));
        };
        let letter = graph.letters(group)[weighted(&self.odds[group.letters].totals, rng)];
        let left = gap.checked_sub(1).map(|left| self.pebbles[left]);
        let right = self.pebbles.get(gap).copied();
        let time =
            time.max(left.map_or(0.0, |left| left.1)).min(right.map_or(1.0, |right| right.1));
        group.edge.apply(&mut self.pebbles, (self.steps.len() as u32, time));
        let opens = self.layer.len == 0;
        self.steps.push(Step {
            letter,
            opens,
            after: left.map(|left| left.0),
            before: right.map(|right| right.0),
        });
        self.layer.len += 1;
        self.layer.time = time;
        match roles.of(letter) {
            Role::Keyed => {
                self.layer.life.push(letter);
                if opens {
                    self.layer.planned = self.style.next_layer_len(rng);
                }
            }
            Role::Keyless => self.layer.planned = self.style.keyless,
            Role::Reset => {
                // All that follows is right of it, and has the whole range of times again.
                self.pebbles.iter_mut().for_each(|pebble| pebble.1 = 0.0);
                self.abandoned = 0;
                self.plan_reset(rng);
            }
        }
    }
}

impl Odds {
    fn mean(&self) -> f64 {
        self.total() / self.totals.len() as f64
    }

    fn total(&self) -> f64 {
        self.totals.last().copied().unwrap_or(0.0)
    }
}
