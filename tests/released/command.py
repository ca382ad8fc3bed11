"""Uses every flag of the command `polycleave` in release 1.0.0. Never edit this file: see README.md."""

import re
import signal
import subprocess
from pathlib import Path

import pytest
import shapely

SQUARE = "POLYGON ((0 0, 4 0, 4 4, 0 4))\n"
U = "POLYGON ((0 0, 6 0, 6 4, 4 4, 4 2, 2 2, 2 4, 0 4))\n"
BOW_TIE = "POLYGON ((0 0, 4 4, 4 0, 0 4))\n"
# A square that covers a triangle of area 1.5 twice.
TWICE = "POLYGON ((0 0, 4 0, 4 4, 0 4, 0 0, 2 1, 1 2))\n"


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)


def run(arguments: str, text: str = "", status: int = 0) -> subprocess.CompletedProcess[str]:
    done = subprocess.run(["polycleave", *arguments.split()], input=text, capture_output=True, text=True)
    assert done.returncode == status, done.stderr
    return done


def cut(arguments: str, text: str) -> list[shapely.Polygon]:
    (line,) = run(arguments, text).stdout.splitlines()
    return list(shapely.from_wkt(line).geoms)


def area(pieces: list[shapely.Polygon]) -> float:
    return round(sum(piece.area for piece in pieces), 9)


def test_default_output() -> None:
    done = run("", "POLYGON ((0 0, 4 0, 0 0.5))\n" + BOW_TIE, status=1)
    rings = "0 0, 4 0, 0 0.5, 0 0", "4 0, 0 0.5, 0 0, 4 0", "0 0.5, 0 0, 4 0, 0 0.5"
    assert done.stdout in [f"GEOMETRYCOLLECTION (POLYGON (({ring})))\nGEOMETRYCOLLECTION EMPTY\n" for ring in rings]
    assert "polycleave: line 2: " in done.stderr
    assert "monotone-min: 2 polygons, 1 piece, lower bound 1, 1 proved minimum, 1 refused" in done.stderr


def test_counts() -> None:
    done = run("--counts --method convex-min --repair even-odd", SQUARE + "\n" + BOW_TIE)
    assert done.stdout == "line 1: 1 piece, lower bound 1\nline 3: 2 pieces, lower bound 2, repaired\n"
    assert "convex-min: 2 polygons, 3 pieces, lower bound 3, 2 proved minimum, 1 repaired" in done.stderr
    assert run("--counts", BOW_TIE, status=1).stdout == "line 1: refused\n"


def test_methods() -> None:
    counts = {"triangles": 6, "delaunay": 6, "trapezoids": 3, "monotone-min": 1, "monotone-min-any-direction": 1}
    counts |= {"rectangles-min": 3, "convex-min": 3, "convex-min-steiner": 3}
    for method, count in counts.items():
        assert len(cut(f"--method {method}", U)) == count
    for method in ("monotone", "convex", "convex-sweep", "convex-steiner", "rectangles-cover"):
        assert area([shapely.union_all(cut(f"--method={method}", U))]) == 20


def test_options() -> None:
    for flags in ("--fairing 0 --order as-found", "--fairing 2 --order tour"):
        assert len(cut(f"--direction 0,1 {flags}", U)) == 2
    assert len(cut("--direction -1,0", U)) == 1
    assert len(cut("--method convex-min --max-vertices 3", SQUARE)) == 2
    assert area(cut("--method convex-min --work-limit 0", U)) == 20
    assert (area(cut("--repair non-zero", TWICE)), area(cut("--repair even-odd", TWICE))) == (16, 14.5)
    run("--repair off", TWICE, status=1)
    assert run("--threads 0", U * 3).stdout == run("--threads 2", U * 3).stdout == run("", U).stdout * 3

    # One of this polygon's two minimum partitions has a rectangle of area 5.
    step = "POLYGON ((0 0, 10 0, 10 5, 9 5, 9 10, 0 10))"
    assert sorted(piece.area for piece in cut("--method rectangles-min --sliver-width 2", step)) == [45, 50]


def test_files() -> None:
    expected = run("", U).stdout
    for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-32"):
        Path("u.wkt").write_text(U, encoding=encoding, newline="\r\n")
        assert run("u.wkt").stdout == expected
    assert run("-", U).stdout == run("u.wkt --svg u.svg").stdout == expected
    assert "</svg>" in Path("u.svg").read_text(encoding="utf-8")


def test_forms_of_wkt() -> None:
    text = """SRID=4326;multipolygon (((0 0, 1 0, 0 1)), ((5 5, 6 5, 5 6)));
"POLYGON Z ((0 0 7, 1e0 0 7,
  0 1 7, 0 0 7))",
GEOMETRYCOLLECTION (POLYGON ((0 0, 1 0, 0 1)))
"""
    assert run("--counts", text).stdout == "".join(f"line {line}: 1 piece, lower bound 1\n" for line in (1, 1, 2, 4))


def test_help_and_version() -> None:
    assert all(word in run(flag).stdout for flag in ("--help", "-h") for word in ("--method", "monotone-min"))
    assert re.match(r"polycleave \d+\.\d+\.\d+", run("--version").stdout)


def test_failures() -> None:
    for arguments in ("--no-such-flag", "--method no-such-method", "--direction 0,0", "--threads x", "missing.wkt"):
        done = run(arguments, status=2)
        assert (done.stdout, bool(done.stderr)) == ("", True)
    assert run("", "POLYGON ((0 0, 1", status=2).stderr
    assert run("--svg missing/u.svg", U, status=2).stderr


def test_an_interrupt() -> None:
    # The output is more than a pipe holds, so the command cannot end before the signal comes.
    Path("many.wkt").write_text(U * 20_000)
    arguments = ["polycleave", "--method", "triangles", "--svg", "many.svg", "many.wkt"]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        process.stdout.readline()
        process.send_signal(signal.SIGINT)
        process.stdout.read()
    assert (process.returncode, Path("many.svg").exists()) == (130, False)
