"""End stale rooms, log the head count, and give memory back after visitors leave."""

import contextlib
import ctypes
import gc
import logging
import sys
from typing import Any

from dashboards import _views
from dashboards._sharing.rooms import ROOMS
from dashboards._state import cache as _derived
from dashboards._state import store as _state

log = logging.getLogger("umm")

#: A collection stops every page for longer the more visitors there are, so it waits until
#: this share of their number has left.
_WORTH_COLLECTING = 0.25
_M_ARENA_MAX = -8  # from glibc's malloc.h


def share_one_heap() -> None:
    """A heap for each thread could not be trimmed. Call this before any thread starts."""
    _glibc("mallopt", _M_ARENA_MAX, 1)


class Sweeper:
    def __init__(self, server: Any) -> None:
        self._server = server
        self._sessions: set[str] = set()
        self._uncollected = 0

    def __call__(self) -> None:
        ROOMS.expire()
        sessions = {session.id for session in self._server.get_sessions()}
        came, left = len(sessions - self._sessions), len(self._sessions - sessions)
        self._sessions = sessions
        self._uncollected += left
        if self._uncollected > _WORTH_COLLECTING * len(sessions):
            self._uncollected = 0
            if not sessions:
                _empty_caches()
            gc.collect()
            _glibc("malloc_trim", 0)
        if came or left:
            log.info("Visitors: %d (%d came, %d left)", len(sessions), came, left)


def _empty_caches() -> None:
    """They are small, but Python keeps a whole megabyte for any one object that lives in it."""
    _derived.forget_all()
    _views.forget_all()
    _state.forget_all()
    if sys.version_info >= (3, 13):
        sys._clear_internal_caches()
    else:
        sys._clear_type_cache()


def _glibc(function: str, *arguments: int) -> None:
    """The GNU allocator keeps freed memory unless it is told not to. Other systems lack it."""
    with contextlib.suppress(AttributeError, OSError, TypeError):
        getattr(ctypes.CDLL(None), function)(*arguments)
