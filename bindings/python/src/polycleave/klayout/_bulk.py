"""Moves points between KLayout and arrays.

KLayout's interface hands them over one at a time, which takes longer than cutting. So they travel as GDSII records,
which KLayout reads and writes at full speed.
"""

import itertools
import struct
import tempfile
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from ._db import changing, db
from ._figures import Figures, Polygons, Starts, ragged, starts_from

# A record's type and the type of its data, which follow its length.
_HEADER, _BGNLIB, _LIBNAME, _UNITS, _ENDLIB = 0x0002, 0x0102, 0x0206, 0x0305, 0x0400
_BGNSTR, _STRNAME, _ENDSTR = 0x0502, 0x0606, 0x0700
_BOUNDARY, _LAYER, _DATATYPE, _XY, _ENDEL = 0x0800, 0x0D02, 0x0E02, 0x1003, 0x1100
_POINTS_A_RECORD = 8190
_DATES = struct.pack(">6h", 1970, 1, 1, 0, 0, 0) * 2


def _record(kind: int, data: bytes = b"") -> bytes:
    data += b"\0" * (len(data) % 2)
    return struct.pack(">HH", 4 + len(data), kind) + data


_LIBRARY = "L"
_NANOMETRES = bytes.fromhex("3e4189374bc6a7f0 3944b82fa09b5a54")
_START = (
    _record(_HEADER, b"\2\x58")
    + _record(_BGNLIB, _DATES)
    + _record(_LIBNAME, _LIBRARY.encode())
    + _record(_UNITS, _NANOMETRES)
)
END_OF_CELL, END_OF_FILE = _record(_ENDSTR), _record(_ENDLIB)


def start_of_cell(name: str) -> bytes:
    return _record(_BGNSTR, _DATES) + _record(_STRNAME, name.encode())


def as_bytes(layout: db.Layout, options: db.SaveLayoutOptions) -> bytes:
    with tempfile.TemporaryDirectory(prefix="polycleave-") as folder:
        path = Path(folder, "layout")
        layout.write(str(path), options)
        return path.read_bytes()


def to_arrays(regions: Sequence[db.Region]) -> list[Polygons]:
    """The polygons of each region, which must not merge by itself."""
    scratch = db.Layout(False)
    layer, with_holes = scratch.layer(0, 0), []
    with changing(scratch):
        for index, region in enumerate(regions):
            # GDSII has no holes, and KLayout would round the cuts that it makes to them.
            holed = region.with_holes(0, True)
            with_holes.append([] if holed.is_empty() else [rings_of(polygon) for polygon in holed.each()])
            plain = region.with_holes(0, False) if with_holes[-1] else region
            scratch.create_cell(f"{index:012}").shapes(layer).insert(plain)
    options = db.SaveLayoutOptions()
    options.format, options.gds2_multi_xy_records, options.gds2_libname = "GDS2", True, _LIBRARY
    cells = _decode(as_bytes(scratch, options))
    return [_with(cells[index], holed) for index, holed in enumerate(with_holes)]


def rings_of(polygon: db.Polygon) -> list[list[tuple[int, int]]]:
    contours = [polygon.each_point_hull(), *map(polygon.each_point_hole, range(polygon.holes()))]
    return [[(point.x, point.y) for point in contour] for contour in contours]


def _with(plain: Figures, holed: list[list[list[tuple[int, int]]]]) -> Polygons:
    if not holed:
        return plain.as_polygons()
    rings = list(itertools.chain.from_iterable(holed))
    points = np.array(list(itertools.chain.from_iterable(rings)), np.int32)
    joined = Figures.join([plain, Figures(points, starts_from(list(map(len, rings))))])
    return ragged(*joined, starts_from([1] * plain.size + list(map(len, holed))))


