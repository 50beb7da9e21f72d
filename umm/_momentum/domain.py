"""The published constants, and the region in which the library answers."""

from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType

CITATION = (
    "Liew, J., Heck, K. S. & Howland, M. F. Unified momentum model for rotor aerodynamics across "
    "operating regimes. Nature Communications 15, 6658 (2024). doi:10.1038/s41467-024-50756-5"
)

#: Growth rate of the wake's shear layer, as calibrated by Liew, Heck & Howland (2024).
DEFAULT_BETA = 0.1403


@dataclass(frozen=True)
class Domain:
    """Inclusive limits of the inputs. C_T and a_n may take whatever this range of C_T′ gives."""

    ct_prime: tuple[float, float]
    beta: tuple[float, float]
    misalignment_deg: float


DOMAIN = Domain(ct_prime=(-2.0, 1e6), beta=(0.02, 1.0), misalignment_deg=89.0)

#: Momentum theory gives this a_n at the lowest C_T′, and no model gives less. Below it some have a
#: second branch, on which C_T′ comes back into the domain.
LOWEST_AN = -1.0

#: Relative slack at the limits, so that an answer from the very edge can be given back as input.
EDGE_SLACK = 1e-9
#: The top has more slack, because there C_T′ is a very steep function of C_T.
CT_PRIME_LIMITS = DOMAIN.ct_prime[0] * (1 + EDGE_SLACK), DOMAIN.ct_prime[1] * (1 + 100 * EDGE_SLACK)

#: Each regime's range of a_n, lower end included. Classical theory starts to fail at about 0.37
#: and its wake reverses at 0.5 (Liew, Heck & Howland 2024).
REGIMES: Mapping[str, tuple[float, float]] = MappingProxyType(
    {
        "propeller": (LOWEST_AN, 0.0),
        "windmill": (0.0, 0.37),
        "heavily loaded": (0.37, 0.5),
        "turbulent wake": (0.5, 1.0),
    }
)
