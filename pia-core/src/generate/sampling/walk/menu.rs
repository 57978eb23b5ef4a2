//! Turns a walk's wish into a choice among the edge groups of its node.

use fastrand::Rng;

use super::{Terrain, Walk, Wish};
use crate::generate::length_graph::EdgeGroup;
use crate::generate::sampling::ending::Ending;
use crate::generate::sampling::style::{any_of, once_in, running_totals, weighted};

/// The choices at one node, each with its number.
pub(super) struct Menu<'a> {
    silent: Vec<(u32, &'a EdgeGroup)>,
    /// By set of letters, and then by gap.
    reads: Vec<(u32, &'a EdgeGroup)>,
    /// Where each set of letters ends among them, and the running totals of their weights.
    ends: Vec<usize>,
    weights: Vec<f64>,
    /// Whether they lead toward the aim.
    on_course: bool,
}

impl<'a> Walk<'a> {
    /// The menus are forgotten once they hold this many edge groups.
    const MENU_ENTRIES: usize = 1 << 20;

    /// The next edge group with its number, and whether it leads toward the aim.
    pub(super) fn choose(
        &mut self,
        wish: Wish,
        time: f64,
        rng: &mut Rng,
    ) -> (u32, &'a EdgeGroup, bool) {
        let remaining = self.len - self.steps.len();
        let row = match self.ending {
            Some(_) if remaining <= Ending::READS => usize::MAX - remaining,
            _ => self.terrain.graph.row_number(remaining),
        };
        let key = (self.node, row, self.spare, wish);
        let menu = match self.menus.get(&key) {
            Some(menu) => menu,
            None => {
                if self.menu_entries > Self::MENU_ENTRIES {
                    self.menus.clear();
                    self.menu_entries = 0;
                }
                let menu = self.menu(remaining, wish);
                self.menu_entries += 16 + menu.silent.len() + menu.reads.len();
                self.menus.entry(key).or_insert(menu)
            }
        };
        let Menu { silent, reads, ends, weights, on_course } = menu;
        if reads.is_empty() || !silent.is_empty() && rng.u64(..4 + self.style.read_odds) < 4 {
            let (number, group) = any_of(rng, silent);
            return (number, group, *on_course);
        }
        let set = weighted(weights, rng);
        let mut alike = &reads[set.checked_sub(1).map_or(0, |before| ends[before])..ends[set]];
        if alike.len() > 1 && (self.fixed_time.is_some() || !once_in(rng, self.style.stray)) {
            let ideal = self.pebbles.partition_point(|pebble| pebble.1 < time);
            let gaps = alike.chunk_by(|a, b| a.1.gap() == b.1.gap());
            alike = gaps
                .min_by_key(|same| same[0].1.gap().map(|gap| gap.abs_diff(ideal)))
                .unwrap_or(alike);
        }
        let (number, group) = if let [only] = alike { *only } else { any_of(rng, alike) };
        (number, group, *on_course)
    }

    /// How much an edge group goes against the wishes other than the aim.
    fn dislike(&self, number: u32, group: &EdgeGroup, wish: Wish) -> u8 {
        let Terrain { graph, guide, roles, .. } = self.terrain;
        let role = graph.letters(group).first().map(|&letter| roles.of(letter));
        let exits = guide.arrows[number as usize].exits;
        let accepts = guide.phases[guide.phase_of[self.node]].accepts;
        let leaving = wish.urgent && wish.aim.is_none();
        let faults = [
            (group.opens_layer(), 1),
            (exits && !leaving, if accepts { 2 } else { 4 }),
            (self.odds[group.letters].omitted, 3),
            (wish.role.zip(role).is_some_and(|(wanted, role)| wanted != role), 8),
        ];
        faults.iter().filter(|fault| fault.0).map(|fault| fault.1).sum()
    }

    fn menu(&mut self, remaining: usize, wish: Wish) -> Menu<'a> {
        let Terrain { graph, guide, .. } = self.terrain;
        let numbered = guide.numbers[self.node].iter().copied().zip(&graph.groups[self.node]);
        let mut open: Vec<_> =
            numbered.filter(|(_, group)| graph.allows(group, remaining, self.spare)).collect();
        if let Some(ending) = self.ending.as_mut().filter(|_| remaining <= Ending::READS) {
            let omitted = |set: usize| self.odds[set].omitted;
            let mut clean = open.clone();
            clean.retain(|(_, group)| ending.is_clean(graph, group, remaining, &omitted));
            open = if clean.is_empty() { open } else { clean };
        }
        let aim = wish.aim.map(|place| &self.aims[place as usize]);
        let detour = |&(number, group): &(u32, &EdgeGroup)| match aim {
            Some((aim, _)) if aim.contains(&number) => 0,
            Some((_, distances)) if distances[group.target()] < distances[self.node] => {
                distances[group.target()]
            }
            _ => u32::MAX,
        };
        let rank = |choice: &(u32, &EdgeGroup)| {
            let astray = wish.urgent && detour(choice) == u32::MAX;
            (astray, self.dislike(choice.0, choice.1, wish), detour(choice))
        };
        let best = open.iter().map(rank).min();
        open.retain(|choice| Some(rank(choice)) == best);
        let reads = open.split_off(open.partition_point(|choice| choice.1.gap().is_none()));
        let sets = || reads.chunk_by(|a, b| a.1.letters == b.1.letters);
        let weights = running_totals(sets().map(|alike| self.odds[alike[0].1.letters].total()));
        let ends = sets().scan(0, |end, alike| {
            *end += alike.len();
            Some(*end)
        });
        let on_course = best.is_some_and(|(.., detour)| detour < u32::MAX);
        Menu { silent: open, ends: ends.collect(), reads, weights, on_course }
    }
}
