"""What a reader of some results must be told, whatever else is printed."""

from collections import defaultdict

from bridgeseis.cli.terminal import complain, counted, some_of
from bridgeseis.results.folder import Results


def print_troubles(results: Results) -> None:
    """Warnings, failures, and the files of a folder that were left out."""
    doubts: dict[str, list[str]] = defaultdict(list)
    for job in results.jobs + results.stages:
        for text in job.warnings:
            doubts[text].append(job.job)
    for text, names in doubts.items():
        complain("warning", f"{some_of(names, 2)}: {text}")
    for text in results.damaged:
        complain("warning", text)
    if results.outdated:
        count = counted(len(results.outdated), "file")
        names = [file.name for file in results.outdated]
        complain("warning", f"left out {count} that the deck no longer asks for: {some_of(names)}")
    if results.missing:
        count = counted(len(results.missing), "job")
        complain("warning", f"no current result for {count}: {some_of(results.missing)}")
    for job in results.jobs + results.stages:
        if job.failure and not job.acceptable:
            complain("failed", f"{job.job} ({job.reason}): {job.failure.message}")
