"""What the tests share. `make test-bindings` sets the variables that are read here."""

import os
import re
import subprocess
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[2]
# The output of each language's first sample starts like this.
SAMPLE_OUTPUT = "2 pieces, lower bound 2\n"


def setting(name: str) -> Path:
    return Path(os.environ["POLYCLEAVE_" + name])


def run(*command: str | Path, cwd: Path | None = None, expect: int = 0, **variables: str | Path) -> str:
    """Returns what the command prints on either stream, after checking its exit status."""
    inherited = {name: value for name, value in os.environ.items() if not name.startswith(("MAKE", "MFLAGS"))}
    environment = inherited | {name: str(value) for name, value in variables.items()}
    done = subprocess.run(
        command, cwd=cwd, env=environment, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, timeout=600
    )
    assert done.returncode == expect, f"{' '.join(map(str, command))}\n{done.stdout}"
    return done.stdout


def exported(library: Path, *flags: str) -> set[str]:
    lines = run("nm", "--defined-only", "--extern-only", *flags, library).splitlines()
    return {fields[2] for fields in map(str.split, lines) if len(fields) == 3}


class Sample(NamedTuple):
    code: str
    output: str | None
    """The `text` block that directly follows, if one does."""


def samples(page: str, language: str) -> list[Sample]:
    """The code blocks of one language on a page of the manual."""
    pattern = rf"^```{language}\n(.*?)^```\n(?:\n```text\n(.*?)^```\n)?"
    found = re.finditer(pattern, (ROOT / page).read_text(), re.MULTILINE | re.DOTALL)
    blocks = [Sample(match[1], match[2]) for match in found]
    assert blocks, f"{page} has no {language} block"
    return blocks


def sample_with(page: str, language: str, word: str) -> str:
    (code,) = [sample.code for sample in samples(page, language) if word in sample.code]
    return code


def read_wkt(name: str) -> list[str]:
    return (ROOT / "tests" / "data" / f"{name}.wkt").read_text().splitlines()
