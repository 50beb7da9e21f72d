"""The ``umm-dashboard`` command."""

import argparse
import os
import re
import sys
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path
from typing import NoReturn

import umm
from dashboards._state.store import Refusal, State


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"umm-dashboard: error: {message}\n")


def _port(text: str) -> int:
    if not text.isdecimal() or int(text) > 65535:
        raise argparse.ArgumentTypeError(f"{text!r} is not a port from 0 to 65535")
    return int(text)


def _origin(text: str) -> str:
    match = re.fullmatch(r"([\w.*-]+)(?::(\d{1,5}))?", text.lower(), re.ASCII)
    if not match:
        raise argparse.ArgumentTypeError(f"{text!r} is not HOST or HOST:PORT (leave out http://)")
    # A browser leaves the default ports out of its origin, which Bokeh then reads as port 80.
    return f"{match[1]}:{'80' if match[2] in (None, '443') else match[2]}"


def _prefix(text: str) -> str:
    if not re.fullmatch(r"/?([\w~-][\w.~-]*(/|$))*", text, re.ASCII):
        raise argparse.ArgumentTypeError(f"{text!r} is not a plain path such as /umm")
    return f"/{text.strip('/')}".rstrip("/")


def _figure(text: str) -> Path:
    if Path(text).suffix.lower() not in (".pdf", ".svg", ".png"):
        raise argparse.ArgumentTypeError(f"{text!r} does not end in .pdf, .svg or .png")
    return Path(text)


def _parser() -> argparse.ArgumentParser:
    # No abbreviations: --password must never be taken for --password-file.
    parser = _Parser(
        prog="umm-dashboard",
        description="Serve the Unified Momentum Model dashboard.",
        epilog="A password comes from UMM_PASSWORD or --password-file.",
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("--version", action="version", version=f"%(prog)s {umm.__version__}")
    add("--port", type=_port, default=5006, metavar="N", help="default 5006; 0 takes a free one")
    add("--no-browser", action="store_true", help="do not open a browser")
    add("--address", default="127.0.0.1", help="default 127.0.0.1; 0.0.0.0 serves other machines")
    add(
        "--allow-origin",
        type=_origin,
        action="append",
        default=[],
        metavar="HOST[:PORT]",
        help="the host in visitors' address bars; may be repeated",
    )
    add("--prefix", type=_prefix, default="", metavar="PATH", help="serve under this path")
    add("--password-file", type=Path, metavar="FILE", help="a file that holds the password")
    add("--lessons", type=Path, metavar="DIR", help="a folder of more lessons")
    add("--les-dir", type=Path, metavar="DIR", help="the paper's LES files (or set UMM_LES_DIR)")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND")
    report = commands.add_parser("report", help="write a report instead of serving")
    report.add_argument("study", nargs="?", type=Path, help="a saved study or an earlier report")
    report.add_argument("-o", "--output", type=Path, required=True, metavar="FILE")
    plot = commands.add_parser("plot", help="write one plot as a figure", allow_abbrev=False)
    add = plot.add_argument
    add("name", metavar="NAME", help="such as power, thrust or map; a wrong name lists them all")
    add("source", nargs="?", metavar="LINK|STUDY", help="short for --link or --study")
    add("--link", help="a link or just its query, such as 'ct_prime=4&yaw_deg=30'")
    add("--study", type=Path, metavar="FILE", help="a study or a report; a link's keys change it")
    add("-o", "--output", type=_figure, required=True, metavar="FILE", help=".pdf, .svg or .png")
    return parser


def _password(file: Path | None) -> str | None:
    password = os.environ.get("UMM_PASSWORD")
    if file is not None:
        if password is not None:
            raise Refusal("both UMM_PASSWORD and --password-file are given; use one.")
        try:
            password = file.read_text(encoding="utf-8-sig").rstrip("\n")
        except UnicodeDecodeError:
            raise Refusal(f"{file} is not UTF-8 text.") from None
    if password is not None and (not password.strip() or "\n" in password):
        raise Refusal(f"{file or 'UMM_PASSWORD'} must hold a password, on one line.")
    return password


def _serve(given: argparse.Namespace) -> None:
    password = _password(given.password_file)

    from dashboards._server.serve import Options, serve

    serve(
        Options(
            address=given.address,
            port=given.port,
            origins=given.allow_origin,
            prefix=given.prefix,
            password=password,
            secret=os.environ.get("UMM_COOKIE_SECRET"),
            lessons=given.lessons,
            browser=not given.no_browser,
        )
    )


def _report(study: Path | None, output: Path) -> None:
    from dashboards._sharing import report as _report
    from dashboards._state import study as _study

    values = _study.read(study.read_bytes(), study.name) if study else {}
    if study and output.exists() and output.samefile(study):
        raise Refusal(f"the report would overwrite {study}; choose another -o.")
    output.write_text(_report.write(State(**values)), encoding="utf-8")
    print(f"Wrote {output}")


def _plot(given: argparse.Namespace) -> None:
    link, study = given.link, given.study
    if given.source is not None:
        # Path.exists would raise on a link that is longer than a file's name can be.
        is_file = os.path.exists(given.source)  # noqa: PTH110
        is_link = not is_file and re.search(r"=|\?|://", given.source)
        if (link if is_link else study) is not None:
            raise Refusal(f"two {'links' if is_link else 'studies'} are given; use one.")
        link, study = (given.source, study) if is_link else (link, Path(given.source))
    if not find_spec("matplotlib"):
        raise Refusal("a figure needs Matplotlib: pip install 'umm-dashboard[figures]'")

    from dashboards._sharing import figure

    for remark in figure.write(given.name, given.output, link, study, given.lessons):
        print(f"umm-dashboard: warning: {remark}", file=sys.stderr)
    print(f"Wrote {given.output}")


def main(arguments: Sequence[str] | None = None) -> int:
    words = sys.argv[1:] if arguments is None else arguments
    parser = _parser()
    if any(word.partition("=")[0] == "--password" for word in words):
        parser.error("other users can read a command line: set UMM_PASSWORD or --password-file")
    given, rest = parser.parse_known_args(words)
    # Before Python 3.13, argparse loses an optional positional that follows a flag.
    if given.command == "plot" and given.source is None and rest and not rest[0].startswith("-"):
        given.source = rest.pop(0)
    if rest:
        parser.error(f"unrecognized arguments: {' '.join(rest)}")
    try:
        if given.les_dir is not None:
            if not given.les_dir.is_dir():
                raise Refusal(f"--les-dir {given.les_dir} is not a folder.")
            os.environ["UMM_LES_DIR"] = str(given.les_dir)
        if given.command == "report":
            _report(given.study, given.output)
        elif given.command == "plot":
            _plot(given)
        else:
            _serve(given)
    except (Refusal, OSError) as error:
        print(f"umm-dashboard: error: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    return 0
