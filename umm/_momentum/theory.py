"""What a model must provide to be solved, maximised, plotted and tabulated."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np

from .._types import Floats, Given
from .peak import smooth_peak
from .rotor import Rotor


class Flow(NamedTuple):
    """A model's answer. `an` is NaN where it has none, and what it does not predict is NaN."""

    ct_prime: Floats
    ct: Floats
    an: Floats
    u4: Floats = np.nan
    #: The lateral speed as a share of that of Eq. 3.
    deflection: Floats = np.nan
    x0: Floats = np.nan
    dp: Floats = np.nan
    dp_nonlinear: Floats = np.nan


class Theory(ABC):
    """The relation between thrust and induction, and the wake that goes with it."""

    #: False where misalignment only scales the aligned rotor's thrust and power.
    knows_yaw = True

    @abstractmethod
    def flow(self, given: Given, value: Floats, rotor: Rotor) -> Flow:
        """The flow at finite values of the thrust input. The caller checks the domain."""

    def best_flow(self, rotor: Rotor, ct_max: Floats) -> Flow:
        """The flow of most power with C_T ≤ ct_max; NaN where power has no peak.

        The rotor's fields and `ct_max` are flat arrays of one length.
        """
        # Under the cosine rule the best a_n is the aligned rotor's, so one search serves all.
        aligned = Rotor.facing(np.float64(1), np.float64(1))
        columns = rotor.pick(np.s_[:, None]) if self.knows_yaw else aligned
        an = smooth_peak(lambda an: self.flow("an", an, columns).ct * (1 - an))
        free = self.flow("an", np.broadcast_to(an, ct_max.shape), rotor)
        # Where power rises to the end of the range, a cap that can be reached still sets a peak.
        binds = ~(free.ct <= ct_max) & (ct_max < np.inf)
        if not binds.any():
            return free
        capped = self.flow("ct", np.where(binds, ct_max, 0.0), rotor)
        capped = capped._replace(ct=ct_max)
        return Flow(*(np.where(binds, *pair) for pair in zip(capped, free, strict=True)))


@dataclass(frozen=True)
class Model:
    """One entry of `umm.MODELS`.

    Attributes:
        name: The value of `model=`.
        label: A short name for a legend or a column.
        citation: Where it was published.
        formula: Its relation, as plain text, with a = a_n and f the aligned rotor's C_T.
        range: Where it gives an answer, as plain text.
        wake: "predicted" by the model, "implied" by conservation from its thrust, or "none".
    """

    name: str
    label: str
    citation: str
    formula: str
    range: str
    wake: Literal["predicted", "implied", "none"]
    _theory: Theory = field(repr=False, compare=False)
