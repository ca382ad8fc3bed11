//! The triangles that a vertex sees whole.

use crate::kernel::orient;
use crate::mesh::{Arrangement, Beam, Passage, Touch};
use crate::support::{Fallible, Grow, Watch};

/// Appends the triangles at `vertex`, and those that it sees whole among the next `reach` that it sees into.
/// Returns whether there were no more than that. The nearest come first, so a greater reach only adds to them.
pub(super) fn list_seen(
    map: &Arrangement,
    vertex: u32,
    reach: usize,
    queue: &mut Vec<Beam>,
    seen: &mut Vec<u32>,
    watch: &Watch,
) -> Fallible<bool> {
    let eye = map.point(vertex);
    let is_on_ray = |ray, corner| ray == corner || orient(eye, ray, corner) == 0.0;
    let pass = |queue: &mut Vec<Beam>, exit, right, left| {
        Beam::through(map, exit, right, left).map_or(Ok(()), |beam| queue.try_push(beam))
    };
    queue.clear();
    for far_side in map.fan(vertex).map(|edge| map.next(edge)) {
        watch.tick(1)?;
        seen.try_push(far_side / 3)?;
        pass(queue, far_side, map.tail(far_side), map.head(far_side))?;
    }
    for index in 0..reach {
        let Some(&beam @ Beam { entry, side, right, left }) = queue.get(index) else { break };
        watch.tick(1)?;
        let last_side = map.next(side);
        let sees_apex = match beam.meet(map, eye) {
            Passage::Nothing { grazes } => pass(queue, last_side, right, left).map(|()| grazes)?,
            Passage::All => pass(queue, side, right, left).map(|()| false)?,
            Passage::UpToEnd(apex, touch) => {
                pass(queue, side, right, apex)?;
                if touch == Touch::Clear {
                    pass(queue, last_side, apex, left)?;
                }
                true
            }
        };
        if sees_apex && is_on_ray(left, map.tail(entry)) && is_on_ray(right, map.tail(side)) {
            seen.try_push(entry / 3)?;
        }
    }
    Ok(queue.len() <= reach)
}
