"""The reference rotors that the optional package `windIO` ships."""

from dataclasses import replace
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from umm.tables import FileError, quote

from .._rotor import Rotor
from .common import listing
from .read import read_rotor


def reference_rotors() -> tuple[str, ...]:
    """The names of the rotors in the package `windIO`; () if it is not installed."""
    return tuple(_files())


@cache
def reference_rotor(name: str) -> Rotor:
    """One of `reference_rotors`. Any other name raises `umm.tables.FileError`."""
    if not _files():
        raise FileError("The reference rotors need the package windIO: pip install windIO")
    if name not in _files():
        raise FileError(f"Unknown rotor {quote(name)}. Choose from {listing(_files())}.")
    rotor = read_rotor(_files()[name])
    credit = "An IEA Wind reference turbine, from the package windIO (Apache-2.0)."
    return replace(rotor, name=name, notes=(credit, *rotor.notes))


@cache
def _files() -> dict[str, Path]:
    """Look at the package's files without importing it, which would load xarray and netCDF."""
    spec = find_spec("windIO")
    if spec is None or spec.origin is None:
        return {}
    # The other examples put the same rotors on floating platforms.
    paths = Path(spec.origin).parent.glob("examples/turbine/*-RWT.yaml")
    return {path.stem: path for path in sorted(paths)}
