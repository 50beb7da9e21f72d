import io
import sys
import zipfile
from itertools import permutations

import h5py
import numpy as np
import pytest
import xarray as xr
from scipy.io import savemat

from tests.umm.fields import exact
from umm.fields import read_fields
from umm.tables import FileError

ARRAYS = exact.arrays(v4=-0.1)
PLANE = exact.arrays((31, 25))


def dataset(arrays):
    dims = [axis for axis in "xyz" if axis in arrays]
    return xr.Dataset({k: ([k] if k in dims else dims, v) for k, v in arrays.items()})


def npz(**arrays):
    np.savez_compressed(file := io.BytesIO(), **arrays)
    return file.getvalue()


def matlab_73(path, arrays):
    with h5py.File(path, "w", userblock_size=512) as file:
        for name, values in arrays.items():
            file[name] = np.atleast_2d(values).T
            file[name].attrs["MATLAB_class"] = np.bytes_("double")
    with path.open("r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\x00\x02IM")


WRITERS = {
    "netcdf3": lambda path, arrays: dataset(arrays).to_netcdf(path, engine="scipy"),
    "netcdf4": lambda path, arrays: dataset(arrays).to_netcdf(path, engine="h5netcdf"),
    "npz": lambda path, arrays: path.write_bytes(npz(**arrays)),
    "mat5": lambda path, arrays: savemat(path, arrays, do_compression=True),
    "mat73": matlab_73,
}


def assert_holds(cases, arrays=ARRAYS):
    (flow,) = cases
    for name, values in arrays.items():
        np.testing.assert_allclose(getattr(flow, name), values, atol=1e-9, err_msg=name)


def refusal(source, **options):
    with pytest.raises(FileError) as caught:
        read_fields(source, **options)
    return f"{caught.value} [{caught.value.option}]"


