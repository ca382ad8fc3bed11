"""Counts what was cut into the report."""

import itertools
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ._figures import Cut, Figures
from ._report import LayerReport, Report, Snap


class Tally:
    """The account of one layer."""

    def __init__(self, report: Report, layer: str, sliver_width: float) -> None:
        self.report, self.layer, self.sliver_width = report, LayerReport(layer), sliver_width
        report.layers.append(self.layer)

    def add(self, cuts: Sequence[Cut], placements: Sequence[int]) -> Figures:
        """Returns the figures of all cuts as they are to be written."""
        figures = Figures.join([cut.figures for cut in cuts]).without_straight_corners()
        report, layer = self.report, self.layer
        boxes = int(figures.are_boxes().sum())
        report.rectangles += boxes
        report.other_pieces += figures.size - boxes
        layer.figures += figures.size

        owners = np.repeat(np.arange(len(cuts)), [cut.figures.size for cut in cuts])
        areas = np.bincount(owners, figures.areas(), len(cuts)).tolist()
        thin = owners[np.minimum(*figures.extents()) < self.sliver_width] if self.sliver_width else owners[:0]
        slivers = np.bincount(thin, minlength=len(cuts)).tolist()
        for cut, times, area, sliver_count in zip(cuts, placements, areas, slivers, strict=True):
            report.collapsed += cut.collapsed
            layer.shots += times * cut.figures.size
            layer.slivers += times * sliver_count
            layer.area += times * area
            layer.area_gained += times * cut.area_gained
            layer.area_lost += times * cut.area_lost
        return figures

    def add_snapped(self, cell: str, runs: Sequence[NDArray[np.int32]], most: int | None = None) -> None:
        """Lists each point once, until the report has the `most`, and counts the rest."""
        if not any(map(len, runs)):
            return
        x, y = np.concatenate(runs).astype(np.int64).T
        keys = np.sort((x << 32) + (y + 2**31))
        keys = keys[np.append(True, keys[1:] != keys[:-1])]
        listed = keys if most is None else keys[: max(most - len(self.report.snapped), 0)]
        self.report.snapped_unlisted += len(keys) - len(listed)
        x, y = np.divmod(listed, 2**32)
        rows = zip(itertools.repeat(cell), x.tolist(), (y - 2**31).tolist())
        # A curved layer has millions, and this skips the constructor, which is written in Python.
        self.report.snapped += map(tuple.__new__, itertools.repeat(Snap), rows)

    def warn(self, text: str) -> None:
        self.report.warnings.append(f"layer {self.layer.layer}: {text}")
