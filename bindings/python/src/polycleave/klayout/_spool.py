"""Keeps the figures of finished fields on disk, as the records that the new file will hold."""

import os
from pathlib import Path
from typing import IO

from . import _bulk
from ._db import db
from ._figures import Figures

_GDSII_NUMBERS = range(2**15)
_OASIS_END_LENGTH = 256
# The name "0", and the record that starts the cell of that name.
_OASIS_FIRST_CELL = b"\x03\x010\x0d\x00"
_OASIS_NAMED_CELL = 14


class Spool:
    """KLayout writes a layout whose field cells are only named. Both formats let their contents follow at the end."""

    def __init__(self, file: IO[bytes], file_format: str) -> None:
        self.file, self.is_oasis = file, file_format == "OASIS"
        self.is_supported = self.is_oasis or file_format == "GDS2"
        self.lengths: list[int] = []
        self.cells: list[db.Cell] = []

    def takes(self, layer: db.LayerInfo) -> bool:
        return self.is_supported and layer.layer in _GDSII_NUMBERS and layer.datatype in _GDSII_NUMBERS

    def add(self, figures: Figures, layer: db.LayerInfo) -> None:
        (records,) = _bulk.encode(figures, (0, figures.size), layer.layer, layer.datatype)
        self.lengths.append(self.file.write(_as_oasis(records) if self.is_oasis else records + _bulk.END_OF_CELL))

    def assign(self, cell: db.Cell) -> None:
        """Makes an empty cell stand for the first field that has none."""
        cell.ghost_cell = True
        self.cells.append(cell)

    def complete(self, draft: Path) -> None:
        """Puts the fields before the last record of what KLayout wrote."""
        with draft.open("r+b") as output:
            end = output.seek(-(_OASIS_END_LENGTH if self.is_oasis else len(_bulk.END_OF_FILE)), os.SEEK_END)
            last_record = output.read()
            output.seek(end)
            self.file.seek(0)
            for cell, length in zip(self.cells, self.lengths, strict=True):
                name = cell.name  # It is plain, and short enough for its length to take one byte.
                start = bytes([_OASIS_NAMED_CELL, len(name)]) + name.encode()
                output.write(start if self.is_oasis else _bulk.start_of_cell(name))
                output.write(self.file.read(length))
            output.write(last_record)


def _as_oasis(elements: bytes) -> bytes:
    options = db.SaveLayoutOptions()
    options.format, options.oasis_strict_mode, options.oasis_write_cblocks = "OASIS", False, True
    options.oasis_write_std_properties = False
    stream = _bulk.as_bytes(_bulk.to_layout([elements]), options)
    return stream[stream.index(_OASIS_FIRST_CELL) + len(_OASIS_FIRST_CELL) : -_OASIS_END_LENGTH]
