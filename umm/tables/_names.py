"""The names and units that engineers give their columns."""

import math
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from umm.tables._numbers import to_number

_RATIO = {"-": 1.0, "%": 0.01}
# A coefficient over the wind normal to the disk. It needs the misalignment too.
DISK_NORMAL = "disk-normal"
_COEFFICIENT = {**_RATIO, DISK_NORMAL: 1.0}
_ANGLE = {"deg": 1.0, "rad": 180 / math.pi}
# Each quantity's units, with the factor to the first of them.
UNITS: dict[str, dict[str, float]] = {
    "wind_speed": {"m/s": 1.0, "km/h": 1 / 3.6, "mph": 0.44704, "kn": 1852 / 3600, "ft/s": 0.3048},
    "power": {"kW": 1.0, "W": 1e-3, "MW": 1e3, "C_P": 1.0},  # C_P needs the rotor's size too
    "diameter": {"m": 1.0, "ft": 0.3048},
    "radius": {"m": 1.0, "ft": 0.3048},
    "density": {"kg/m3": 1.0},
    "thrust": {"kN": 1.0, "N": 1e-3, "MN": 1e3, "lbf": 4.4482216152605e-3},
    "ct": _COEFFICIENT,
    "cp": _COEFFICIENT,
    "an": _RATIO,
    "ct_prime": {"-": 1.0},
    "yaw_deg": _ANGLE,
    "tilt_deg": _ANGLE,
    "beta": {"-": 1.0},
    "u4": {"-": 1.0},
    "v4": {"-": 1.0},
    "w4": {"-": 1.0},
    "x0": {"D": 1.0, "R": 0.5},
    "dp": {"p4-p1": 1.0, "p1-p4": -1.0},
}
FORCES = tuple(UNITS["thrust"])

_SPELLINGS = {
    "-": "- -- – — − 1 . none unitless dimensionless nondimensional nondim nd fraction ratio pu "
    "p.u. p.u n/a nounit",
    "%": "% percent pct",
    "m/s": "m/s ms m/sec mps ms-1 ms^-1 m_s m.s-1 m*s-1 m·s-1 meters/second metres/second",
    "km/h": "km/h kmh kph km/hr kmh-1 km_h",
    "mph": "mph mi/h",
    "kn": "kt kts knot knots",
    "ft/s": "ft/s fps ft_s",
    "W": "w watt watts",
    "kW": "kw kwe kilowatt kilowatts",
    "MW": "mw mwe megawatt megawatts",
    "deg": "deg degs degree degrees ° o grad",
    "rad": "rad radian radians",
    "kg/m3": "kg/m3 kg/m^3 kg/m**3 kgm-3 kgm^-3 kg_m3 kgm3",
    "m": "m meter meters metre metres",
    "ft": "ft feet",
    "D": "d diameters",
    "R": "r radii",
    "N": "n",
    "kN": "kn",  # knots, for a speed
    "MN": "mn",
    "lbf": "lbf",
    "Pa": "pa kpa hpa bar psi n/m2",
    "other": "rpm rad/s s hz nm knm mnm kwh mwh gw hp db cm/s mm cm",
}
_UNIT_OF = {word: unit for unit, words in _SPELLINGS.items() for word in words.split()}

