"""Results as tables that an engineer can read."""

import re
from collections import defaultdict
from collections.abc import Sequence
from fnmatch import fnmatchcase
from itertools import chain

from bridgeseis.cli.job_summary import describe_parameters, describe_status, print_job, print_modes
from bridgeseis.cli.terminal import (
    counted,
    print_table,
    say,
)
from bridgeseis.cli.troubles import print_troubles as print_troubles
from bridgeseis.deck.errors import InputError, suggestion
from bridgeseis.report.comparison import Comparison, compare
from bridgeseis.results.folder import Results
from bridgeseis.results.metrics import metric_figure, metric_scale
from bridgeseis.results.statistics import Spread, Suite, suites
from bridgeseis.results.stored import StoredResult

_MOST_COLUMNS = 8
_PERIODS_SHOWN = 12
ROUNDING_NOISE = 1e-8  # in SI
# Metrics that a job's own tables set out, by its type.
_TABULATED = {"tadas-design": ("design.", "mu")}
# In order of interest.
_HEADLINES = (
    r"utilisation",
    r"peak\.deck_mid\.u[xy]",
    r"peak\.(tower|pier)\d+_top\.u[xy]",
    r"peak\.\w+\.base_shear_[xy]",
    r"peak\.base_shear_[xy]",
    r"peak\.\w+_link\.force_[xy]",
    r"damage_ratio",
    r"energy\.error",
)
_OTHER_HEADLINES = (
    r"peak\.\w+\.u[xyz]",
    r"period\.[123]",
    r"(?!model\.|gravity\.|solver\.|period\.).*",
    r"model\.mass",
)


def metric_names(jobs: Sequence[StoredResult], patterns: Sequence[str] = ()) -> list[str]:
    """The metrics that the jobs report, or those of them that match the patterns."""
    names = list(dict.fromkeys(chain.from_iterable(job.metrics for job in jobs)))
    chosen: list[str] = []
    for pattern in patterns:
        matches = [name for name in names if fnmatchcase(name, pattern)]
        if not matches:
            raise InputError(f"--metric {pattern}: no such metric{suggestion(pattern, names)}")
        chosen += matches
    return list(dict.fromkeys(chosen)) if patterns else names


def jobs_by_analysis(results: Results) -> dict[str, list[StoredResult]]:
    by_analysis: dict[str, list[StoredResult]] = defaultdict(list)
    for job in results.jobs or results.stages:
        by_analysis[job.analysis].append(job)
    return by_analysis


def analysis_title(analysis: str, jobs: list[StoredResult]) -> str:
    return f"{analysis} ({jobs[0].type}, {counted(len(jobs), 'job')})"


def print_results(results: Results, patterns: Sequence[str] = ()) -> None:
    """An analysis with one job gets its metrics in full, and any other one row a job."""
    everything = results.jobs + results.stages
    chosen = set(metric_names(everything, patterns)) if patterns else None
    for analysis, jobs in jobs_by_analysis(results).items():
        names = [name for name in metric_names(jobs) if chosen is None or name in chosen]
        if len(jobs) == 1:
            print_job(jobs[0], names if chosen else _worth_showing(jobs[0], names))
            if jobs[0].type == "modal" and not jobs[0].failure and not chosen:
                print_modes(jobs[0])
        else:
            names = names if chosen else headlines(jobs, names)
            print_jobs(analysis_title(analysis, jobs), jobs, names)
            print_statistics(analysis, suites(jobs), names, Spread._fields)
        for job in everything:
            if job.analysis == analysis:
                print_findings(job)
    for comparison in compare(results.jobs, metric_names(everything, patterns) if patterns else ()):
        print_comparison(comparison)


def _without_small_peaks(jobs: Sequence[StoredResult], names: list[str], share: float) -> list[str]:
    """Leave out the peaks that stay under a share of the largest in their unit."""
    sizes = {
        name: max(abs(job.metrics.get(name, 0.0)) for job in jobs)
        for name in names
        if name.startswith(("peak.", "total."))
    }
    bounds: dict[object, float] = defaultdict(lambda: ROUNDING_NOISE)
    for name, size in sizes.items():
        bounds[metric_scale(name)] = max(bounds[metric_scale(name)], share * size)
    return [
        name for name in names if name not in sizes or sizes[name] >= bounds[metric_scale(name)]
    ]


