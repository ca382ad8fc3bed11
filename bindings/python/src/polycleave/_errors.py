"""The library's statuses as exceptions."""

from collections.abc import Callable
from ctypes import byref, c_double, c_size_t
from typing import Literal, NamedTuple


class Location(NamedTuple):
    """A place in the input. Ring 0 is the shell, and an edge leaves the ring's point of the same index."""

    ring: int
    edge: int
    point: tuple[float, float]


class Error(Exception):
    """The base of the library's errors. Raised itself, it is a fault of the library: please report the input."""

    location: Location | None = None
    """Where in the polygon, for the errors that have a place."""
    part: int = 0
    """Which polygon of a multipolygon."""
    index: int | None = None
    """Which geometry of a batch or a layer."""
    source: Literal["geometry", "cut-out", "outline"] = "geometry"
    """What `index` counts: the given geometries, a layer's cut-outs, or its merged outlines."""

    def __str__(self) -> str:
        geometry = "" if self.index is None else f"{self.source} {self.index}: "
        return geometry + (f"part {self.part}: " if self.part else "") + super().__str__()


class InvalidArgumentError(Error, ValueError):
    """An unknown name, an option that cannot be met, an array of the wrong shape, or a file with broken syntax."""


class InvalidPolygonError(Error, ValueError):
    """The rings do not bound a region, or a coordinate is NaN, infinite or out of range."""


class NotRectilinearError(Error, ValueError):
    """The method takes only axis-parallel edges."""


class LimitExceededError(Error, ValueError):
    """The input passes a stated limit, or doubles cannot hold the result."""


class OffGridError(Error, ValueError):
    """The integer type cannot hold a point. Nothing is ever rounded."""


_OUT_OF_MEMORY = 8
_BY_STATUS: dict[int, type[Error]] = {
    1: InvalidArgumentError,
    2: InvalidPolygonError,
    3: NotRectilinearError,
    4: LimitExceededError,
    7: OffGridError,
}


def error_of(status: int, message: bytes, locate: Callable[..., bool] | None = None) -> Error:
    """`locate` takes the four outputs of `pcv_solver_error_location`. A lack of memory is raised at once."""
    if status == _OUT_OF_MEMORY:
        raise MemoryError
    error = _BY_STATUS.get(status, Error)(message.decode(errors="replace"))
    ring, edge, x, y = c_size_t(), c_size_t(), c_double(), c_double()
    if locate and locate(byref(ring), byref(edge), byref(x), byref(y)):
        error.location = Location(ring.value, edge.value, (x.value, y.value))
    return error


def choose(what: str, name: str, known: tuple[str, ...]) -> int:
    """The index of a name among the known ones."""
    if name not in known:
        raise InvalidArgumentError(f"unknown {what} {name!r}; choose from {', '.join(known)}")
    return known.index(name)
