"""Lists what the C header declares, one declaration a line. `make abi` pins the list in packaging/abi.txt."""

import re
from pathlib import Path


def declarations(header: str) -> list[str]:
    code = re.sub(r"/\*.*?\*/|#ifdef __cplusplus.*?#endif|^PCV_API", "", header, flags=re.DOTALL | re.MULTILINE)
    constants = re.findall(r"^#define PCV_(?!API|VERSION_MINOR|VERSION_PATCH).*", code, re.MULTILINE)
    code = " ".join(re.sub(r"^#.*", "", code, flags=re.MULTILINE).split())
    code = re.sub(r"(?<!typedef )struct ", "", code)
    statements = [statement.strip() for statement in re.findall(r"(?:[^;{]|\{.*?\})+", code)]
    # The names of parameters are no part of the ABI.
    unnamed = [re.sub(r"(?<=[ *])(?<!\(\*)\w+(?=[,)])", "", statement) for statement in statements if statement]
    return sorted(constants + [re.sub(r" (?=[,)])", "", statement) for statement in unnamed])


def functions(listing: list[str]) -> dict[str, tuple[str, ...]]:
    """The result and the parameters of each function."""
    matches = (re.fullmatch(r"(?!typedef)(.*?) ?(pcv_\w+)\((.*)\)", line) for line in listing)
    return {match[2]: (match[1], *(p for p in match[3].split(", ") if p != "void")) for match in matches if match}


def current() -> list[str]:
    return declarations((Path(__file__).resolve().parents[2] / "include" / "polycleave.h").read_text())


if __name__ == "__main__":
    print(*current(), sep="\n")
