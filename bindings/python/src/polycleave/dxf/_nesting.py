"""Which ring lies within which."""

from typing import NamedTuple

import numpy as np

from .._errors import Error, InvalidPolygonError
from .._library import Points
from .._solve import partition_many


class Family(NamedTuple):
    ring: int
    is_outermost: bool
    is_shell: bool
    children: list[int]


def nest(rings: list[Points]) -> list[Family]:
    """A ring's parent is the smallest larger ring around a point inside it. So rings may touch."""
    order = sorted(range(len(rings)), key=lambda ring: -_area(rings[ring]))
    inner = np.array([_inner_point(rings[ring]) for ring in order]).reshape(-1, 2)
    by_x = np.argsort(inner[:, 0])
    xs = inner[by_x, 0]
    parents = np.full(len(rings), -1)
    for rank, ring in enumerate(order):
        (x0, y0), (x1, y1) = rings[ring].min(axis=0), rings[ring].max(axis=0)
        near = by_x[np.searchsorted(xs, x0) : np.searchsorted(xs, x1, "right")]
        near = near[(near > rank) & (inner[near, 1] >= y0) & (inner[near, 1] <= y1)]
        parents[[each for each in near if (_crossings(rings[ring], inner[each, 1]) < inner[each, 0]).sum() % 2]] = rank

    families: list[Family] = []
    for ring, parent in zip(order, parents.tolist(), strict=True):
        families.append(Family(ring, parent < 0, parent < 0 or not families[parent].is_shell, []))
        if parent >= 0:
            families[parent].children.append(ring)
    return sorted(family._replace(children=sorted(family.children)) for family in families)


def find_crossings(rings: list[Points], families: list[Family]) -> list[Error]:
    """The library judges the nesting exactly: each ring less its children is valid, and so is all that is outside."""
    if not rings:
        return []
    reach = 2 * max(float(np.abs(ring).max()) for ring in rings)
    frame = np.array([(-reach, -reach), (reach, -reach), (reach, reach), (-reach, reach)])
    polygons = [[rings[ring] for ring in (family.ring, *family.children)] for family in families]
    polygons.append([frame, *(rings[family.ring] for family in families if family.is_outermost)])
    faults: dict[str, Error] = {}
    for index, error in partition_many(polygons, "monotone", errors="keep").errors.items():
        x, y = error.location.point if error.location else polygons[index][0][0]
        cause = "an outline encloses no area" if "no area" in str(error) else "outlines cross or overlap"
        message = f"invalid polygon: {cause}, near ({x:.10g}, {y:.10g})"
        faults[message] = InvalidPolygonError(message)
    return list(faults.values())


def _area(ring: Points) -> float:
    x, y = (ring - ring[0]).T
    return abs(float(x[:-1] @ y[1:] - x[1:] @ y[:-1]))


def _crossings(ring: Points, y: float) -> Points:
    """Where the ring passes this height."""
    after = np.roll(ring, -1, axis=0)
    passes = (ring[:, 1] > y) != (after[:, 1] > y)
    (x0, y0), (x1, y1) = ring[passes].T, after[passes].T
    return np.asarray(x0 + (y - y0) / (y1 - y0) * (x1 - x0))


def _inner_point(ring: Points) -> tuple[float, float]:
    """The middle of the widest stretch, at a height that is far from any vertex."""
    heights = np.unique(ring[:, 1])
    if len(heights) < 2:
        return ring[0, 0], ring[0, 1]
    widest = np.diff(heights).argmax()
    y = heights[widest : widest + 2].mean()
    stretches = np.sort(_crossings(ring, y)).reshape(-1, 2)
    return (stretches[np.diff(stretches).argmax()].mean() if len(stretches) else ring[0, 0]), y
