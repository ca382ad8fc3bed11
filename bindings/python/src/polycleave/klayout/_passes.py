"""The two ways through a layer: cell by cell, and flat, field by field.

A pass first cuts, which only reads the layout, and then fills a spare layer with the result.
"""

import itertools
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from functools import partial

from .._errors import InvalidArgumentError
from . import _bulk
from ._cut import Cutter
from ._db import changing, db, region_of, shapes_in
from ._fields import Field, fields
from ._figures import starts_from
from ._hierarchy import Placements
from ._layers import Drawn
from ._overlap import overlap_warning
from ._spool import Spool
from ._tally import Tally
from ._workers import Task, Workers

_MOST_FIELDS = 250_000
_MOST_SNAPS_IN_FIELDS = 10_000


class Pass(ABC):
    def __init__(self, layout: db.Layout, layer: int, placements: Placements, tally: Tally) -> None:
        self.layout, self.layer, self.placements, self.tally = layout, layer, placements, tally
        self.drawn = [Drawn.of(cell, layer) for cell in layout.each_cell() if not cell.shapes(layer).is_empty()]
        self.elements: list[bytes] = []
        self.created: list[int] = []
        paths = (path for drawn in self.drawn for path in drawn.cell.shapes(layer).each(db.Shapes.SPaths))
        if count := sum(path.path_width % 2 for path in paths):
            tally.warn(f"a path of odd width has its sides off the grid; paths rounded: {count}")

    def warn_of_distortion(self, effect: str) -> None:
        for cell, regions, _ in self.drawn:
            if regions and cell.cell_index() in self.placements.distorted:
                self.tally.warn(f"cell {cell.name} is placed magnified or at an odd angle, so {effect}")
                return

    @property
    @abstractmethod
    def steps(self) -> int:
        """How often `cut` calls `step`."""

    @abstractmethod
    def cut(self, cutter: Cutter, workers: Workers, step: Callable[[], None]) -> None:
        """Makes the runs of elements, and counts their figures."""

    def fill(self, spare: int) -> None:
        with changing(self.layout):
            for drawn in self.drawn:
                drawn.copy_the_rest(self.layer, spare)
            _bulk.insert(self.elements, self.targets(spare))

    @abstractmethod
    def targets(self, spare: int) -> Iterator[tuple[db.Shapes, int]]:
        """Where each run of elements goes, and the id of its properties."""


class ByCell(Pass):
    """Shapes merge only with those of the same cell and properties, such as a net's name, which their pieces keep."""

    @property
    def steps(self) -> int:
        return len(self.drawn)

    def cut(self, cutter: Cutter, workers: Workers, step: Callable[[], None]) -> None:
        groups = [(drawn.cell, region) for drawn in self.drawn for region in drawn.regions.values()]
        arrays = _bulk.to_arrays([region for _, region in groups])
        self.tally.report.shapes += sum(len(polygon_starts) - 1 for _, _, (_, polygon_starts) in arrays)
        results = workers.run(
            partial(cutter.cut, cell.name, shapes) for (cell, _), shapes in zip(groups, arrays, strict=True)
        )
        cuts = []
        for drawn in self.drawn:
            own = list(itertools.islice(results, len(drawn.regions)))
            self.tally.add_snapped(drawn.cell.name, [cut.snapped for cut in own])
            cuts += own
            step()
        if cuts:
            figures = self.tally.add(cuts, [self.placements.counts[cell.cell_index()] for cell, _ in groups])
            self.elements = _bulk.encode(figures, starts_from([cut.figures.size for cut in cuts]).tolist())
        self.warn_of_distortion("its figures are not the shots; flatten to cut it as it is placed")

    def targets(self, spare: int) -> Iterator[tuple[db.Shapes, int]]:
        return ((drawn.cell.shapes(spare), properties) for drawn in self.drawn for properties in drawn.regions)

    def fill(self, spare: int) -> None:
        super().fill(spare)
        if warning := overlap_warning(self.layout, spare, self.tally.layer.figures):
            self.tally.warn(warning)


class Flat(Pass):
    """Everything under a top cell merges. The figures go into that cell, or into a new cell for each field."""

    def __init__(
        self, layout: db.Layout, layer: int, placements: Placements, tally: Tally, size: int | None, spool: Spool | None
    ) -> None:
        super().__init__(layout, layer, placements, tally)
        self.info, self.size = layout.get_info(layer), size
        self.spool = spool if size and spool and spool.takes(self.info) else None
        self.fields = list(itertools.islice(self._find_fields(), _MOST_FIELDS + 1))
        if len(self.fields) > _MOST_FIELDS:
            raise InvalidArgumentError(f"fields of {size} database units would number over {_MOST_FIELDS}")
        self.filled: list[tuple[db.Cell, Field]] = []

    def _find_fields(self) -> Iterator[tuple[db.Cell, Field]]:
        for top in self.layout.top_cells():
            box = top.bbox_per_layer(self.layer)
            if self.size:
                yield from ((top, field) for field in fields(top, self.layer, box, self.size))
            elif not box.empty():
                yield top, Field(0, 0, box)

    @property
    def steps(self) -> int:
        return len(self.fields)

    def cut(self, cutter: Cutter, workers: Workers, step: Callable[[], None]) -> None:
        for drawn in self.drawn:
            count = sum(1 for _ in drawn.cell.each_shape(self.layer, db.Shapes.SRegions)) - len(drawn.without_area)
            self.tally.report.shapes += count * self.placements.counts[drawn.cell.cell_index()]
        if any(properties for drawn in self.drawn for properties in drawn.regions):
            self.tally.warn("flattening merged shapes whatever their properties, and the figures have none")
        self.warn_of_distortion("flattening rounded its points")

        threads = 1
        if len(self.fields) > 1:
            threads, cutter = cutter.options.get("threads", 1), cutter._replace(options=cutter.options | {"threads": 1})
        results = workers.run((self._task(cutter, *each) for each in self.fields), threads)
        for (top, field), cut in zip(self.fields, results, strict=True):
            figures = self.tally.add([cut], [1])
            self.tally.add_snapped(top.name, [cut.snapped], _MOST_SNAPS_IN_FIELDS if self.size else None)
            if figures.size:
                self.filled.append((top, field))
                if self.spool:
                    self.spool.add(figures, self.info)
                else:
                    self.elements += _bulk.encode(figures, (0, figures.size))
            step()

    def _task(self, cutter: Cutter, top: db.Cell, field: Field) -> Task:
        (shapes,) = _bulk.to_arrays([region_of(shapes_in(top, self.layer, field.box))])
        if not self.size:
            return partial(cutter.cut, top.name, shapes)
        left, bottom = field.column * self.size, field.row * self.size
        return partial(cutter.cut, top.name, shapes, (left, bottom, left + self.size, bottom + self.size))

    def targets(self, spare: int) -> Iterator[tuple[db.Shapes, int]]:
        for top, field in self.filled:
            cell = self._place(top, field) if self.size else top
            if self.spool:
                self.spool.assign(cell)
            else:
                yield cell.shapes(spare), 0

    def _place(self, top: db.Cell, field: Field) -> db.Cell:
        numbers = self.info.layer, self.info.datatype, field.column, field.row
        cell = self.layout.create_cell("FIELD_" + "_".join(map(str, numbers)).replace("-", "M"))
        self.created.append(cell.cell_index())
        top.insert(db.CellInstArray(cell.cell_index(), db.Trans()))
        return cell
