"""Builds the library with cargo and puts it into the wheel. A source distribution carries the crate instead.

POLYCLEAVE_LIBRARY names a shared library that is already built, to be packed without running cargo.
"""

import json
import os
import re
import shutil
import subprocess
import sysconfig
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from hatchling.metadata.plugin.interface import MetadataHookInterface

HERE = Path(__file__).resolve().parent
CRATE = HERE / "crate" if (HERE / "crate").is_dir() else HERE.parent.parent
OLDEST_GLIBC = 17  # That Rust runs on.


def cargo(*arguments: str) -> list[str]:
    """The lines that it prints."""
    program = shutil.which(os.environ.get("CARGO", "cargo"))
    if not program:
        raise RuntimeError("polycleave is built with Rust, and cargo was not found. Install Rust, or install a wheel.")
    done = subprocess.run([program, *arguments], cwd=CRATE, check=True, stdout=subprocess.PIPE, encoding="utf-8")
    return done.stdout.splitlines()


def crate_files() -> list[str]:
    """What `cargo package` would pack, less the tests' polygons and the files that it makes up."""
    listed = cargo("package", "--list", "--allow-dirty")
    return [name for name in listed if (CRATE / name).is_file() and Path(name).parts[0] != "tests"]


def build_library() -> Path:
    output = cargo("build", "--release", "--locked", "--message-format=json-render-diagnostics")
    for message in map(json.loads, output):
        if "cdylib" in message.get("target", {}).get("kind", ()):
            for file in map(Path, message.get("filenames", ())):
                if file.suffix in (".so", ".dylib", ".dll"):
                    return file
    raise RuntimeError("cargo built no shared library")


def platform_tag(library: Path) -> str:
    """With glibc it is manylinux, for the latest release whose symbols the library names."""
    platform = re.sub(r"[-.]", "_", sysconfig.get_platform())
    image = library.read_bytes().replace(b"\0GLIBC_ABI_DT_RELR\0", b"\0GLIBC_2.36\0")
    releases = [int(minor) for minor in re.findall(rb"\0GLIBC_2\.(\d+)", image)]
    if not (platform.startswith("linux_") and releases):
        return platform
    return platform.replace("linux", f"manylinux_2_{max(OLDEST_GLIBC, *releases)}")


class CrateVersion(MetadataHookInterface):
    def update(self, metadata: dict[str, Any]) -> None:
        manifest = (CRATE / "Cargo.toml").read_text(encoding="utf-8")
        metadata["version"] = re.findall(r'^version = "(.*)"', manifest, re.MULTILINE)[0]


class CrateFiles(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        included = build_data["force_include"]
        if self.target_name == "sdist":
            included.update({str(CRATE / name): f"crate/{name}" for name in crate_files()})
            return

        library = Path(os.environ.get("POLYCLEAVE_LIBRARY") or build_library()).resolve()
        name = {".dll": "polycleave.dll", ".dylib": "libpolycleave.dylib"}.get(library.suffix, "libpolycleave.so")
        if version == "editable":
            shutil.copy(library, HERE / "src" / "polycleave" / name)
        else:
            included[str(library)] = f"polycleave/{name}"
        # The library is called through ctypes, so one wheel serves every Python on its platform.
        build_data["pure_python"] = False
        build_data["tag"] = "py3-none-" + platform_tag(library)
