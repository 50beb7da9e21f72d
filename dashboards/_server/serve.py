"""Start the server, keep it tidy, and stop it cleanly."""

import asyncio
import errno
import ipaddress
import logging
import signal
import socket
import webbrowser
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from weakref import WeakSet

from panel.io.server import get_server
from tornado.ioloop import PeriodicCallback
from tornado.web import RequestHandler
from tornado.websocket import WebSocketHandler

from dashboards._page.dashboard import show
from dashboards._page.screen import Screen
from dashboards._server.auth import PasswordProvider, cookie_secret
from dashboards._server.sweeper import Sweeper
from dashboards._state.store import Refusal, State
from dashboards._views.learn import lessons as _lessons

log = logging.getLogger("umm")

#: A session goes this long after its page closes, or after a page that never connected.
_UNUSED_MS = 15_000
_SWEEP_MS = 5_000
#: Tornado's default is an hour, and each request's timer holds on to memory for that long.
_IDLE_CONNECTION_SECONDS = 15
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


def _is_loopback(address: str) -> bool:
    try:
        return ipaddress.ip_address(address).is_loopback
    except ValueError:
        return address == "localhost"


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
        log.warning("%d %s %r from %s", status, request.method, request.path, request.remote_ip)


def _warm_up(lessons: Path | None) -> None:
    """Do the once-only work before the first visitor comes."""
    Screen().update(State(lessons=_lessons.catalogue(lessons), standalone=True))


def _bind(options: Options) -> Any:
    def fill() -> Any:
        show(lessons=options.lessons)

    guard: dict[str, Any] = {}
    if options.password is not None:
        guard["auth_provider"] = PasswordProvider(options.password, options.prefix)
        guard["cookie_secret"] = cookie_secret(options.password, options.secret)
    try:
        return get_server(
            {"/": fill},
            address=options.address,
            port=options.port,
            prefix=options.prefix,
            extra_patterns=[("/liveness", _Liveness)],
            unused_session_lifetime_milliseconds=_UNUSED_MS,
            check_unused_sessions_milliseconds=_SWEEP_MS,
            http_server_kwargs={"idle_connection_timeout": _IDLE_CONNECTION_SECONDS},
            use_xheaders=bool(options.origins),
            log_function=_log_request,
            **guard,
        )
    except OSError as error:
        where = f"port {options.port} of {options.address}"
        if error.errno == errno.EADDRINUSE:
            raise Refusal(
                f"{where} is in use. Stop what uses it, or choose another --port."
            ) from None
        raise Refusal(f"cannot listen on {where}: {error.strerror}.") from None


async def _run(options: Options) -> None:
    _lessons.catalogue(options.lessons)
    server = _bind(options)
    everywhere = options.address in ("0.0.0.0", "::")
    host = "127.0.0.1" if everywhere else options.address
    host = f"[{host}]" if ":" in host else host
    # Set after binding, since --port 0 leaves the port to the system.
    own = {f"{name}:{server.port}" for name in (host, "localhost", "127.0.0.1")}
    server._tornado.websocket_origins.clear()
    server._tornado.websocket_origins.update(own, options.origins)

    if options.password is None and (options.origins or not _is_loopback(options.address)):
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