# Names without spaces or punctuation, in lower case. Those after a bar are taken only if none
# before it is there.
_ALIASES = {
    "wind_speed": "windspeed windspeeds ws wsp wspd windvelocity vwind uwind windgeschwindigkeit "
    "vitesseduvent velocidaddelviento vindhastighed windsnelheid flowspeed inflowspeed "
    "freestreamvelocity freestreamspeed wind1velx uinf vinf uinfty vhub uhub currentspeed "
    "hwindspeed windspd windvel hhwindspeed windspeedhh "
    "| wind speed velocity vel v u u0 v0 vw",
    "ct": "ct cts thrustcoefficient thrustcoefficients thrustcoeff thrustcoef cthrust "
    "coefficientofthrust thrustcoefficientct ctthrustcoefficient schubbeiwert schubkoeffizient "
    "coefficientdepoussee rtaeroct rtfldct ctaero aeroct ctwert rotct "
    "aerothrustcoefficient aerodynamicthrustcoefficient",
    "power": "power electricalpower electricpower elecpower powerelectrical poweroutput "
    "outputpower activepower generatorpower genpower genpwr netpower pel pelec leistung puissance "
    "potencia | p pwr pow output production generatedpower gridpower grosspower "
    "| aeropower aerodynamicpower mechanicalpower "
    "mechpower rotpwr shaftpower rtaeropwr rtfldpwr",
    "cp": "cp powercoefficient powercoeff powercoef coefficientofpower cpower powercoefficientcp "
    "leistungsbeiwert rtaerocp rtfldcp cpaero aerocp rotcp",
    "thrust": "thrust thrustforce rotthrust aerothrust schub schubkraft aerodynamicthrust "
    "axialforce rtaerofxh rtfldfxh | t ft fx",
    "diameter": "diameter rotordiameter | d",
    "radius": "rotorradius tipradius tiprad",
    "density": "density airdensity rho airdens luftdichte",
    "ct_prime": "ctprime ctp ctpr cprimet ctdash ctlocal localct localthrustcoefficient "
    "modifiedthrustcoefficient diskthrustcoefficient diskbasedthrustcoefficient "
    "localthrustcoefficientctprime thrustcoefficientprime",
    "an": "an induction inductionfactor axialinduction axialinductionfactor normalinduction "
    "normalinductionfactor rotornormalinduction rotornormalinductionfactor | a ai",
    "yaw_deg": "yaw yawangle yawmisalignment yawmisalignmentangle yawerror yawoffset gamma γ "
    "yawγ yawerr nacyawerr | misalignment misalignmentangle "
    "| skew skewangle rtskew rtaeroskew inflowskew inflowskewangle",
    "tilt_deg": "tilt tiltangle shafttilt shafttiltangle shfttilt uptilt uptiltangle reftilt "
    "referencetilt",
    "beta": "beta β shearlayergrowthrate",
    "u4": "u4 wakevelocity streamwisewakevelocity outletvelocity | uwake wakeu",
    "v4": "v4 lateralwakevelocity spanwisewakevelocity lateralvelocity | vwake wakev",
    "w4": "w4 verticalwakevelocity | wwake",
    "x0": "x0 nearwakelength",
    "dp": "dp deltap δp p4p1 p4minusp1 p1p4 p1minusp4 minusdp pressuredeficit wakepressuredeficit "
    "pressuredrop pressuredifference | pressure wakepressure outletpressure p4",
}
_MEANING = {
    alias: (quantity, rank)
    for quantity, text in _ALIASES.items()
    for rank, group in enumerate(text.split("|"))
    for alias in group.split()
}
_CURVES = ("ct", "cp", "power", "thrust")
_AERODYN = ("rtaeroct", "rtfldct", "rtaerocp", "rtfldcp")
_DEFICITS = ("p1p4", "p1minusp4", "minusdp", "deficit", "drop")
# Words that qualify a name without changing its meaning.
_FILLER = re.compile(
    r"measured|meas|les|cfd|rans|bem|exp|experiment|experimental|sim|simulated|simulation|observed"
    r"|mean|avg|average|rotor|turbine|hub|height|at|values?|curve|bin|normali[sz]ed|mode|\d+m?"
)
_BRACKET = re.compile(r"[\[({]([^\[\](){}]*)[\])}]")
_SCALE = re.compile(r"/\(?(?:u(?:_?(?:inf|infty|∞|0))?|d|(?:rho|ρ)[ *_]?u[^/]*)\)?$")
# "1-u4", "ct*" and "|v4|" are other quantities than the ones inside them.
_ARITHMETIC = re.compile(r"[*+|×·]|[/^] ?(?!1\b)\d|^\W*[\d.]+ ?[-/]")
_DENSITY = re.compile(
    r"(?:(?:\bat|@|air[ _]density|density|rho|ρ)[ _=:]{0,3})*"
    r"(?<![\d.,])([01][.,p]\d+|(?:^|(?<==))1$)(?![\d.,])"
    r"(?: ?[\[(]?kg ?/? ?m(?:\^?-?3|³)[\])]??)?",
    re.IGNORECASE,
)
# A name that may hold no point gives the density in g/m³: "ct_1225", "rho1100".
_IN_GRAMS = re.compile(
    r"(?:[ _]*((?:air[ _]?)?(?:density|dens|rho))[ _=]?|[ _])(0?[7-9]\d\d|1[0-5]\d\d)(?=$| ?[\[(])",
    re.IGNORECASE,
)
AIR = (0.7, 1.6)  # kg/m³, from the high Andes to the Arctic
_LONGEST_NAME = 120


