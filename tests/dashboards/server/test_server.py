"""Who may reach a served copy."""

import asyncio
import base64
import re
import time

import pytest
from tornado.httpclient import HTTPClientError

from dashboards._server.guesses import BURST, PERIOD_SECONDS
from tests import servers
from tests.client import Client, cookies, fetch

PASSWORD = "correct horse"


@pytest.fixture(scope="module")
def guarded(tmp_path_factory):
    file = tmp_path_factory.mktemp("secret") / "password"
    file.write_text(f"{PASSWORD}\r\n")
    flags = ("--password-file", file, "--allow-origin", "team.example", "--prefix", "umm/")
    with servers.dashboard(*flags) as server:
        yield server


def log_in(server):
    return cookies(fetch(server, "/umm/login", {"password": PASSWORD}))


@pytest.mark.parametrize(
    "path",
    [
        "/umm",
        "/umm/",
        "/umm/?room=abc",
        "/umm/metadata",
        "/umm/autoload.js?bokeh-autoload-element=1",
    ],
)
@pytest.mark.parametrize("cookie", ["", "user=visitor"])
def test_no_page_without_the_password(guarded, path, cookie):
    response = fetch(guarded, path, headers={"Cookie": cookie})
    assert (response.status, response.text) == (302, "")
    assert response.headers["Location"].startswith("/umm/login?next=")


def test_the_login_page_and_liveness_are_open_and_self_contained(guarded):
    assert fetch(guarded, "/umm/liveness").status == 200
    page = fetch(guarded, "/umm/login").text
    assert 'type="password"' in page
    assert re.findall(r"""(?:src|href)=["'](?!data:)""", page) == []


def test_a_wrong_password_is_refused_and_logged(guarded):
    response = fetch(guarded, "/umm/login", {"password": "guess"})
    assert (response.status, response.headers.get("Set-Cookie")) == (403, None)
    assert "Wrong password from 127.0.0.1" in guarded.log
    assert "guess" not in guarded.log


def test_forged_addresses_gain_no_guesses_and_the_right_password_still_works(guarded):
    start, answers = time.monotonic(), []
    for number in range(BURST + 1):
        forged = dict.fromkeys(("X-Real-IP", "X-Forwarded-For"), f"192.0.2.{number}")
        answers.append(fetch(guarded, "/umm/login", {"password": "wrong"}, forged))
    assert time.monotonic() - start >= PERIOD_SECONDS
    assert answers[-1].status == 429
    assert "too many wrong ones" in answers[-1].text
    assert fetch(guarded, "/umm/", headers=log_in(guarded)).status == 200


def test_logging_out_empties_the_cookie(guarded):
    response = fetch(guarded, "/umm/logout", headers=log_in(guarded))
    assert response.headers["Location"] == "/umm/login"
    assert any(cookie.startswith('user="";') for cookie in response.headers.get_all("Set-Cookie"))


def test_a_login_never_leads_to_another_site(guarded):
    response = fetch(guarded, "/umm/login?next=//other.example/%3Fa=1", {"password": PASSWORD})
    assert response.headers["Location"] == "/umm/?a=1"


def test_the_websocket_which_carries_downloads_and_rooms_needs_password_and_origin(guarded):
    cookie = log_in(guarded)

    async def attempt(headers, origin=None):
        token = await Client(guarded.url, cookie).token()
        client = Client(guarded.url, headers)
        await client.connect(token, origin)
        client.close()

    async def visit():
        for headers, origin in (({}, None), (cookie, "http://other.example")):
            with pytest.raises(HTTPClientError, match="403"):
                await attempt(headers, origin)
        await attempt(cookie, "https://team.example")
        client = await Client(guarded.url, cookie).open("yaw_deg=30")
        answer = await client.ask("export", plot="power", format="csv")
        assert answer["download"]["text"].count("\n") > 500
        client.close()

    asyncio.run(visit())


def test_the_default_is_loopback_and_quiet_and_wider_use_gets_a_warning():
    with servers.dashboard() as server:
        assert server.url.startswith("http://127.0.0.1:")
        assert "WARNING" not in server.log
    with servers.dashboard("--allow-origin", "team.example:8080") as server:
        assert "No password is set" in server.log


def test_an_upload_leaves_others_answered_and_a_leaver_is_forgotten():
    rows = "".join(f"{n / 2000},{0.1 + n / 1e5}\n" for n in range(49_000))
    content = f"ws,ct\n{rows}".encode()

    async def visit(url):
        uploader, other = await Client(url).open("view=turbine"), await Client(url).open()
        piece = base64.b64encode(content).decode()
        await uploader.ask(
            "upload", kind="turbine", files=[["long.csv", len(content)]], at=0, piece=piece
        )
        assert "Reading" in uploader.regions["notices"]
        await other.change(ct_prime=3)
        assert other.query == "ct_prime=3"
        await uploader.update()
        assert "49000 rows" in uploader.regions["lead"]
        assert "1 in 25 points" in uploader.regions["frame-turbine_thrust"]
        uploader.close()
        other.close()
        await asyncio.sleep(0.1)

    with servers.dashboard() as server:
        asyncio.run(visit(server.url))
        server.wait_for(lambda: "Visitors: 0" in server.log)
        assert "Traceback" not in server.log
