"""Repeating a method's kernel calls without the Python between them, a fifth of a time step.

A method that takes `run` hands it all its work, as `run(function, *arguments)`. What the method
itself decides or computes may depend on its arguments and on settings, but not on the numbers in
any array.
"""

import operator
from collections import deque
from collections.abc import Callable, Hashable
from functools import partial
from typing import Any

Run = Callable[..., None]

_exhaust = deque[Any](maxlen=0).extend  # a loop that takes no Python


def at_once(function: Callable[..., Any], *arguments: Any) -> None:
    """The `run` of a call that is not to be repeated."""
    getattr(function, "entry", function)(*arguments)


class Replay:
    """Its owner must `forget` when an array is replaced, or a setting changes."""

    def __init__(self) -> None:
        self._calls: dict[Hashable, list[Callable[[], Any]]] = {}

    def forget(self) -> None:
        self._calls.clear()

    def repeat(self, method: Any, *arguments: Hashable) -> None:
        """Call a method, always of the same object, only the first time for these arguments."""
        # The bound method would keep its object alive, in a cycle, after the analysis.
        key = method.__func__, arguments
        if (calls := self._calls.get(key)) is None:
            self._calls[key] = _recorded(method, *arguments)
        else:
            _exhaust(map(operator.call, calls))


def _recorded(method: Callable[..., Any], *arguments: Any) -> list[Callable[[], Any]]:
    calls: list[Callable[[], Any]] = []

    def run(function: Callable[..., Any], *given: Any) -> None:
        at_once(function, *given)  # which gives a kernel its machine code
        calls.append(partial(getattr(function, "entry", function), *given))

    method(*arguments, run=run)
    return calls
