"""The manual's OAuth recipe, with a provider on loopback in GitHub's place."""

import asyncio
import json
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qs, urlencode, urlsplit

import pytest
from bokeh.util.token import generate_jwt_token, generate_session_id

from dashboards._server.allowed import is_listed
from tests import servers
from tests.client import Client, cookies, fetch


class Provider(BaseHTTPRequestHandler):
    """A code, and the token that it buys, are just the user's name."""

    def do_POST(self):
        form = parse_qs(self.rfile.read(int(self.headers["Content-Length"])).decode())
        self.answer(access_token=form["code"][0])

    def do_GET(self):
        self.answer(login=self.headers["Authorization"].split()[1])

    def answer(self, **body):
        self.send_response(200)
        self.end_headers()
        self.wfile.write(json.dumps(body).encode())

    def log_message(self, *arguments):
        pass


@contextmanager
def recipe(**env):
    with HTTPServer(("127.0.0.1", 0), Provider) as provider:
        threading.Thread(target=provider.serve_forever, daemon=True).start()
        where = f"http://127.0.0.1:{provider.server_port}"
        env |= {f"PANEL_OAUTH_{name}_URL": f"{where}/" for name in ("AUTHORIZE", "TOKEN", "USER")}
        env |= {"PANEL_USER_KEY": "login", "PANEL_OAUTH_SECRET": "s", "PANEL_COOKIE_SECRET": "c"}
        flags = ("--oauth-provider", "generic", "--oauth-key", "id")
        try:
            with servers.panel_serve("app.py", *flags, env=env) as server:
                yield server
        finally:
            provider.shutdown()


def log_in(server, user):
    sent = fetch(server, "/login?next=/app")
    (state,) = parse_qs(urlsplit(sent.headers["Location"]).query)["state"]
    back = urlencode({"code": user, "state": state})
    return cookies(fetch(server, f"/login?{back}", headers=cookies(sent)))


def is_refused(server, cookie):
    page = fetch(server, "/app", headers=cookie).text
    script = fetch(server, "/app/autoload.js?bokeh-autoload-element=1", headers=cookie)
    return "not on this server's list" in page and "<script" not in page and script.status == 403


def test_only_listed_users_get_a_page_or_a_websocket():
    async def visit(server, listed, other):
        url = f"{server.url}/"
        client = Client(url, listed)
        token = await client.token()
        for stolen_or_made in (token, generate_jwt_token(generate_session_id())):
            intruder = Client(url, other)
            with pytest.raises(ConnectionError):
                await intruder.connect(stolen_or_made)
            intruder.close()
        await client.open("ct_prime=3")
        assert client.query == "ct_prime=3"
        client.close()

    with recipe(UMM_ALLOWED_USERS="Ada, grace") as server:
        assert fetch(server, "/app").status == 302
        listed, other = log_in(server, "ada"), log_in(server, "adam")
        assert is_refused(server, other)
        asyncio.run(visit(server, listed, other))
        assert "Refused the user 'adam'" in server.log


def test_without_a_list_nobody_enters():
    with recipe() as server:
        assert is_refused(server, log_in(server, "ada"))
        assert "UMM_ALLOWED_USERS must list" in server.log


@pytest.mark.parametrize(
    ("user", "listing", "listed"),
    [
        ("ada@uni.example", "*@uni.example", True),
        ("ada@other-uni.example", "*@uni.example", False),
        ("ada@uni.example@other.example", "*@uni.example", False),
        ("uni.example", "*@uni.example", False),
        ("\N{KELVIN SIGN}im", "kim", False),
        ("ada", "*", True),
        (None, "*", False),
        ("ada", ",", False),
    ],
)
def test_the_list(user, listing, listed):
    assert is_listed(user, listing) is listed
