"""A solver with its options, and calls that can be followed and interrupted."""

import threading
from collections.abc import Callable, Generator, Mapping
from ctypes import Structure, c_size_t, c_void_p
from functools import partial

from ._errors import error_of
from ._library import Callback, lib, new_handle
from ._tables import encode_option

Progress = Callable[[int, int], object]


class _Report(Structure):
    """The arguments of the library's callback."""

    _fields_ = (("context", c_void_p), ("done", c_size_t), ("total", c_size_t))


class _Watch:
    """Follows a call, lets Python's signal handlers run during it, and cancels it for whatever is raised.

    Python runs a handler as it enters a function, before any `try` there, and ctypes would drop its exception.
    A generator is resumed inside its `try`, so the callback is made of one, and of no function written in Python.
    No handler is replaced: `signal.signal` cannot put back one that the host has set in C.
    """

    def __init__(self, progress: Progress | None) -> None:
        self.progress, self.report = progress, _Report()
        self.raised: BaseException | None = None
        self.is_over = False

    def run(self, solver: "Solver", call: Callable[[], int]) -> int:
        if self.progress is None and threading.current_thread() is not threading.main_thread():
            return call()
        answers = self.answers()
        try:
            if not next(answers):
                # Making an instance fills the report, and turning that into the C result resumes `answers`.
                steps = {"__init__": self.report.__init__, "__index__": answers.__next__}  # type: ignore[misc]
                callback = Callback(type("Answer", (), steps))
                lib.pcv_solver_set_progress(solver.handle, callback, None)
                status = call()
        finally:
            self.is_over = True
            answers.close()
        if self.raised is not None:
            raise self.raised
        return status

    def answers(self) -> Generator[int, None, None]:
        try:
            yield 0
            while True:
                if self.progress is not None:
                    self.progress(self.report.done, self.report.total)
                yield 0
        except BaseException as error:
            if self.is_over:
                raise
            self.raised = error
        yield 1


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
