"""windIO's turbine ontology. Version 1 has angles in radians, and version 2 in degrees."""

from typing import Any

import numpy as np

from umm.tables import FileError, Include, quote, read_yaml

from .._polar import MAX_VALUES, Array, Polar, axis, blend, column
from .._rotor import MAX_POLARS, Rotor
from .bundle import Bundle, base
from .common import USUAL_BLADES, USUAL_HUB, Given, Polars, left_out, listing, number, whole

# To choose among a polar's Reynolds numbers: a usual tip speed, and air's kinematic viscosity.
_TIP_SPEED, _VISCOSITY = 80.0, 1.5e-5
_NULLS = ("", "~", "null", "none")


class _Node:
    """A place in the YAML, which knows its own path for messages."""

    def __init__(self, value: Any, path: str, file: str, bundle: Bundle) -> None:
        if isinstance(value, Include):
            if (found := bundle.find(value.file, file)) is None:
                raise FileError(
                    f"{path} is in {quote(value.file)}, which is missing. {bundle.missing_hint}"
                )
            value, file = read_yaml(bundle.read(found), base(found)), found
            if isinstance(value, list) and len(value) == 1:  # a list of documents
                value = value[0]
        self.value, self.path, self._place = value, path, (file, bundle)

    def __bool__(self) -> bool:
        null = isinstance(self.value, str) and self.value.lower() in _NULLS
        return self.value is not None and not null

    def get(self, *paths: str) -> "_Node":
        """The first of these dotted paths that is there, or an empty node."""
        nodes = []
        for path in paths:
            node = self
            for key in path.split("."):
                value = node.value.get(key) if isinstance(node.value, dict) else None
                node = _Node(value, f"{node.path}.{key}".lstrip("."), *node._place)
            if node:
                return node
            nodes.append(node)
        return nodes[0]

    def _of(self, kind: type, what: str) -> Any:
        if not self:
            raise FileError(f"{self.path} is missing.")
        if not isinstance(self.value, kind) or self.value == []:
            raise FileError(f"{self.path} must be {what}.")
        return self.value

    def items(self) -> list["_Node"]:
        items = self._of(list, "a list")
        if len(items) > MAX_VALUES:
            raise FileError(f"{self.path} has more than {MAX_VALUES:,} entries, the limit.")
        return [_Node(item, f"{self.path}[{i}]", *self._place) for i, item in enumerate(items)]

    def text(self) -> str:
        return str(self._of(str, "one value")).strip()

    def number(self, default: float | None = None) -> float:
        return number(self.text(), self.path) if self or default is None else default

    def numbers(self) -> Array:
        return np.array([number(v, f"A value of {self.path}") for v in self._of(list, "a list")])

    def curve(self) -> tuple[Array, Array]:
        grid = axis(self.get("grid").numbers(), f"{self.path}.grid")
        return grid, column(self.get("values").numbers(), f"{self.path}.values", like=grid)

    def largest(self) -> float:
        return float(abs(self.get("values").numbers()).max()) if self else 0.0


