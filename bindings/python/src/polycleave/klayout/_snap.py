"""Reads a batch out as integers. It rounds where the library takes no grid: for trapezoids at an odd angle."""

import numpy as np

from .._batch import Batch
from .._errors import OffGridError
from .._solve import partition_many
from ._figures import Cut, Figures


def on_grid(batch: Batch) -> Cut:
    mesh = batch.mesh
    points = np.floor(mesh.points + 0.5).astype(np.int32)
    figures = Figures(points.take(mesh.indices, axis=0), mesh.starts.astype(np.intp))
    if np.array_equal(points, mesh.points):
        return Cut(figures, np.rint(mesh.moved[:, 1]).astype(np.int32), 0, mesh.area_gained, mesh.area_lost)

    # Pieces that share a point round it alike, so they still meet.
    exact = figures._replace(corners=mesh.corners())
    is_moved = (figures.corners != exact.corners).any(axis=1)
    areas = figures.areas()
    is_kept = areas > 0
    _refuse_crossings(figures.select(is_kept & figures.reduce(np.logical_or, is_moved)))
    changes = np.bincount(batch.owners, np.where(is_kept, areas, 0) - exact.areas())
    kept = figures.select(is_kept)
    return Cut(
        kept.only_at(np.logical_or(*kept.edges().T)),
        figures.corners[is_moved],
        figures.size - kept.size,
        float(changes[changes > 0].sum()),
        float(np.abs(changes[changes < 0]).sum()),
    )


def _refuse_crossings(figures: Figures) -> None:
    for index, error in partition_many(figures.as_polygons(), "triangles", errors="keep").errors.items():
        x, y = error.location.point if error.location else figures.corners[figures.starts[index]]
        raise OffGridError(f"off grid: on the grid, the piece at ({x:.0f}, {y:.0f}) would cross itself")
