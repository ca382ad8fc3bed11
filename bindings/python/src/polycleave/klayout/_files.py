"""Writes a file with all that its format can hold, or not at all."""

import contextlib
import gzip
import os
import shutil
import tempfile
from collections.abc import Container, Iterator
from pathlib import Path

from .._errors import InvalidArgumentError
from . import _bulk, _losses
from ._db import db
from ._spool import Spool

FileName = str | os.PathLike[str]


def write(layout: db.Layout, target: FileName) -> list[str]:
    """Writes the format that the name's extension stands for: all of the file, or none.

    Returns a sentence for each thing that the format could not hold.
    """
    return write_with(layout, target, None, ())


def write_with(layout: db.Layout, target: FileName, spool: Spool | None, figure_layers: Container[int]) -> list[str]:
    options = save_options(target)
    warnings: list[str] = []
    if options.format == "OASIS":
        options.oasis_permissive = True
        warnings += _losses.lost_in_oasis(layout)
    elif options.format.startswith("GDS2"):
        options.gds2_write_cell_properties = options.gds2_write_file_properties = True
        options.gds2_libname = _losses.library_name(layout) or "LIB"
        options.gds2_user_units = _losses.user_unit(layout)
        options.gds2_max_vertex_count = _losses.MOST_VERTICES
        warnings += _losses.lost_in_gdsii(layout)
        if count := _losses.count_long_shapes(layout, figure_layers):
            options.gds2_multi_xy_records = True
            warnings.append(f"not every reader takes a GDSII shape in several records; long shapes so written: {count}")
    else:
        warnings.append(f"{options.format} may not hold all of the layout; only GDSII and OASIS are checked")

    with replacing(target) as draft:
        is_zipped = draft.suffix.lower() in (".gz", ".gzip")
        plain = draft.with_suffix("") if is_zipped else draft
        if spool and spool.cells:
            options.oasis_strict_mode = False  # Strict mode lists where each cell starts.
        if options.format == "GDS2" and options.gds2_user_units != 1:
            _write_in_user_units(layout, plain, options)
        else:
            layout.write(str(plain), options)
        if spool and spool.cells:
            spool.complete(plain)
        if is_zipped:
            with plain.open("rb") as given, gzip.GzipFile(draft, "wb", compresslevel=6, mtime=0) as output:
                shutil.copyfileobj(given, output)
    return warnings


def _write_in_user_units(layout: db.Layout, path: Path, options: db.SaveLayoutOptions) -> None:
    """KLayout reads a text's size in user units, but writes it in micrometres.

    So it writes as if the two were the same, and then gets the header of an empty layout with the true units.
    """
    empty, unit = db.Layout(), options.gds2_user_units
    empty.dbu = layout.dbu
    header = _bulk.as_bytes(empty, options).removesuffix(_bulk.END_OF_FILE)
    options.dbu, options.scale_factor, options.gds2_user_units = layout.dbu / unit, 1 / unit, 1
    layout.write(str(path), options)
    with path.open("r+b") as file:
        file.write(header)


@contextlib.contextmanager
def replacing(target: FileName) -> Iterator[Path]:
    """A file to write, which takes the target's place once it is whole."""
    path = Path(target)
    with tempfile.TemporaryDirectory(prefix=".polycleave-", dir=path.parent) as folder:
        draft = Path(folder, path.name)
        yield draft
        draft.replace(path)


def require_new(target: FileName, other: FileName, role: str = "input") -> None:
    path = Path(target)
    if not path.parent.is_dir():
        raise FileNotFoundError(f"there is no folder {path.parent}")
    if path.is_dir():
        raise IsADirectoryError(f"{path} is a folder")
    if path.samefile(other) if path.exists() and Path(other).exists() else path.resolve() == Path(other).resolve():
        raise InvalidArgumentError(f"{target} must be a new file, not the {role} {other}")


def save_options(target: FileName) -> db.SaveLayoutOptions:
    options = db.SaveLayoutOptions()
    if not Path(target).parent.is_dir():
        raise FileNotFoundError(f"there is no folder {Path(target).parent}")
    try:
        options.set_format_from_filename(os.fspath(target))
    except RuntimeError:
        raise InvalidArgumentError(f"the name {target} stands for no format; end it in .gds or .oas") from None
    return options
