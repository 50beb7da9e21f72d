"""What a file holds, listed before any of it is loaded. Only plain numbers are ever read."""

import importlib
import io
import math
import zipfile
from collections.abc import Callable
from contextlib import ExitStack
from functools import partial
from typing import IO, Any, NamedTuple

import numpy as np

from umm.fields._field import Array
from umm.tables import FileError

_HDF5 = b"\x89HDF\r\n\x1a\n"
#: xarray loads every coordinate as it opens a file, so those are limited apart.
_LONGEST_LISTS = 10_000_000
_MATLAB_TYPES = {"double": 8, "single": 4} | {
    f"{sign}int{8 * size}": size for sign in ("", "u") for size in (1, 2, 4, 8)
}


class Variable(NamedTuple):
    """An array that has not been loaded. `dims` is empty where the format names no axes."""

    shape: tuple[int, ...]
    itemsize: int
    load: Callable[[], Array]
    dims: tuple[str, ...] = ()
    units: str = ""

    @property
    def size(self) -> int:
        return math.prod(self.shape)


Variables = dict[str, Variable]


def open_file(file: IO[bytes], stack: ExitStack) -> Variables:
    """The numeric variables of a file, known by its content. They load until `stack` closes."""
    head = file.read(520)
    file.seek(0)
    if head.startswith(b"PK"):
        return _npz(stack.enter_context(zipfile.ZipFile(file)))
    if head.startswith(b"MATLAB") and head[512:] == _HDF5:
        return _matlab_73(_hdf5(file, stack))
    if head[126:128] in (b"IM", b"MI") and not head.startswith((_HDF5, b"CDF")):
        return _matlab_5(file)
    if head.startswith(_HDF5):
        _hdf5(file, stack)
        _extra("h5netcdf")
        return _netcdf(file, stack, engine="h5netcdf", phony_dims="sort")
    if head.startswith((b"CDF\x01", b"CDF\x02")):
        return _netcdf(file, stack, engine="scipy")
    if head.startswith(b"CDF\x05"):
        raise FileError("This is NetCDF's CDF-5 form. Convert it first: nccopy -k nc4 IN OUT.")
    kind = "empty" if not head else "not NetCDF, .npz or .mat (version 5 or later)"
    raise FileError(f"The file is {kind}.")


def from_dataset(dataset: Any) -> Variables:
    """The variables of an xarray Dataset, and its attributes that are single numbers."""

    def load(variable: Any) -> Array:
        # Through an index, a lazy Dataset does not keep a copy of what it loads.
        return np.asarray(variable[...].to_numpy())

    found = {
        str(name): Variable((), 8, partial(np.array, value))
        for name, value in dataset.attrs.items()
        if isinstance(value, int | float | np.integer | np.floating)
    }
    for name, each in dataset.variables.items():
        if each.dtype.kind in "fiu":
            dims = tuple(map(str, each.dims))
            dims = () if any(dim.startswith("phony_dim") for dim in dims) else dims
            units = str(each.attrs.get("units", ""))
            found[str(name)] = Variable(
                each.shape, each.dtype.itemsize, partial(load, each), dims, units
            )
    return found


def _extra(module: str) -> Any:
    try:
        return importlib.import_module(module)
    except ImportError:
        raise FileError(
            f'This kind of file needs {module}: pip install "umm-dashboard[fields]".'
        ) from None


def _netcdf(file: IO[bytes], stack: ExitStack, **engine: str) -> Variables:
    opened = partial(
        _extra("xarray").open_dataset,
        decode_times=False,
        decode_timedelta=False,
        cache=False,
        **engine,
    )
    if engine["engine"] != "scipy" or isinstance(file, io.BytesIO):
        return from_dataset(stack.enter_context(opened(file)))

    # SciPy would load a stream whole. From a path it maps the file, and the pages that it has
    # read stay in memory until it closes.
    def load(name: str) -> Array:
        with opened(file.name) as dataset:
            return from_dataset(dataset)[name].load()

    with opened(file.name) as dataset:
        listed = from_dataset(dataset)
    return {name: each._replace(load=partial(load, name)) for name, each in listed.items()}


def _hdf5(file: IO[bytes], stack: ExitStack) -> Any:
    """Open HDF5, which may not point at other files: on a server those are not the user's."""
    h5py = _extra("h5py")
    root = stack.enter_context(h5py.File(file, "r"))
    links: dict[str, Any] = {}
    root.visit_links(lambda name: links.update({name: root.get(name, getlink=True)}))
    arrays = [root[name] for name, link in links.items() if isinstance(link, h5py.HardLink)]
    arrays = [array for array in arrays if isinstance(array, h5py.Dataset)]
    if any(isinstance(link, h5py.ExternalLink) for link in links.values()) or any(
        array.external or array.is_virtual for array in arrays
    ):
        raise FileError("The file refers to data in other files. Save it whole.")
    lists = (array.nbytes / 8 for array in arrays if array.ndim == 1)
    if sum(lists) > _LONGEST_LISTS:
        raise FileError(f"The file's 1-D variables are too long: over {_LONGEST_LISTS:,} values.")
    return root


def _matlab_73(root: Any) -> Variables:
    def load(array: Any) -> Array:
        return np.asarray(array[()]).T  # MATLAB's first axis is HDF5's last.

    return {
        name: Variable(array.shape[::-1], array.dtype.itemsize, partial(load, array))
        for name, array in root.items()
        if hasattr(array, "dtype")
        and array.dtype.kind in "fiu"
        and array.attrs.get("MATLAB_class") not in (b"char", b"logical")
        and "MATLAB_empty" not in array.attrs
    }


def _matlab_5(file: IO[bytes]) -> Variables:
    from scipy.io import loadmat, whosmat

    def load(name: str) -> Array:
        return np.asarray(loadmat(file, variable_names=[name])[name])

    return {
        name: Variable(shape, _MATLAB_TYPES[kind], partial(load, name))
        for name, shape, kind in whosmat(file)
        if kind in _MATLAB_TYPES
    }


def _npz(archive: zipfile.ZipFile) -> Variables:
    npy = np.lib.format

    def load(name: str) -> Array:
        with archive.open(name) as member:
            return npy.read_array(member, allow_pickle=False)

    found = {}
    for name in archive.namelist():
        if name.endswith(".npy"):
            with archive.open(name) as member:
                first = npy.read_magic(member) == (1, 0)
                read = npy.read_array_header_1_0 if first else npy.read_array_header_2_0
                shape, _, dtype = read(member)
            if dtype.kind in "fiu":
                found[name.removesuffix(".npy")] = Variable(
                    shape, dtype.itemsize, partial(load, name)
                )
    return found
