"""Every model, each defined once. An entry here appears in every function, plot and command."""

import math
from collections.abc import Mapping
from types import MappingProxyType

from numpy.polynomial import Polynomial

from .._arguments import name_choices
from .domain import CITATION
from .earlier.curves import Classical, Cubic, Patched, Steiros
from .earlier.skewed import Autogyro, Heck
from .theory import Model
from .unified.model import Unified

_A = Polynomial([0, 1])
#: C_T at a = 1: Burton et al.'s best fit to measurements of heavily loaded rotors.
_BURTON_TOP = 1.816
_BURTON_ROOT = math.sqrt(_BURTON_TOP)
_WHOLE_DOMAIN = "−2 ≤ C_T′ ≤ 10⁶"

_DEFINITIONS = (
    Model(
        name="unified",
        label="Unified",
        citation=CITATION,
        formula="C_T = 1 − u_4² − v² − 2Δp, with Δp from the near wake's length (Eqs. 1 to 6)",
        range=f"{_WHOLE_DOMAIN}; less accurate above a_n = 0.7",
        wake="predicted",
        _theory=Unified(nonlinear=True),
    ),
    Model(
        name="unified-linear",
        label="Unified linear",
        citation=CITATION,
        formula="Eqs. 1 to 6 without the nonlinear part of the pressure",
        range=_WHOLE_DOMAIN,
        wake="predicted",
        _theory=Unified(nonlinear=False),
    ),
    Model(
        name="heck",
        label="Heck",
        citation="Heck, Johlas & Howland (2023), Journal of Fluid Mechanics 959, A9",
        formula="C_T = 4a(1 − a) / [1 + ¼(1 − a)² sin²θ]",
        range=f"{_WHOLE_DOMAIN}; C_T at most 1, and the wake reverses near a_n = 0.5",
        wake="predicted",
        _theory=Heck(),
    ),
    Model(
        name="classical",
        label="Classical",
        citation="Rankine (1865) and Froude (1889), one-dimensional momentum theory",
        formula="f = 4a(1 − a)",
        range=f"{_WHOLE_DOMAIN}; C_T at most cos²θ, and the wake reverses at a_n = 0.5",
        wake="predicted",
        _theory=Classical(),
    ),
    Model(
        name="glauert",
        label="Glauert",
        citation="Glauert (1926), Aeronautical Research Committee R&M 1026",
        formula="f = 4a(1 − a) up to a = 0.4, then 0.889 − (0.0203 − (a − 0.143)²) / 0.6427",
        range=f"{_WHOLE_DOMAIN}; empirical above a_n = 0.4",
        wake="implied",
        _theory=Patched(0.4, 0.889 - (0.0203 - (_A - 0.143) ** 2) / 0.6427),
    ),
    Model(
        name="buhl",
        label="Buhl",
        citation="Buhl (2005), NREL/TP-500-36834; used in AeroDyn",
        formula="f = 4a(1 − a) up to a = 0.4, then 8/9 − 4a/9 + 14a²/9",
        range=f"{_WHOLE_DOMAIN}; empirical above a_n = 0.4",
        wake="implied",
        _theory=Patched(0.4, (8 - 4 * _A + 14 * _A**2) / 9),
    ),
    Model(
        name="burton",
        label="Burton",
        citation="Burton, Jenkins, Sharpe & Bossanyi (2011), Wind Energy Handbook",
        formula="f = 4a(1 − a) up to a = 1 − √1.816 / 2, then 1.816 − 4(√1.816 − 1)(1 − a)",
        range=f"{_WHOLE_DOMAIN}; empirical above a_n = 0.326",
        wake="implied",
        _theory=Patched(1 - _BURTON_ROOT / 2, _BURTON_TOP - 4 * (_BURTON_ROOT - 1) * (1 - _A)),
    ),
    Model(
        name="madsen",
        label="Madsen",
        citation="Madsen et al. (2020), Wind Energy Science 5, 1; used in HAWC2 and PyWake",
        formula="a = 0.2460 f + 0.0586 f² + 0.0883 f³",
        range="−0.649 ≤ C_T′ ≤ 10⁶ and a_n ≥ −0.416, below which the fit turns back",
        wake="none",
        _theory=Cubic(0.2460, 0.0586, 0.0883),
    ),
    Model(
        name="steiros",
        label="Steiros",
        citation="Steiros & Hultmark (2018), Journal of Fluid Mechanics 853, R3",
        formula="f = 4a(3 − a) / [3(1 + a)]",
        range="0 ≤ C_T′ ≤ 10⁶; no negative thrust",
        wake="predicted",
        _theory=Steiros(),
    ),
    Model(
        name="glauert-skew",
        label="Glauert skew",
        citation="Glauert (1926), A general theory of the autogyro, R&M 1111",
        formula="C_T = 4a cos²θ √((1 − a)² + tan²θ)",
        range=_WHOLE_DOMAIN,
        wake="none",
        _theory=Autogyro(),
    ),
)

MODELS: Mapping[str, Model] = MappingProxyType({model.name: model for model in _DEFINITIONS})


def find_model(name: object) -> Model:
    if not isinstance(name, str):
        raise TypeError(f"model must be one name, not {name!r}. {name_choices(name, MODELS)}")
    if name not in MODELS:
        raise ValueError(f"There is no model {name!r}. {name_choices(name, MODELS)}")
    return MODELS[name]
