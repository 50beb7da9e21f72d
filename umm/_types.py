"""Type names shared by the physics."""

from typing import Any, Literal, TypeAlias

#: A float or an array of floats. The same arithmetic serves both, which NumPy's stubs cannot say.
Floats: TypeAlias = Any
#: A bool or an array of bools.
Flags: TypeAlias = Any
#: The quantity through which the thrust is given.
Given: TypeAlias = Literal["ct_prime", "ct", "an"]
