"""The command line. A new command is a module here and a line in the table."""

import os
import sys
from importlib import import_module
from keyword import iskeyword
from typing import Any

import click

from bridgeseis import __version__
from bridgeseis.cli.process import run_and_leave, tune_memory
from bridgeseis.cli.terminal import complain
from bridgeseis.deck.errors import InputError, suggestion
from bridgeseis.results.atomic import StorageError
from bridgeseis.signals import raise_hidden_interrupt, signal_of, unwind_on_signals

# Command `name` is the function `name` of `bridgeseis.cli.name`, imported only when it is used.
COMMANDS = {
    "init": "Write a commented example deck, or list the examples.",
    "validate": "Check a deck and its records, and list its jobs.",
    "expand": "Write a deck's bridge out as a description to edit.",
    "run": "Run the jobs of a deck that are not yet done.",
    "submit": "Run those jobs as a Slurm job array.",
    "show": "Summarise a result file or folder.",
    "assess": "Give the verdict on some results: pass or fail in each limit state.",
    "report": "Write one HTML page on a result file or folder.",
    "plot": "Draw one figure of some results, or a deck's bridge.",
    "extract": "Write a job's histories or envelopes as CSV.",
    "paraview": "Write a model, its modes and its motion for ParaView.",
    "check": "Compare a deck's results with a stored baseline.",
    "record": "Inspect accelerograms; report on or write a deck's records.",
    "import": "Write a SAP2000, CSiBridge, midas or OpenSees model as a deck.",
    "export": "Write a deck's model in another form.",
    "schema": "Print the JSON Schema of decks, for editors.",
}

_THREAD_VARIABLES = ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS")


class _Commands(click.Group):
    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        """Set up the process, which only the real program does."""
        # Jobs are the unit of parallel work, and one thread gives the same bits everywhere.
        os.environ.update(dict.fromkeys((*_THREAD_VARIABLES, "VECLIB_MAXIMUM_THREADS"), "1"))
        # Looking for pydantic's plugins reads the metadata of every installed package.
        os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
        unwind_on_signals()
        tune_memory()
        for stream in (sys.stdout, sys.stderr):
            if hasattr(stream, "reconfigure"):
                stream.reconfigure(errors="backslashreplace")
        return super().__call__(*args, **kwargs)

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name in COMMANDS:
            name = f"{cmd_name}_" if iskeyword(cmd_name) else cmd_name
            return getattr(import_module(f"bridgeseis.cli.{name}"), name)
        if not ctx.resilient_parsing and not cmd_name.startswith("-"):
            ctx.fail(f"No such command '{cmd_name}'{suggestion(cmd_name, COMMANDS)}.")
        return None

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(COMMANDS.items()))

    def invoke(self, ctx: click.Context) -> Any:
        try:
            try:
                return super().invoke(ctx)
            except Exception as error:
                raise_hidden_interrupt(error)
                raise
        except (InputError, StorageError) as error:
            for line in str(error).splitlines():
                complain("error", line)
            ctx.exit(2)
        except KeyboardInterrupt as stop:
            complain("stopped", "finished jobs are kept, and the same command resumes")
            ctx.exit(128 + signal_of(stop))


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="bridgeseis", message="%(prog)s %(version)s")
def main() -> None:
    """Nonlinear earthquake analysis of bridges, from a short YAML deck.

    \b
    Example:
      bridgeseis init history
      bridgeseis run history.yaml

    \b
    Exit status: 0 success; 1 an analysis failed or a check differs; 2 bad input.
    Completion:  eval "$(_BRIDGESEIS_COMPLETE=bash_source bridgeseis)"
                 (or zsh_source, or fish_source)
    """


def program() -> None:
    """The command line as a whole process."""
    run_and_leave(lambda: main(prog_name="bridgeseis"))
