"""The library's table of options, as Python and `polycleave-fracture` offer it."""

import enum
import typing
from decimal import Decimal
from pathlib import Path
from typing import Any

import klayout.db as db
import numpy as np
import pytest

import polycleave
import polycleave.klayout
import stub
from polycleave import OPTIONS, InvalidArgumentError, LimitExceededError, check, guards, partition, partition_many
from support import read_wkt, run

NOTCHED = [(0, 0), (9, 0), (9, 6), (5, 2), (0, 6)]
DEFAULTS: dict[str, Any] = {keyword: option.default for keyword, option in OPTIONS.items()}


def test_the_stub_is_fresh() -> None:
    assert Path(polycleave.__file__).with_name("_keywords.pyi").read_text() == stub.current(), "run `make abi`"


def test_the_listing_and_the_help_have_every_option() -> None:
    assert OPTIONS["direction"][:3] == ("direction", "vector", (1, 0))
    assert OPTIONS["max_vertices"].methods == polycleave.METHODS
    assert {"monotone-min", "triangles"} & set(OPTIONS["fairing"].methods) == {"monotone-min"}
    hints = typing.get_type_hints(polycleave.Options)
    assert (list(hints), hints["fairing"], typing.get_args(hints["order"])) == ([*OPTIONS], int, ("as-found", "tour"))
    for documented in (polycleave.Options, partition, partition_many, guards):
        assert all(option.help in str(documented.__doc__) for option in OPTIONS.values())


def test_every_call_takes_every_default() -> None:
    glyphs = read_wkt("glyphs")
    assert partition_many(glyphs, errors="keep", **DEFAULTS) == partition_many(glyphs, errors="keep")
    assert partition(NOTCHED, **DEFAULTS) == partition(NOTCHED)
    assert guards(NOTCHED, **DEFAULTS).tolist() == guards(NOTCHED).tolist()
    assert check(NOTCHED, [NOTCHED], "monotone", **DEFAULTS) is None
    assert check(NOTCHED, [NOTCHED], "monotone", direction=None) is None
    layout = db.Layout()
    assert polycleave.klayout.fracture(layout, layout.layer(1, 0), **DEFAULTS).cells == 0


@pytest.mark.parametrize("direction", [(0.1 + 0.2, -1 / 3), (1.7976931348623157e308, 1e300), (5e-324, 1e-323)])
def test_floats_arrive_bit_for_bit(direction: tuple[float, float]) -> None:
    assert partition(NOTCHED, direction=direction).direction == direction


def test_values_may_be_of_any_fitting_type() -> None:
    class Order(str, enum.Enum):
        TOUR = "tour"

    odd: dict[str, Any] = {"direction": np.array([0.1, 1], np.float32), "max_vertices": np.uint8(3), "fairing": True}
    odd |= {"order": Order.TOUR, "sliver_width": Decimal("0.5"), "work_limit": 2**64 - 1}
    plain = partition(NOTCHED, direction=(float(np.float32(0.1)), 1), max_vertices=3, order="tour")
    assert partition(NOTCHED, **odd) == plain


@pytest.mark.parametrize(
    ("keyword", "value", "kind"),
    [
        ("max-vertices", 3, TypeError),
        ("max_vertices", 3.0, TypeError),
        ("max_vertices", "3", TypeError),
        ("max_vertices", None, TypeError),
        ("max_vertices", 2**64 + 3, InvalidArgumentError),
        ("max_vertices", 3 - 2**64, InvalidArgumentError),
        ("sliver_width", None, TypeError),
        ("sliver_width", float("nan"), InvalidArgumentError),
        ("direction", None, InvalidArgumentError),
        ("repair", None, InvalidArgumentError),
        ("repair", "off\0", InvalidArgumentError),
        ("threads", 2**63, LimitExceededError),
    ],
)
def test_a_bad_option_is_refused(keyword: str, value: Any, kind: type[Exception]) -> None:
    with pytest.raises(kind):
        partition(NOTCHED, **{keyword: value})


def test_both_commands_list_every_option(tree: Path) -> None:
    for command in (tree / "bin" / "polycleave", "polycleave-fracture"):
        text = run(command, "--help", COLUMNS="200")
        assert all(f"--{option.name} " in text for option in OPTIONS.values())
        assert OPTIONS["fairing"].help in text


def test_a_later_option_becomes_a_flag_and_takes_no_abbreviation(monkeypatch: pytest.MonkeyPatch) -> None:
    for name in ("tremor", "max-weight"):
        monkeypatch.setitem(OPTIONS, name.replace("-", "_"), OPTIONS["sliver_width"]._replace(name=name))
    calls: list[dict[str, Any]] = []
    monkeypatch.setattr("polycleave.klayout._command._run", calls.append)
    assert polycleave.klayout.main(["--l", "1/0", "--t", "2", "--max=4", "--tr", "0.5", "--", "--t", "b"]) == 0
    assert calls == [{"source": "--t", "target": "b", "layer": ["1/0"], "threads": 2, "max_vertices": 4, "tremor": 0.5}]
    with pytest.raises(SystemExit, match="2"):
        polycleave.klayout.main(["a", "b", "--layer", "1/0", "--m", "4"])


def test_the_checker_takes_the_tolerance_of_a_partition() -> None:
    turned = [(0.8 * x - 0.6 * y, 0.6 * x + 0.8 * y) for x, y in [(0, 0), (3, 0), (3, 1), (1, 1), (1, 2), (0, 2)]]
    pieces = polycleave.partition(turned, "rectangles-min", angle=36.869897645844, tolerance=1e-6)
    assert len(pieces) == 2
    assert polycleave.check(turned, pieces) is None
    assert polycleave.check(turned, pieces, tolerance=0) is not None
