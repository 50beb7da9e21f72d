"""Rotors from files: windIO and AeroDyn, from a path, a folder, a zip or an upload."""

from .bundle import MAX_BYTES
from .library import reference_rotor, reference_rotors
from .read import read_rotor

__all__ = ["MAX_BYTES", "read_rotor", "reference_rotor", "reference_rotors"]