def read(bundle: Bundle, file: str, given: Given) -> Rotor:
    root = _Node(read_yaml(bundle.read(file), base(file)), "", file, bundle)
    blade = root.get("components.blade")
    shape = blade.get("outer_shape", "outer_shape_bem")
    if not shape:
        raise FileError(
            "It has no components.blade.outer_shape or outer_shape_bem, so it describes no blade."
        )
    version = 1 if shape.path.endswith("_bem") else 2
    degrees = np.degrees(1.0) if version == 1 else 1.0
    notes = [
        f"Read as windIO {version}, with angles in {'radians' if version == 1 else 'degrees'}."
    ]
    line = blade.get("reference_axis", "outer_shape_bem.reference_axis")
    hub, radius = _radii(root, line, given, notes)
    if (blades := given.blades) is None:
        count = root.get("assembly.number_of_blades")
        blades = whole(count.text(), count.path) if count else USUAL_BLADES
        notes += [] if count else [f"The file gives no number of blades: {blades} are assumed."]

    chord, twist = shape.get("chord").curve(), shape.get("twist").curve()
    if version == 1 and abs(twist[1]).max() > np.pi / 2:
        raise FileError(f"The twist reaches {abs(twist[1]).max():g}, but windIO 1 is in radians.")
    span = np.union1d(chord[0], twist[0])
    places, mixes = _stations(shape, version)
    for grid, what in ((chord[0], "chord"), (twist[0], "twist"), (places, "aerofoils")):
        if grid[0] < -1e-6 or grid[-1] > 1 + 1e-6:
            raise FileError(f"The grid of the {what} must lie between 0 and 1.")
        if grid[0] > 1e-3 or grid[-1] < 1 - 1e-3:
            notes.append(
                f"The grid of the {what} covers only {grid[0]:g} to {grid[-1]:g} of the span; "
                "its end values hold beyond."
            )
    polar_r = hub + places * (radius - hub)
    reynolds = _TIP_SPEED * polar_r / radius * np.interp(places, *chord) / _VISCOSITY
    library = _Aerofoils(root.get("airfoils"), version)
    chosen = [library.polar(*mix, re) for mix, re in zip(mixes, reynolds, strict=True)]
    polars = list(dict.fromkeys(chosen))

    cone = root.get("components.hub.cone_angle", "components.hub.outer_shape_bem.cone_angle")
    tilt = root.get(
        "components.drivetrain.outer_shape.uptilt",
        "components.nacelle.drivetrain.uptilt",
        "components.nacelle.drivetrain.uptilt_angle",
        "components.nacelle.outer_shape_bem.uptilt_angle",
    )
    sizes = {
        "{:.3g}° of cone": cone.number(0) * degrees,
        "{:.3g} m of prebend": line.get("x").largest(),
        "{:.3g} m of sweep": line.get("y").largest(),
        "{:.3g}° of shaft tilt": tilt.number(0) * degrees,
    }
    return Rotor(
        name=root.get("name").text() if root.get("name") else base(file),
        blades=blades,
        radius=radius,
        hub_radius=hub,
        r=hub + span * (radius - hub),
        chord=np.interp(span, *chord),
        twist_deg=np.interp(span, *twist) * degrees,
        polars=tuple(polars),
        polar_r=polar_r,
        polar_index=tuple(map(polars.index, chosen)),
        file=base(file),
        notes=(*notes, left_out(sizes), *library.notes()),
    )


def _radii(root: _Node, line: _Node, given: Given, notes: list[str]) -> tuple[float, float]:
    """Of the hub and the tip. WISDEM writes a diameter of 0 to mean "from the blade's length"."""
    radius = root.get("assembly.rotor_diameter").number(0) / 2
    length = line.get("z").largest()
    if not (radius or length):
        raise FileError("It gives neither assembly.rotor_diameter nor the blade's reference_axis.")
    diameter = root.get("components.hub.diameter", "components.hub.outer_shape_bem.diameter")
    if given.hub_radius is not None:
        hub = given.hub_radius
    elif diameter:
        hub = diameter.number() / 2
    else:
        hub = radius - length if 0 < length < radius else USUAL_HUB * (radius or length)
        notes.append(f"The file gives no hub diameter: a hub radius of {hub:.3g} m is assumed.")
    if not radius:
        radius = hub + length
        notes.append(f"The file gives no rotor diameter: the hub and blade make {2 * radius:g} m.")
    elif length and abs(hub + length - radius) > 0.02 * radius:
        notes.append(
            f"The hub and blade make a diameter of {2 * (hub + length):g} m, but the blade is "
            f"stretched to the file's rotor_diameter, {2 * radius:g} m."
        )
    return hub, radius


#: An aerofoil's name, and the weight of each of its configurations; none means its usual one.
_Mix = tuple[str, tuple[tuple[str, float], ...]]


