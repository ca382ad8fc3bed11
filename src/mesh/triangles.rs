//! Triangles that know their neighbours.

/// A triangulation as half-edges. Triangle `t` has the half-edges `3t` to `3t + 2`, counter-clockwise.
///
/// It stands beside [`super::Subdivision`] because it stores no links round a face: 28 bytes a vertex in place
/// of 52. Merely filling them in would add 5% to the instructions of `delaunay`.
#[derive(Clone, Debug, Default)]
pub(crate) struct TriangleMesh {
    /// The boundary vertex that each half-edge leaves.
    pub corners: Vec<u32>,
    /// Pairs each half-edge with its opposite. The outside of the boundary edge that leaves vertex `v`
    /// counts as half-edge `corners.len() + v`, so that every edge has two sides.
    pub twins: Vec<u32>,
}

impl TriangleMesh {
    /// The number of half-edges in triangles.
    #[inline]
    pub fn edge_count(&self) -> u32 {
        self.corners.len() as u32
    }

    #[inline]
    pub fn origin(&self, edge: u32) -> u32 {
        self.corners[edge as usize]
    }

    /// The diagonals that leave a vertex, counter-clockwise.
    #[inline]
    pub fn diagonals_from(&self, vertex: u32) -> impl Iterator<Item = u32> {
        let mut edge = self.twins[(self.edge_count() + vertex) as usize];
        std::iter::from_fn(move || self.twin(previous_side(edge)).inspect(|&later| edge = later))
    }

    /// The same edge in the neighbouring triangle, or `None` on the boundary.
    #[inline]
    pub fn twin(&self, edge: u32) -> Option<u32> {
        Some(self.twins[edge as usize]).filter(|&twin| twin < self.edge_count())
    }
}

#[inline]
pub(crate) fn next_side(edge: u32) -> u32 {
    if edge % 3 == 2 { edge - 2 } else { edge + 1 }
}

#[inline]
pub(crate) fn previous_side(edge: u32) -> u32 {
    if edge.is_multiple_of(3) { edge + 2 } else { edge - 1 }
}

/// Makes two half-edges each other's twin.
#[inline(always)]
pub(crate) fn join(twins: &mut [u32], edge: u32, twin: u32) {
    twins[edge as usize] = twin;
    twins[twin as usize] = edge;
}
