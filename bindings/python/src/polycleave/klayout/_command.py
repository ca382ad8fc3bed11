"""The command `polycleave-fracture`."""

import argparse
import contextlib
import sys
from collections.abc import Iterator, Sequence
from typing import Any

from .._errors import Error, InvalidArgumentError
from .._library import VERSION
from .._solver import Progress
from .._tables import KINDS, METHODS, OPTIONS
from ._files import replacing, require_new
from ._fracture import fracture_file

# The flags of release 1.0. They have the first claim on an abbreviation, so that no later flag changes its meaning.
_SENIOR_FLAGS = (
    *("--help", "--version", "--layer", "--method", "--direction", "--sliver-width"),
    *("--max-vertices", "--order", "--fairing", "--work-limit", "--repair", "--threads"),
)

_OWN_HELP = {
    "direction": "0,1 makes all trapezoids horizontal, 1,0 vertical (default: whichever suits each place)",
    "grid": "the step of the grid on which all figures lie (default 1)",
    "repair": "the fill of a polygon that crosses itself (default and off: non-zero, as in KLayout)",
}


def _spell_out(arguments: Sequence[str]) -> Iterator[str]:
    """Expands what abbreviates just one senior flag, and leaves the rest to argparse."""
    words = iter(arguments)
    for word in words:
        flag, equals, value = word.partition("=")
        meant = [senior for senior in _SENIOR_FLAGS if senior.startswith(flag)]
        yield meant[0] + equals + value if len(meant) == 1 else word
        if word == "--":
            yield from words


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="polycleave-fracture",
        description="Fractures layers into few rectangles and trapezoids, as a mask writer takes them. "
        "Lengths are in database units.",
        epilog="Exits with 0, with 1 when a polygon was refused, and with 2 for wrong usage or an unusable file.",
        argument_default=argparse.SUPPRESS,
    )
    add = parser.add_argument
    add("source", help="a GDSII or OASIS file")
    add("target", help="the new file, whose extension chooses the format")
    add("--layer", required=True, action="append", help="such as 68/20, or a name; list several, or repeat it")
    add("--flatten", action="store_true", help="merge the shapes of all cells, instead of cutting each cell by itself")
    add("--field-size", type=int, metavar="N", help="flatten one square field of this size at a time")
    add("--scheduler", metavar="ADDRESS", help="cut on the workers of this Dask scheduler")
    add("--json", metavar="FILE", help="write the report to this file too")
    add("--progress", action=argparse.BooleanOptionalAction, help="show a bar (default: on a terminal)")
    add("--method", choices=METHODS, metavar="NAME", help="cut every polygon this way instead: %(choices)s")
    for keyword, option in OPTIONS.items():
        effect = _OWN_HELP.get(keyword, f"{option.help} (default {option.default})".replace("%", "%%"))
        metavar = {"choice": None, "vector": "X,Y"}.get(option.kind, "N")
        add(
            "--" + option.name,
            type=KINDS[option.kind].read,
            choices=option.choices or None,
            metavar=metavar,
            help=effect,
        )
    add("--version", action="version", version=f"%(prog)s {VERSION}")
    return parser


@contextlib.contextmanager
def _bar(is_wanted: bool | None, unit: str) -> Iterator[Progress | None]:
    if not (sys.stderr.isatty() if is_wanted is None else is_wanted):
        yield None
        return
    from tqdm import tqdm

    with tqdm(unit=unit, leave=bool(is_wanted)) as bar:

        def show(done: int, total: int) -> None:
            bar.total = total
            bar.update(done - bar.n)

        yield show


def _run(settings: dict[str, Any]) -> None:
    json = settings.pop("json", None)
    with contextlib.ExitStack() as stack:
        if json is not None:
            require_new(json, settings["source"])
            require_new(json, settings["target"], "output")
            draft = stack.enter_context(replacing(json))
        with _bar(settings.pop("progress", None), " fields" if "flatten" in settings else " cells") as progress:
            report = fracture_file(**settings, progress=progress)
        if json is not None:
            draft.write_text(report.to_json(), encoding="utf-8")
    print(report)


def main(arguments: Sequence[str] | None = None) -> int:
    """The command `polycleave-fracture`."""
    words = _spell_out(sys.argv[1:] if arguments is None else arguments)
    try:
        _run(vars(_parser().parse_args(list(words))))
    except (Error, ImportError, OSError, RuntimeError) as error:  # KLayout raises RuntimeError.
        print(f"polycleave-fracture: {error}", file=sys.stderr)
        return 1 if isinstance(error, Error) and not isinstance(error, InvalidArgumentError) else 2
    except KeyboardInterrupt:
        return 130
    return 0
