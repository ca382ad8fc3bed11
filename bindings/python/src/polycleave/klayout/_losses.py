"""Finds what a file format cannot hold of a layout."""

from collections import Counter
from collections.abc import Container, Iterator

from ._db import db, own_region

# A GDSII record holds one more, which closes the ring.
MOST_VERTICES = 8190


def library_name(layout: db.Layout) -> str:
    return str(layout.meta_info_value("libname") or "")


def user_unit(layout: db.Layout) -> float:
    """In micrometres."""
    in_user_units = float(layout.meta_info_value("dbuu") or 0)
    return float(f"{layout.dbu / in_user_units:.11g}") if in_user_units > 0 else 1.0


def _used_layers(layout: db.Layout) -> Iterator[tuple[db.Cell, int]]:
    layers = layout.layer_indexes()
    return ((cell, layer) for cell in layout.each_cell() for layer in layers if not cell.shapes(layer).is_empty())


def count_long_shapes(layout: db.Layout, figure_layers: Container[int]) -> int:
    """The polygons and paths that pass one GDSII record. The layers that hold only figures need no search."""
    count = 0
    for cell, layer in _used_layers(layout):
        if layer in figure_layers:
            continue
        # No edge is shorter than a unit, so KLayout can rule out most.
        polygons = own_region(cell, layer, db.Shapes.SPolygons).with_perimeter(0, MOST_VERTICES, True)
        count += sum(polygon.num_points() > MOST_VERTICES for polygon in polygons.each())
        count += sum(shape.path.num_points() > MOST_VERTICES for shape in cell.shapes(layer).each(db.Shapes.SPaths))
    return count


def lost_in_gdsii(layout: db.Layout) -> Iterator[str]:
    owners = Counter([layout.prop_id])
    for cell in layout.each_cell():
        owners[cell.prop_id] += 1
        owners.update(instance.prop_id for instance in cell.each_inst())
    for cell, layer in _used_layers(layout):
        owners.update(shape.prop_id for shape in cell.shapes(layer).each(db.Shapes.SAllWithProperties))
    named: Counter[str] = Counter()
    not_text = 0
    for properties, count in owners.items():
        for key, value in layout.properties(properties) if properties else ():
            if not str(key).isdecimal():
                named[str(key)] += count
            elif not isinstance(value, (str, bytes)):
                not_text += count
    if named:
        yield f"GDSII has no named properties; dropped: {named.total()} ({_some(sorted(named))})"
    if not_text:
        yield f"a GDSII property is text; values turned into text: {not_text}"
    if names := [str(info) for info in layout.layer_infos() if info.name]:
        yield f"GDSII has no layer names; dropped: {_some(names)}"


def lost_in_oasis(layout: db.Layout) -> Iterator[str]:
    if library_name(layout) not in ("", "LIB"):  # KLayout's own default comes back by itself.
        yield f"OASIS has no library name; dropped: {library_name(layout)}"
    if user_unit(layout) != 1:
        yield f"OASIS has no user unit; dropped: {user_unit(layout):g} um"
    texts = odd_paths = round_paths = 0
    for cell, layer in _used_layers(layout):
        for shape in cell.shapes(layer).each(db.Shapes.STexts | db.Shapes.SPaths):
            if shape.is_text():
                is_aligned = max(int(shape.text_halign), int(shape.text_valign), shape.text_font) > 0
                texts += bool(shape.text_size or shape.text_rot or is_aligned)
            else:
                odd_paths += shape.path_width % 2
                round_paths += shape.round_path and shape.path.num_points() > 1
    if texts:
        yield f"an OASIS text has no size, rotation, font or alignment; texts that lost theirs: {texts}"
    if odd_paths:
        yield f"an OASIS path has an even width; paths made one unit narrower: {odd_paths}"
    if round_paths:
        yield f"an OASIS path has no round ends; paths written with a circle at each end: {round_paths}"


def _some(names: list[str], most: int = 5) -> str:
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if len(names) > most else "")
