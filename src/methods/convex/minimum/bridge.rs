//! Cuts a decomposition open along a diagonal that it may lack.

use super::decomposition::Decomposition;
use crate::kernel::{Point, orient};
use crate::pieces::Pieces;
use crate::support::{Fallible, Grow, NONE, Stop, Watch};

#[derive(Default)]
pub(super) struct Bridge {
    is_crossed: Vec<bool>,
    /// The corners of the crossed faces on each side of the bridge, from its start to its end.
    right: Vec<u32>,
    left: Vec<u32>,
    pieces: Pieces,
    with_bridge: Decomposition,
    faces: Vec<u32>,
    open: Vec<bool>,
}

impl Bridge {
    /// Makes `opened` the region of `polygon` with a slit from the notch `from` to `to`, which must see each other.
    pub fn cut(
        &mut self,
        polygon: &Decomposition,
        [from, to]: [u32; 2],
        opened: &mut Decomposition,
        watch: &Watch,
    ) -> Fallible {
        let mut parent = polygon;
        if polygon.edge_between(from, to).is_none() {
            self.insert(polygon, [from, to])
                .and_then(|()| self.with_bridge.load_pieces(&polygon.points, &self.pieces, watch))?;
            parent = &self.with_bridge;
        }
        self.open.set_to(parent.edges.iter().map(|edge| edge.twin != NONE))?;
        let bridge = parent.edge_between(from, to).ok_or(Stop::Internal)?;
        self.open[bridge as usize] = false;
        self.open[parent.twin(bridge) as usize] = false;
        self.faces.set_to(0..parent.face_count() as u32)?;
        opened.extract(parent, &self.faces, &self.open, watch)
    }

    /// Lists the faces of `polygon`, with triangles in place of those that the bridge crosses.
    fn insert(&mut self, polygon: &Decomposition, ends: [u32; 2]) -> Fallible {
        self.follow(polygon, ends)?;
        self.pieces.clear(polygon.len());
        self.left.reverse();
        for side in [&mut self.right, &mut self.left] {
            clip_ears(&polygon.points, side, &mut self.pieces)?;
        }
        for face in (0..polygon.face_count() as u32).filter(|&face| !self.is_crossed[face as usize]) {
            polygon.write_face(face, &mut self.pieces)?;
        }
        Ok(())
    }

    fn follow(&mut self, polygon: &Decomposition, [from, to]: [u32; 2]) -> Fallible {
        let side = |edge| orient(polygon.point(from), polygon.point(to), polygon.head(edge));
        let leads_there =
            |&edge: &u32| side(edge) < 0.0 && side(polygon.previous(polygon.previous(edge))) > 0.0;
        let first = polygon.fan(from).find(leads_there).ok_or(Stop::Internal)?;
        self.is_crossed.refill(polygon.face_count(), false)?;
        self.right.reset(polygon.edges.len())?;
        self.left.reset(polygon.edges.len())?;
        self.right.push(from);
        self.left.push(from);
        // The edges of the current face whose ends are yet to be listed, and the first one past them.
        let (mut edge, mut stop) = (first, polygon.previous(first));
        loop {
            self.is_crossed[polygon.face_of[edge as usize] as usize] = true;
            while edge != stop && side(edge) < 0.0 {
                self.right.push(polygon.target(edge));
                edge = polygon.next(edge);
            }
            while stop != edge {
                stop = polygon.previous(stop);
                self.left.push(polygon.target(stop));
            }
            let behind = polygon.twin(edge);
            if polygon.target(edge) == to {
                self.right.push(to);
                return Ok(());
            } else if behind == NONE {
                return Err(Stop::Internal);
            }
            (edge, stop) = (polygon.next(behind), polygon.previous(behind));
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
