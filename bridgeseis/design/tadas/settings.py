"""The `tadas-design` analysis: its deck keys and its jobs."""

import builtins
from dataclasses import replace
from typing import Literal, Self, TypeVar, cast

from pydantic import model_validator

from bridgeseis.analyses.analysis import Analysis, Inputs, Scenario, Step
from bridgeseis.analyses.history import History
from bridgeseis.bridges.checks import refuse_unused
from bridgeseis.deck.errors import InputError
from bridgeseis.design.crossing import Crossing
from bridgeseis.design.tadas.basis import FindBasis
from bridgeseis.design.tadas.fatigue import Fatigue
from bridgeseis.design.tadas.sizing import design_label
from bridgeseis.design.tadas.trial import DamperTrial, PlainTrial, Trial, damped_supports
from bridgeseis.design.tadas.verdict import Verdict
from bridgeseis.results.result import Result

Stage = TypeVar("Stage", bound=Analysis)


class TadasDesign(History, Verdict, FindBasis):
    """TADAS dampers across the deck at the towers and abutments, and their optimal ductility."""

    type: Literal["tadas-design"] = "tadas-design"  # type: ignore[assignment]
    verify: bool = True
    """Whether to run histories of each design, and of the fixed and floating bridges, under the
    records, and so to find the optimum."""
    fatigue: Fatigue = Fatigue.model_construct()
    """Low-cycle fatigue of the plates."""

    @model_validator(mode="after")
    def _refuse_unused(self) -> Self:
        if self.cracking_force:
            refuse_unused(self, ("cracking_event",), "where cracking_force is given")
        if not self.verify:
            of_histories = tuple(key for key in History.model_fields if key != "type")
            refuse_unused(self, (*of_histories, "fatigue", "weights"), "with verify: false")
            refuse_unused(self.limits, ("damage_ratio",), "with verify: false", ("limits",))
        return self

    def check(self, scenario: Scenario) -> None:
        bridge, crossing = scenario.bridge, Crossing(scenario.bridge)
        self._stage(Verdict).check(scenario)
        if not crossing.towers_crack and (self.verify or not self.cracking_force):
            raise InputError("elastic towers neither crack nor take damage, which the design needs")
        if not (self.limits.stroke or crossing.leg_clearance) and (
            self.verify or not crossing.is_symmetric
        ):
            raise InputError("is required where the legs leave no clearance", ("limits", "stroke"))
        if not self.verify:
            return
        if not scenario.records:
            raise InputError("the histories need the deck to have 'records': or set verify: false")
        super().check(scenario)
        if "abutment" not in damped_supports(bridge):
            self.weights.check_without_abutments()
        for name in self.record_names(scenario):
            if "y" not in scenario.records[name].directions:
                raise InputError(
                    f"record '{name}' has no y, in which the dampers act", ("records",)
                )

    def steps(self, scenario: Scenario) -> list[Step]:
        if not self.verify:
            return [Step(self)]
        basis = Step(self._stage(FindBasis), "basis", listed=False)
        histories = self._stage(History).steps(scenario)
        by_record = [self._trials(scenario, history, basis) for history in histories]
        # Jobs in a row then share their model.
        trials = [trial for same_bridge in zip(*by_record, strict=True) for trial in same_bridge]
        return [basis, *trials, Step(self._stage(Verdict), needs=(basis, *trials), concludes=True)]

    def _trials(self, scenario: Scenario, history: Step, basis: Step) -> list[Step]:
        """One record's history with each choice of connections."""
        assert isinstance(history.analysis, History) and scenario.spectrum
        # Which records the deck names is no part of any one history.
        plain = history.analysis.model_copy(update={"records": None})
        trials: dict[str, Trial] = {"fixed": PlainTrial(history=plain, tower="fixed")}
        if "abutment" in damped_supports(scenario.bridge):  # nothing else holds a floating deck
            trials["floating"] = PlainTrial(history=plain, tower="free")
        for ductility in self.ductilities:
            trials[design_label(ductility)] = DamperTrial(
                history=plain,
                ductility=ductility,
                plate=self.plate,
                spectrum=scenario.spectrum,
                fatigue=self.fatigue,
            )
        return [
            replace(
                history,
                analysis=trial,
                name=name,
                parameters={"connection": name},
                needs=(basis,) if isinstance(trial, DamperTrial) else (),
            )
            for name, trial in trials.items()
        ]

    def _stage(self, stage: builtins.type[Stage]) -> Stage:
        """A stage with its own keys alone, so that editing the others does not redo it."""
        keys = stage.model_fields.keys() - {"type"}
        return cast(Stage, stage.model_construct(**{key: getattr(self, key) for key in keys}))

    def run(self, inputs: Inputs) -> Result:
        """The design steps alone, in one job."""
        return self.complete(self._stage(FindBasis).run(inputs), inputs, histories=())
