"""Finds the layers that the user means, and sorts the shapes on them."""

import re
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

from .._errors import InvalidArgumentError
from .._layer import partition_layer
from ._bulk import rings_of
from ._db import db, own_region, region_of

Layer: TypeAlias = int | str | db.LayerInfo
Layers: TypeAlias = Layer | Iterable[Layer]

# What KLayout reads to the end: 68, 68/20, a name, or a name and then (68/20). It would ignore any rest.
_NUMBERS = r"\d{1,9}\s*(/\s*\d{1,9}\s*)?"
_LAYER = re.compile(rf"""{_NUMBERS}|([A-Za-z_$][\w.$]*|'[^']*'|"[^"]*")\s*(\(\s*{_NUMBERS}\))?""", re.ASCII)


def find_layers(layout: db.Layout, wanted: Layers) -> list[int]:
    present = {index: layout.get_info(index) for index in layout.layer_indexes()}
    found = []
    for layer in [wanted] if isinstance(wanted, (int, str, db.LayerInfo)) else wanted:
        is_list = isinstance(layer, str) and not _matches(present, layer)
        for each in map(str.strip, str(layer).split(",")) if is_list else [layer]:
            if not (matches := _matches(present, each)):
                known = ", ".join(map(str, present.values())) or "none"
                raise InvalidArgumentError(f"there is no layer {each}; the layers are {known}")
            found += matches
    if not found:
        raise InvalidArgumentError("no layer was given")
    return list(dict.fromkeys(found))


def _matches(present: dict[int, db.LayerInfo], layer: Layer) -> list[int]:
    if isinstance(layer, int):
        return [layer] if layer in present else []
    if isinstance(layer, str):
        wanted = db.LayerInfo.from_string(layer) if _LAYER.fullmatch(layer) else db.LayerInfo(layer)
    else:
        wanted = layer
    name = wanted.name if wanted.is_named() else None
    # KLayout joins the names of one OASIS layer with semicolons.
    return [
        index
        for index, info in present.items()
        if (name and name in (info.name, *info.name.split(";"))) or (wanted.layer >= 0 and info.is_equivalent(wanted))
    ]


class Drawn(NamedTuple):
    """The boxes, polygons and paths of one cell on one layer."""

    cell: db.Cell
    regions: dict[int, db.Region]
    """Those with an area, by the id of their properties."""
    without_area: list[db.Shape]

    @staticmethod
    def of(cell: db.Cell, layer: int) -> "Drawn":
        shapes, region = cell.shapes(layer), own_region(cell, layer)
        has_properties = any(True for _ in shapes.each(db.Shapes.SRegions | db.Shapes.SProperties))
        if not has_properties and region.with_area(0, False).is_empty():
            return Drawn(cell, {} if region.is_empty() else {0: region}, [])
        regions: defaultdict[int, db.Region] = defaultdict(region_of)
        without_area = []
        for shape in shapes.each(db.Shapes.SRegions):
            if _has_area(polygon := shape.polygon):
                regions[shape.prop_id].insert(polygon)
            else:
                without_area.append(shape)
        return Drawn(cell, regions, without_area)

    def copy_the_rest(self, source: int, target: int) -> None:
        """Texts and all else that has no area."""
        output = self.cell.shapes(target)
        output.insert(self.cell.shapes(source), db.Shapes.SAll & ~db.Shapes.SRegions)
        for shape in self.without_area:
            output.insert(shape)


def _has_area(polygon: db.Polygon) -> bool:
    if polygon.area2() or polygon.num_points() < 4:
        return polygon.area2() != 0
    # The lobes of a figure of eight may cancel.
    return len(partition_layer([rings_of(polygon)], "triangles", repair="non-zero")) > 0
