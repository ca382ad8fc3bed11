//! Cuts a plan open along a diagonal that it may lack.

use super::plan::Plan;
use crate::kernel::{Point, orient};
use crate::pieces::Pieces;
use crate::support::{Fallible, Grow, NONE, Stop, Watch};

#[derive(Default)]
pub(super) struct Bridge {
    is_crossed: Vec<bool>,
    /// The corners of the crossed cells on each side of the bridge, from its start to its end.
    right: Vec<u32>,
    left: Vec<u32>,
    pieces: Pieces,
    with_bridge: Plan,
    cells: Vec<u32>,
    open: Vec<bool>,
}

impl Bridge {
    /// Makes `opened` the region of `plan` with a wall from the notch `from` to `to`, which must see each other.
    pub fn cut(&mut self, plan: &Plan, [from, to]: [u32; 2], opened: &mut Plan, watch: &Watch) -> Fallible {
        let mut parent = plan;
        if plan.edge_between(from, to).is_none() {
            self.insert(plan, [from, to])
                .and_then(|()| self.with_bridge.assemble(&plan.points, &self.pieces, watch))?;
            parent = &self.with_bridge;
        }
        self.open.clear();
        self.open.try_extend(parent.edges.iter().map(|edge| edge.twin != NONE))?;
        let bridge = parent.edge_between(from, to).ok_or(Stop::Internal)?;
        self.open[bridge as usize] = false;
        self.open[parent.edge(bridge).twin as usize] = false;
        self.cells.clear();
        self.cells.try_extend(0..parent.cell_count() as u32)?;
        opened.extract(parent, &self.cells, &self.open, watch)
    }

    /// Lists the cells of `plan`, with triangles in place of those that the bridge crosses.
    fn insert(&mut self, plan: &Plan, ends: [u32; 2]) -> Fallible {
        self.follow(plan, ends)?;
        self.pieces.clear(plan.len());
        self.left.reverse();
        for side in [&mut self.right, &mut self.left] {
            clip_ears(&plan.points, side, &mut self.pieces)?;
        }
        for cell in (0..plan.cell_count() as u32).filter(|&cell| !self.is_crossed[cell as usize]) {
            self.pieces.corners.try_extend(plan.edges_of(cell).map(|edge| plan.edge(edge).to))?;
            self.pieces.close_piece()?;
        }
        Ok(())
    }

    fn follow(&mut self, plan: &Plan, [from, to]: [u32; 2]) -> Fallible {
        let side = |edge| orient(plan.point(from), plan.point(to), plan.point(plan.edge(edge).to));
        let leads_there = |&edge: &u32| side(edge) < 0.0 && side(plan.previous(plan.previous(edge))) > 0.0;
        let first = plan.edges_leaving(from).find(leads_there).ok_or(Stop::Internal)?;
        self.is_crossed.refill(plan.cell_count(), false)?;
        self.right.reset(plan.edges.len())?;
        self.left.reset(plan.edges.len())?;
        self.right.push(from);
        self.left.push(from);
        // The edges of the current cell whose ends are yet to be listed, and the first one past them.
        let (mut edge, mut stop) = (first, plan.previous(first));
        loop {
            self.is_crossed[plan.edge(edge).cell as usize] = true;
            while edge != stop && side(edge) < 0.0 {
                self.right.push(plan.edge(edge).to);
                edge = plan.edge(edge).next;
            }
            while stop != edge {
                stop = plan.previous(stop);
                self.left.push(plan.edge(stop).to);
            }
            let exit = plan.edge(edge);
            if exit.to == to {
                self.right.push(to);
                return Ok(());
            } else if exit.twin == NONE {
                return Err(Stop::Internal);
            }
            (edge, stop) = (plan.edge(exit.twin).next, plan.previous(exit.twin));
        }
    }
}

/// Triangulates a counter-clockwise ring whose closing edge sees all of it, as Graham's scan would.
fn clip_ears(points: &[Point], ring: &mut [u32], out: &mut Pieces) -> Fallible {
    let mut kept = 1;
    for index in 1..ring.len() {
        while kept > 1 {
            let ear = [ring[kept - 2], ring[kept - 1], ring[index]];
            let [a, b, c] = ear.map(|corner| points[corner as usize]);
            if orient(a, b, c) <= 0.0 {
                break;
            }
            out.push_piece(&ear)?;
            kept -= 1;
        }
        ring[kept] = ring[index];
        kept += 1;
    }
    if kept == 2 { Ok(()) } else { Err(Stop::Internal) }
}
