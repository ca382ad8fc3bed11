# Written by `make abi` from the table of options. Do not edit.

from typing import Literal, TypedDict

class Options(TypedDict, total=False):
    """The keyword arguments of every call that cuts."""

    direction: tuple[float, float]
    """The scan direction of monotone pieces and trapezoids.

    Default: 1,0.
    """
    repair: Literal["off", "subtract", "non-zero", "even-odd"]
    """The fill by which an invalid polygon is solved instead of refused.

    Default: off.
    """
    max_vertices: int
    """Divides pieces that have more vertices; 0 is no limit.

    Default: 0.
    """
    sliver_width: float
    """At the same count, prefers few pieces that are thinner than this.

    Default: 0.
    """
    order: Literal["as-found", "tour"]
    """The order of a polygon's pieces; a tour through their centroids cuts a tool's travel.

    Default: as-found.
    """
    fairing: int
    """The passes that straighten monotone cuts; with 0 each piece is built on request.

    Default: 2.
    """
    work_limit: int
    """The steps, of about 10 to 40 ns, that a search may spend on one polygon.

    Default: 200000000.
    """
    threads: int
    """The threads that a batch may use; 0 is all cores, and the result is the same.

    Default: 1.
    """
    angle: float
    """Sets the direction, in degrees from the x axis.

    Default: 0.
    """
    tolerance: float
    """The length within which coordinates tie along and across the direction, and corners are straight.

    Default: 0.
    """
    straight_vertices: Literal["keep", "drop"]
    """Whether pieces have the vertices on a straight run of the boundary at which no cut ends.

    Default: keep.
    """
    max_size: float
    """No piece is wider or higher, and other methods refuse it; 0 is no limit.

    Default: 0.
    """
    grid: float
    """Every added point is a multiple of this step, as the input must be; 0 is no grid.

    Default: 0.
    """
