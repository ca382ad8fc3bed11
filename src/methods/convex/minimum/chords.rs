//! The subproblems of the dynamic program: the pairs of vertices that see each other, one of them a notch.

use std::ops::Range;

use super::plan::Plan;
use super::view::{Line, View};
use crate::support::{Attempt, Budget, Grow, Halt};

/// How a chord lies. Its pocket is the part of the disk on its right, with the vertices between its ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// A wall, with no pocket.
    Wall,
    Diagonal,
    /// A straight run of walls and diagonals, through vertices between its ends. It can be a side of a piece
    /// on its left only.
    Run,
    /// It passes other vertices than those between its ends. It can be a side of a piece on its right only.
    Grazing,
}

impl Kind {
    /// Whether pieces can lie on both sides, with the two ends as neighbouring corners.
    #[inline]
    pub fn is_edge(self) -> bool {
        matches!(self, Self::Wall | Self::Diagonal)
    }

    /// Whether a piece of the pocket lies along the whole chord.
    #[inline]
    pub fn has_cap(self) -> bool {
        matches!(self, Self::Diagonal | Self::Grazing)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Chord {
    pub to: u32,
    /// The fewest pieces in its pocket, once the program has found them.
    pub cost: u32,
    pub kind: Kind,
}

#[derive(Clone, Copy)]
struct Found {
    from: u32,
    to: u32,
    kind: Kind,
}

/// Chords lead from a lesser vertex to a greater one, and are sorted by both.
#[derive(Default)]
pub(super) struct Chords {
    pub all: Vec<Chord>,
    starts: Vec<u32>,
    /// The chords that end at a hub, and where those of each vertex start.
    to_hubs: Vec<u32>,
    to_hub_starts: Vec<u32>,
    found: Vec<Found>,
    view: View,
}

/// The vertices that pieces are fanned from: the notches, and vertex 0, where the last piece begins.
#[inline]
pub(super) fn is_hub(disk: &Plan, vertex: u32) -> bool {
    vertex == 0 || disk.is_notch[vertex as usize]
}

impl Chords {
    #[inline]
    pub fn leaving(&self, vertex: u32) -> Range<usize> {
        self.starts[vertex as usize] as usize..self.starts[vertex as usize + 1] as usize
    }

    #[inline]
    pub fn leaving_for_hubs(&self, vertex: u32) -> &[u32] {
        let starts = &self.to_hub_starts[vertex as usize..];
        &self.to_hubs[starts[0] as usize..starts[1] as usize]
    }

    pub fn between(&self, from: u32, to: u32) -> Option<usize> {
        let chords = self.leaving(from);
        self.all[chords.clone()]
            .binary_search_by_key(&to, |chord| chord.to)
            .ok()
            .map(|index| chords.start + index)
    }

    /// The ways to follow a chord from `vertex` by another, so that one end of the path is a hub.
    pub fn count_pairs(&self, disk: &Plan, vertex: u32) -> usize {
        let chords = self.all[self.leaving(vertex)].iter();
        if is_hub(disk, vertex) {
            chords.map(|chord| self.leaving(chord.to).len()).sum()
        } else {
            chords.map(|chord| self.leaving_for_hubs(chord.to).len()).sum()
        }
    }

    pub fn find(&mut self, disk: &Plan, budget: &mut Budget) -> Attempt {
        let most = budget.most_entries(disk.len());
        self.found.clear();
        for vertex in 0..disk.len() as u32 {
            if is_hub(disk, vertex) {
                budget.spend(self.view.look(disk, vertex, usize::MAX)?)?;
                self.add_view(disk, vertex)?;
                if self.found.len() > most {
                    return Err(Halt::TooCostly);
                }
            } else if vertex + 1 < disk.len() as u32 && !is_hub(disk, vertex + 1) {
                self.found.try_push(Found { from: vertex, to: vertex + 1, kind: Kind::Wall })?;
            }
        }
        self.sort(disk.len(), budget)?;
        self.list_hub_chords(disk, budget)
    }

    /// A chord between two hubs is taken from the view of the lesser.
    fn add_view(&mut self, disk: &Plan, hub: u32) -> Attempt {
        self.found.make_room(self.view.sights.len())?;
        for sight in &self.view.sights {
            let is_ahead = sight.vertex > hub;
            if is_ahead || !is_hub(disk, sight.vertex) {
                let (from, to) = (hub.min(sight.vertex), hub.max(sight.vertex));
                let kind = match sight.line {
                    Line::Clear if from + 1 == to => Kind::Wall,
                    Line::Clear => Kind::Diagonal,
                    line if (line == Line::TouchedOnRight) == is_ahead => Kind::Run,
                    _ => Kind::Grazing,
                };
                self.found.push(Found { from, to, kind });
            }
        }
        Ok(())
    }

    fn list_hub_chords(&mut self, disk: &Plan, budget: &Budget) -> Attempt {
        budget.refill(&mut self.to_hubs, self.all.len(), 0)?;
        self.to_hub_starts.refill(disk.len() + 1, 0)?;
        let mut count = 0;
        for vertex in 0..disk.len() {
            budget.watch.tick(1)?;
            for index in self.leaving(vertex as u32) {
                self.to_hubs[count] = index as u32;
                count += usize::from(disk.is_notch[self.all[index].to as usize]);
            }
            self.to_hub_starts[vertex + 1] = count as u32;
        }
        Ok(())
    }

    /// Sorts by the lesser end. Those that share one were found in the order of the other.
    fn sort(&mut self, vertex_count: usize, budget: &Budget) -> Attempt {
        self.starts.refill(vertex_count + 2, 0)?;
        for batch in self.found.chunks(1 << 12) {
            budget.watch.tick(batch.len() / 8)?;
            for found in batch {
                self.starts[found.from as usize + 2] += 1;
            }
        }
        for vertex in 2..self.starts.len() {
            self.starts[vertex] += self.starts[vertex - 1];
        }
        budget.refill(&mut self.all, self.found.len(), Chord { to: 0, cost: 0, kind: Kind::Wall })?;
        for batch in self.found.chunks(1 << 12) {
            budget.watch.tick(batch.len() / 8)?;
            for found in batch {
                let place = &mut self.starts[found.from as usize + 1];
                self.all[*place as usize] = Chord { to: found.to, cost: 0, kind: found.kind };
                *place += 1;
            }
        }
        Ok(())
    }
}
