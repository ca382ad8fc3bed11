"""Strands joined end to end into rings."""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from .._errors import Error, InvalidArgumentError, LimitExceededError
from .._library import Points
from ._strands import Strand

# The ends that one end may have within about the tolerance.
CROWD = 1000


def close_outlines(strands: list[Strand], tolerance: float, faults: list[Error]) -> list[Points]:
    """The rings are not closed. A curve that is drawn twice counts once, and one that is a point not at all."""
    strands = _distinct([strand for strand in strands if np.ptp(strand.points, axis=0).any()], tolerance)
    loose = [strand for strand in strands if not strand.is_closed]
    joined = [strand for strand in strands if strand.is_closed] + list(_chains(loose, tolerance, faults))
    return [ring.points for ring in _distinct(joined, tolerance) if len(ring.points) > 2]


def _distinct(strands: list[Strand], tolerance: float) -> list[Strand]:
    """Copies may run either way and start anywhere, and those of an arc differ in their last bits."""
    found: dict[tuple[bool, bytes], Strand] = {}
    for strand in strands:
        places = np.round(strand.points / tolerance * 1024) + 0.0
        starts = places @ [1, 1j]
        edges = np.sort(np.stack([starts, np.roll(starts, -1)], axis=1)[: None if strand.is_closed else -1], axis=1)
        edges = edges[edges[:, 0] != edges[:, 1]]
        key = edges[np.lexsort(edges.T)] if len(edges) else strand.points
        found.setdefault((strand.is_closed, key.tobytes()), strand)
    return list(found.values())


def _chains(strands: list[Strand], tolerance: float, faults: list[Error]) -> Iterator[Strand]:
    """Strand s has the ends 2 s and 2 s + 1."""
    ends = [complex(*strand.points[at]) for strand in strands for at in (0, -1)]
    partners = _pair(ends, tolerance)
    is_used = [False] * len(strands)
    # An open chain is walked from one of its free ends.
    for first in sorted(range(len(ends)), key=partners.__contains__):
        entries, end = [], first
        while end >= 0 and not is_used[end // 2]:
            is_used[end // 2] = True
            entries.append(end)
            end = partners.get(end ^ 1, -1)
        if not entries:
            continue
        name = strands[first // 2].name
        ring = _join([(strands[entry // 2], entry % 2 == 1) for entry in entries])
        if end >= 0 and len(ring) > 2:
            yield Strand(ring, True, True, name)
        elif any(np.ptp(strands[entry // 2].points, axis=0).max() > tolerance for entry in entries) or end < 0:
            start, stop = (f"({place.real:.10g}, {place.imag:.10g})" for place in (ends[first], ends[entries[-1] ^ 1]))
            faults.append(
                InvalidArgumentError(f"the outline with {name} is not closed: it runs from {start} to {stop}")
            )


def _pair(ends: list[complex], tolerance: float) -> dict[int, int]:
    """The nearest ends are paired first, so that strands shorter than the tolerance keep their order."""
    cells: defaultdict[tuple[int, int], list[int]] = defaultdict(list)
    near = []
    for end, place in enumerate(ends):
        x, y = math.floor(place.real / tolerance), math.floor(place.imag / tolerance)
        around = itertools.product((x - 1, x, x + 1), (y - 1, y, y + 1))
        others = [other for cell in around for other in cells.get(cell, ())]
        if len(others) > CROWD:
            where = f"({place.real:.10g}, {place.imag:.10g})"
            raise LimitExceededError(
                f"limit exceeded: more than {CROWD} ends of curves at {where}; lower the tolerance"
            )
        near += [(gap, other, end) for other in others if (gap := abs(place - ends[other])) <= tolerance]
        cells[x, y].append(end)
    partners: dict[int, int] = {}
    for _, one, other in sorted(near):
        if one not in partners and other not in partners:
            partners[one], partners[other] = other, one
    return partners


def _join(chain: list[tuple[Strand, bool]]) -> Points:
    """Each joint keeps one of its two points, and a stored one rather than a computed one."""
    runs: list[Points] = []
    for (before, is_back_before), (strand, is_back) in itertools.pairwise([chain[-1], *chain]):
        points = strand.points[::-1] if is_back else strand.points
        keeps_own = strand.has_stored_ends or not before.has_stored_ends
        runs += [points[:1] if keeps_own else before.points[[0 if is_back_before else -1]], points[1:-1]]
    return np.concatenate(runs)
