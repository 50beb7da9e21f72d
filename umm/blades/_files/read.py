"""Finds the rotor among some files, by their content, and hands it to its format's reader."""

import re
from collections import defaultdict
from dataclasses import replace
from numbers import Real

from umm.tables import FileError, quote

from .._rotor import Rotor, count_blades
from . import aerodyn, windio
from .bundle import Bundle, Source, base, decode, gather
from .common import Given, listing
from .openfast import Input

_HEAD = 65_536
_SUFFIXES = (".dat", ".fst", ".inp", ".ipt", ".txt", ".yaml", ".yml", ".json")
#: What marks each kind of file. The first that fits counts.
_KINDS = {
    kind: re.compile(pattern, re.IGNORECASE | re.MULTILINE)
    for kind, pattern in {
        "aerodyn": r"^[ \t]*+\S++[ \t]++NumAFfiles\b",
        "case": r"""^[ \t]*+("[^"\n]*+"|\S++)[ \t]++AeroFile\b""",
        "elastodyn": r"^[ \t]*+\S++[ \t]++TipRad\b",
        "aerodyn 14": r"^[ \t]*+\S++[ \t]++NumFoil\b",
        "part": r"^[ \t]*+\S++[ \t]++(NumBlNds|NumAlf)\b",
        "windio": r"""^(components|airfoils|assembly):|^\{ ?"|^ *"components":""",
    }.items()
}
_WHOLE = "Give AeroDyn's main file too, the one that lists the aerofoils."
_REFUSALS = {
    "aerodyn 14": "It is for AeroDyn 14, and only AeroDyn 15 is read.",
    "elastodyn": f"It is ElastoDyn's file. {_WHOLE}",
    "part": f"It is only one of AeroDyn's blade or polar files. {_WHOLE}",
}


def read_rotor(
    path: Source,
    name: str | None = None,
    *,
    main: str | None = None,
    blades: int | None = None,
    hub_radius: float | None = None,
) -> Rotor:
    """Read a rotor from windIO 1 or 2, or from OpenFAST's AeroDyn 15.

    Args:
        path: A windIO file, AeroDyn's main file, an OpenFAST case (.fst), a folder or a zip. For an
            upload, the bytes of one such file, or a mapping from file names to bytes. Only the path
            of a single file leads to others outside what was given.
        name: The file name that goes with bytes.
        main: Which file to start from, where a folder, zip or upload holds several rotors.
        blades, hub_radius: In place of the files' own, or of what is assumed without ElastoDyn's.

    Returns:
        A `Rotor`, whose `notes` say what was assumed and left out.

    Raises:
        umm.tables.FileError: The files cannot be read. Its message is fit to show to their owner.
    """
    if hub_radius is not None and (
        isinstance(hub_radius, bool) or not isinstance(hub_radius, Real)
    ):
        raise TypeError(f"hub_radius must be one real number, not {hub_radius!r}.")
    given = Given(blades if blades is None else count_blades(blades), hub_radius)
    bundle = gather(path, name)
    file = _start(bundle, main)
    try:
        rotor = _read(bundle, file, given)
    except ValueError as error:
        raise FileError(f"{quote(base(file), 120)} cannot be read. {error}") from error
    return replace(rotor, notes=(*rotor.notes, *dict.fromkeys(bundle.notes)))


def _kind(bundle: Bundle, file: str) -> str | None:
    lines = decode(bundle.head(file, _HEAD)).split("\n")
    head = "\n".join(line[:400] for line in lines)
    return next((kind for kind, mark in _KINDS.items() if mark.search(head)), None)


def _survey(bundle: Bundle) -> dict[str | None, list[str]]:
    kinds = defaultdict(list)
    for file in bundle.names:
        if file.lower().endswith(_SUFFIXES):
            kinds[_kind(bundle, file)].append(file)
    return kinds


def _start(bundle: Bundle, main: str | None) -> str:
    if main is not None:
        if (found := bundle.find(main, bundle.main or "")) is None:
            raise FileError(f"There is no file {quote(main, 200)}.", option="main")
        return found
    if bundle.main is not None:
        return bundle.main
    kinds = _survey(bundle)
    # Copies of one file are one rotor.
    rotors = [*{bundle.read(f): f for f in (*kinds["aerodyn"], *kinds["windio"])[::-1]}.values()][
        ::-1
    ]
    if len(rotors) > 1:
        message = f"There are several rotors. Choose one of {listing(rotors)}."
        raise FileError(message, curves=rotors, option="main")
    for file in (*rotors, *kinds["case"], *kinds["aerodyn 14"]):
        return file
    raise FileError("None of the files is a windIO turbine or AeroDyn's main file.")


def _read(bundle: Bundle, file: str, given: Given) -> Rotor:
    kind, cases = _kind(bundle, file), []
    if kind == "case":
        case, cases = Input(bundle, file), [file]
        if (named := aerodyn.named_by(bundle, case, "AeroFile")) is None:
            wanted = quote(case.text("AeroFile"), 200)
            raise FileError(f"It names {wanted}, which is missing. {bundle.missing_hint}")
        file, kind = named, _kind(bundle, named)
    if kind == "aerodyn":
        kinds = _survey(bundle)
        others = {"case": cases or kinds["case"], "elastodyn": kinds["elastodyn"]}
        return aerodyn.read(bundle, file, given, others)
    if kind in _REFUSALS:
        raise FileError(_REFUSALS[kind])
    if kind == "windio" or file.lower().endswith((".yaml", ".yml", ".json")):
        return windio.read(bundle, file, given)
    raise FileError("It is neither a windIO turbine nor AeroDyn's main file.")
