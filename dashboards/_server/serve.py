"""Start the server, keep it tidy, and stop it cleanly."""

import asyncio
import errno
import logging
import os
import signal
import socket
import webbrowser
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from weakref import WeakSet

from bokeh.settings import settings
from panel.io.server import get_server
from tornado.ioloop import PeriodicCallback
from tornado.netutil import bind_sockets
from tornado.web import RequestHandler
from tornado.websocket import WebSocketHandler

from dashboards._page.dashboard import show
from dashboards._page.screen import Screen
from dashboards._server import allowed, auth
from dashboards._server.door import Door
from dashboards._server.guesses import Guesses
from dashboards._server.sweeper import Sweeper, session_ids
from dashboards._sharing.invitation import is_loopback
from dashboards._state import limits
from dashboards._state.store import Refusal, State
from dashboards._views.learn import lessons as _lessons

log = logging.getLogger("umm")

#: A session goes this long after its page closes, or after a page that never connected.
_UNUSED_MS = 15_000
_SWEEP_MS = 5_000
#: Tornado's default is an hour, and each request's timer holds on to memory for that long.
_IDLE_CONNECTION_SECONDS = 15
#: A phone that sleeps says nothing, and its page would keep a place and pile up a room's updates.
_PING_SECONDS = 60
#: Only the login form has a body, for files come by the websocket. Tornado's default is 100 MB.
_MAX_BODY_BYTES = 64 * 1024
_CONNECTIONS: WeakSet[WebSocketHandler] = WeakSet()


@dataclass(frozen=True)
class Options:
    address: str
    port: int
    origins: list[str]
    prefix: str
    password: str | None
    secret: str | None
    lessons: Path | None
    browser: bool


class _Liveness(RequestHandler):
    """Panel's own would build a page for anyone who asks, without the password."""

    def get(self) -> None:
        self.write({"alive": True})

    def head(self) -> None:
        self.set_status(200)


def _connected(connection: WebSocketHandler) -> None:
    _CONNECTIONS.add(connection)
    if connection.ws_connection is not None:
        # Nagle's algorithm would hold each update's last frames back for about 40 ms.
        connection.set_nodelay(True)


def _log_request(handler: RequestHandler) -> None:
    """Log failures without the query, which may hold a room's name."""
    request, status = handler.request, handler.get_status()
    if status == 101 and isinstance(handler, WebSocketHandler):
        asyncio.get_running_loop().call_soon(_connected, handler)
    if status >= 400:
        log.warning("%d %s %r from %s", status, request.method, request.path, auth.address(handler))


def _warm_up(lessons: Path | None) -> None:
    """Do the once-only work before the first visitor comes."""
    Screen().update(State(lessons=_lessons.catalogue(lessons), standalone=True))


def _free_port(address: str) -> int:
    """Chosen before the server is made, which must know it to know its own origins."""
    probes = bind_sockets(0, address)
    port: int = probes[0].getsockname()[1]
    for probe in probes:
        probe.close()
    return port


def _make(options: Options, host: str, port: int) -> Any:
    def fill() -> Any:
        show(lessons=options.lessons)

    origins = [*(f"{name}:{port}" for name in (host, "localhost", "127.0.0.1")), *options.origins]
    if host.startswith("["):
        # Bokeh's argument cannot name an IPv6 address, but the setting that overrides it can.
        settings.allowed_ws_origin = origins
        origins = []
    routes: list[Any] = [("/liveness", _Liveness)]
    secret = None
    if options.password is not None:
        secret = auth.cookie_secret(options.password, options.secret)
        where = {"prefix": options.prefix}
        routes.append(("/login", auth.Login, {"guesses": Guesses(options.password), **where}))
        routes.append(("/logout", auth.Logout, where))
    server = get_server(
        {"/": fill},
        address=options.address,
        port=port,
        prefix=options.prefix,
        websocket_origin=origins,
        extra_patterns=routes,
        auth_provider=Door(options.prefix, bool(secret), lambda: session_ids(server)),
        cookie_secret=secret,
        unused_session_lifetime_milliseconds=_UNUSED_MS,
        check_unused_sessions_milliseconds=_SWEEP_MS,
        http_server_kwargs={
            "idle_connection_timeout": _IDLE_CONNECTION_SECONDS,
            "max_body_size": _MAX_BODY_BYTES,
        },
        websocket_ping_interval=_PING_SECONDS,
        websocket_ping_timeout=_PING_SECONDS,
        log_function=_log_request,
    )
    return server


def _bind(options: Options, host: str) -> Any:
    try:
        return _make(options, host, options.port or _free_port(options.address))
    except OSError as error:
        where = f"port {options.port} of {options.address}"
        if error.errno == errno.EADDRINUSE:
            raise Refusal(
                f"{where} is in use. Stop what uses it, or choose another --port."
            ) from None
        raise Refusal(f"cannot listen on {where}: {error.strerror}.") from None


async def _run(options: Options) -> None:
    _lessons.catalogue(options.lessons)
    holds = f"{limits.pages()} pages and {limits.upload_bytes() / 1e6:.0f} MB of uploads"
    if os.environ.get(allowed.VARIABLE, "").strip():
        raise Refusal(
            f"{allowed.VARIABLE} is for OAuth under `panel serve`. This command has no users, "
            "only a password: unset it."
        )
    everywhere = options.address in ("0.0.0.0", "::")
    host = "127.0.0.1" if everywhere else options.address
    host = f"[{host}]" if ":" in host else host
    server = _bind(options, host)
    if options.password is None and (options.origins or not is_loopback(options.address)):
        log.warning(
            "No password is set: anyone who can reach this server can use it. "
            "Set UMM_PASSWORD, or give --password-file."
        )
    if everywhere and not options.origins:
        log.warning(
            "Other machines' pages will be refused until you name this one, as in "
            "--allow-origin %s:%d",
            socket.gethostname(),
            server.port,
        )
    stop, loop = asyncio.Event(), asyncio.get_running_loop()
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: loop.call_soon_threadsafe(stop.set))
    _warm_up(options.lessons)
    server.start()
    PeriodicCallback(Sweeper(server), _SWEEP_MS).start()

    url = f"http://{host}:{server.port}{options.prefix}/"
    print(f"The dashboard is at {url} (Ctrl+C stops it)", flush=True)
    if options.origins:
        log.info("It holds up to %s", holds)
    if options.browser:
        loop.run_in_executor(None, webbrowser.open, url)
    await stop.wait()
    log.info("Stopping")
    server.unlisten()
    for connection in list(_CONNECTIONS):
        connection.close(1001, "The server is stopping")
    await asyncio.sleep(0.1)  # for the closing frames to leave


def serve(options: Options) -> None:
    logging.basicConfig(format="%(asctime)s %(levelname)s %(message)s", level=logging.WARNING)
    log.setLevel(logging.INFO)
    asyncio.run(_run(options))
