"""What `run` prints."""

import shlex
from pathlib import Path
from typing import NoReturn

from bridgeseis.cli.terminal import inform, print_json
from bridgeseis.cli.troubles import print_troubles
from bridgeseis.results.folder import Results


def conclude_run(results: Results, folder: Path, as_json: bool) -> NoReturn:
    """Print the outcome of a run, and exit with its status."""
    if as_json:
        print_json([job.entry() for job in results])
    else:
        print_outline(results)
    print_troubles(results)
    inform(f"results are in {folder}; for every metric: bridgeseis show {shlex.quote(str(folder))}")
    if any("utilisation" in job.metrics for job in results):
        inform(f"for the verdict: bridgeseis assess {shlex.quote(str(folder))}")
    inform(f"for figures: bridgeseis report {shlex.quote(str(folder))}")
    raise SystemExit(0 if results.acceptable else 1)


def print_outline(results: Results) -> None:
    from bridgeseis.cli.governing import print_governing

    print_governing(results)
