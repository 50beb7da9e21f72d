"""The files under ``assets/`` and the templates made from them."""

from functools import cache
from pathlib import Path

import jinja2
from markupsafe import Markup

import umm
from dashboards import _text

_PACKAGE = Path(__file__).parent
# The wheel holds the folder inside the package; a checkout holds it beside.
ASSETS = _PACKAGE / "assets" if (_PACKAGE / "assets").is_dir() else _PACKAGE.parent / "assets"


@cache
def inline(*names: str) -> Markup:
    """Our own files, joined, to be placed in a page as they are."""
    return Markup("\n".join((ASSETS / name).read_text(encoding="utf-8") for name in names))


def folder(name: str) -> list[str]:
    """The files of a folder such as ``css/views``, in which each view may keep one."""
    return sorted(f"{name}/{path.name}" for path in (ASSETS / name).glob("*.*"))


_TEMPLATES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(ASSETS / "templates"),
    autoescape=True,
    auto_reload=False,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_TEMPLATES.filters.update(
    symbols=_text.symbols,
    plain=_text.plain,
    fixed=_text.fixed,
    significant=_text.significant,
    exact=_text.exact,
    true_minus=_text.true_minus,
    message=_text.message,
    markdown=_text.markdown,
)
_TEMPLATES.globals.update(inline=inline, umm=umm, SYMBOLS=_text.SYMBOLS, NAMES=_text.NAMES)


def template(name: str) -> jinja2.Template:
    return _TEMPLATES.get_template(name)


def render(name: str, /, **context: object) -> Markup:
    """Fill a template. Every value is escaped, so users' text stays text."""
    return Markup(template(name).render(context))