class Heading(NamedTuple):
    """A column name's meaning. A lower rank is a surer match."""

    quantity: str | None
    rank: int = 0
    unit: str | None = None


def unit_named(text: str) -> str | None:
    """The usual symbol for a unit, in any spelling that we know."""
    text = unicodedata.normalize("NFKC", text).casefold().replace("−", "-")
    return _UNIT_OF.get(text.replace(" ", ""))


def is_unit(text: str) -> bool:
    return bool(_BRACKET.fullmatch(text) or unit_named(text))


def heading(name: str) -> Heading:
    """Recognise a column name. A unit that we do not know is passed on as it was written."""
    if len(name) > _LONGEST_NAME:
        return Heading(None)
    rest, density = density_in(name)
    found = _heading(name if density is None else rest)
    if found.quantity is None and _IN_GRAMS.search(name):
        bare = _heading(_IN_GRAMS.sub("", name))
        return bare._replace(rank=bare.rank + 3) if bare.quantity in _CURVES else found
    return found


def density_in(name: str, beside: Iterable[str] = ()) -> tuple[str, float | None]:
    """Part a name such as "Ct at 1.225 kg/m3" into the rest of it and its air density.

    "ct_1100" could mean anything, so it gives a density only `beside` a name like "ct_1225".
    """
    if (value := to_number(name)) is not None and AIR[0] <= value <= AIR[1]:
        return "", value
    grams = _IN_GRAMS.search(name[:_LONGEST_NAME])
    if grams and (grams[1] or any(re.search(r"[ _]1225\b", other) for other in beside)):
        return name.replace(grams[0], "", 1).strip(), int(grams[2]) / 1000
    found = _DENSITY.search(name[:_LONGEST_NAME])
    if found is None or not AIR[0] <= (density := float(re.sub("[,pP]", ".", found[1]))) <= AIR[1]:
        return name, None
    rest = name[: found.start()] + " " + name[found.end() :]
    rest = re.sub(r"\(column=\d+\)|\( *\)|\[ *\]", "", rest).strip(" _,@")
    if _ARITHMETIC.search(name) and not re.search("kg", name, re.IGNORECASE):
        return name, None  # "1.0 - a"
    return (rest if re.search(r"\w", rest) else ""), density


def candidates(columns: Iterable[str], quantity: str) -> list[str]:
    """The columns whose names match a quantity best."""
    ranks = {c: h.rank for c in columns if (h := heading(c)).quantity == quantity}
    best = min(ranks.values(), default=0)
    return [column for column, rank in ranks.items() if rank == best]