@pytest.mark.parametrize("kind", WRITERS)
def test_each_format_whole_too_large_and_cut_short(kind, tmp_path):
    WRITERS[kind](path := tmp_path / "run.dat", ARRAYS)
    assert_holds(read_fields(path))
    assert_holds(read_fields(data := path.read_bytes()))
    assert "the limit is" in refusal(path, max_bytes=400_000)
    assert "damaged or cut short" in refusal(data[: len(data) * 9 // 10])


@pytest.mark.parametrize("order", list(permutations(range(3))))
def test_any_order_of_axes(order):
    assert_holds(read_fields(dataset(ARRAYS).transpose(*("xyz"[i] for i in order))))
    for arrays in (ARRAYS, exact.arrays((25, 25, 25), v4=-0.1)):
        turned = {k: v.transpose(order) if v.ndim == 3 else v for k, v in arrays.items()}
        assert_holds(cases := read_fields(npz(**turned)), arrays)
    assert f"order {''.join('xyz'[i] for i in order)}," in cases[0].notes[0]


def test_an_order_that_nothing_settles_is_asked_for():
    line, u = np.arange(4.0), np.ones((4, 4))
    data = npz(x=line, y=line - 2, u=u, v=0 * u)
    assert refusal(data).endswith("[axes]")
    assert read_fields(data, axes="yx")[0].u.shape == (4, 4)
    assert "does not fit" in refusal(npz(**ARRAYS), axes="zyx")
    assert "must list x, y, z" in refusal(npz(**ARRAYS), axes="xy")


def test_meshgrids_falling_axes_and_usual_names():
    x, y, z = np.meshgrid(ARRAYS["x"], ARRAYS["y"], ARRAYS["z"])
    u, v, w, p = (ARRAYS[name].swapaxes(0, 1) for name in "uvwp")
    named = {"X": x, "Y": y, "Z": z, "UMean_x": u, "vbar": v, "Uz": w, "Pressure": p, "u": 2 * u}
    assert_holds(read_fields(npz(**{k: each[::-1, :, ::-1] for k, each in named.items()})))


def test_half_a_plane_and_a_vertical_plane():
    half = {k: v if k == "x" else v[..., 12:] for k, v in PLANE.items()}
    half["r"], half["ur"] = half.pop("y"), half.pop("v")
    assert_holds(read_fields(npz(**half)), PLANE)
    upright = {{"y": "z", "v": "w"}.get(k, k): v for k, v in PLANE.items()}
    assert_holds(read_fields(npz(**upright, y=0.0, v=0 * PLANE["v"])), PLANE)


def test_dimensions_are_asked_for_and_the_dataset_is_left_alone():
    scaled = {k: v * (126 if k in "xyz" else 8) for k, v in ARRAYS.items()}
    scaled |= {"x": scaled["x"] + 500, "z": scaled["z"] + 90, "p": ARRAYS["p"] * 76.8 + 101325}
    data = dataset(scaled)
    data.x.attrs["units"] = "m"
    before, options = data.copy(deep=True), {"centre": (500, 0, 90)}
    for name, value in {"diameter": 126, "speed": 8, "density": 1.2}.items():
        assert refusal(data, **options).endswith(f"[{name}]")
        assert "must be positive" in refusal(data, **options, **{name: -value})
        options[name] = value
    assert_holds(read_fields(data, **options))
    assert data.identical(before)
    data["p"] = (data.p / 1.2).assign_attrs(units="m2 s-2")
    assert_holds(read_fields(data, **options))


def test_cases_and_their_settings():
    runs = xr.concat([dataset(PLANE)] * 2, "ctp").assign_coords(ctp=np.float32([1.33, 2]))
    runs["yaw"] = ((), np.pi / 6, {"units": "radians"})
    cases = read_fields(runs, "sweep.nc")
    assert [(c.name, c.ct_prime) for c in cases] == [("sweep 1", 1.33), ("sweep 2", 2)]
    assert cases[1].yaw_deg == pytest.approx(30)
    assert read_fields(runs, yaw_deg=5)[0].yaw_deg == 5


def test_variables_can_be_named_or_left_out():
    odd = {"speed_x" if k == "u" else k: v for k, v in ARRAYS.items()}
    assert "Found no u" in refusal(npz(**odd))
    assert_holds(read_fields(npz(**odd), variables={"u": "speed_x"}))
    assert read_fields(npz(**ARRAYS), variables={"p": None})[0].p is None
    assert "no variable 'q'" in refusal(npz(**ARRAYS), variables={"p": "q"})
    assert "any of 'u', 'U'" in refusal(npz(**ARRAYS, U=ARRAYS["u"]))


@pytest.mark.parametrize(
    ("source", "words"),
    [
        (b"", "empty"),
        (b"x,y,u\n1,2,3\n", "not NetCDF"),
        ("absent.nc", "No such file"),
        (npz(**ARRAYS | {"v": ARRAYS["v"][1:]}), "onto one grid"),
        (npz(**ARRAYS | {"x": ARRAYS["x"] ** 2}), "rise or fall steadily"),
        (npz(**PLANE | {"y": PLANE["v"]}), "not rectilinear"),
        (npz(**PLANE | {"u": -PLANE["u"]}), "towards +x"),
        (npz(**PLANE, yaw_deg=120), "within ±89°"),
        (npz(**PLANE, ct=[1, 2]), "2 values for 1 case"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_files_name_their_fault(source, words):
    assert words in refusal(source)


def test_nothing_is_unpickled(tmp_path):
    class Touch:
        def __reduce__(self):
            return (tmp_path / "touched").touch, ()

    assert "Found no u" in refusal(npz(**PLANE | {"u": np.array([Touch()])}))
    assert not (tmp_path / "touched").exists()


def test_the_size_is_read_from_the_header():
    file = io.BytesIO(npz(**{k: v for k, v in ARRAYS.items() if k != "u"}))
    header = {"descr": "<f8", "fortran_order": False, "shape": (1000, 1000, 1000)}
    with zipfile.ZipFile(file, "a") as archive, archive.open("u.npy", "w") as member:
        np.lib.format.write_array_header_1_0(member, header)
    assert "would take 8,000 MB" in refusal(file.getvalue())


def test_hdf5_may_not_point_at_another_file(tmp_path):
    matlab_73(tmp_path / "other.mat", PLANE)
    with h5py.File(tmp_path / "link.nc", "w") as file:
        file["u"] = h5py.ExternalLink("other.mat", "u")
    assert "other files" in refusal(tmp_path / "link.nc")


def test_without_the_extra_the_message_names_it(tmp_path, monkeypatch):
    WRITERS["netcdf4"](tmp_path / "run.nc", PLANE)
    for module in ("xarray", "h5py", "h5netcdf"):
        monkeypatch.setitem(sys.modules, module, None)
    assert "umm-dashboard[fields]" in refusal(tmp_path / "run.nc")
    assert_holds(read_fields(npz(**PLANE)), PLANE)
