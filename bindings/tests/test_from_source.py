"""Each way to get the project from its source, tried outside the checkout.

The builds share one target directory and are not optimised, since only the packaging is under test.
"""

import shutil
import sys
import tarfile
import zipfile
from collections.abc import Iterator
from pathlib import Path

import pytest

from support import ROOT, SAMPLE_OUTPUT, exported, run, sample_with, samples, setting


@pytest.fixture(autouse=True)
def cheap_builds() -> Iterator[None]:
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("CARGO_TARGET_DIR", str(setting("SCRATCH")))
        for name, value in {"OPT_LEVEL": "0", "LTO": "off", "CODEGEN_UNITS": "4"}.items():
            patch.setenv("CARGO_PROFILE_RELEASE_" + name, value)
        # Cargo goes by dates, and would take one test's build for that of the next one's older files.
        run("cargo", "clean", "--release", "--package", "polycleave", cwd=ROOT)
        yield


@pytest.fixture(scope="module")
def repository(tmp_path_factory: pytest.TempPathFactory) -> Path:
    """The checkout as it stands, committed."""
    copy = tmp_path_factory.mktemp("source") / "polycleave"
    shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".git", "target", "__pycache__"))
    run("git", "init", "--initial-branch=main", cwd=copy)
    run("git", "add", ".", cwd=copy)
    identity = "-c", "user.name=Test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false"
    run("git", *identity, "commit", "--message=Everything", cwd=copy)
    return copy


def install_and_use(requirement: str | Path, folder: Path) -> None:
    python = folder / "venv" / "bin" / "python"
    run(sys.executable, "-m", "venv", "--without-pip", folder / "venv")
    run(sys.executable, "-m", "pip", "--python", python, "install", "--no-compile", requirement, cwd=folder)
    run(python, "-c", samples("bindings/python/README.md", "python")[0].code, cwd=folder)
    for extra in ("dask", "klayout"):
        assert f"pip install 'polycleave[{extra}]'" in run(python, "-c", f"import polycleave.{extra}", expect=1)


def test_python_wheel(repository: Path, tmp_path: Path) -> None:
    run(sys.executable, "-m", "build", "--no-isolation", "--wheel", "-o", tmp_path, repository / "bindings" / "python")
    (wheel,) = tmp_path.glob("polycleave-*-py3-none-*.whl")
    contents = zipfile.Path(wheel)
    assert {"libpolycleave.so", "py.typed"} <= {file.name for file in (contents / "polycleave").iterdir()}
    (about,) = (folder for folder in contents.iterdir() if folder.name.endswith(".dist-info"))
    for licence in ("LICENSE-APACHE", "LICENSE-MIT"):
        assert f"License-File: {licence}\n" in (about / "METADATA").read_text()
        assert (about / "licenses" / licence).read_text() == (ROOT / licence).read_text()
    assert not wheel.name.endswith("-any.whl")
    install_and_use(wheel, tmp_path)


def test_python_source_distribution(repository: Path, tmp_path: Path) -> None:
    run(sys.executable, "-m", "build", "--no-isolation", "--sdist", "-o", tmp_path, repository / "bindings" / "python")
    install_and_use(next(tmp_path.glob("polycleave-*.tar.gz")), tmp_path)


def test_python_git_url(repository: Path, tmp_path: Path) -> None:
    install_and_use(f"git+{repository.as_uri()}#subdirectory=bindings/python", tmp_path)


def run_rust_example(dependency: str, folder: Path) -> None:
    (folder / "src").mkdir(parents=True)
    shutil.copy(ROOT / "examples" / "minimal.rs", folder / "src" / "main.rs")
    # With the same releases of the dependencies, their builds are shared.
    shutil.copy(ROOT / "Cargo.lock", folder)
    (folder / "Cargo.toml").write_text(f'[package]\nname = "user"\nedition = "2024"\n\n{dependency}')
    assert "4 pieces, lower bound 4\n" in run("cargo", "run", "--quiet", "--release", cwd=folder)


