"""Stays of which some sag under their own weight."""

import numpy as np

from bridgeseis.arrays import Floats
from bridgeseis.fem.elements.stays import Stays
from bridgeseis.fem.model import Model
from bridgeseis.kernels import sag
from bridgeseis.kernels.replay import Run, at_once


class SaggingStays(Stays):
    """Straight bars, and a correction for those that sag."""

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        sagging = {index: stay for index, stay in enumerate(model.stays) if stay.sags}
        count = len(sagging)
        self._sag = sag.SagArrays(
            stay=np.array(list(sagging), dtype=np.int64),
            is_catenary=np.array([stay.sag == "catenary" for stay in sagging.values()], float),
            weight=np.array([stay.weight for stay in sagging.values()], dtype=float),
            cut_for=np.zeros(count),
            unstressed_length=np.zeros(count),
            stiffness=np.zeros((count, 6)),
            stored=np.zeros(count),
            middle_force=np.zeros((count, 3)),
        )

    def respond(self, displacement: Floats, restoring: Floats, run: Run = at_once) -> None:
        super().respond(displacement, restoring, run)
        run(sag.respond, self.arrays, self._sag, restoring)

    def _find_stiffness(self, run: Run) -> None:
        super()._find_stiffness(run)
        run(sag.add_stiffness, self.arrays, self._sag, self._stiffness)
