"""Reading and writing."""

import codecs
import io
import math
import os
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from ezdxf import filemanagement
from ezdxf.document import Drawing
from ezdxf.lldxf.const import DXFError
from ezdxf.lldxf.validator import is_valid_layer_name

from .._batch import Batch, OnError, raises_errors
from .._errors import Error, InvalidArgumentError, LimitExceededError
from .._library import Points
from .._numbers import read_ring
from ._entities import visible_entities
from ._nesting import find_crossings, nest
from ._outlines import close_outlines
from ._strands import flatten_all

FILE_BYTES = 2**30
# What ezdxf raises for a broken file, besides its own errors.
_BROKEN = (DXFError, ValueError, LookupError, TypeError, AttributeError, ArithmeticError, StopIteration, AssertionError)


class Profiles(list[list[Points]]):
    """The polygons of a drawing, each a list of rings with the shell first, as `partition_many` takes them."""

    def __init__(self, polygons: Iterable[list[Points]] = (), units: int = 0, errors: Iterable[Error] = ()) -> None:
        super().__init__(polygons)
        self.units = units
        """The drawing's $INSUNITS, such as 1 for inches and 4 for millimetres."""
        self.errors = list(errors)
        """With `errors="keep"`: the curves that were left out, and the outlines that cross."""


def read(
    source: str | os.PathLike[str] | Drawing,
    *,
    tolerance: float,
    layers: str | Iterable[str] | None = None,
    errors: OnError = "raise",
) -> Profiles:
    """Reads the closed outlines of a drawing's model space, on all layers or on the given ones.

    Curves become chords that stay within `tolerance` of them, and ends that close to each other are joined.
    An outline within another is an island, and one within an island is a polygon again.
    A curve that stays open and outlines that cross are raised, unless `errors="keep"` collects them.
    """
    is_strict = raises_errors(errors)
    if not 0 < tolerance < math.inf:
        raise InvalidArgumentError(f"tolerance must be a positive length, not {tolerance!r}")
    drawing = source if isinstance(source, Drawing) else _load(Path(source))
    faults: list[Error] = []
    try:
        entities = visible_entities(drawing, [layers] if isinstance(layers, str) else layers, faults)
        strands = flatten_all(entities, tolerance, faults)
    except Error:
        raise
    except _BROKEN as cause:
        raise InvalidArgumentError(f"invalid DXF: {_explain(cause)}") from cause
    rings = close_outlines(strands, tolerance, faults)
    families = nest(rings)
    faults += find_crossings(rings, families)
    if is_strict and faults:
        faults[0].args = (f"{faults[0]}; choose other layers, or go on with errors='keep'",)
        raise faults[0]
    polygons = ([rings[ring] for ring in (family.ring, *family.children)] for family in families if family.is_shell)
    return Profiles(polygons, drawing.units, faults)


def _load(path: Path) -> Drawing:
    """Strictly: ezdxf's recovery would drop what it cannot mend, and an island might be among that."""
    if path.stat().st_size > FILE_BYTES:
        raise LimitExceededError(f"limit exceeded: {path}: more than {FILE_BYTES >> 30} GiB in a DXF file")
    with path.open("rb") as file:
        head = file.read(4096)
    if head.startswith(b"AC10"):
        raise InvalidArgumentError(f"invalid DXF: {path} is a DWG file; save it as DXF")
    try:
        encoding = _encoding_of_editor(head)
        if encoding is None:
            return filemanagement.readfile(path)
        lines = path.read_text(encoding, "surrogateescape").lstrip().split("\n")
        return filemanagement.read(io.StringIO("\n".join(line.rstrip(" \t") for line in lines)))
    except (*_BROKEN, OSError) as cause:
        raise InvalidArgumentError(f"invalid DXF: {path}: {_explain(cause)}") from cause


def _encoding_of_editor(head: bytes) -> str | None:
    """ezdxf knows no byte-order mark, blank first line or trailing space, which a text editor may have added."""
    if head.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if b"\0" in head[:2]:
        return "utf-16-le" if head[0] else "utf-16-be"
    return "utf-8-sig" if re.match(rb"\xef\xbb\xbf|[ \t]*[\r\n]|\s*0\s+SECTION[ \t]", head) else None


def _explain(cause: BaseException) -> str:
    return "the file ends too early" if isinstance(cause, StopIteration) else str(cause).strip() or repr(cause)


def write(
    pieces: Batch | Sequence[Any], target: str | os.PathLike[str] | Drawing, *, layer: str = "PIECES", units: int = 0
) -> None:
    """Writes a closed polyline for each piece of a batch, a partition or a list of rings, with every bit kept.

    The target is a file, which is replaced and gets the `units`, or a drawing of ezdxf to add to.
    """
    if not layer or not layer.isprintable() or not is_valid_layer_name(layer):
        raise InvalidArgumentError(f"DXF allows no layer named {layer!r}")
    if isinstance(pieces, Batch):
        pieces = np.split(pieces.mesh.corners(), pieces.mesh.starts[1:])[:-1]
    rings = [read_ring(piece).tolist() for piece in pieces]
    drawing = target if isinstance(target, Drawing) else filemanagement.new(units=units)
    if layer not in drawing.layers:
        drawing.layers.add(layer)
    space = drawing.modelspace()
    # Release 12 has no light polylines.
    add = space.add_lwpolyline if drawing.dxfversion > "AC1009" else space.add_polyline2d
    for ring in rings:
        add(ring, format="xy", close=True, dxfattribs={"layer": layer})
    if not isinstance(target, Drawing):
        drawing.saveas(target)
