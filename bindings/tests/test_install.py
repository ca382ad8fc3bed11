"""The installed tree, used from outside the checkout after it has moved."""

import re
import tarfile
from pathlib import Path

import pytest

import abi
import polycleave
from support import ROOT, SAMPLE_OUTPUT, exported, run, sample_with, samples, setting


def needed(program: Path) -> str:
    return "".join(line for line in run("readelf", "-d", program).splitlines() if "(NEEDED)" in line)


def test_nothing_in_the_abi_disappears_or_changes() -> None:
    pinned, current = set((ROOT / "packaging" / "abi.txt").read_text().splitlines()), set(abi.current())
    assert not pinned - current, "these have gone or changed, which breaks the programs that were built with them"
    assert not current - pinned, "these are new: pin them with `make abi`"


@pytest.mark.parametrize(
    ("old", "new", "is_change"),
    [
        ("size_t threads)", "uint32_t threads)", True),
        ("void pcv_batch_free(", "void pcv_batch_drop(", True),
        ("#define PCV_CONVEX 8", "#define PCV_CONVEX 14", True),
        ("char message[256]", "char message[128]", True),
        ("size_t threads)", "size_t workers)", False),
    ],
)
def test_the_abi_listing_sees_changes(old: str, new: str, is_change: bool) -> None:
    header = (ROOT / "include" / "polycleave.h").read_text()
    assert (abi.declarations(header.replace(old, new)) != abi.current()) == is_change


def test_the_libraries_export_the_header_and_nothing_else(tree: Path) -> None:
    declared = set(abi.functions(abi.current()))
    assert exported(tree / "lib" / "libpolycleave.so", "--dynamic") == declared
    assert exported(tree / "lib" / "libpolycleave.a") == declared
    extension = tree / "lib" / "polycleave-tcl" / "polycleave.so"
    assert exported(extension, "--dynamic") == {"Polycleave_Init", "Polycleave_SafeInit"}
    assert "tcl" not in needed(extension)


def test_no_result_can_depend_on_the_mathematics_of_the_system(tree: Path) -> None:
    """Functions such as floor and fmod have one right answer. These are rounded differently by each C library."""
    inexact = r"(a?(sin|cos|tan)h?|atan2|sincos|exp(2|10|m1)?|log(2|10|1p)?|pow|hypot|cbrt)f?"
    imported = run("nm", "--undefined-only", "--format=just-symbols", tree / "lib" / "libpolycleave.a").split()
    assert "malloc" in imported
    assert not [name for name in imported if re.fullmatch(inexact, name)]


def test_the_host_runs(tree: Path) -> None:
    assert run(tree / "bin" / "polycleave", "--version").split()[-1] == polycleave.__version__


def test_the_archive_holds_the_same_tree(tree: Path) -> None:
    with tarfile.open(setting("DIST")) as archive:
        packed = {name.partition("/")[2] for name in archive.getnames()} - {""}
    assert packed == {str(path.relative_to(tree)) for path in tree.rglob("*")}


@pytest.mark.parametrize(("compiler", "source"), [("cc", "sample.c"), ("c++", "sample.cpp")])
def test_pkg_config(tree: Path, tmp_path: Path, compiler: str, source: str) -> None:
    script = sample_with("docs/install.md", "sh", "pkg-config").replace("cc main.c", f"{compiler} $SOURCE")
    run("sh", "-ec", script, cwd=tmp_path, PREFIX=tree, SOURCE=ROOT / "examples-c" / source)
    assert "[libpolycleave.so.1]" in needed(tmp_path / "main")
    assert "polycleave" not in needed(tmp_path / "main-static")
    for program in ("main", "main-static"):
        assert run(tmp_path / program).startswith(SAMPLE_OUTPUT)


@pytest.mark.parametrize(("language", "source"), [("C", "sample.c"), ("CXX", "sample.cpp")])
def test_cmake_package(tree: Path, tmp_path: Path, language: str, source: str) -> None:
    project = sample_with("docs/install.md", "cmake", "find_package")
    project = project.replace("main.cpp", str(ROOT / "examples-c" / source)).replace("CXX", language)
    (tmp_path / "CMakeLists.txt").write_text(project)
    run("cmake", "-B", "build", f"-DCMAKE_PREFIX_PATH={tree}", "-DCMAKE_CXX_STANDARD=11", cwd=tmp_path)
    run("cmake", "--build", "build", "--parallel", "2", cwd=tmp_path)
    for program, is_shared in (("main", True), ("main-static", False)):
        assert ("libpolycleave" in needed(tmp_path / "build" / program)) == is_shared
        assert run(tmp_path / "build" / program).startswith(SAMPLE_OUTPUT)


def test_cmake_package_knows_its_version(tree: Path, tmp_path: Path) -> None:
    requests = {
        "1": 1,
        f"{polycleave.__version__} EXACT": 1,
        "0.5...<2": 1,
        "2": 0,
        "1.999": 0,
        "0.5": 0,
        "0.5...<1": 0,
    }
    lines = ["cmake_minimum_required(VERSION 3.19)", "project(versions NONE)"]
    for request in requests:
        lines += [f"find_package(polycleave {request} QUIET)", 'message("found ${polycleave_FOUND}")']
    (tmp_path / "CMakeLists.txt").write_text("\n".join(lines))
    output = run("cmake", "-B", "build", f"-DCMAKE_PREFIX_PATH={tree}", cwd=tmp_path).splitlines()
    assert [int(line[-1]) for line in output if line.startswith("found ")] == list(requests.values())


def compile_and_run(tree: Path, source: Path, folder: Path) -> str:
    library = tree / "lib" / "libpolycleave.a"
    run("c++", "-std=c++17", f"-I{tree}/include", source, library, "-lpthread", "-ldl", "-o", folder / "program")
    return run(folder / "program", cwd=folder)


def test_the_cpp_manual(tree: Path, tmp_path: Path) -> None:
    first, *others = samples("docs/cpp.md", "cpp")
    assert first.code == (ROOT / "examples-c" / "sample.cpp").read_text()
    for code, output in others:
        if "int main" in code:
            (tmp_path / "main.cpp").write_text(code)
            assert compile_and_run(tree, tmp_path / "main.cpp", tmp_path) == output
        else:
            assert code in (ROOT / "examples-c" / "boost_rectangles.cpp").read_text()


def test_replacing_boost(tree: Path, tmp_path: Path) -> None:
    (tmp_path / "probe.cpp").write_text("#if __has_include(<boost/polygon/polygon.hpp>)\nfound_boost\n#endif\n")
    if "found_boost" not in run("c++", "-std=c++17", "-E", tmp_path / "probe.cpp"):
        pytest.skip("Boost.Polygon is not installed")
    output = compile_and_run(tree, ROOT / "examples-c" / "boost_rectangles.cpp", tmp_path)
    sliced, fewest = (int(part.split()[-1]) for part in output.split(","))
    assert fewest == 16 < sliced  # Four sides and twelve stubs.
