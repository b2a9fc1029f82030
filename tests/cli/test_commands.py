import json
import runpy
import subprocess
import sys
from pathlib import Path

import jsonschema
import numpy as np
import pytest

from bridgeseis import __version__
from bridgeseis.batch.examples import examples
from bridgeseis.batch.schema import deck_schema
from bridgeseis.cli import COMMANDS
from bridgeseis.deck.reader import read_yaml
from bridgeseis.motions.motion import Accelerogram
from bridgeseis.motions.writers import at2_text
from tests.batch.toys import ENVIRONMENT, PROGRAM

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def schema():
    return jsonschema.Draft202012Validator(json.loads(json.dumps(deck_schema())))


@pytest.mark.parametrize("command", ["", *COMMANDS])
def test_help_has_an_example(cli, command):
    assert f"bridgeseis {command}" in cli(*command.split(), "--help").stdout.partition("Example")[2]


def test_help_loads_no_heavy_library():
    script = (
        "import sys; from bridgeseis.cli import COMMANDS, main\n"
        "for name in COMMANDS: main([name, '--help'], standalone_mode=False)\n"
        "sys.exit(' '.join({'numpy', 'pydantic', 'h5py', 'rich'} & set(sys.modules)) or None)"
    )
    done = subprocess.run([sys.executable, "-c", script], env=ENVIRONMENT, capture_output=True)
    assert done.returncode == 0, done.stderr


LOADED_ON_DEMAND = """
    scipy numba matplotlib rich multiprocessing tarfile difflib numpy.ma
    bridgeseis.cli.summary bridgeseis.report bridgeseis.analyses.static bridgeseis.kernels.sag
    bridgeseis.motions.formats.plain bridgeseis.motions.formats.esm bridgeseis.motions.suite
    bridgeseis.motions.synthetic bridgeseis.motions.scenario bridgeseis.deck.tables.grid
    bridgeseis.bridges.spread_footing bridgeseis.bridges.pile_group bridgeseis.fem.shells
    bridgeseis.bridges.general.concrete_decks bridgeseis.fem.moment_curvature
    bridgeseis.fem.devices.pivot
"""


def test_a_plain_history_loads_only_what_it_uses(tmp_path):
    ground = Accelerogram(np.sin(np.arange(20) / 3), 0.01)
    (tmp_path / "ground.AT2").write_text(at2_text(ground, "ground", "y"))
    deck = {
        "bridge": {"type": "cable-stayed", "main_span": 200, "tower": "H"},
        "records": {"quake": {"y": "ground.AT2"}},
        "analyses": {"shaken": {"type": "history"}},
    }
    (tmp_path / "deck.json").write_text(json.dumps(deck))
    script = (
        "import atexit, sys; from bridgeseis.cli import main\n"
        "atexit.register(lambda: print(*sys.modules))\n"
        "main(['run', 'deck.json', '--json', '--force'])"
    )
    for _ in range(2):  # the first run may have kernels to compile
        printed = subprocess.check_output(
            [sys.executable, "-c", script], env=ENVIRONMENT, cwd=tmp_path, text=True
        )
    assert not set(LOADED_ON_DEMAND.split()) & set(printed.splitlines()[-1].split())


def test_the_program_ends_with_its_status_its_output_and_its_exit_handlers():
    script = (
        "import atexit, sys; from bridgeseis.cli.process import run_and_leave\n"
        "def program(): atexit.register(print, 'handled'); print('buffered'); sys.exit(3)\n"
        "run_and_leave(program)"
    )
    done = subprocess.run([sys.executable, "-c", script], env=ENVIRONMENT, capture_output=True)
    assert (done.returncode, done.stdout.split()) == (3, [b"buffered", b"handled"])


def test_version_and_completion(cli):
    assert cli("--version").stdout == f"bridgeseis {__version__}\n"
    words = {"COMP_WORDS": "bridgeseis init hist", "COMP_CWORD": "2"}
    environment = ENVIRONMENT | words | {"_BRIDGESEIS_COMPLETE": "bash_complete"}
    assert b"plain,history" in subprocess.check_output(PROGRAM, env=environment)


@pytest.mark.parametrize("example", examples())
def test_each_example_is_offered_and_fits_the_schema(cli, schema, example):
    assert example in cli("init").stdout
    cli("init", example, "my bridge")
    schema.validate(read_yaml(Path("my bridge", f"{example}.yaml")).plain())


def test_init_overwrites_nothing(cli):
    Path("history.yaml").write_text("mine")
    cli("init", "history", status=2)
    assert Path("history.yaml").read_text() == "mine"
    assert "did you mean 'history'" in cli("init", "histry", status=2).stderr


def test_the_schema_refuses_what_a_deck_would(schema):
    deck = {
        "bridge": {"type": "cable-stayed", "main_span": 200},
        "analyses": {"m": {"type": "modal"}},
    }
    assert schema.is_valid(deck)
    for slip in ({"main_span": -1}, {"towr": "H"}, {"tower": "Z"}):
        assert not schema.is_valid(deck | {"bridge": deck["bridge"] | slip})


def test_the_deck_reference_gives_units_defaults_and_meanings():
    page = runpy.run_path(str(ROOT / "scripts/write_deck_reference.py"))["reference_page"]()
    assert "| `period` | time [s] > 0 |  | The period of `sa`. |" in page
    assert "## type: ida" in page
