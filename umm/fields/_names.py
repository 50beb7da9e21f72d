"""Which of a file's variables is which."""

import re
from collections.abc import Iterable, Mapping

from umm.fields._formats import Variables
from umm.tables import FileError

_MEANS = ("{}mean", "mean{}", "{}avg", "avg{}", "{}bar", "{}ave", "{}tavg", "{}m")


def _flow(*names: str) -> tuple[set[str], set[str]]:
    """A time mean goes before a plain name, which beside it is a snapshot."""
    return {form.format(name) for form in _MEANS for name in names}, set(names)


def _velocity(letter: str, axis: str, *more: str) -> tuple[set[str], set[str]]:
    stems = ("u", "v", "vel", "velocity")
    means, plain = _flow(letter, f"{axis}velocity", *(stem + axis for stem in stems), *more)
    return means | {f"umean{axis}", f"uavg{axis}"}, plain


def _axis(letter: str, *more: str) -> tuple[set[str]]:
    forms = ("{}", "{}d", "{}overd", "{}s", "{}c", "{}line", "{}coord", "{}grid", "coord{}")
    return ({form.format(letter) for form in forms} | set(more),)


#: For each quantity, its usual names in order of preference, as `plain` writes them.
_USUAL: dict[str, tuple[set[str], ...]] = {
    "x": _axis("x"),
    "y": (*_axis("y"), *_axis("r", "radius")),
    "z": _axis("z", "height"),
    "u": _velocity("u", "x", "axialvelocity"),
    "v": _velocity("v", "y", "ur", "vr", "radialvelocity"),
    "w": _velocity("w", "z"),
    "p": _flow("p", "pressure", "pres", "press", "staticpressure"),
    "ct_prime": ({"ctprime", "ctp", "ct'", "ct′"},),
    "ct": ({"ct"},),
    "yaw_deg": ({"yawdeg"}, {"yaw"}),
    "tilt_deg": ({"tiltdeg"}, {"tilt"}),
    "diameter": ({"diameter", "rotordiameter"},),
    "speed": ({"uinf", "uinfty", "u∞"},),
    "density": ({"density", "rho"},),
}
SETTINGS = tuple(_USUAL)[7:]


def plain(name: str) -> str:
    return re.sub(r"[\s_\-./:]", "", name.lower())


def shown(names: Iterable[str]) -> str:
    """A few names for a message, cut short and without control characters."""
    names = list(names)
    more = f" and {len(names) - 20} more" if len(names) > 20 else ""
    return ", ".join(repr(name[:40]) for name in names[:20]) + more or "none"


def identify(found: Variables, chosen: Mapping[str, str | None]) -> dict[str, str]:
    """The variable for each quantity that the file has."""

    def error(message: str) -> FileError:
        return FileError(message, columns=found, option="variables")

    for quantity, name in chosen.items():
        if quantity not in _USUAL:
            raise error(f"Unknown quantity {shown([quantity])}. Choose from {', '.join(_USUAL)}.")
        if name is not None and name not in found:
            raise error(f"There is no variable {shown([name])}. The file has {shown(found)}.")
    names = {quantity: name for quantity, name in chosen.items() if name is not None}
    free = [name for name in found if name not in names.values() and found[name].size]
    for quantity, tiers in _USUAL.items():
        # A density at every cell is not a setting.
        fits = [
            name
            for name in free
            if quantity not in SETTINGS or max(found[name].shape, default=1) == found[name].size
        ]
        for tier in () if quantity in chosen else tiers:
            matches = [name for name in fits if plain(name) in tier]
            if len(matches) > 1 and quantity in "xyz":
                # MATLAB users save a list x beside its meshgrid X.
                least = min(found[name].size for name in matches)
                matches = [name for name in matches if found[name].size == least]
            if len(matches) > 1:
                raise error(f"{quantity} could be any of {shown(matches)}. Name its variable.")
            if matches:
                names[quantity] = matches[0]
                break
    axes = [axis for axis in "xyz" if axis in names and found[names[axis]].size > 1]
    across = [axis for axis in axes if axis != "x"] or ["y"]
    needed = ["x", *across, "u", *({"y": "v", "z": "w"}[axis] for axis in across)]
    for quantity in needed:
        if quantity not in (axes if quantity in "xyz" else names):
            raise error(
                f"Found no {quantity} among the file's numeric variables, which are "
                f"{shown(found)}. Name its variable."
            )
    return {q: names[q] for q in (*needed, "p", *SETTINGS) if q in names}
