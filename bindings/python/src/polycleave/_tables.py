"""The library's tables of methods and options, and an option's value as the text that the library reads."""

import itertools
import operator
from collections.abc import Callable, Iterator
from typing import Any, Literal, NamedTuple, TypeVar

from ._errors import InvalidArgumentError, choose
from ._library import lib


def _names(name_of: Callable[[int], bytes | None], first: int) -> Iterator[str]:
    for number in itertools.count(first):
        if not (name := name_of(number)):
            return
        yield name.decode()


METHODS: tuple[str, ...] = tuple(_names(lib.pcv_method_name, 1))
"""The name of every method."""


def method_number(name: str) -> int:
    return 1 + choose("method", name, METHODS)


class OptionInfo(NamedTuple):
    """A row of the library's table of options."""

    name: str
    """As the commands spell it. The keyword has underscores for its hyphens."""
    kind: str
    """One of "integer", "number", "vector" (a pair of numbers) and "choice"."""
    default: Any
    range: str
    """The values that it takes, in words."""
    help: str
    methods: tuple[str, ...]
    """Those on which it has an effect."""

    @property
    def choices(self) -> tuple[str, ...]:
        """The words that a choice takes. Other kinds have none."""
        return tuple(self.range.split(", ")) if self.kind == "choice" else ()


def vector(text: str) -> tuple[float, float]:
    x, y = map(float, text.split(","))
    return x, y


def _write_integer(option: OptionInfo, value: Any) -> bytes:
    return b"%d" % operator.index(value)


def _write_number(option: OptionInfo, value: Any) -> bytes:
    # A float's repr reads back bit for bit, and knows no locale.
    return b"%r" % float(value)


def _write_vector(option: OptionInfo, value: Any) -> bytes:
    if not hasattr(value, "__len__") or len(value) != 2:
        raise InvalidArgumentError(f"{option.name} must be a pair of numbers, not {value!r}")
    return b"%r,%r" % (float(value[0]), float(value[1]))


def _write_choice(option: OptionInfo, value: Any) -> bytes:
    choices = option.choices
    return choices[choose(option.name, value, choices)].encode()


class Kind(NamedTuple):
    """How the values of a kind of option are typed, read from text and written as text."""

    hint: object
    read: Callable[[str], Any]
    write: Callable[[OptionInfo, Any], bytes]


KINDS = {
    "integer": Kind(int, int, _write_integer),
    "number": Kind(float, float, _write_number),
    "vector": Kind(tuple[float, float], vector, _write_vector),
    "choice": Kind(str, str, _write_choice),
}


def _row(index: int, name: str) -> OptionInfo:
    columns = lib.pcv_option_kind, lib.pcv_option_default, lib.pcv_option_range, lib.pcv_option_help
    kind, default, values, effect = (column(index).decode() for column in columns)
    methods = tuple(method for number, method in enumerate(METHODS, 1) if lib.pcv_method_heeds(number, index))
    return OptionInfo(name, kind, KINDS[kind].read(default), values, effect, methods)


OPTIONS: dict[str, OptionInfo] = {
    name.replace("-", "_"): _row(index, name) for index, name in enumerate(_names(lib.pcv_option_name, 0))
}
"""Every option, by its keyword."""


def encode_option(keyword: str, value: object) -> tuple[bytes, bytes]:
    """The name and the value for `pcv_solver_set_option`."""
    option = OPTIONS.get(keyword)
    if option is None:
        raise TypeError(f"unknown option {keyword!r}; choose from {', '.join(OPTIONS)}")
    return option.name.encode(), KINDS[option.kind].write(option, value)


def hint_of(option: OptionInfo) -> object:
    return Literal[option.choices] if option.choices else KINDS[option.kind].hint


_Documented = TypeVar("_Documented")


def lists_options(documented: _Documented) -> _Documented:
    """Ends a docstring with the options, for `help` and notebooks."""
    entries = (
        f"    {keyword}={option.default!r} ({option.range})\n        {option.help}\n"
        for keyword, option in OPTIONS.items()
    )
    documented.__doc__ = f"{(documented.__doc__ or '').rstrip()}\n\n    The options, with their defaults:\n\n"
    documented.__doc__ += "".join(entries)
    return documented