def _stations(shape: _Node, version: int) -> tuple[Array, list[_Mix]]:
    """Each listed aerofoil's place along the span, and what it is."""
    mixes: list[_Mix] = []
    if version == 1:
        places = shape.get("airfoil_position.grid").numbers()
        mixes = [(label.text(), ()) for label in shape.get("airfoil_position.labels").items()]
        if len(mixes) != places.size:
            raise FileError(f"airfoil_position has {places.size} places but {len(mixes)} labels.")
    else:
        stations = shape.get("airfoils").items()
        places = np.array([station.get("spanwise_position").number() for station in stations])
        for station in stations:
            named, weight = station.get("configuration"), station.get("weight")
            tags = named.items() if isinstance(named.value, list) else [named] if named else []
            weights = weight.numbers() if len(tags) > 1 else np.ones(len(tags))
            if weights.size != len(tags) or (tags and abs(weights.sum() - 1) > 0.011):
                raise FileError(
                    f"{weight.path} must give each configuration a share, summing to 1."
                )
            shares = zip((tag.text() for tag in tags), weights.tolist(), strict=True)
            mixes.append((station.get("name").text(), tuple(shares)))
    if len(mixes) > MAX_POLARS:
        raise FileError(f"The blade lists more than {MAX_POLARS} aerofoils, which is the limit.")
    return axis(places, "The aerofoils' places along the span"), mixes


class _Aerofoils:
    """The file's aerofoils. Only those on the blade are read."""

    def __init__(self, node: _Node, version: int) -> None:
        self._nodes = {item.get("name").text(): item for item in node.items()}
        self._version, self._maker = version, Polars()
        self._made: dict[object, Polar] = {}
        self._choices: dict[str, list[str]] = {}

    def notes(self) -> list[str]:
        choices = (note.format(listing(names, 4)) for note, names in self._choices.items())
        return [*choices, *self._maker.notes()]

    def polar(self, name: str, shares: tuple[tuple[str, float], ...], reynolds: float) -> Polar:
        if name not in self._nodes:
            raise FileError(f"The blade uses the aerofoil {quote(name)}, which is not in airfoils.")
        sets = [self._set(name, tag, reynolds) for tag, _ in shares or [(None, 1)]]
        weights = [weight for _, weight in shares] or [1.0]
        if (key := (*(node.path for node in sets), *weights)) not in self._made:
            parts = [self._table(name, node) for node in sets]
            self._made[key] = Polar(name, *blend(parts, weights)) if parts[1:] else parts[0]
        return self._made[key]

    def _set(self, name: str, tag: str | None, reynolds: float) -> _Node:
        by_tag: dict[str, list[_Node]] = {}
        for polar in self._nodes[name].get("polars").items():
            own, sets = polar.get("configuration"), polar.get("re_sets")
            key = own.text().lower() if own else "default"
            by_tag.setdefault(key, []).extend(sets.items() if sets else [polar])
        if tag is None or (tag.lower() == "default" and "default" not in by_tag):
            tag = "default" if "default" in by_tag else next(iter(by_tag))
            if len(by_tag) > 1:
                self._note(name, "Of several configurations, the default or first is taken for {}.")
        if tag.lower() not in by_tag:
            raise FileError(f"The aerofoil {quote(name)} has no configuration {quote(tag)}.")
        first, *others = by_tag[tag.lower()]
        if not others:
            return first
        self._note(
            name,
            f"Of several Reynolds numbers, the nearest to the section's in air at a tip speed of "
            f"{_TIP_SPEED:g} m/s is taken for {{}}.",
        )
        return min(first, *others, key=lambda node: abs(node.get("re").number() - reynolds))

    def _table(self, name: str, node: _Node) -> Polar:
        (lift_at, cl), (drag_at, cd) = node.get("cl", "c_l").curve(), node.get("cd", "c_d").curve()
        alpha = np.union1d(lift_at, drag_at)
        alpha = alpha[
            (alpha >= max(lift_at[0], drag_at[0])) & (alpha <= min(lift_at[-1], drag_at[-1]))
        ]
        cl, cd = np.interp(alpha, lift_at, cl), np.interp(alpha, drag_at, cd)
        reach = abs(alpha).max(initial=0)
        if self._version == 1 and reach > 3.2:
            raise FileError(
                f"The angles of {quote(name)} reach {reach:g}, but windIO 1 is in radians."
            )
        if self._version == 2 and 3.1 < reach < 3.2:
            raise FileError(f"The angles of {quote(name)} end at π, but windIO 2 is in degrees.")
        return self._maker.make(name, np.degrees(alpha) if self._version == 1 else alpha, cl, cd)

    def _note(self, name: str, note: str) -> None:
        self._choices.setdefault(note, []).append(name)
