"""The large-eddy simulations behind Figs. 1 to 4 of Liew, Heck and Howland (2024)."""

import hashlib
import io
import os
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

import umm
from umm.fields import Field, read_fields
from umm.measurements import _les_files as files
from umm.measurements._compare import compare
from umm.measurements._measurements import Measurements
from umm.measurements._read import read_measurements
from umm.tables._errors import FileError, quote
from umm.tables._source import load

_LONGEST_X0 = 5.1  # The authors discard near wakes from this length on.
_CREDIT = "Published by Liew, Heck and Howland (2024) under the MIT licence."


@dataclass(frozen=True, eq=False, kw_only=True)
class LES:
    """The paper's simulations.

    Attributes
    ----------
    ct_prime_input, ct_input : the aligned runs of Figs. 2 and 3, at given C_T′ and at given C_T.
    nrel : the aligned runs of Martínez-Tossas et al. (2022) in Fig. 2.
    power_map : C_P over yaw and C_T′, the third map of Fig. 4.
    yawed : 85 runs at 0 to 40° of yaw, with their wakes.
    planes : the three flow fields of Fig. 1; empty if the folder lacks LES_fields.mat.
    """

    ct_prime_input: Measurements
    ct_input: Measurements
    nrel: Measurements
    power_map: Measurements
    yawed: Measurements
    planes: tuple[Field, ...] = ()

    @property
    def sets(self) -> tuple[Measurements, ...]:
        """The five sets of points, in the order above."""
        return self.ct_prime_input, self.ct_input, self.nrel, self.power_map, self.yawed

    def error_reductions(self, *, beta: float = umm.DEFAULT_BETA) -> dict[str, float]:
        """By how many percent the unified model's mean C_P error on the map is below each other's.

        The paper's 84 % is against "classical". Its 21 % is against "unified-linear", although its
        text credits "heck".
        """
        others = ("classical", "unified-linear", "heck")
        errors = compare(self.power_map, models=("unified", *others), beta=beta)
        error = errors.set_index("model")["mean_abs_error"]
        return {model: float(100 * (1 - error["unified"] / error[model])) for model in others}


def load_les(*, folder: files.Folder | None = None) -> LES:
    """Read the simulations from `folder`, or else the setting UMM_LES_DIR, or else the cache.

    This never downloads: see `download_les`. A file that is missing, or differs from the published
    one, raises `FileError`, which says how to supply it.
    """
    place = Path(folder or os.environ.get("UMM_LES_DIR") or files.cache_folder()).expanduser()
    names = [name for name in files.SHA256 if name != files.PLANES or (place / name).exists()]
    data = {name: _published(place / name) for name in names}
    aligned, grid = _matlab(data[files.ALIGNED]), _matlab(data[files.POWER_MAP])
    yaw, ct_prime = np.meshgrid(grid["yaw_les"], grid["ctp_les"], indexing="ij")
    nrel = read_measurements(data[files.NREL], files.NREL, columns={"an": "1", "ct": "2"})
    yawed = read_measurements(data[files.YAWED], files.YAWED)
    return LES(
        ct_prime_input=_aligned(aligned, "ct_prime", "ctp_input", "LES at given C_T′"),
        ct_input=_aligned(aligned, "ct", "ct_input", "LES at given C_T"),
        nrel=replace(
            nrel, name="LES of NREL", notes=("By Martínez-Tossas et al. (2022).", *_beyond(nrel))
        ),
        power_map=Measurements(
            name="LES power map",
            thrust_input="ct_prime",
            values={"ct_prime": ct_prime.ravel(), "yaw_deg": yaw.ravel(), "cp": grid["cp_les"]},
            file=files.POWER_MAP,
            notes=(_CREDIT,),
        ),
        yawed=replace(yawed, name="LES under yaw", notes=(_CREDIT,)),
        planes=_planes(data[files.PLANES]) if files.PLANES in data else (),
    )


def _planes(data: bytes) -> tuple[Field, ...]:
    return tuple(
        replace(plane, name=f"LES at C_T = {plane.ct:g}".replace("-", "−"), notes=(_CREDIT,))
        for plane in read_fields(data, files.PLANES)
    )


def _published(path: Path) -> bytes:
    try:
        data = load(path).data
    except FileError as error:
        raise FileError(
            f"The paper's simulations are not in {quote(path.parent, 200)}: {path.name} is missing "
            f"or unreadable. Download them, or supply them. {files.HOW_TO_SUPPLY}"
        ) from error
    # Git may have changed a text file's line ends.
    unix = data.replace(b"\r\n", b"\n")
    forms = [data] if path.suffix == ".mat" else [data, unix, unix.replace(b"\n", b"\r\n")]
    if all(hashlib.sha256(form).hexdigest() != files.SHA256[path.name] for form in forms):
        raise FileError(
            f"{quote(path, 200)} is not the published file: its SHA-256 differs. "
            f"{files.HOW_TO_SUPPLY}"
        )
    return data


def _matlab(data: bytes) -> dict[str, Any]:
    from scipy.io import loadmat

    arrays = loadmat(io.BytesIO(data))
    return {key: array.astype(float).ravel() for key, array in arrays.items() if key[0] != "_"}


def _aligned(arrays: dict[str, Any], thrust_input: str, suffix: str, name: str) -> Measurements:
    prefixes = {"an": "a", "ct": "Ct", "cp": "Cp", "u4": "u4", "dp": "P4"}
    values = {key: arrays[f"{prefix}_{suffix}"] for key, prefix in prefixes.items()}
    x0 = np.full(values["ct"].size, np.nan)
    if thrust_input == "ct_prime":
        values["ct_prime"], x0[:] = arrays["Ctp_vector"], arrays["x0_ctp_input"]
    else:
        x0[values["ct"] > 0] = arrays["x0_ct_input_positive_Ct_only"]
    discarded = (x0 >= _LONGEST_X0) | (x0 <= 0)
    data = Measurements(
        name=name,
        thrust_input=thrust_input,
        values=values | {"x0": np.where(discarded, np.nan, x0)},
        file=files.ALIGNED,
    )
    note = (
        f"x0 is left out of {discarded.sum()} runs: from {_LONGEST_X0:g} diameters on, as the "
        "authors do, and where it is not positive."
    )
    return replace(data, notes=(_CREDIT, note, *_beyond(data)))


def _beyond(data: Measurements) -> list[str]:
    count = np.sum(data.values["an"] >= 1)
    return [f"{count} runs have a_n ≥ 1, where the model does not hold."] if count else []
