"""The results that govern, in about one screen. `show` prints them all."""

from collections import Counter

from bridgeseis.cli import summary
from bridgeseis.cli.digest import describe_sections, print_bridge, print_digest
from bridgeseis.cli.job_summary import describe_status
from bridgeseis.cli.terminal import counted, heading, print_table, say
from bridgeseis.report.comparison import compare
from bridgeseis.results.folder import Results
from bridgeseis.results.statistics import suites
from bridgeseis.results.stored import StoredResult

_MOST_IN_DETAIL = 3
_MOST_JOBS_BESIDE_MEANS = 8
_MOST_JOBS = 24
_MOST_SUITES = 12


def print_governing(results: Results) -> None:
    everything, by_analysis = results.jobs + results.stages, summary.jobs_by_analysis(results)
    built = [job for job in results.jobs if "model.mass" in job.metrics]
    if built and not any(key.startswith(("bridge", "case")) for key in built[0].parameters):
        print_bridge(built[0])
    tabled = _tabled([jobs[0] for jobs in by_analysis.values() if len(jobs) == 1])
    for analysis, jobs in by_analysis.items():
        findings = [
            job for job in everything if job.analysis == analysis and (job.tables or job.notes)
        ]
        if len(jobs) > 1:
            _outline_jobs(analysis, jobs, findings)
        elif analysis not in tabled:
            print_digest(jobs[0], findings)
    if jobs := list(tabled.values()):
        names = summary.headlines(jobs, summary.metric_names(jobs))
        summary.print_jobs("peaks, beyond dead load", jobs, names)
        print_table("", [], [[job.job, text] for job in jobs if (text := describe_sections(job))])
    comparisons = compare(results.jobs)
    for comparison in comparisons[:_MOST_IN_DETAIL]:
        summary.print_comparison(comparison)
    _print_rest(len(comparisons) - _MOST_IN_DETAIL, "more comparison")


def _tabled(lone: list[StoredResult]) -> dict[str, StoredResult]:
    """Many analyses of one job each share a table of their peaks."""
    with_peaks = [job for job in lone if any(name.startswith("peak.") for name in job.metrics)]
    return {job.analysis: job for job in with_peaks} if len(with_peaks) > _MOST_IN_DETAIL else {}


def _outline_jobs(analysis: str, jobs: list[StoredResult], findings: list[StoredResult]) -> None:
    """A row a job where they are few, and otherwise their means or a procedure's conclusion."""
    names = summary.headlines(jobs, summary.metric_names(jobs))
    title, groups = summary.analysis_title(analysis, jobs), suites(jobs)
    conclusions = [job for job in findings if job.record is None] if groups else []
    averaged = any(len(suite.succeeded) > 1 for suite in groups)
    if conclusions or (averaged and len(jobs) > _MOST_JOBS_BESIDE_MEANS):
        tally = Counter(map(describe_status, jobs))
        heading(f"{title}: {', '.join(f'{count:,} {status}' for status, count in tally.items())}")
        say()
    else:
        summary.print_jobs(title, jobs[:_MOST_JOBS], names)
        _print_rest(len(jobs) - _MOST_JOBS, "more job")
    if averaged and not conclusions:
        summary.print_statistics(analysis, groups[:_MOST_SUITES], names, ("mean", "maximum"))
        _print_rest(len(groups) - _MOST_SUITES, "more suite")
    for job in conclusions[:_MOST_IN_DETAIL]:
        summary.print_findings(job)
    _print_rest(len(conclusions) - _MOST_IN_DETAIL, "more conclusion")


def _print_rest(count: int, noun: str) -> None:
    if count > 0:
        say(f"  ... and {counted(count, noun)}\n")
