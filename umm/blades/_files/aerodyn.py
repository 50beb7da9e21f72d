"""AeroDyn 15: its main file, the blade and polar files that it names, and ElastoDyn's radii."""

import posixpath
from collections.abc import Mapping, Sequence

import numpy as np

from umm.tables import FileError, quote

from .._polar import Polar
from .._rotor import MAX_POLARS, Rotor
from .bundle import Bundle
from .common import USUAL_BLADES, USUAL_HUB, Given, Polars, left_out, listing
from .openfast import Input

_BLADE_COLUMNS = {"blspn": 0, "blcrvac": 1, "blswpac": 2, "bltwist": 4, "blchord": 5, "blafid": 6}
_POLAR_COLUMNS = {"InCol_Alfa": 1, "InCol_Cl": 2, "InCol_Cd": 3}
_SWITCHES = ("TipLoss", "HubLoss", "TanInd", "AIDrag", "TIDrag")
#: ElastoDyn's blade and AeroDyn's may differ in length by this share and still be one rotor's.
_LENGTH_SLACK = 0.02


def named_by(bundle: Bundle, case: Input, key: str) -> str | None:
    """The file that an OpenFAST case (.fst) names under a key, if it is there."""
    return bundle.find(case.text(key), case.file) if case.places(key) else None


def read(bundle: Bundle, file: str, given: Given, others: Mapping[str, Sequence[str]]) -> Rotor:
    """`others` lists the "case" and "elastodyn" files in which to look for the radii."""
    main = Input(bundle, file)
    if (count := main.count("NumAFfiles")) > MAX_POLARS:
        raise FileError(f"It names more than {MAX_POLARS} polars, which is the limit.")
    written = [main.words(main.place("AFNames") + i)[0] for i in range(count)]
    written.append(main.text("ADBlFile(1)", "ADBlFile1", "ADBlFile"))
    found = [bundle.find(name, file) for name in written]
    if missing := [name for name, path in zip(written, found, strict=True) if path is None]:
        raise FileError(
            f"It names files that are missing: {listing(missing, 60)}. {bundle.missing_hint}"
        )
    *polar_files, blade_file = filter(None, found)

    notes = ["Read as AeroDyn 15."]
    blade = Input(bundle, blade_file)
    header = blade.place("NumBlNds") + 1
    names = [word.lower() for word in blade.words(header)]
    named = set(_BLADE_COLUMNS) <= set(names)
    columns = [names.index(key) if named else usual for key, usual in _BLADE_COLUMNS.items()]
    first = next((i for i in range(header, header + 3) if blade.is_row(i)), header + 2)
    span, prebend, sweep, twist, chord, ids = blade.table(first, "NumBlNds", columns)
    if span.size < 2 or span[-1] <= 0 or span[0] < 0:
        raise FileError(f"BlSpn in {quote(blade.name)} must run from the blade's root to its tip.")
    if blade.is_row(first + span.size):
        notes.append(f"As in AeroDyn, rows of {quote(blade.name)} past NumBlNds are not read.")
    for wrong in ids[~np.isin(ids, range(1, count + 1))]:
        raise FileError(f"{quote(blade.name)} uses aerofoil {wrong:g}, but NumAFfiles is {count}.")
    used, index = np.unique(ids.astype(int) - 1, return_inverse=True)
    polars = _polars(bundle, main, [polar_files[i] for i in used], notes)

    structure = _elastodyn(bundle, file, span[-1], others, notes)
    blades, hub, radius = _sizes(structure, span[-1], given, notes)
    for key in (f"ADBlFile({i})" for i in range(2, min(blades, 3) + 1)):
        if main.places(key) and main.text(key) != written[-1]:
            notes.append("The blades have different files: all are taken to be like the first.")
    if off := [key for key in _SWITCHES if main.is_off(key)]:
        notes.append(f"The file turns off {', '.join(off)}. Its solver's settings are not read.")
    sizes = {
        "{:.3g}° of cone": structure.number("PreCone(1)", 0) if structure else 0,
        "{:.3g} m of prebend": abs(prebend).max(),
        "{:.3g} m of sweep": abs(sweep).max(),
        "{:.3g}° of shaft tilt": structure.number("ShftTilt", 0) if structure else 0,
    }
    return Rotor(
        name=main.title[:120].rstrip(". ") or main.name,
        blades=blades,
        radius=radius,
        hub_radius=hub,
        r=hub + span,
        chord=chord,
        twist_deg=twist,
        polars=polars,
        polar_r=hub + span,
        polar_index=tuple(index),
        file=main.name,
        notes=(*dict.fromkeys(notes), left_out(sizes)),
    )


