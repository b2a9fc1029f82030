"""Where jobs run: in this process, or in worker processes that may die without harm."""

import os
import signal
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from bridgeseis.batch.execute import Order, Outcome, execute, lost
from bridgeseis.signals import uninterrupted

if TYPE_CHECKING:
    from multiprocessing.connection import Connection
    from multiprocessing.process import BaseProcess

Progress = Callable[[str, float], None]

_REPORT_INTERVAL = 0.2  # s
_GRACE = 2.0  # s for a worker to finish the file that it is writing


def usable_cores() -> int:
    """The cores that this process may use, within its affinity, CPU quota and Slurm allocation."""
    affinity = getattr(os, "sched_getaffinity", None)
    limits = [len(affinity(0)) if affinity else os.cpu_count() or 1]
    root = Path("/sys/fs/cgroup")
    folders = [root]
    with suppress(OSError):
        own = root / Path("/proc/self/cgroup").read_text().rpartition("::/")[2].strip()
        folders += [own, *own.parents]
    quotas = [[folder / "cpu.max"] for folder in folders]
    quotas.append([root / "cpu/cpu.cfs_quota_us", root / "cpu/cpu.cfs_period_us"])
    for files in quotas:
        with suppress(OSError, ValueError):
            quota, period = map(int, " ".join(file.read_text() for file in files).split())
            limits += [max(1, round(quota / period))] if quota > 0 else []
    for variable in ("SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE"):
        if os.environ.get(variable, "").isdecimal():
            limits.append(int(os.environ[variable]))
    return max(1, min(limits))


class InProcess:
    """Runs each job here, which spares a single worker the cost of a process."""

    def __init__(self, progress: Progress) -> None:
        self._progress = progress
        self._orders: list[Order] = []

    @property
    def has_room(self) -> bool:
        return not self._orders

    @property
    def busy(self) -> bool:
        return bool(self._orders)

    def start(self, order: Order) -> None:
        self._orders.append(order)

    def next_outcome(self) -> tuple[str, Outcome]:
        order = self._orders.pop()
        name = order.summary.job
        return name, execute(order, _throttled(lambda share: self._progress(name, share)))

    def close(self) -> None:
        self._orders.clear()


class Pool:
    """Worker processes, each with a pipe of its own, so that a killed one blocks no other."""

    def __init__(self, size: int, progress: Progress) -> None:
        self._size, self._progress = size, progress
        self._processes: dict[Connection, BaseProcess] = {}
        self._orders: dict[Connection, Order] = {}

    @property
    def has_room(self) -> bool:
        return len(self._orders) < self._size

    @property
    def busy(self) -> bool:
        return bool(self._orders)

    def start(self, order: Order) -> None:
        while True:
            idle = [pipe for pipe in self._processes if pipe not in self._orders]
            pipe = idle[0] if idle else self._spawn()
            try:
                pipe.send(order)
            except OSError:
                if idle:  # it died while idle, so no job is lost
                    self._bury(pipe)
                    continue
            self._orders[pipe] = order
            return

    def next_outcome(self) -> tuple[str, Outcome]:
        from multiprocessing.connection import wait

        while True:
            ready = wait(list(self._orders))
            pipe = next(pipe for pipe in self._orders if pipe in ready)
            order = self._orders[pipe]
            try:
                message = pipe.recv()
            except (EOFError, OSError):
                message = lost(order, self._bury(pipe))
            if not isinstance(message, float):
                del self._orders[pipe]
                return order.summary.job, message
            self._progress(order.summary.job, message)

    def close(self) -> None:
        for pipe, process in self._processes.items():
            pipe.close()
            if pipe in self._orders:
                process.terminate()
        deadline = time.monotonic() + _GRACE
        for process in self._processes.values():
            process.join(max(0.0, deadline - time.monotonic()))
            process.kill()
            process.join()

    def _spawn(self) -> "Connection":
        import multiprocessing

        # A forked worker starts with every module imported, but only Linux forks safely.
        forks = sys.platform == "linux"
        context = multiprocessing.get_context("fork") if forks else multiprocessing.get_context()
        ours, theirs = context.Pipe()
        inherited = [ours, *self._processes] if forks else []
        process = context.Process(target=_serve, args=(theirs, inherited), daemon=True)
        with uninterrupted():  # a forked worker has our handlers until it sets its own
            process.start()
            theirs.close()
            self._processes[ours] = process
        return ours

    def _bury(self, pipe: "Connection") -> str:
        process = self._processes.pop(pipe)
        pipe.close()
        process.join()
        code = process.exitcode or 0
        if code >= 0:
            return f"its worker was stopped, with exit status {code}"
        hint = ", perhaps for want of memory" if -code == signal.SIGKILL else ""
        return f"its worker was killed by {signal.Signals(-code).name}{hint}"


def _serve(pipe: "Connection", inherited: list["Connection"]) -> None:
    # With these copies closed, the pipe breaks when the parent dies, and the worker ends too.
    for parent_end in inherited:
        parent_end.close()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    with suppress(EOFError, OSError):
        while True:
            pipe.send(execute(pipe.recv(), _throttled(pipe.send)))


def _throttled(report: Callable[[float], None]) -> Callable[[float], None]:
    last = time.monotonic()

    def report_now_and_then(share: float) -> None:
        nonlocal last
        if (now := time.monotonic()) - last >= _REPORT_INTERVAL:
            last = now
            report(float(share))

    return report_now_and_then
