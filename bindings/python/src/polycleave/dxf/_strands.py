"""Each curve as a run of points."""

import itertools
import math
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from ezdxf.math import Vec3

from .._errors import Error, InvalidArgumentError, LimitExceededError
from .._library import Points
from ._entities import Entity

POINTS = 2**24


class Strand(NamedTuple):
    points: Points
    is_closed: bool
    has_stored_ends: bool
    """Whether the file gives its ends as numbers. Those of an arc are computed, and so a little off."""
    name: str


def flatten_all(entities: Iterable[Entity], tolerance: float, faults: list[Error]) -> list[Strand]:
    strands, room = [], POINTS
    for shape, name in entities:
        points, is_closed = _Flattener(tolerance, room).flatten(shape)
        room -= len(points)
        if not np.isfinite(points).all():
            faults.append(InvalidArgumentError(f"{name} has a number that is NaN or infinite"))
        elif len(points) and np.ptp(points[:, 2]) > tolerance:
            faults.append(InvalidArgumentError(f"{name} is not level: its Z varies by more than the tolerance"))
        elif len(points) > 1:
            has_stored_ends = shape.dxftype() in ("LINE", "LWPOLYLINE", "POLYLINE")
            strands.append(Strand(points[:, :2] + 0.0, is_closed, has_stored_ends, name))
    return strands


class _Flattener(NamedTuple):
    tolerance: float
    room: int
    """How many more points the drawing may have."""

    def flatten(self, shape: Any) -> tuple[Points, bool]:
        """Returns x, y, z in the world's coordinates, and whether the curve is closed."""
        kind, data = shape.dxftype(), shape.dxf
        if kind == "LINE":
            return self.take([data.start, data.end]), False
        if kind in ("CIRCLE", "ARC"):
            start, end = (data.start_angle, data.end_angle) if kind == "ARC" else (0, 360)
            sweep = (end - start) % 360 or (360 if end != start else 0)
            angles = np.radians(start + sweep * self.steps(abs(data.radius), math.radians(sweep)))
            points = _on_circle(data.center.xyz[:2], abs(data.radius), angles)
            return self.lift(shape, points[:-1] if sweep == 360 else points, data.center.z), sweep == 360
        if kind == "LWPOLYLINE":
            return self.polyline(shape, shape.get_points("xyb"), shape.closed, data.elevation), shape.closed
        if kind == "POLYLINE":
            # The frame of a fitted spline is not drawn.
            vertices = [each.dxf for each in shape.vertices if not each.dxf.flags & each.SPLINE_FRAME_CONTROL_POINT]
            if shape.is_3d_polyline:
                return self.take(each.location for each in vertices), shape.is_closed
            corners = [(each.location.x, each.location.y, each.bulge) for each in vertices]
            return self.polyline(shape, corners, shape.is_closed, Vec3(data.elevation).z), shape.is_closed
        return self.curve(shape), False

    def curve(self, shape: Any) -> Points:
        if shape.dxftype() == "ELLIPSE":
            # It is a circle of its larger radius, squeezed.
            ellipse = shape.construction_tool()
            radius = max(ellipse.major_axis.magnitude, ellipse.minor_axis.magnitude)
            angles = ellipse.start_param + ellipse.param_span * self.steps(radius, ellipse.param_span)
            axes = np.array([ellipse.major_axis.xyz, ellipse.minor_axis.xyz])
            return np.asarray(np.array(ellipse.center.xyz) + _on_circle((0, 0), 1, angles) @ axes)
        spline = shape.construction_tool()
        # A curve of this size may need as many points, and ezdxf would make them slowly.
        self.steps(float(np.ptp(self.take(spline.control_points), axis=0).max()), 1)
        # ezdxf measures only in the middle of each chord, which is not quite where it lies farthest.
        return self.take(spline.flattening(self.tolerance / 2, segments=8))

    def polyline(self, shape: Any, corners: list[Any], is_closed: bool, z: float) -> Points:
        runs, count = [np.empty((0, 2))], 0
        for (x, y, bulge), after in zip(
            corners, [*corners[1:], corners[0] if is_closed and corners else None], strict=False
        ):
            runs.append(np.array([[x, y]], float))
            if bulge and after is not None:
                runs.append(self._replace(room=self.room - count).bulge(complex(x, y), complex(*after[:2]), bulge))
                count += len(runs[-1])
        return self.lift(shape, np.concatenate(runs), z)

    def bulge(self, start: complex, end: complex, bulge: float) -> Points:
        """The points between the ends. They are found from the start, since a flat arc has its centre far away."""
        half = 2 * math.atan(bulge)
        radius = abs(end - start) * (abs(bulge) + 1 / abs(bulge)) / 4
        turns = half * self.steps(radius, 2 * abs(half))[1:-1]
        points = start + (end - start) * np.sin(turns) / math.sin(half) * np.exp(1j * (turns - half))
        return np.stack([points.real, points.imag], axis=1)

    def steps(self, radius: float, sweep: float) -> Points:
        """Fractions from 0 to 1 of an arc, for chords that stay within the tolerance and span at most 90 degrees."""
        if not math.isfinite(radius * sweep):
            return np.full(3, math.nan)
        widest = 4 * math.asin(math.sqrt(self.tolerance / max(2 * radius, self.tolerance)))
        count = sweep / min(widest, math.pi / 2) if widest else math.inf
        self.require(count)
        return np.linspace(0, 1, 1 + math.ceil(count))

    def lift(self, shape: Any, points: Points, z: float) -> Points:
        """From the entity's own coordinates, which are mirrored where its normal points down."""
        self.require(len(points))
        ocs = shape.ocs()
        axes = np.array([ocs.ux.xyz, ocs.uy.xyz, ocs.uz.xyz])
        return np.asarray(np.column_stack([points, np.full(len(points), z)]) @ axes)

    def take(self, points: Iterable[Vec3]) -> Points:
        numbers = (number for point in itertools.islice(points, self.room + 1) for number in Vec3(point).xyz)
        taken = np.fromiter(numbers, np.float64).reshape(-1, 3)
        self.require(len(taken))
        return taken

    def require(self, count: float) -> None:
        if count > self.room:
            raise LimitExceededError(f"limit exceeded: more than {POINTS} points in a drawing; raise the tolerance")


def _on_circle(centre: tuple[float, ...], radius: float, angles: Points) -> Points:
    return np.asarray(np.array(centre) + radius * np.stack([np.cos(angles), np.sin(angles)], axis=1))
