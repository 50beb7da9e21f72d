"""A shared password: the login page, and the cookie that remembers it."""

import hmac
import ipaddress
import logging
import secrets
import time
from urllib.parse import parse_qs, urlsplit

from tornado.web import RequestHandler

from dashboards._assets import render
from dashboards._server.guesses import PERIOD_SECONDS, Guesses
from dashboards._sharing.invitation import is_loopback
from dashboards._sharing.rooms import ROOMS

log = logging.getLogger("umm")

_DAYS = 1
_WRONG = "That is not the password."
_SLOWED = (
    f"{_WRONG} There have been too many wrong ones, so for now one try is checked every "
    f"{PERIOD_SECONDS:.0f} seconds. The right password still works."
)
_UNCHECKED = (
    "Too many passwords are being tried just now, so yours was not checked. "
    "Wait a few seconds and try again."
)


def cookie_secret(password: str, secret: str | None) -> str:
    """What signs the cookies. Changing the password or the secret logs everyone out."""
    return hmac.new(
        (secret or secrets.token_hex(32)).encode(), password.encode(), "sha256"
    ).hexdigest()


def logged_in(handler: RequestHandler) -> bool:
    return bool(handler.get_signed_cookie("user", max_age_days=_DAYS))


def address(handler: RequestHandler) -> str:
    """The visitor's. Only a proxy on this machine is believed, for anyone can write a header."""
    peer = handler.request.remote_ip or ""
    try:
        told = ipaddress.ip_address(handler.request.headers.get("X-Real-IP", ""))
    except ValueError:
        return peer
    return str(told) if is_loopback(peer) else peer


class Login(RequestHandler):
    """The link stays in the form's address. A cookie, as in Panel's own, could not hold it."""

    def initialize(self, guesses: Guesses, prefix: str) -> None:
        self._guesses, self._prefix = guesses, prefix

    def get(self) -> None:
        self._form(200, "")

    async def post(self) -> None:
        # Only the query is taken, so this can never lead to another site.
        query = self.get_query_argument("next", "").partition("?")[2]
        right = await self._guesses.check(
            self.get_body_argument("password", "", strip=False),
            address(self),
            invited=ROOMS.find(parse_qs(query).get("room", [""])[0]) is not None,
            took=self._took(),
        )
        if right:
            secure = self.request.headers.get("X-Forwarded-Proto") == "https"
            self.set_signed_cookie(
                "user", "visitor", expires_days=_DAYS, httponly=True, samesite="Lax", secure=secure
            )
            query = urlsplit(f"?{query}").query
            self.redirect(f"{self._prefix}/?{query}" if query else f"{self._prefix}/", status=303)
        elif right is None:
            self._form(429, _UNCHECKED)
        else:
            log.warning("Wrong password from %s", address(self))
            self._form(*((429, _SLOWED) if self._guesses.delay else (403, _WRONG)))

    def _form(self, status: int, problem: str) -> None:
        self.set_status(status)
        self.set_header("Cache-Control", "no-store")
        if status == 429:
            self.set_header("Retry-After", f"{PERIOD_SECONDS:.0f}")
        stamp = self.create_signed_value("form", f"{time.time()} {secrets.token_hex(8)}")
        self.write(render("server/login.html", problem=problem, stamp=stamp.decode()))

    def _took(self) -> float:
        """The seconds since this form was sent out; none if it was not, or was used before."""
        stamp = self.get_body_argument("stamp", "")
        form = self.get_signed_cookie("form", stamp, max_age_days=1 / 24) if stamp else None
        if form is None or not self._guesses.is_first_use(form):
            return 0.0
        return time.time() - float(form.split()[0])


class Logout(RequestHandler):
    def initialize(self, prefix: str) -> None:
        self._prefix = prefix

    def get(self) -> None:
        self.clear_cookie("user")
        self.redirect(f"{self._prefix}/login")
