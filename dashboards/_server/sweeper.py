"""End stale rooms and log the head count."""

import logging
from typing import Any

from dashboards._sharing.rooms import ROOMS

log = logging.getLogger("umm")


def session_ids(server: Any) -> set[str]:
    return {session.id for session in server.get_sessions()}


class Sweeper:
    def __init__(self, server: Any) -> None:
        self._server = server
        self._sessions: set[str] = set()

    def __call__(self) -> None:
        ROOMS.expire()
        sessions = session_ids(self._server)
        came, left = len(sessions - self._sessions), len(self._sessions - sessions)
        self._sessions = sessions
        if came or left:
            log.info("Visitors: %d (%d came, %d left)", len(sessions), came, left)
