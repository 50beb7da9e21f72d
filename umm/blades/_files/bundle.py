"""The files that a reader may open, and how one of them finds another.

Only a `Disk`, made from the path of one file, follows a name wherever it leads. A folder, a zip and
an upload are closed sets: a name is looked up among their members, and never opened as a path.
"""

import codecs
import io
import os
import posixpath
import zipfile
import zlib
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from itertools import islice
from pathlib import Path
from typing import IO

from umm import tables
from umm.tables import FileError, quote

#: The most for a zip or an upload, and for all that is read while looking for a rotor.
MAX_BYTES = 50_000_000
_MAX_FILES = 5_000
_ZIP = b"PK\x03\x04", b"PK\x05\x06"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)

Source = str | os.PathLike[str] | bytes | Mapping[str, bytes]
_Opener = Callable[[], IO[bytes]]


class Bundle:
    """A closed set of files, named with forward slashes."""

    #: The one file that the user pointed at, if any.
    main: str | None = None
    missing_hint = "Give it together with the others."

    def __init__(self, files: Iterable[tuple[str, _Opener]]) -> None:
        self._files = dict(sorted(islice(files, _MAX_FILES + 1), key=lambda file: file[0]))
        if len(self._files) > _MAX_FILES:
            raise FileError(f"There are more than {_MAX_FILES:,} files, which is the limit.")
        self._budget = MAX_BYTES
        self.notes: list[str] = []

    @property
    def names(self) -> list[str]:
        """Without the hidden files that systems and editors leave behind."""
        return [name for name in self._files if not base(name).startswith(".")]

    def head(self, name: str, size: int) -> bytes:
        try:
            with self._files[name]() as stream:
                data = stream.read(size)
        except (OSError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error) as error:
            raise _unreadable(name, error) from error
        self._budget -= len(data)
        if self._budget < 0:
            raise FileError(f"The files hold more than {MAX_BYTES / 1e6:g} MB, which is the limit.")
        return data

    def read(self, name: str) -> bytes:
        data = self.head(name, tables.MAX_BYTES + 1)
        if len(data) > tables.MAX_BYTES:
            limit = f"{tables.MAX_BYTES / 1e6:g} MB"
            raise FileError(f"{quote(base(name))} is larger than {limit}, which is the limit.")
        return data

    def find(self, written: str, beside: str) -> str | None:
        """The member that a file names: by its path, else by the most of its end, in any case."""
        wanted = _joined(written, beside)
        if wanted in self._files:
            return wanted
        ends = {name: _shared_end(name, wanted) for name in self._files}
        if not (most := max(ends.values())):
            return None
        first, *others = (name for name, shared in ends.items() if shared == most)
        for other in others:
            if self.read(other) != self.read(first):
                raise FileError(
                    f"{quote(written, 200)} could be {quote(first, 200)} or {quote(other, 200)}."
                )
        if "/" in first and first.casefold() != wanted.casefold():
            self.notes.append(_MOVED)
        return first


_MOVED = "Some files were not where their paths say, and were found by name."


class Disk(Bundle):
    """One file on the user's own disk, its neighbours, and whatever they name."""

    missing_hint = "Paths count from the folder of the file that names them."

    def __init__(self, path: Path) -> None:
        try:
            near = [p for p in islice(path.parent.iterdir(), _MAX_FILES - 1) if os.path.isfile(p)]  # noqa: PTH113
        except OSError:
            near = []
        super().__init__((p.as_posix(), _opener(p)) for p in {path, *near})
        self.main = path.as_posix()

    def find(self, written: str, beside: str) -> str | None:
        path = Path(beside).parent
        try:
            for part in Path(written.replace("\\", "/")).parts:
                if not (path / part).exists():
                    alike = (p.name for p in path.iterdir() if p.name.casefold() == part.casefold())
                    part = min(alike, default=part)
                path /= part
            if path.is_file():
                self._files[path.as_posix()] = _opener(path)
                return path.as_posix()
        except (OSError, ValueError):
            pass
        return super().find(written, beside)