@lru_cache(maxsize=4096)
def _heading(name: str) -> Heading:
    text = unicodedata.normalize("NFKD", name.replace("´", "'")).casefold().replace("−", "-")
    text = re.sub(r"[\u0300-\u036f$\\]", "", re.sub(r"\\(?:mathrm|text|rm)", "", text))
    text = re.sub(r"([_^])\{([^{}]*)\}", r"\1\2", text)
    text = re.sub(r"\((p_?[14] ?- ?p_?[14])\)", r"\1", text)
    text = re.sub(r"/ ?\(((?:rho|ρ)[^()]*)\)", r"/\1", text)
    text = re.sub(r"\] \d+$", "]", text)  # a numbered column: "P [kW] 2"
    text = re.sub(r"^\(?\d{1,2}(?:[):]|\.(?= )) ?(?=[^\W\d])", "", text)  # or "2) P [kW]"
    asides = [aside.strip() for aside in _BRACKET.findall(text)]
    text = _BRACKET.sub(" ", text).strip()
    stated = list(dict.fromkeys(filter(None, map(unit_named, reversed(asides)))))
    # A units row may put a dash under a name that has its unit already.
    stated = [u for u in stated if u != "-"] or stated
    unit = " or ".join(stated) or None
    text = _SCALE.sub("", re.sub(r" ?/ ?", "/", text))
    text = re.sub("['′’`]", " prime ", text)

    found = _look_up(text)
    if found is None or text.endswith(("%", "°")):
        # The unit may follow without brackets: "power_kw", "wind speed in m/s", "Ct %".
        for split in re.finditer(r" in |[\s_,/.-]+|(?=[%°])|(?=[km]w$)", text):
            tail = unit_named(text[split.end() :])
            if tail and (head := _look_up(text[: split.start()])):
                found, own = head, UNITS.get(head[1], {})
                if unit is None or (unit == "-" and tail in own):
                    unit = tail
                elif unit != tail != "-" and unit in own and tail in own:
                    unit = f"{tail} or {unit}"  # "power_kw [MW]", which is refused
                break
    if found is None:
        return Heading(None, unit=unit)
    key, quantity, rank = found

    named = {_MEANING.get(_squash(re.sub("['′’]", "prime", a)), ("",))[0] for a in asides}
    if key in _AERODYN and unit in (None, "-"):
        unit = DISK_NORMAL
    elif key in ("t", "ft", "fx") and unit not in FORCES:  # a time or a temperature
        return Heading(None, unit=unit)
    elif quantity == "ct" and "ct_prime" in named:  # "Thrust coefficient (Ct')"
        quantity = "ct_prime"
    elif quantity == "thrust" and (unit in _RATIO or "ct" in named):
        quantity, rank = "ct", rank + 1
    elif quantity == "power" and "cp" in named:
        quantity = "cp"
    elif quantity == "ct" and unit in FORCES:
        quantity = "thrust"
    elif quantity == "wind_speed" and unit == "kN":
        unit = "kn"
    elif (quantity, unit) in (("wind_speed", "other"), ("power", "Pa")) and rank:
        return Heading(None)  # "Speed [rpm]", "p [Pa]"
    elif quantity == "x0" and (unit == "-" or (unit is None and "/d" in name.lower())):
        unit = "D"
    elif quantity == "dp" and unit in (None, "-"):
        negated = text.startswith("-") != any(word in key for word in _DEFICITS)
        unit = "p1-p4" if negated else "p4-p1"
    elif text.startswith("-"):
        return Heading(None)
    if unit == "kg/m3" and quantity != "density":  # "Ct at 1.225 kg/m3" names a condition.
        unit = None
    if unit in (None, "other"):
        unknown = [a for a in asides if a and not _is_remark(a)]
        unit = unknown[-1] if unknown else unit
    return Heading(quantity, rank, unit)


def _squash(text: str) -> str:
    return re.sub(r"[\W_]", "", text)


def _is_remark(aside: str) -> bool:
    """Whether a bracket holds a symbol, a source or a condition rather than a unit."""
    return bool(
        _squash(aside.replace("'", "prime")) in _MEANING
        or re.fullmatch(r"\d+[.,]\d+ ?(kg.*)?|.*=.*", aside)
        or all(map(_FILLER.fullmatch, aside.split()))
    ) and not re.fullmatch(r"\d+00", aside)


def _look_up(text: str) -> tuple[str, str, int] | None:
    if _ARITHMETIC.search(text):
        return None
    key = _squash(text)
    if key in _MEANING:
        return key, *_MEANING[key]
    words = re.split(r"[\W_]+", text)
    if words[0] != "rotor" or "speed" not in words:
        # A digit after a lone letter is a station, as in "u_1", and not a qualifier.
        for spare in (str.isdigit, lambda word: False):
            key = "".join(w for w in words if spare(w) or not _FILLER.fullmatch(w))
            if key in _MEANING and (len(key) > 1 or not re.search(r"\d", text)):
                return key, _MEANING[key][0], _MEANING[key][1] + 3
    for cut in range(1, len(words)):  # A name and then its symbol, as in "yaw angle γ".
        name, symbol = "".join(words[:cut]), "".join(words[cut:])
        if name in _MEANING and symbol in _MEANING:
            (quantity, rank), (second, _) = _MEANING[name], _MEANING[symbol]
            if quantity == second or (quantity, second) == ("ct", "ct_prime"):
                return key, second, rank
            # The speeds of one curve among several: "ws_ct", "power_wind_speeds".
            speeds = ("wind_speed", 0) in (_MEANING[name], _MEANING[symbol])
            if speeds and {quantity, second}.intersection(_CURVES):
                return key, "wind_speed", 0
    return None
