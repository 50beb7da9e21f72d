"""What a visitor loads, such as a turbine. A study holds it whole; a link can only name it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from dashboards._state.store import Refusal, declare
from umm.tables import FileError


@dataclass(frozen=True)
class Attachment:
    """The state holds None or an immutable object with `to_dict`, hashed by its identity."""

    what: str  #: in "A link cannot carry ..."
    from_dict: Callable[[dict[str, Any]], Any]
    #: The name by which a link can ask for it; empty for a user's own file.
    name: Callable[[Any], str]
    #: The reverse of `name`. It raises a `Refusal`, and never downloads.
    find: Callable[[str], Any]


ATTACHMENTS: dict[str, Attachment] = {}


def attach(key: str, attachment: Attachment) -> None:
    """Add a key to links and studies, and ``<key>_upload`` for a file that can be corrected."""
    declare(key, None, shared=True, files=True)
    declare(f"{key}_upload", None, files=True)
    ATTACHMENTS[key] = attachment


@contextmanager
def refusing() -> Iterator[None]:
    """Pass a reader's message on to the user."""
    try:
        yield
    except FileError as error:
        raise Refusal(str(error)) from None
