//! Which of two partitions along different directions is the better.

use crate::kernel::vector::squared_distance;
use crate::methods::monotone::Compact;
use crate::methods::sight::{NEEDLE, sharpness};
use crate::pieces::Pieces;
use crate::region::Job;
use crate::support::Fallible;

/// A needle is as bad as this many corners.
const CORNERS_PER_NEEDLE: u64 = 8;
/// Outlines must be shorter by more than their rounding.
const SHORTER: f64 = 1.0 - 1.0 / (1 << 20) as f64;

pub(super) struct Merit {
    pub pieces: usize,
    corners: u64,
    /// Of all outlines, so it grows with the cuts.
    length: f64,
}

impl Merit {
    pub fn of(job: Job, pieces: &Pieces, compact: Option<&Compact>) -> Fallible<Self> {
        if let Some(compact) = compact {
            return Ok(Self { pieces: compact.len(), corners: compact.corner_count(), length: 0.0 });
        }
        let mut merit = Self { pieces: pieces.len(), corners: pieces.corners.len() as u64, length: 0.0 };
        let point = |corner: u32| pieces.point(&job.boundary.points, corner);
        for piece in pieces.iter() {
            job.watch.tick(piece.len())?;
            let [mut before, mut apex] = [2, 1].map(|back| point(piece[piece.len() - back]));
            for after in piece.iter().map(|&corner| point(corner)) {
                merit.corners += CORNERS_PER_NEEDLE * u64::from(sharpness(apex, before, after) < NEEDLE);
                merit.length += squared_distance(apex, after).sqrt();
                (before, apex) = (apex, after);
            }
        }
        Ok(merit)
    }

    pub fn beats(&self, other: &Self) -> bool {
        (self.pieces, self.corners, self.length) < (other.pieces, other.corners, SHORTER * other.length)
    }
}
