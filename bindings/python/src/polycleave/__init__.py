"""Cuts polygons with holes into the fewest monotone, rectangular or convex pieces, and proves the count."""

from ._batch import Batch
from ._check import Fault, check
from ._errors import (
    Error,
    InvalidArgumentError,
    InvalidPolygonError,
    LimitExceededError,
    Location,
    NotRectilinearError,
    OffGridError,
)
from ._keywords import Options
from ._layer import LayerBatch, Outlines, partition_layer
from ._library import VERSION
from ._mesh import Mesh
from ._partition import Partition
from ._solve import guards, partition, partition_many
from ._tables import METHODS, OPTIONS, OptionInfo

__version__ = VERSION
__all__ = [
    "METHODS",
    "OPTIONS",
    "Batch",
    "Error",
    "Fault",
    "InvalidArgumentError",
    "InvalidPolygonError",
    "LayerBatch",
    "LimitExceededError",
    "Location",
    "Mesh",
    "NotRectilinearError",
    "OffGridError",
    "OptionInfo",
    "Options",
    "Outlines",
    "Partition",
    "check",
    "guards",
    "partition",
    "partition_layer",
    "partition_many",
]
