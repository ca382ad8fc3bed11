//! The subproblems of the dynamic program: the pairs of vertices that see each other, one of them a notch.

use std::ops::Range;

use super::decomposition::Decomposition;
use crate::mesh::{Touch, Visibility};
use crate::support::{Attempt, Budget, Fallible, Grow, Halt, TooCostly};

/// How a chord lies. Its pocket is the part of the disk on its right, with the vertices between its ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ChordKind {
    /// A boundary edge, with no pocket.
    Boundary,
    Diagonal,
    /// A straight run of boundary edges and diagonals, through vertices between its ends. It can be a side of a piece
    /// on its left only.
    Run,
    /// It passes other vertices than those between its ends. It can be a side of a piece on its right only.
    Grazing,
}

impl ChordKind {
    /// Whether pieces can lie on both sides, with the two ends as neighbouring corners.
    #[inline]
    pub fn is_edge(self) -> bool {
        matches!(self, Self::Boundary | Self::Diagonal)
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
    /// Scratch for the programs.
    pub cost: u32,
    pub kind: ChordKind,
}

#[derive(Clone, Copy)]
struct Seen {
    from: u32,
    to: u32,
    kind: ChordKind,
}

/// Chords lead from a lesser vertex to a greater one, and are sorted by both.
#[derive(Default)]
pub(super) struct Subproblems {
    pub all: Vec<Chord>,
    starts: Vec<u32>,
    /// Scratch: for each vertex, how many of its chords end at a hub.
    to_hubs: Vec<u32>,
    found: Vec<Seen>,
    view: Visibility,
}

/// The vertices that pieces are fanned from: the notches, and vertex 0, where the last piece begins.
#[inline]
pub(super) fn is_hub(disk: &Decomposition, vertex: u32) -> bool {
    vertex == 0 || disk.is_notch[vertex as usize]
}

impl Subproblems {
    #[inline]
    pub fn leaving(&self, vertex: u32) -> Range<usize> {
        self.starts[vertex as usize] as usize..self.starts[vertex as usize + 1] as usize
    }

    pub fn between(&self, from: u32, to: u32) -> Option<usize> {
        let chords = self.leaving(from);
        self.all[chords.clone()]
            .binary_search_by_key(&to, |chord| chord.to)
            .ok()
            .map(|index| chords.start + index)
    }

    /// The ways to follow a chord by another, so that one end of the path is a hub.
    pub fn count_pairs(&mut self, disk: &Decomposition, budget: &Budget) -> Fallible<u64> {
        let mut pairs = 0;
        self.to_hubs.refill(disk.len(), 0)?;
        for vertex in (0..disk.len() as u32).rev() {
            let chords = self.all[self.leaving(vertex)].iter();
            self.to_hubs[vertex as usize] =
                chords.clone().filter(|chord| disk.is_notch[chord.to as usize]).count() as u32;
            budget.watch.tick(1 + chords.len() / 16)?;
            pairs += if is_hub(disk, vertex) {
                chords.map(|chord| self.leaving(chord.to).len() as u64).sum::<u64>()
            } else {
                chords.map(|chord| u64::from(self.to_hubs[chord.to as usize])).sum()
            };
        }
        Ok(pairs)
    }

    pub fn find(&mut self, disk: &Decomposition, budget: &mut Budget) -> Attempt {
        let most = budget.most_entries(disk.len());
        self.found.clear();
        for vertex in 0..disk.len() as u32 {
            if is_hub(disk, vertex) {
                budget.spend(self.view.look(disk, vertex, usize::MAX)?)?;
                self.add_view(disk, vertex)?;
                if self.found.len() > most {
                    return Err(Halt::For(TooCostly));
                }
            } else if vertex + 1 < disk.len() as u32 && !is_hub(disk, vertex + 1) {
                self.found.try_push(Seen { from: vertex, to: vertex + 1, kind: ChordKind::Boundary })?;
            }
        }
        self.sort(disk.len(), budget)
    }

    /// A chord between two hubs is taken from the view of the lesser.
    fn add_view(&mut self, disk: &Decomposition, hub: u32) -> Attempt {
        self.found.make_room(self.view.sights.len())?;
        for sight in &self.view.sights {
            let is_ahead = sight.vertex > hub;
            if is_ahead || !is_hub(disk, sight.vertex) {
                let (from, to) = (hub.min(sight.vertex), hub.max(sight.vertex));
                let kind = match sight.touch {
                    Touch::Clear if from + 1 == to => ChordKind::Boundary,
                    Touch::Clear => ChordKind::Diagonal,
                    touch if (touch == Touch::OnRight) == is_ahead => ChordKind::Run,
                    _ => ChordKind::Grazing,
                };
                self.found.push(Seen { from, to, kind });
            }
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
        budget.watch.refill(
            &mut self.all,
            self.found.len(),
            Chord { to: 0, cost: 0, kind: ChordKind::Boundary },
        )?;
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
