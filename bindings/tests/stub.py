"""Writes the Python options' static type from the manual's table, which needs no build. `make abi` runs it."""

import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
STUB = ROOT / "bindings" / "python" / "src" / "polycleave" / "_keywords.pyi"
HINTS = {"integer": "int", "number": "float", "vector": "tuple[float, float]"}
HEAD = '''# Written by `make abi` from the table of options. Do not edit.

from typing import Literal, TypedDict

class Options(TypedDict, total=False):
    """The keyword arguments of every call that cuts."""

'''


def field(row: str) -> str:
    name, kind, default, values, _, effect = row.replace("`", "").strip("| ").split(" | ")
    hint = HINTS.get(kind) or 'Literal["{}"]'.format(values.replace(", ", '", "'))
    sentence = effect[0].upper() + effect[1:]
    return f'    {name.replace("-", "_")}: {hint}\n    """{sentence}.\n\n    Default: {default}.\n    """\n'


def current() -> str:
    manual = (ROOT / "docs" / "options.md").read_text()
    return HEAD + "".join(map(field, re.findall(r"^\| `.*", manual, re.MULTILINE)))


if __name__ == "__main__":
    STUB.write_text(current())
