"""The exact checker."""

import ctypes
import itertools
from collections.abc import Iterable
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from ._errors import InvalidArgumentError, choose
from ._geometries import Geometries, flatten, join_points, starts_of
from ._library import NO_PIECE, Points, lib
from ._partition import Partition
from ._polygons import Geometry, read_one, read_polygons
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
    """Returns None if the pieces, which may be another library's, partition the geometry into the shape.

    The shape is triangle, delaunay, trapezoid, monotone, rectangle, convex, rectangle-cover or figure.
    A `Partition` knows its own shape, direction, tolerance and choice for straight vertices.
    That of a multipolygon is checked part by part, and other pieces against all parts as one region.
    Any of the other `Options` may be given too.
    """
    given = read_one(polygon)
    if shape is None and isinstance(pieces, Partition):
        number = lib.pcv_method_shape(method_number(pieces._job.method))
    else:
        number = 1 + choose("shape", str(shape), SHAPES)
    if isinstance(pieces, Partition):
        own = pieces._job.options.items()
        options = {name: value for name, value in own if name in ("tolerance", "straight_vertices")} | options

    parts = [part for piece in getattr(pieces, "geoms", pieces) for part in read_polygons(piece)]
    if any(len(part) != 1 for part in parts):
        raise InvalidArgumentError("a piece must be one ring, without holes")
    rings = [ring for (ring,) in parts]

    def judge(region: Geometries, part: int, run: range, scan: Any) -> Fault | None:
        solver = Solver({"direction": scan if direction is None else direction, **options})
        points, starts = join_points(rings[run.start : run.stop]), starts_of(len(rings[piece]) for piece in run)
        verdict = _Verdict()
        arguments = points.ctypes.data, starts.ctypes.data, len(run), number, may_add_points, ctypes.byref(verdict)
        solver.run(lib.pcv_check, region.polygon(part), *arguments, progress=progress)
        if not verdict.flaw:
            return None
        piece, other = (None if index == NO_PIECE else run[index] for index in (verdict.piece, verdict.other_piece))
        return Fault(FLAWS[verdict.flaw - 1], piece, other, tuple(verdict.point), verdict.message.decode())

    if isinstance(pieces, Partition) and _have_same_parts(given, pieces._job.geometries):
        counts = pieces._parts()
        runs = itertools.starmap(range, itertools.pairwise(itertools.accumulate(counts.values(), initial=0)))
        for part, run in zip(counts, runs, strict=True):
            if fault := judge(given, part, run, pieces.directions[part]):
                return fault._replace(message=f"part {part}: {fault.message}")
        return None
    scan = pieces.direction if isinstance(pieces, Partition) and direction is None else (1, 0)
    return judge(given if given.polygon_count == 1 else _as_one_polygon(given), 0, range(len(rings)), scan)


def _have_same_parts(given: Geometries, solved: Geometries) -> bool:
    return given.polygon_count > 1 and all(np.array_equal(a, b, True) for a, b in zip(given, solved, strict=True))


def _as_one_polygon(given: Geometries) -> Geometries:
    """One shell runs round each part the same way. Its steps from part to part cancel on the way back."""
    parts = [rings for rings in given.nested() if rings and len(rings[0])]
    shells = [shell[::-1] if _is_clockwise(shell) else shell for shell, *_ in parts]
    there = [ring for shell in shells for ring in (shell, shell[:1])]
    back = [shell[:1] for shell in reversed(shells)]
    return flatten([[[join_points(there + back), *(hole for _, *holes in parts for hole in holes)]]])


def _is_clockwise(ring: Points) -> bool:
    if not np.isfinite(ring).all():
        return False  # The library will say why this is no polygon.
    points = [(Fraction(x), Fraction(y)) for x, y in ring.tolist()]
    return sum(a[0] * b[1] - a[1] * b[0] for a, b in itertools.pairwise([*points, points[0]])) < 0
