import os
import shutil
from contextlib import ExitStack
from urllib.parse import urlsplit

import pytest

from tests import servers
from tests.browser.test_rooms import shows
from tests.conftest import unavailable

SECRETS = {"UMM_PASSWORD": "open sesame", "UMM_COOKIE_SECRET": "the same in each process"}


@pytest.fixture
def processes():
    return {}


@pytest.fixture
def hall(tmp_path, processes):
    """The shipped configuration, with only its ports changed, in front of two processes."""
    nginx = shutil.which("nginx", path=f"{os.environ['PATH']}{os.pathsep}/usr/sbin")
    if nginx is None:
        unavailable("nginx is not installed")
    port = servers.free_port()
    site = (servers.ROOT / "deploy" / "nginx.conf").read_text()
    site = site.replace("listen 80;", f"listen 127.0.0.1:{port};")
    with ExitStack() as stack:
        for path, usual in (("/a", 5006), ("/b", 5007)):
            flags = ("--prefix", path, "--allow-origin", f"127.0.0.1:{port}")
            process = processes[path] = stack.enter_context(servers.dashboard(*flags, env=SECRETS))
            site = site.replace(f"127.0.0.1:{usual};", f"127.0.0.1:{process.port};")
        kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
        folders = "".join(f"{kind}_temp_path {tmp_path}/{kind};" for kind in kinds)
        config = tmp_path / "nginx.conf"
        config.write_text(
            f"daemon off; master_process off; pid {tmp_path}/pid; events {{}}"
            f"http {{ access_log off; {folders}\n{site} }}"
        )
        proxy = stack.enter_context(servers.running([nginx, "-e", "stderr", "-c", config]))
        proxy.wait_for(lambda: servers.listening(port))
        yield f"http://127.0.0.1:{port}/"


def test_visitors_are_spread_and_a_room_stays_together(new_tab, hall, processes):
    def log_in(url):
        tab = new_tab(url)
        tab.page.goto(url)
        return tab.enter("Password", SECRETS["UMM_PASSWORD"])

    presenter = log_in(f"{hall}?ct_prime=3")
    shows(presenter, 3)
    asked = [presenter.context.request.get(hall, max_redirects=0) for _ in range(40)]
    assert {answer.headers["location"] for answer in asked} == {"/a/", "/b/"}
    for path in "ab":  # one login serves both
        assert urlsplit(presenter.context.request.get(f"{hall}{path}/").url).path == f"/{path}/"

    request = presenter.context.request
    request.post(f"{hall}a/login", form={"password": "no"}, headers={"X-Real-IP": "192.0.2.1"})
    assert "Wrong password from 127.0.0.1" in processes["/a"].log
    assert request.get(f"{hall}a/static/js/bokeh.min.js").headers["content-encoding"] == "gzip"

    link = presenter.press("Present").copied()
    followers = [log_in(link) for _ in range(3)]
    presenter.reload().slide("thrust", 6)
    for follower in followers:
        shows(follower, 6)
