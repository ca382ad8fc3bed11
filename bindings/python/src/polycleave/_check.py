"""The exact checker."""

import ctypes
from collections.abc import Iterable
from typing import Any, NamedTuple

from ._errors import InvalidArgumentError, choose
from ._geometries import Geometry, join_points, read_one, read_polygons, starts_of
from ._library import NO_PIECE, lib
from ._partition import Partition
from ._solver import Progress, Solver
from ._tables import method_number

# In the order of their values in the C header, from 1.
SHAPES = ("triangle", "delaunay", "trapezoid", "monotone", "rectangle", "convex", "rectangle-cover", "figure")
FLAWS = (
    "invalid-polygon",
    "out-of-range",
    "not-simple",
    "wrong-shape",
    "added-point",
    "gap",
    "overlap",
    "outside",
    "missing-vertex",
    "t-junction",
    "not-delaunay",
)


class Fault(NamedTuple):
    """What is wrong with a partition."""

    flaw: str
    """Such as "gap", "overlap" or "wrong-shape"."""
    piece: int | None
    other_piece: int | None
    point: tuple[float, float]
    message: str


class _Verdict(ctypes.Structure):
    _fields_ = (
        ("flaw", ctypes.c_uint32),
        ("piece", ctypes.c_size_t),
        ("other_piece", ctypes.c_size_t),
        ("point", ctypes.c_double * 2),
        ("message", ctypes.c_char * 256),
    )


def check(
    polygon: Geometry,
    pieces: Partition | Iterable[Geometry],
    shape: str | None = None,
    *,
    direction: tuple[float, float] | None = None,
    may_add_points: bool = True,
    progress: Progress | None = None,
    **options: Any,
) -> Fault | None:
    """Returns None if the pieces, which may be another library's, partition one polygon into the shape.

    The shape is triangle, delaunay, trapezoid, monotone, rectangle, convex, rectangle-cover or figure.
    A `Partition` knows its own shape, direction, tolerance and choice for straight vertices.
    Any of the other `Options` may be given too.
    """
    given = read_one(polygon)
    if given.polygon_count != 1:
        raise InvalidArgumentError("the checker takes one polygon at a time, not a multipolygon")
    if shape is None and isinstance(pieces, Partition):
        number = lib.pcv_method_shape(method_number(pieces._job.method))
    else:
        number = 1 + choose("shape", str(shape), SHAPES)
    if direction is None:
        direction = pieces.direction if isinstance(pieces, Partition) else (1, 0)

    if isinstance(pieces, Partition):
        own = pieces._job.options.items()
        options = {name: value for name, value in own if name in ("tolerance", "straight_vertices")} | options

    parts = [part for piece in getattr(pieces, "geoms", pieces) for part in read_polygons(piece)]
    if any(len(part) != 1 for part in parts):
        raise InvalidArgumentError("a piece must be one ring, without holes")
    rings = [ring for (ring,) in parts]
    points, starts, verdict = join_points(rings), starts_of(map(len, rings)), _Verdict()
    arguments = points.ctypes.data, starts.ctypes.data, len(rings), number, may_add_points, ctypes.byref(verdict)
    solver = Solver({"direction": direction, **options})
    solver.run(lib.pcv_check, given.polygon(0), *arguments, progress=progress)

    if not verdict.flaw:
        return None
    piece, other_piece = (None if index == NO_PIECE else index for index in (verdict.piece, verdict.other_piece))
    return Fault(FLAWS[verdict.flaw - 1], piece, other_piece, tuple(verdict.point), verdict.message.decode())