def test_cargo_package(repository: Path, tmp_path: Path) -> None:
    run("cargo", "package", "--no-verify", "--target-dir", tmp_path, cwd=repository)
    (crate,) = (tmp_path / "package").glob("*.crate")
    with tarfile.open(crate) as archive:
        assert not any("/bindings/" in name for name in archive.getnames())
    run("tar", "-xzf", crate, cwd=tmp_path)
    run_rust_example(f'[dependencies]\npolycleave = {{ path = "../{crate.stem}" }}\n', tmp_path / "user")


def test_cargo_git_dependency(repository: Path, tmp_path: Path) -> None:
    dependency = sample_with("docs/install.md", "toml", "git").replace("URL", repository.as_uri())
    run_rust_example(dependency, tmp_path / "user")


def test_cmake_fetch_content(repository: Path, tmp_path: Path) -> None:
    fetch = sample_with("docs/install.md", "cmake", "FetchContent").replace("URL", repository.as_uri())
    project = sample_with("docs/install.md", "cmake", "find_package")
    project = project.replace("find_package(polycleave 1 REQUIRED)\n", fetch)
    (tmp_path / "CMakeLists.txt").write_text(project + "install(TARGETS main)\n")
    assert fetch in (tmp_path / "CMakeLists.txt").read_text()
    shutil.copy(ROOT / "examples-c" / "sample.cpp", tmp_path / "main.cpp")
    run("cmake", "-B", "build", f"-DPOLYCLEAVE_TARGET_DIR={setting('SCRATCH')}", cwd=tmp_path)
    run("cmake", "--build", "build", "--parallel", "2", cwd=tmp_path)
    for program in ("main", "main-static"):
        assert run(tmp_path / "build" / program).startswith(SAMPLE_OUTPUT)
    run("cmake", "--install", "build", "--prefix", "installed", cwd=tmp_path)
    shutil.rmtree(tmp_path / "build")
    moved = (tmp_path / "installed").rename(tmp_path / "moved")
    assert run(moved / "bin" / "main").startswith(SAMPLE_OUTPUT)
    assert not (moved / "include").exists()


def described(tree: Path) -> dict[Path, object]:
    """Where each link points, what each binary exports, and all else byte for byte."""

    def describe(file: Path) -> object:
        if file.is_symlink():
            return file.readlink()
        if file.suffix == ".a":
            return exported(file)
        if file.read_bytes().startswith(b"\x7fELF"):
            soname = [line for line in run("readelf", "-d", file).splitlines() if "(SONAME)" in line]
            return soname, {name for name in exported(file, "--dynamic") if "@" not in name}
        return file.read_bytes()

    return {
        file.relative_to(tree): (file.lstat().st_mode, describe(file)) for file in tree.rglob("*") if file.is_file()
    }


def test_cmake_installs_the_tree_of_make(repository: Path, tree: Path, tmp_path: Path) -> None:
    script = sample_with("docs/install.md", "sh", "cmake --install")
    script = script.replace("cmake -B", f"cmake -S '{repository}' -DPOLYCLEAVE_TARGET_DIR='{setting('SCRATCH')}' -B")
    run("sh", "-ec", script, cwd=tmp_path, PREFIX=tmp_path / "a prefix")
    assert described(tmp_path / "a prefix") == described(tree)
    assert "polycleave" in run(tmp_path / "a prefix" / "bin" / "polycleave", "--version")


def test_install_needs_only_rust_and_a_c_compiler(repository: Path, tmp_path: Path) -> None:
    shutil.rmtree(setting("SCRATCH") / "release" / "stage", ignore_errors=True)
    absent = "CXX=false", "PYTHON=false", "TCL_CFLAGS=-nostdinc"
    output = run("make", "install", f"PREFIX={tmp_path}/a prefix", "PROFILE=release", *absent, cwd=repository)
    assert "the Tcl package was skipped" in output
    assert not (tmp_path / "a prefix" / "lib" / "polycleave-tcl").exists()
    solved = run(tmp_path / "a prefix" / "bin" / "polycleave", repository / "tests" / "data" / "demo.wkt")
    assert "GEOMETRYCOLLECTION" in solved
