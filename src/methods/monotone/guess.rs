//! A first flow in which cuts run level.
//!
//! Round every hole, a maximum flow is free to send paths either way. Left to itself it crowds them all
//! onto one side, and their cuts zig-zag. Started from this guess, it only repairs what the guess got wrong.

use crate::region::{Boundary, Map, Wall};
use crate::support::{Fallible, Grow};

/// The paths of a cell, whose cuts are taken to lie evenly from one height to another.
#[derive(Clone, Copy)]
pub(super) struct Band {
    pub paths: u32,
    /// The paths that it takes to serve every split between here and the next merges.
    need: u32,
    low: f64,
    high: f64,
}

impl Band {
    const EMPTY: Self = Self { paths: 0, need: 0, low: f64::INFINITY, high: f64::NEG_INFINITY };

    fn include(&mut self, height: f64) {
        (self.low, self.high) = (self.low.min(height), self.high.max(height));
    }

    /// The height of the cut that has `below` paths under it.
    fn height(self, below: u32) -> f64 {
        self.low + (self.high - self.low) * f64::from(below - 1) / f64::from(self.paths.max(3) - 2)
    }

    /// The paths under the cut that is nearest to `height`.
    fn paths_below(self, height: f64) -> u32 {
        match self.paths {
            0 | 1 => 1,
            2 => u32::from(height >= self.low),
            paths => (1.5 + (height - self.low) / (self.high - self.low) * f64::from(paths - 2)) as u32,
        }
    }
}

/// Writes the paths through each cell and each wall. A cell that no path reaches begins one.
pub(super) fn guess_flow(
    boundary: &Boundary,
    map: &Map,
    bands: &mut Vec<Band>,
    through_wall: &mut Vec<u32>,
) -> Fallible {
    let height = |vertex: u32| map.scan.across(boundary.point(vertex));
    bands.refill(map.cells.len(), Band::EMPTY)?;
    through_wall.refill(map.walls.len(), 0)?;
    let need_of = |bands: &[Band], wall: &Wall| {
        if map.cells[wall.right as usize].left_walls.len() == 1 {
            bands[wall.right as usize].need.max(1)
        } else {
            1
        }
    };
    for wall in map.walls.iter().rev() {
        bands[wall.left as usize].need += need_of(bands, wall);
    }
    for side in map.walls.chunk_by(|lower, upper| lower.left == upper.left) {
        let (index, cell) = (side[0].left as usize, &map.cells[side[0].left as usize]);
        bands[index].paths = bands[index].paths.max(1);
        let (band, mut below, mut floor) = (bands[index], 0, f64::NEG_INFINITY);
        let mut need_above = band.need;
        for (number, wall) in cell.right_walls.clone().zip(side) {
            let need = need_of(bands, wall);
            need_above -= need;
            let (mut until, mut roof) = (band.paths, f64::INFINITY);
            if need_above > 0 {
                roof = (height(wall.head) + height(map.walls[number as usize + 1].foot)) / 2.0;
                // No wall gets more than it needs while another gets less.
                let (served, rest) = (below + need, band.paths.saturating_sub(need_above));
                until = band
                    .paths_below(roof)
                    .clamp(served.min(rest).max(below), served.max(rest))
                    .min(band.paths);
            }
            let onward = &mut bands[wall.right as usize];
            if onward.paths > 0 && until > below {
                onward.include((height(map.walls[number as usize - 1].head) + height(wall.foot)) / 2.0);
            }
            if until > below + 1 {
                [below + 1, until - 1]
                    .iter()
                    .for_each(|&cut| onward.include(band.height(cut).max(floor).min(roof)));
            }
            onward.paths += until - below;
            through_wall[number as usize] = until - below;
            (below, floor) = (until, roof);
        }
    }
    Ok(())
}