def _polars(bundle: Bundle, main: Input, files: list[str], notes: list[str]) -> tuple[Polar, ...]:
    columns = [main.count(key, usual) - 1 for key, usual in _POLAR_COLUMNS.items()]
    maker, polars, several = Polars(), [], []
    for file in files:
        source = Input(bundle, file)
        start = source.place("NumAlf") + 1
        table = source.table(start, "NumAlf", columns)
        if len(source.places("NumAlf")) > 1:
            several.append(source.name)
        elif source.is_row(start + table.shape[1]):
            notes.append(f"As in AeroDyn, rows of {quote(source.name)} past NumAlf are not read.")
        if table.shape[1] == 1:  # AeroDyn's way to give constant coefficients
            table = np.array([[-180, 180], *table[1:].repeat(2, axis=1)])
        polars.append(maker.make(posixpath.splitext(source.name)[0], *table))
    if several:
        notes.append(f"Of several tables, the first is taken in {listing(several, 4)}.")
    notes += maker.notes()
    return tuple(polars)


def _elastodyn(
    bundle: Bundle, file: str, length: float, others: Mapping[str, Sequence[str]], notes: list[str]
) -> Input | None:
    """The ElastoDyn file that a case pairs with this one, else the nearest that fits its blade."""
    for case in (Input(bundle, name) for name in others["case"]):
        if named_by(bundle, case, "AeroFile") == file:
            if paired := named_by(bundle, case, "EDFile"):
                if (source := Input(bundle, paired)).places("TipRad"):
                    return source
            elif case.places("EDFile"):
                notes.append(
                    f"{quote(case.name)} names {quote(case.text('EDFile'), 120)}, which is missing."
                )
    fitting = []
    for name in sorted(
        others["elastodyn"], key=lambda n: posixpath.dirname(n) != posixpath.dirname(file)
    ):
        source = Input(bundle, name)
        if (
            abs(source.number("TipRad") - source.number("HubRad") - length)
            <= _LENGTH_SLACK * length
        ):
            fitting.append(source)
        else:
            notes.append(f"{quote(source.name)} is for a blade of another length, and is not used.")
    if len({(source.number("HubRad"), source.count("NumBl")) for source in fitting}) > 1:
        notes.append(f"The ElastoDyn files differ: {listing(source.name for source in fitting)}.")
    return fitting[0] if fitting else None


def _sizes(
    structure: Input | None, length: float, given: Given, notes: list[str]
) -> tuple[int, float, float]:
    """The number of blades, and the radii of the hub and the tip."""
    blades, hub = given
    if structure is None:
        assumed = []
        if blades is None:
            blades = USUAL_BLADES
            assumed.append(f"{blades} blades")
        if hub is None:
            hub = length * USUAL_HUB / (1 - USUAL_HUB)
            assumed.append(f"a hub radius of {hub:.3g} m")
        if assumed:
            notes.append(
                f"With no ElastoDyn file, the rotor is assumed to have {' and '.join(assumed)}."
            )
        return blades, hub, hub + length
    own_hub, own_tip = structure.number("HubRad"), structure.number("TipRad")
    notes.append(
        f"The radii and the number of blades are from {quote(structure.name)}."
        if given == (None, None)
        else f"Sizes that were not given are from {quote(structure.name)}."
    )
    hub = own_hub if hub is None else hub
    if abs(own_tip - own_hub - length) > _LENGTH_SLACK * length:
        notes.append(f"Its blade is {own_tip - own_hub:g} m long; AeroDyn's {length:g} m is taken.")
    else:
        length = own_tip - own_hub
    return structure.count("NumBl") if blades is None else blades, hub, hub + length
