//! Adjacency

use super::call::{Buffer, Out, call, required};
use super::partition::pcv_partition;
use super::status::pcv_status;
use crate::Contact;

/// Stands where there is no piece.
pub const PCV_NO_PIECE: usize = SIZE_MAX;
const SIZE_MAX: usize = usize::MAX;

#[cfg(target_pointer_width = "64")]
static_assertions::const_assert_eq!(size_of::<pcv_contact>(), 56);

/// A stretch of one piece's edge, and what lies across it. A shared stretch is listed from both sides.
#[repr(C)]
pub struct pcv_contact {
    /// The piece on the left of the stretch.
    pub piece: usize,
    /// The edge that leaves the piece's corner of this index.
    pub edge: usize,
    /// The piece on the right, or `PCV_NO_PIECE` on the polygon's boundary.
    pub neighbour: usize,
    /// Where the stretch begins.
    pub x0: f64,
    pub y0: f64,
    /// Where it ends.
    pub x1: f64,
    pub y1: f64,
}

/// Copies which pieces meet and where: ordered by piece, then by edge, then along the edge. `capacity` and
/// `*count` are in contacts. The first call computes them, and can fail as `pcv_partition_mesh` does.
/// In a cover, a stretch that is buried inside another rectangle has no contact.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pcv_partition_adjacency(
    partition: Option<&pcv_partition>,
    contacts: *mut pcv_contact,
    capacity: usize,
    count: Out<usize>,
) -> pcv_status {
    // SAFETY: the header asks for a buffer of the stated capacity.
    let buffer = unsafe { Buffer::new(contacts, capacity, count) };
    let convert = |&Contact { piece, edge, neighbour, from, to }| {
        let neighbour = neighbour.unwrap_or(PCV_NO_PIECE);
        Ok(pcv_contact { piece, edge, neighbour, x0: from.x, y0: from.y, x1: to.x, y1: to.y })
    };
    call(|| buffer.fill(required(partition, "partition")?.adjacency()?.iter().map(convert)))
}
