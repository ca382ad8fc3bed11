"""The type of the options at run time. Editors and type checkers read the stub beside this file."""

from typing import TypedDict

from ._tables import OPTIONS, hint_of, lists_options

Options = TypedDict("Options", {keyword: hint_of(option) for keyword, option in OPTIONS.items()}, total=False)
Options.__doc__ = "The keyword arguments of every call that cuts."
lists_options(Options)
