"""Real servers on loopback, for tests, benchmarks and the manual's pictures."""

import os
import re
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).parent.parent
DASHBOARD = [sys.executable, "-m", "dashboards"]


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "timed out"
        time.sleep(0.05)
    return result


def listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@dataclass
class Server:
    process: subprocess.Popen
    log_file: Path
    url: str = ""

    @property
    def log(self):
        return self.log_file.read_text(errors="replace")

    @property
    def port(self):
        return int(re.search(r":(\d+)/", self.url)[1])

    def wait_for(self, condition):
        def ready():
            assert self.process.poll() is None, self.log
            return condition()

        return wait_until(ready, 120)


@contextmanager
def running(command, env=None, cwd=ROOT):
    """Run a command with none of the caller's UMM settings, and an empty cache."""
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder, "log")
        settings = {k: v for k, v in os.environ.items() if not k.startswith("UMM_")}
        # So that no download can leave this machine.
        settings |= {"UMM_CACHE_DIR": folder, "UMM_LES_URL": f"http://127.0.0.1:{free_port()}"}
        with log.open("w") as stream:
            process = subprocess.Popen(
                list(map(str, command)),
                cwd=cwd,
                env=settings | (env or {}),
                stdout=stream,
                stderr=stream,
            )
        try:
            yield Server(process, log)
        finally:
            process.terminate()
            try:
                process.wait(20)
            finally:
                process.kill()


@contextmanager
def dashboard(*flags, command=DASHBOARD, **options):
    with running([*command, "--no-browser", "--port", "0", *flags], **options) as server:
        server.url = server.wait_for(lambda: re.search(r"is at (http://\S+)", server.log))[1]
        yield server


@contextmanager
def panel_serve(script, *flags, **options):
    port = free_port()
    command = [sys.executable, "-m", "panel", "serve", script, "--warm", "--port", port]
    where = ["--address", "127.0.0.1", "--allow-websocket-origin", f"127.0.0.1:{port}"]
    with running([*command, *where, *flags], **options) as server:
        server.url = f"http://127.0.0.1:{port}/{Path(script).stem}"
        server.wait_for(lambda: "Starting Bokeh server with process id" in server.log)
        yield server
