"""The installed Tcl package in tclsh."""

import re
import shutil
from pathlib import Path

import pytest

from support import run, samples


def test_the_package(tree: Path, tmp_path: Path) -> None:
    output = run("tclsh", Path(__file__).with_name("polycleave.test"), cwd=tmp_path, TCLLIBPATH=tree / "lib")
    assert re.search(r"Total\s+([1-9]\d+)\s+Passed\s+\1\s", output), output


def test_another_tcl_is_not_offered_the_module(tree: Path, tmp_path: Path) -> None:
    shutil.copytree(tree / "lib" / "polycleave-tcl", tmp_path / "package")
    (module,) = (tmp_path / "package").glob("*.so")
    module.rename(module.with_name("tcl9polycleave.so" if module.name == "polycleave.so" else "polycleave.so"))
    (tmp_path / "offers.tcl").write_text(
        "set dir package; source $dir/pkgIndex.tcl; puts [package versions polycleave]"
    )
    assert run("tclsh", "offers.tcl", cwd=tmp_path) == "\n"


def test_a_host_whose_locale_has_a_decimal_comma(tree: Path, tmp_path: Path) -> None:
    if not (shutil.which("localedef") and Path("/usr/share/i18n/locales/de_DE").exists()):
        pytest.skip("the sources of the locales are not installed")
    run("localedef", "-i", "de_DE", "-f", "ISO-8859-1", tmp_path / "de_DE")
    (tmp_path / "comma.c").write_text('#include <locale.h>\nint Comma_Init() {return !setlocale(LC_NUMERIC, "de_DE");}')
    run("cc", "-shared", "-fPIC", "comma.c", "-o", "comma.so", cwd=tmp_path)
    (tmp_path / "host.tcl").write_text(
        "load ./comma.so; package require polycleave\n"
        "puts [dict get [polycleave::solve -direction {0.1 -2.5e-7} -sliver-width 0.5 {0 0 1 0 0 1}] direction]"
    )
    assert run("tclsh", "host.tcl", cwd=tmp_path, TCLLIBPATH=tree / "lib", LOCPATH=tmp_path) == "0.1 -2.5e-7\n"


def test_the_manual(tree: Path, tmp_path: Path) -> None:
    blocks = samples("docs/tcl.md", "tcl")
    (tmp_path / "manual.tcl").write_text("".join(block.code for block in blocks).replace("/usr/local", str(tree)))
    assert run("tclsh", "manual.tcl", cwd=tmp_path) == "".join(block.output or "" for block in blocks)
