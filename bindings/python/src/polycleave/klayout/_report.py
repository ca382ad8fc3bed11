"""What a run did."""

import dataclasses
import itertools
import json
from dataclasses import dataclass, field
from typing import NamedTuple

_SNAPS_SHOWN = 10


class Snap(NamedTuple):
    """A grid point, in its cell's database units, that stands for a point off the grid."""

    cell: str
    x: int
    y: int


@dataclass
class LayerReport:
    """What a mask writer gets of one layer. All but `figures` counts a cell as often as it is placed."""

    layer: str
    figures: int = 0
    """The figures in the file."""
    shots: int = 0
    """The figures as they are placed."""
    slivers: int = 0
    """The shots whose width or height is under `sliver_width`."""
    area: float = 0.0
    """The area of the shots, in square database units."""
    area_gained: float = 0.0
    """The area that keeping to the grid added."""
    area_lost: float = 0.0
    """The area that it took away."""

    def __str__(self) -> str:
        return (
            f"layer {self.layer}: figures: {self.figures}, placed shots: {self.shots}, slivers: {self.slivers}, "
            f"area: {self.area:.1f}, gained: {self.area_gained:.1f}, lost: {self.area_lost:.1f}"
        )


@dataclass
class Report:
    """What was done. Outside `layers` a cell counts once, however often it is placed, unless it was flattened."""

    cells: int = 0
    shapes: int = 0
    """The boxes, polygons and paths that were replaced."""
    rectangles: int = 0
    other_pieces: int = 0
    collapsed: int = 0
    """The pieces that snapping left without area, and that were dropped."""
    snapped: list[Snap] = field(default_factory=list)
    """With a field size, only the first 10,000."""
    snapped_unlisted: int = 0
    """How many more there were."""
    layers: list[LayerReport] = field(default_factory=list, compare=False)
    warnings: list[str] = field(default_factory=list, compare=False)
    """Overlaps between cells, and all that changed beside the fractured shapes."""

    def __str__(self) -> str:
        snaps = len(self.snapped) + self.snapped_unlisted
        lines = [
            f"cells: {self.cells}, shapes: {self.shapes}, rectangles: {self.rectangles}, "
            f"other pieces: {self.other_pieces}",
            f"points snapped to the grid: {snaps}, pieces that collapsed: {self.collapsed}",
            *(f"  ({x}, {y}) in cell {cell}" for cell, x, y in self.snapped[:_SNAPS_SHOWN]),
        ]
        if snaps > _SNAPS_SHOWN:
            lines.append(f"  and {snaps - _SNAPS_SHOWN} more")
        return "\n".join(itertools.chain(lines, map(str, self.layers), map("warning: {}".format, self.warnings)))

    def to_json(self) -> str:
        """An object with the same members. A snapped point is an array of its cell, x and y."""
        return json.dumps(vars(self), default=dataclasses.asdict) + "\n"
