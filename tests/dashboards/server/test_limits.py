"""A process holds only so many pages, and so much of its visitors' files."""

import asyncio
import base64
import gc

import pytest
from bokeh.util.token import generate_jwt_token, generate_session_id
from tornado.httpclient import HTTPClientError

from dashboards._state import limits
from dashboards._state.store import Refusal
from dashboards._state.uploads import Inbox, open_upload
from tests import servers
from tests.client import Client, fetch
from tests.dashboards.conftest import do, from_link


def test_past_the_limit_there_is_a_plain_page_until_somebody_leaves():
    async def visit(server):
        first, second = await Client(server.url).open(), Client(server.url)
        token = await second.token()
        page = fetch(server, "/")
        assert (page.status, "<script" in page.text) == (503, False)
        assert "This server is full" in page.text
        with pytest.raises(HTTPClientError, match="503"):
            await Client(server.url).connect(generate_jwt_token(generate_session_id()))
        await second.connect(token)
        await first.change(ct_prime=3)
        assert (first.query, fetch(server, "/liveness").status) == ("ct_prime=3", 200)
        first.close()
        second.close()
        await asyncio.sleep(0.1)

    with servers.dashboard(env={"UMM_MAX_PAGES": "2"}) as server:
        asyncio.run(visit(server))
        server.wait_for(lambda: "Visitors: 0" in server.log)
        assert fetch(server, "/").status == 200
        assert "Traceback" not in server.log


def test_panel_serve_has_the_limit_too():
    with servers.panel_serve("app.py", env={"UMM_MAX_PAGES": "1"}) as server:
        first, second = (fetch(server, "/app").text for _ in range(2))
    assert ("<script" in first, "<script" in second) == (True, False)
    assert "This server is full" in second


def test_a_file_counts_while_it_arrives_and_while_anything_read_from_it_is_held(monkeypatch):
    monkeypatch.setenv("UMM_MAX_UPLOAD_MB", "1")
    holder = from_link()
    outcome = open_upload(holder, add(Inbox(), "turbine", b"ws,ct\n4,0.8\n8,0.7\n"))
    outcome.then(outcome.work())
    study = do(holder, "save_study")["download"]["text"].encode().ljust(600_000)
    del holder, outcome
    gc.collect()

    inbox, state = Inbox(), from_link()
    assert add(inbox, "study", study[:500_000], len(study)) is None
    with pytest.raises(Refusal, match=r"server is full.*1 MB"):
        add(Inbox(), "study", study)
    outcome = open_upload(state, add(inbox, "study", study))
    outcome.then(outcome.work())
    del outcome
    gc.collect()
    with pytest.raises(Refusal, match="server is full"):
        add(Inbox(), "study", study)
    del state
    gc.collect()
    assert add(Inbox(), "study", study).content == study


def add(inbox, kind, content, size=None):
    return inbox.add(kind, [("file", size or len(content))], 0, base64.b64encode(content))


@pytest.mark.parametrize("text", ["0", "-1", "many", "1.5"])
def test_a_bad_limit_is_named(monkeypatch, text):
    monkeypatch.setenv("UMM_MAX_PAGES", text)
    with pytest.raises(Refusal, match="UMM_MAX_PAGES must be a whole number"):
        limits.pages()
