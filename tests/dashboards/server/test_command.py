import socket
import sys

import pytest

from dashboards._server.command import main
from tests import servers


def fails(capsys, *arguments):
    try:
        status = main(list(map(str, arguments)))
    except SystemExit as stop:
        status = stop.code
    (line,) = capsys.readouterr().err.splitlines()
    assert status
    return line


def test_a_port_in_use():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        with servers.running([*servers.DASHBOARD, "--no-browser", "--port", port]) as server:
            assert server.process.wait(120) == 1
            (line,) = server.log.splitlines()
    assert f"port {port} of 127.0.0.1 is in use" in line


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["--password", "secret"], "UMM_PASSWORD"),
        (["--password=secret"], "UMM_PASSWORD"),
        (["--password-file", "absent"], "absent"),
        (["--port", "70000"], "not a port"),
        (["--allow-origin", "http://host"], "HOST:PORT"),
        (["--prefix", "/a b"], "plain path"),
        (["--les-dir", "absent"], "not a folder"),
        (["--lessons", "absent"], "lessons"),
        (["report", "absent.json", "-o", "out.html"], "absent.json"),
        (["report", __file__, "-o", "out.html"], "not JSON"),
        (["plot", "powr", "-o", "out.pdf"], "thrust, power"),
        (["plot", "power", "-o", "out.jpg"], ".pdf, .svg or .png"),
        (["plot", "power", "-o", "out.pdf", "yaw=30"], "yaw"),
        (["plot", "power", "-o", "out.pdf", "--link", "yaw_deg=abc"], "abc"),
        (["plot", "power", "-o", "out.pdf", "--link", "http://[/?ct=1"], "not a link"),
        (["plot", "power", "-o", "out.pdf", "--link", "room=abc"], "no state"),
        (["plot", "power", "ct=1", "--link", "ct=1", "-o", "out.pdf"], "two links"),
        (["plot", "power", "absent.json", "-o", "out.pdf"], "absent.json"),
        (["plot", "power", "ct=1", "more", "-o", "out.pdf"], "more"),
        (["plot", "parity", "-o", "out.pdf"], "data"),
        (["plot", "power", "-o", "absent/out.pdf"], "absent"),
    ],
)
def test_a_mistake_gets_one_line(capsys, arguments, said):
    line = fails(capsys, *arguments)
    assert said in line
    assert "secret" not in line


def test_an_empty_password_is_not_taken_for_none(capsys, monkeypatch):
    monkeypatch.setenv("UMM_PASSWORD", "")
    assert "must hold a password" in fails(capsys)


def test_a_report_needs_no_study_and_never_overwrites_its_own(capsys, tmp_path):
    report = tmp_path / "review.html"
    assert main(["report", "-o", str(report)]) == 0
    assert 'data-quantity="cp">0.5977<' in report.read_text(encoding="utf-8")
    assert "would overwrite" in fails(capsys, "report", report, "-o", report)


def test_a_figure_without_matplotlib_names_the_extra(capsys, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    assert "[figures]" in fails(capsys, "plot", "power", "-o", "out.pdf")
