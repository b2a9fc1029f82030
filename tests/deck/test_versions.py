"""The table of changed defaults, and the warning that a deck of version 1 gets."""

import pytest

from bridgeseis import load_deck, run
from bridgeseis.batch.schema import deck_schema
from bridgeseis.deck.settings import Settings, newer_defaults
from bridgeseis.deck.versions import CHANGED_DEFAULTS


def descendants(settings):
    for child in settings.__subclasses__():
        yield child
        yield from descendants(child)


@pytest.fixture(scope="module")
def classes():
    deck_schema()  # imports every class that a deck can name
    return set(descendants(Settings))


@pytest.mark.parametrize("change", CHANGED_DEFAULTS, ids=lambda own: f"{own.owner}.{own.key}")
def test_each_changed_default_is_an_ordinary_key_with_another_value(change, classes):
    (owner,) = {own for own in classes if own.__name__ == change.owner}
    (value,) = [value for own, value in newer_defaults(owner) if own is change]
    assert value != owner.model_fields[change.key].get_default(call_default_factory=True)


def test_each_default_that_skips_validation_is_what_validation_gives(classes):
    fields = [field for owner in classes for field in owner.model_fields.values()]
    defaults = [field.get_default(call_default_factory=True) for field in fields]
    sections = [own for own in defaults if isinstance(own, Settings)]
    assert sections
    for section in sections:
        validated = type(section)()
        assert (section, section.model_fields_set) == (validated, validated.model_fields_set)


SPRING = """\
bridge:
  type: frame
  nodes: {ground: [0, 0, 0], mass: [0, 0, 0]}
  supports: {ground: fixed, mass: [y, z, rx, ry, rz]}
  masses: {mass: {x: 1 t}}
  links: [{name: joint, nodes: [ground, mass], x: {type: spring, stiffness: 100 kN/m}}]
records: {quake: {synthetic: {directions: [x], duration: 5}}}
spectrum: {code: ec8, soil: B, ag: 0.2 g}
analyses: {modes: {type: modal}, quake: {type: history}}
"""


def test_the_warning_goes_only_with_the_jobs_that_an_old_default_touches(tmp_path):
    (tmp_path / "deck.yaml").write_text(SPRING)
    modes, quake = load_deck(tmp_path / "deck.yaml").jobs
    assert not modes.warnings
    assert len(quake.warnings) == 1
    keys = {"analyses.quake.damping.model": "rayleigh", "analyses.quake.reactions": "restoring"}
    assert not load_deck(tmp_path / "deck.yaml", keys).warnings()
    assert not load_deck(tmp_path / "deck.yaml", {"version": 2}).warnings()


def test_a_result_keeps_its_version_and_the_defaults_that_it_took(tmp_path):
    (tmp_path / "deck.yaml").write_text(f"version: 2\n{SPRING}")
    (job,) = run(tmp_path / "deck.yaml", tmp_path / "out", only="quake").jobs
    assert job.deck()["version"] == 2
    assert job.deck()["analyses"]["quake"]["damping"]["model"] == "uniform"


def test_a_spectrum_for_other_ground_than_the_default_footings_is_warned_of(tmp_path):
    deck = (
        "version: 2\nbridge: {type: cable-stayed, main_span: 200}\nanalyses: {m: {type: modal}}\n"
    )
    (tmp_path / "deck.yaml").write_text(f"{deck}spectrum: {{code: ec8, soil: A, ag: 0.2 g}}")
    assert "give bridge.soil" in load_deck(tmp_path / "deck.yaml").warnings()[0]
    assert not load_deck(tmp_path / "deck.yaml", {"bridge.soil": "D"}).warnings()