def gather(source: Source, name: str | None) -> Bundle:
    """The bundle for anything that `read_rotor` takes."""
    if isinstance(source, bytes | bytearray | memoryview):
        source = {name or "upload": bytes(source)}
    if isinstance(source, Mapping):
        return _uploaded(source)
    path = Path(source)
    try:
        if path.is_dir():
            folder = Bundle(_inside(path.resolve()))
            folder.missing_hint = (
                "Nothing outside the folder is read: give the main file, or a folder above."
            )
            return folder
        with path.open("rb") as stream:
            data = stream.read(MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        if isinstance(error, FileError):
            raise
        raise _unreadable(str(path), error) from error
    # A pipe can be read only once.
    return (
        Disk(path) if path.is_file() and not data.startswith(_ZIP) else _uploaded({path.name: data})
    )


def _uploaded(files: Mapping[str, bytes]) -> Bundle:
    if not all(isinstance(k, str) and isinstance(v, bytes | bytearray) for k, v in files.items()):
        raise TypeError("Files given together must map each name to its bytes.")
    if sum(map(len, files.values())) > MAX_BYTES:
        raise FileError(f"The upload is larger than {MAX_BYTES / 1e6:g} MB, which is the limit.")
    members: list[tuple[str, _Opener]] = []
    for name, data in files.items():
        zipped = data.startswith(_ZIP)
        members += _unzipped(name, data) if zipped else [(name, partial(io.BytesIO, data))]
    bundle = Bundle((_joined(name, ""), opener) for name, opener in members)
    if len(members) == 1:
        bundle.main = _joined(members[0][0], "")
    return bundle


def _unzipped(name: str, data: bytes) -> list[tuple[str, _Opener]]:
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except (zipfile.BadZipFile, ValueError, NotImplementedError, OSError) as error:
        raise FileError(f"{quote(name)} is a damaged zip.") from error
    members = [member for member in archive.infolist() if not member.filename.endswith("/")]
    if any(member.flag_bits & 1 for member in members):
        raise FileError(f"{quote(name)} needs a password. Zip the files without one.")
    # Other methods would unpack a whole member at once, however little is asked for.
    if any(m.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for m in members):
        raise FileError(f"{quote(name)} uses an unusual compression. Zip the files with deflate.")
    return [(member.filename, partial(archive.open, member)) for member in members]


def _inside(root: Path) -> Iterable[tuple[str, _Opener]]:
    for folder, below, names in os.walk(root):
        below[:] = [name for name in below if not name.startswith(".")]
        for path in (Path(folder, name) for name in names):
            if path.is_file() and path.resolve().is_relative_to(root):
                yield path.relative_to(root).as_posix(), _opener(path)


def _opener(path: Path) -> _Opener:
    return lambda: path.open("rb")


def decode(data: bytes) -> str:
    """Text with plain line ends. Only names and comments can depend on the code page."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None and data[:200].count(0) > 60:
        encoding = "utf-16-le" if data[0] else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8", "replace" if encoding else "strict")
    except UnicodeDecodeError:
        text = data.decode("cp1252", "replace")
    text = text.replace("\ufeff", "").replace("\u00a0", " ")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def base(name: str) -> str:
    """A file's own name, fit for any output."""
    return posixpath.basename(name.replace("\\", "/")).encode(errors="replace").decode()


def _joined(written: str, beside: str) -> str:
    return posixpath.normpath(posixpath.join(posixpath.dirname(beside), written.replace("\\", "/")))


def _shared_end(one: str, other: str) -> int:
    """How many parts two paths share at their ends."""
    backwards = [path.casefold().split("/")[::-1] for path in (one, other)]
    pairs = list(zip(*backwards, strict=False))
    return next((i for i, (a, b) in enumerate(pairs) if a != b), len(pairs))


def _unreadable(name: str, error: Exception) -> FileError:
    return FileError(
        f"Cannot open {quote(name, 200)}: {getattr(error, 'strerror', None) or error}."
    )