def _worth_showing(job: StoredResult, names: list[str]) -> list[str]:
    """Leave out the higher periods, what a table repeats, and peaks that nothing excited."""
    periods = [name for name in names if re.fullmatch(r"period\.\d+", name)]
    higher = set(periods[_PERIODS_SHOWN:])
    names = [name for name in names if not name.startswith(_TABULATED.get(job.type, ()))]
    return [name for name in _without_small_peaks([job], names, 1e-6) if name not in higher]


def static_totals(job: StoredResult) -> list[str]:
    """A static analysis's signed results, in the directions that its loads reach."""
    totals = [name for name in job.metrics if name.startswith("total.")]
    return _without_small_peaks([job], totals, 1e-6)


def headlines(jobs: Sequence[StoredResult], names: list[str]) -> list[str]:
    """The few metrics that fit in a row."""
    usual = _without_small_peaks(jobs, _governing(jobs, names), 0.2)
    others = [name for name in _ranked(names, _OTHER_HEADLINES) if name not in usual]
    if len(set(usual) - {"utilisation"}) <= 2:
        usual += _without_small_peaks(jobs, others, 0.2)
    return usual[:_MOST_COLUMNS]


def _governing(jobs: Sequence[StoredResult], names: list[str]) -> list[str]:
    """Of each headline, the place where it is largest in each direction."""

    def size(name: str) -> float:
        """Rounding keeps the first of twin towers."""
        return float(f"{max(job.metrics.get(name, 0.0) for job in jobs):.4g}")

    chosen = []
    for pattern in _HEADLINES:
        alike = _ranked(names, [pattern])
        for ending in dict.fromkeys(name[-1] for name in alike):
            chosen.append(max((name for name in alike if name[-1] == ending), key=size))
    return chosen


def _ranked(names: list[str], patterns: Sequence[str]) -> list[str]:
    ranked = [name for pattern in patterns for name in names if re.fullmatch(pattern, name)]
    return list(dict.fromkeys(ranked))


def _column_heading(name: str) -> str:
    first, _, rest = name.removeprefix("peak.").rpartition(".")
    unit = metric_scale(name).shown
    return "\n".join(filter(None, [first, rest])) + (f" [{unit}]" if unit else "")


def _job_cells(job: StoredResult, names: list[str]) -> list[str]:
    """A peak that is only rounding, beside the others of its unit, reads as zero."""
    shown = [name for name in names if name in job.metrics]
    shown = [name for name in shown if name == "utilisation" or not job.failure]
    real = _without_small_peaks([job], shown, 1e-6)
    return [
        metric_figure(name, job.metrics[name]) if name in real else "0" if name in shown else "-"
        for name in names
    ]


def print_jobs(title: str, jobs: list[StoredResult], names: list[str]) -> None:
    rows = [[job.job, describe_status(job), *_job_cells(job, names)] for job in jobs]
    header = ["job", "status", *map(_column_heading, names)]
    print_table(title, header, rows)


def print_statistics(
    analysis: str, groups: list[Suite], names: list[str], statistics: Sequence[str]
) -> None:
    rows = []
    for suite in groups:
        if len(suite.jobs) < 2 or not suite.succeeded:
            continue
        spreads = [suite.spread(name) for name in names]
        real = _without_small_peaks(suite.succeeded, names, 1e-6)
        left_out = len(suite.jobs) - len(suite.succeeded)
        count = f"{len(suite.succeeded)}" + (f" ({left_out} failed, left out)" if left_out else "")
        for position, statistic in enumerate(statistics):
            labels = ["", ""] if position else [describe_parameters(suite.parameters), count]
            values = [
                metric_figure(name, getattr(spread, statistic) * (name in real)) if spread else "-"
                for name, spread in zip(names, spreads, strict=True)
            ]
            rows.append([*labels, statistic, *values])
    if rows:
        header = ["", "records", "", *map(_column_heading, names)]
        print_table(f"{analysis}: over the records", header, rows)


def print_findings(job: StoredResult) -> None:
    where = f" ({describe_parameters(job.parameters)})" if job.parameters else ""
    for table in job.tables:
        print_table(f"{job.analysis}: {table.title}{where}", table.header, table.rows)
    for note in job.notes:
        say(f"{note}\n")


def print_comparison(comparison: Comparison) -> None:
    table, parameters = comparison.table(), comparison.histories.parameters
    where = f" ({describe_parameters(parameters)})" if parameters else ""
    if comparison.estimates:
        print_table(f"{table.title}{where}", table.header, table.rows)
    for caveat in comparison.caveats:
        say(f"{caveat}\n")
