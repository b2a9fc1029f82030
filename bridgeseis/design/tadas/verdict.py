"""The designs side by side, and the choice among them."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Annotated, ClassVar, Literal

from pydantic import BeforeValidator, Field, field_validator

from bridgeseis.analyses.analysis import Analysis, Inputs
from bridgeseis.analyses.model_tables import names
from bridgeseis.deck.settings import Number
from bridgeseis.design.crossing import Crossing
from bridgeseis.design.tadas import findings
from bridgeseis.design.tadas.basis import read_basis
from bridgeseis.design.tadas.checks import Limits, Wind, check_design
from bridgeseis.design.tadas.doubts import design_doubts, optimum_doubts
from bridgeseis.design.tadas.findings import Candidate
from bridgeseis.design.tadas.performance import Measure, Supports, Weights, measure_suite
from bridgeseis.design.tadas.sizing import Basis, design_label, size_dampers
from bridgeseis.fem.devices.tadas import Plate
from bridgeseis.fem.errors import AnalysisStopped
from bridgeseis.motions.fields import listed
from bridgeseis.results.result import Failure, Result
from bridgeseis.results.stored import StoredResult

Ductilities = Annotated[
    tuple[Annotated[Number, Field(ge=1, le=100)], ...],
    Field(min_length=1),
    BeforeValidator(listed, json_schema_input_type=float | list[float]),
]


class Verdict(Analysis):
    """Reads the basis, then the histories, from the earlier results."""

    ductilities: Ductilities = (1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 8.0)
    """The trial ductilities of the dampers."""
    plate: Plate = Plate.model_construct()
    """The plates' thickness, width and steel. The design finds their height and number."""
    limits: Limits = Limits.model_construct()
    """Limits of the checks and of the performance factor."""
    wind: Wind = Wind.model_construct()
    """The service wind, under which no damper may yield."""
    weights: Weights = Weights.model_construct()
    """Weights of the performance factor."""

    spectrum_taken: ClassVar[Literal["required", "optional", "none"]] = "required"

    @field_validator("ductilities")
    @classmethod
    def _sort(cls, ductilities: tuple[float, ...]) -> tuple[float, ...]:
        if len(set(map(design_label, ductilities))) < len(ductilities):
            raise ValueError("a ductility is repeated")
        return tuple(sorted(ductilities))

    def run(self, inputs: Inputs) -> Result:
        basis, *histories = inputs.earlier
        if basis.failure:
            return Result(failure=basis.failure)
        return self.complete(Result(dict(basis.metrics)), inputs, histories)

    def complete(self, result: Result, inputs: Inputs, histories: Sequence[StoredResult]) -> Result:
        """Add the designs to a result that holds the basis."""
        basis, crossing = read_basis(result.metrics), Crossing(inputs.bridge)
        result.tables.append(findings.basis_table(basis))
        candidates, refusals = self._candidates(inputs, crossing, basis)
        if not candidates:
            result.failure = Failure("capacity", "; ".join(refusals))
            return result
        result.warnings += refusals + design_doubts(inputs.bridge, candidates)
        suites = _measure_connections(histories, result, crossing.supports)
        optimum = self._choose(crossing, candidates, suites, result) if histories else None
        if histories and optimum is None:
            failure = next(job.failure for job in reversed(histories) if job.failure)
            message = f"no optimum, since every design has a failed history: {failure.message}"
            result.failure = Failure(failure.reason, message)
        for candidate in candidates:
            result.metrics |= candidate.metrics()
        result.tables.append(findings.dampers_table(candidates, optimum))
        if basis.shares:
            result.tables.append(findings.supports_table(candidates))
        result.tables.append(findings.checks_table(candidates))
        if histories:
            result.tables.append(findings.response_table(suites))
        for candidate in candidates:
            block = findings.connections_block(candidate.design)
            result.datasets[f"connections/{candidate.label}"] = names([block])
            if candidate is optimum or not histories:
                result.notes.append(block)
        return result

    def _candidates(
        self, inputs: Inputs, crossing: Crossing, basis: Basis
    ) -> tuple[list[Candidate], list[str]]:
        """The designs that exist, and why the others do not."""
        assert inputs.spectrum
        candidates, refusals = [], []
        for ductility in self.ductilities:
            try:
                design = size_dampers(basis, inputs.spectrum, ductility, self.plate)
            except AnalysisStopped as stop:
                refusals.append(str(stop))
                continue
            wind = self.wind.forces(crossing, basis, design)
            checks = check_design(crossing, design, self.limits, wind)
            candidates.append(Candidate(design, wind, checks))
        return candidates, refusals

    def _choose(
        self,
        crossing: Crossing,
        candidates: list[Candidate],
        suites: dict[str, dict[str, Measure]],
        result: Result,
    ) -> Candidate | None:
        """The least performance factor, among the designs that pass their checks if any does."""
        limits = {
            "damage_ratio": self.limits.damage_ratio,
            "tower.peak_stroke": self.limits.largest_stroke(crossing),
            "tower.fatigue": 1.0,
            "abutment.fatigue": 1.0,
        }
        judged = [candidate for candidate in candidates if suites[candidate.label]]
        if not judged:
            return None
        for candidate in judged:
            candidate.performance = self.weights.performance(suites[candidate.label], limits)
        eligible = [candidate for candidate in judged if candidate.passes]
        if not eligible:
            result.warnings.append("the optimum fails a check, as every design does")
        optimum = min(eligible or judged, key=lambda candidate: candidate.performance or 0.0)
        if optimum is judged[-1] and len(judged) > 1:
            result.warnings.append("the optimum is the largest ductility judged: try larger ones")
        result.metrics["optimum.ductility"] = optimum.design.ductility
        result.metrics["optimum.performance"] = optimum.performance or 0.0
        # The largest force on any tower is set beside the strongest.
        cracking_force = max(
            own for name, own in result.metrics.items() if name.endswith(".cracking_force")
        )
        result.warnings += optimum_doubts(suites[optimum.label], limits, cracking_force)
        return optimum


def _measure_connections(
    histories: Sequence[StoredResult], result: Result, supports: Supports
) -> dict[str, dict[str, Measure]]:
    """The measures of each choice of connections, which are also added to the result."""
    by_connection = defaultdict(list)
    for history in histories:
        by_connection[history.parameters["connection"]].append(history)
    suites = {name: measure_suite(own, supports) for name, own in by_connection.items()}
    for connection, measures in suites.items():
        if not measures:
            result.warnings.append(f"{connection} is not judged, because a history of it failed")
        for name, measure in measures.items():
            result.metrics[f"{connection}.mean.{name}"] = measure.mean
            result.metrics[f"{connection}.upper.{name}"] = measure.upper
    return suites
