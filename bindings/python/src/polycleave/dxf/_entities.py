"""The curves that a drawing shows, with its blocks put in their places."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from .._errors import Error, InvalidArgumentError, LimitExceededError

NESTING = 64
ENTITIES = 2**22

_CURVES = {"LINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE", "LWPOLYLINE", "POLYLINE"}
# These may bound an area, so leaving them out must not be silent. Text, dimensions, hatches and the like do not.
_UNSUPPORTED = {"REGION", "3DSOLID", "BODY", "MESH", "3DFACE", "MPOLYGON", "MLINE", "HELIX", "ACAD_PROXY_ENTITY"}


class Entity(NamedTuple):
    shape: Any
    name: str
    """How a message calls it."""


def visible_entities(drawing: Any, layers: Iterable[str] | None, faults: list[Error]) -> Iterator[Entity]:
    """Layers are named without regard to case. Within a block, layer 0 stands for that of its reference."""
    _count(drawing.modelspace(), {}, 0)
    wanted = None if layers is None else {layer.lower(): layer for layer in layers}
    seen: dict[str, str] = {}
    for shape, layer, name in _expand(drawing.modelspace(), "0", None, faults):
        seen[layer.lower()] = layer
        if wanted is not None and layer.lower() not in wanted:
            continue
        name = f"{name} on layer {layer!r}"
        is_mesh = shape.dxftype() == "POLYLINE" and not (shape.is_2d_polyline or shape.is_3d_polyline)
        if shape.dxftype() in _UNSUPPORTED or is_mesh:
            faults.append(InvalidArgumentError(f"{name} cannot be read; explode it into curves"))
        elif shape.dxftype() in _CURVES:
            yield Entity(shape, name)
    if missing := [layer for key, layer in (wanted or {}).items() if key not in seen]:
        raise InvalidArgumentError(f"nothing is drawn on layer {missing[0]!r}; choose from {', '.join(seen.values())}")


def _count(layout: Any, known: dict[str, tuple[int, int]], depth: int) -> tuple[int, int]:
    """The entities and the levels that expanding would give. A few references can stand for billions."""
    count, levels = 0, 0
    for shape in layout:
        count += 1
        if shape.dxftype() != "INSERT":
            continue
        block = shape.block()
        if block is None:
            raise InvalidArgumentError(f"invalid DXF: the block {shape.dxf.name!r} is not defined")
        if block.name not in known and depth < NESTING:
            known[block.name] = _count(block, known, depth + 1)
        inner, below = known.get(block.name, (0, 0))
        count, levels = count + shape.mcount * (1 + inner), max(levels, below + 1)
        if depth + levels > NESTING:
            raise LimitExceededError(f"limit exceeded: more than {NESTING} levels of nesting, in block {block.name!r}")
    if count > ENTITIES:
        raise LimitExceededError(f"limit exceeded: more than {ENTITIES} entities, with all blocks in their places")
    return count, levels


def _expand(shapes: Any, outer_layer: str, outer: str | None, faults: list[Error]) -> Iterator[tuple[Any, str, str]]:
    for shape in shapes:
        kind = shape.dxftype()
        layer = shape.dxf.layer if shape.dxf.is_supported("layer") else "0"
        layer = outer_layer if layer == "0" else layer
        name = f"the {kind} {shape.dxf.handle}" if outer is None else f"a {kind} of {outer}"
        if kind != "INSERT":
            yield shape, layer, name
            continue

        def note(skipped: Any, reason: str, name: str = outer or name) -> None:
            if skipped.dxftype() in _CURVES | _UNSUPPORTED | {"INSERT"}:
                faults.append(InvalidArgumentError(f"a {skipped.dxftype()} of {name} cannot be placed: {reason}"))

        if shape.block().block.is_xref:
            note(shape, "it lies in another file")
        for copy in shape.multi_insert() if shape.mcount > 1 else [shape]:
            yield from _expand(copy.virtual_entities(skipped_entity_callback=note), layer, outer or name, faults)
