"""A solver with its options, and calls that can be followed and interrupted."""

import signal
import threading
from collections.abc import Callable, Mapping
from functools import partial
from types import FrameType

from ._errors import error_of
from ._library import Callback, lib, new_handle
from ._tables import encode_option

Progress = Callable[[int, int], object]

_SIGNALS = [
    getattr(signal, "SIG" + name)
    for name in ("INT", "TERM", "ALRM", "HUP", "QUIT", "USR1", "USR2", "VTALRM", "PROF", "BREAK")
    if hasattr(signal, "SIG" + name)
]


class _Watch:
    """Keeps what is raised during a call, and cancels the call for it.

    Python runs a signal handler as it enters the callback, before any `try` of ours, and ctypes would drop its
    exception. So for as long as the call lasts, each handler is wrapped in one that keeps the exception instead.
    """

    def __init__(self, progress: Progress | None) -> None:
        self.progress = progress
        self.raised: BaseException | None = None
        on_main_thread = threading.current_thread() is threading.main_thread()
        handlers = {number: signal.getsignal(number) for number in _SIGNALS if on_main_thread}
        self.handlers = {number: handler for number, handler in handlers.items() if callable(handler)}

    def run(self, solver: "Solver", call: Callable[[], int]) -> int:
        if not self.handlers and self.progress is None:
            return call()
        callback, wrapper = Callback(self.report), self.on_signal
        try:
            for number in self.handlers:
                signal.signal(number, wrapper)
            lib.pcv_solver_set_progress(solver.handle, callback, None)
            status = call()
        finally:
            for number, handler in self.handlers.items():
                replaced = signal.signal(number, handler)
                if replaced is not wrapper:  # A handler has installed another meanwhile.
                    signal.signal(number, replaced)
        if self.raised is not None:
            raise self.raised
        return status

    def attempt(self, function: Callable[..., object], *arguments: object) -> None:
        try:
            function(*arguments)
        except BaseException as error:
            self.raised = error

    def on_signal(self, number: int, frame: FrameType | None) -> None:
        self.attempt(self.handlers[number], number, frame)

    def report(self, _context: object, done: int, total: int) -> bool:
        if self.progress is not None and self.raised is None:
            self.attempt(self.progress, done, total)
        return self.raised is not None


class Solver:
    """It serves one call that solves, so threads and progress callbacks never share one."""

    def __init__(self, options: Mapping[str, object]) -> None:
        self.handle = new_handle(lib.pcv_solver_free, lib.pcv_solver_new())
        for keyword, value in options.items():
            self._require(lib.pcv_solver_set_option(self.handle, *encode_option(keyword, value)))

    def run(self, function: Callable[..., int], *arguments: object, progress: Progress | None = None) -> None:
        self._require(_Watch(progress).run(self, partial(function, self.handle, *arguments)))

    def _require(self, status: int) -> None:
        if status:
            locate = partial(lib.pcv_solver_error_location, self.handle)
            raise error_of(status, lib.pcv_solver_error(self.handle), locate)
