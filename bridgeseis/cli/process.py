"""What the real program does to its process, so that a short run starts and ends quickly."""

import atexit
import gc
import os
import sys
from collections.abc import Callable
from contextlib import suppress

_TRIM_THRESHOLD, _MMAP_THRESHOLD = -1, -3  # the names of glibc's malloc.h
_KEPT_BYTES = 1 << 24


def tune_memory() -> None:
    # Collecting cycles among the objects that imports make would take a tenth of a short run.
    gc.set_threshold(250_000)
    atexit.register(gc.freeze)
    if sys.platform == "linux":
        _keep_freed_memory()


def _keep_freed_memory() -> None:
    """Memory that goes back to the system costs a page fault for each page when it is next used."""
    import ctypes

    if set_option := getattr(ctypes.CDLL(None), "mallopt", None):
        set_option(_MMAP_THRESHOLD, _KEPT_BYTES)
        set_option(_TRIM_THRESHOLD, 2 * _KEPT_BYTES)


def run_and_leave(program: Callable[[], object]) -> None:
    """Run a program and its exit handlers, but leave the freeing of its objects to the system."""
    status = None

    @atexit.register  # before the program's own handlers, so that it runs after them
    def leave() -> None:
        if isinstance(status, int):
            # Python's own exit knows what to do about a stream that is broken or absent.
            with suppress(OSError, ValueError, AttributeError):
                sys.stdout.flush()
                sys.stderr.flush()
                os._exit(status)

    try:
        program()
    except SystemExit as stop:
        status = stop.code
        raise