def _decode(stream: bytes) -> dict[int, Figures]:
    """The closed rings of each cell, whose name is a number. All that follows the header is in words of 4 bytes."""
    array = np.frombuffer(stream, ">u4", offset=len(_START)).astype(np.uint32)
    words, at = array.data, 0
    boundary, end_of_element, end_of_file = (4 << 16 | kind for kind in (_BOUNDARY, _ENDEL, _ENDLIB))
    records: list[int] = []
    first_records: dict[int, int] = {}
    while (word := words[at]) != end_of_file:
        if word == boundary:
            at += 4  # Past the layer and the datatype.
            while (word := words[at]) != end_of_element:
                records.append(at)
                at += word >> 18
        elif word & 0xFFFF == _STRNAME:
            first_records[int(array[at + 1 : at + (word >> 18)].astype(">u4").tobytes())] = len(records)
        at += word >> 18

    heads = np.array(records, np.intp)
    lengths = (array[heads] >> 18).astype(np.intp) - 1
    gaps = heads + 1 - np.append(0, heads + 1 + lengths)[:-1]
    is_point = np.repeat(np.tile([False, True], len(heads)), np.column_stack([gaps, lengths]).ravel())
    points = array[: len(is_point)][is_point].view(np.int32).reshape(-1, 2)
    # A record that directly follows another continues its ring.
    starts_ring = gaps > 1
    starts = starts_from(lengths // 2)[np.append(starts_ring, True)]
    bounds = itertools.pairwise(starts_from(starts_ring)[[*first_records.values(), len(records)]].tolist())
    return {
        name: Figures(points[starts[first] : starts[end]], starts[first : end + 1] - starts[first])
        for name, (first, end) in zip(first_records, bounds, strict=True)
    }


def encode(figures: Figures, bounds: Iterable[int], layer: int = 0, datatype: int = 0) -> list[bytes]:
    """The GDSII elements of each run of figures between the bounds."""
    head = _record(_BOUNDARY) + _record(_LAYER, struct.pack(">H", layer))
    head_words = np.frombuffer(head + _record(_DATATYPE, struct.pack(">H", datatype)), ">u4")
    sizes = figures.sizes + 1
    records = -(-sizes // _POINTS_A_RECORD)
    starts = starts_from(len(head_words) + records + 2 * sizes + 1)
    words, is_point = np.empty(starts[-1], ">u4"), np.ones(starts[-1], np.bool_)

    def put(places: Starts, values: ArrayLike) -> None:
        words[places], is_point[places] = values, False

    for offset, word in enumerate(head_words):
        put(starts[:-1] + offset, word)
    for record in range(records.max(initial=0)):
        has = records > record
        count = np.minimum(sizes[has] - record * _POINTS_A_RECORD, _POINTS_A_RECORD)
        put(starts[:-1][has] + len(head_words) + record * (2 * _POINTS_A_RECORD + 1), (4 + 8 * count) << 16 | _XY)
    put(starts[1:] - 1, 4 << 16 | _ENDEL)
    # As one number, a point moves faster than as a row.
    points = np.ascontiguousarray(figures.corners, np.int32).view(np.int64).ravel()
    words[is_point] = np.insert(points, figures.starts[1:], points[figures.starts[:-1]]).view(np.uint32)
    return [words[starts[first] : starts[end]].tobytes() for first, end in itertools.pairwise(bounds)]


def to_layout(cells: Iterable[bytes]) -> db.Layout:
    """A layout with a cell for each run of elements, whose name is its index."""
    scratch, options = db.Layout(False), db.LoadLayoutOptions()
    options.warn_level = 0  # It would warn of records over 32 kB.
    with tempfile.TemporaryDirectory(prefix="polycleave-") as folder:
        path = Path(folder, "figures.gds")
        with path.open("wb") as file:
            file.write(_START)
            for index, elements in enumerate(cells):
                file.writelines([start_of_cell(str(index)), elements, END_OF_CELL])
            file.write(END_OF_FILE)
        scratch.read(str(path), options)
    return scratch


def insert(cells: Sequence[bytes], targets: Iterable[tuple[db.Shapes, int]]) -> None:
    """Puts each run of elements among some shapes, with the id of its properties."""
    scratch = to_layout(cells)
    layer = scratch.layer(0, 0)
    for index, (target, properties) in enumerate(targets):
        shapes = scratch.cell(str(index)).shapes(layer)
        if properties:
            for shape in shapes.each():
                target.insert(shape.box if shape.is_box() else shape.polygon, properties)
        else:
            target.insert(shapes)
