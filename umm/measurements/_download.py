"""Fetch the paper's simulations."""

import os
from http import HTTPStatus
from pathlib import Path

from umm.measurements import _les_files as files
from umm.tables._errors import FileError, quote

_TIMEOUT = 15  # seconds


def download_les(*, folder: files.Folder | None = None, base_url: str | None = None) -> Path:
    """Download the five files (0.5 MB) that `load_les` reads, and return their folder.

    Each is checked by SHA-256, and one that is already there and right is not fetched again. A
    failure raises `FileError`, which says how to supply the files by hand. A mirror may lack
    the planes of Fig. 1.

    Parameters
    ----------
    folder : by default the user's cache, which the setting UMM_CACHE_DIR moves.
    base_url : by default the setting UMM_LES_URL, or else the authors' repository at a pinned
        commit.
    """
    import pooch

    target = files.cache_folder() if folder is None else Path(folder).expanduser()
    base = (base_url or os.environ.get("UMM_LES_URL") or files.BASE_URL).rstrip("/")
    try:
        target.mkdir(parents=True, exist_ok=True)
        store = pooch.Pooch(target, f"{base}/", registry=dict(files.SHA256))
        for name in files.SHA256:
            try:
                store.fetch(name, downloader=pooch.HTTPDownloader(timeout=_TIMEOUT))
            except OSError as error:
                if name != files.PLANES or _status(error) != HTTPStatus.NOT_FOUND:
                    raise
    except (OSError, ValueError) as error:
        raise FileError(
            f"The paper's simulations could not be downloaded: {_cause(error, target)}. "
            f"{files.HOW_TO_SUPPLY}"
        ) from error
    return target


def _status(error: Exception) -> int | None:
    return getattr(getattr(error, "response", None), "status_code", None)


def _cause(error: Exception, target: Path) -> str:
    if "hash" in str(error) and not isinstance(error, OSError):
        return "a file arrived with the wrong SHA-256, and was discarded"
    if (status := _status(error)) is not None:
        return f"the server answered {status}"
    if isinstance(error, OSError) and not hasattr(error, "request"):
        return f"cannot write to {quote(target, 200)}"
    return "the server cannot be reached"
