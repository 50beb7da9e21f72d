"""What each request for a page or a websocket passes first: the password, the limit, the queue."""

import asyncio
import time
from collections.abc import Awaitable, Callable, Collection
from typing import Any
from urllib.parse import urlencode

from bokeh.server.auth_provider import AuthProvider
from bokeh.util.token import get_session_id
from tornado.web import Finish, RequestHandler
from tornado.websocket import WebSocketHandler

from dashboards._assets import render
from dashboards._page.document import is_full
from dashboards._server.auth import logged_in

#: Between two pages, those who are here already have the process until it is idle for one beat,
#: and for no longer than the pause.
_BEAT_SECONDS, _PAUSE_SECONDS = 0.003, 0.06


class Door(AuthProvider):
    """Bokeh awaits its provider before it does any work for a request."""

    def __init__(self, prefix: str, locked: bool, sessions: Callable[[], Collection[str]]) -> None:
        self._prefix, self._locked, self._sessions = prefix, locked, sessions
        self._turn = asyncio.Lock()
        self._pausing: asyncio.Task[None] | None = None  # the loop would not keep it alive
        super().__init__()

    @property
    def login_url(self) -> str:
        return "/login"

    @property
    def get_user_async(self) -> Callable[[Any], Awaitable[Any]]:
        return self._admit

    async def _admit(self, handler: RequestHandler) -> str:
        socket = isinstance(handler, WebSocketHandler)
        if self._locked and not logged_in(handler) and handler.request.method != "OPTIONS":
            if socket:
                handler.set_status(403)
            else:
                handler.redirect(f"{self._prefix}/login?{urlencode({'next': handler.request.uri})}")
            raise Finish
        if not socket:
            await self._wait_for_turn()
        # A websocket whose session has ended, or never began, would start one.
        if is_full() and not (socket and self._has_session(handler)):
            handler.set_status(503)
            handler.set_header("Retry-After", "15")
            handler.set_header("Cache-Control", "no-store")
            raise Finish(render("server/full.html"))
        return "visitor"

    async def _wait_for_turn(self) -> None:
        """Pages are built one at a time, or a class's would all come before the presenter."""
        await self._turn.acquire()
        self._pausing = asyncio.create_task(self._pause_after(asyncio.current_task()))

    async def _pause_after(self, request: Any) -> None:
        try:
            await asyncio.wait([request])
            end = time.monotonic() + _PAUSE_SECONDS
            while time.monotonic() < end:
                worked = time.process_time()
                await asyncio.sleep(_BEAT_SECONDS)
                if time.process_time() - worked < _BEAT_SECONDS / 3:
                    break
        finally:
            self._turn.release()

    def _has_session(self, handler: RequestHandler) -> bool:
        token = handler.request.headers.get("Sec-WebSocket-Protocol", "").rpartition(",")[2]
        try:
            return get_session_id(token.strip()) in self._sessions()
        except (ValueError, KeyError, TypeError):
            return False
