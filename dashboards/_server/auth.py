"""A shared password, through Panel's basic authentication."""

import hmac
import logging
import secrets
from urllib.parse import urlsplit

from panel.auth import BasicAuthProvider, BasicLoginHandler
from tornado.web import RequestHandler

from dashboards._assets import render

log = logging.getLogger("umm")


def cookie_secret(password: str, secret: str | None) -> str:
    """What signs the cookies. Changing the password or the secret logs everyone out."""
    return hmac.new(
        (secret or secrets.token_hex(32)).encode(), password.encode(), "sha256"
    ).hexdigest()


class PasswordProvider(BasicAuthProvider):
    def __init__(self, password: str, prefix: str) -> None:
        class Login(BasicLoginHandler):
            """Panel's own handler keeps the link in a cookie, which a long link overflows."""

            def get(self) -> None:
                self.write(render("server/login.html", refused=False))

            def post(self) -> None:
                given = self.get_body_argument("password", "", strip=False)
                if not hmac.compare_digest(given.encode(), password.encode()):
                    log.warning("Wrong password from %s", self.request.remote_ip)
                    self.set_status(403)
                    self.write(render("server/login.html", refused=True))
                    return
                self.set_current_user("visitor")
                # Only the query is taken, so this can never lead to another site.
                query = urlsplit(self.get_query_argument("next", "")).query
                self.redirect(f"{prefix}/?{query}" if query else f"{prefix}/", status=303)

        class Logout(RequestHandler):
            def get(self) -> None:
                self.clear_all_cookies()
                self.redirect(f"{prefix}/login")

        self._login, self._logout = Login, Logout
        super().__init__()

    @property
    def login_handler(self) -> type[RequestHandler]:
        return self._login

    @property
    def logout_handler(self) -> type[RequestHandler]:
        return self._logout
