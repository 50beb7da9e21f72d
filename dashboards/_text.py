"""Numbers and symbols as people read them."""

import math
import re

from markdown_it import MarkdownIt
from markupsafe import Markup, escape

#: Each quantity's symbol; ``_`` marks a subscript.
SYMBOLS = {
    "ct_prime": "C_T′",
    "ct": "C_T",
    "cp": "C_P",
    "an": "a_n",
    "u4": "u_4/u_∞",
    "v4": "v_4/u_∞",
    "w4": "w_4/u_∞",
    "x0": "x_0/D",
    "dp": "Δp/ρu_∞²",
    "dp_nonlinear": "p^NL/ρu_∞²",
    "yaw_deg": "γ",
    "tilt_deg": "tilt",
    "beta": "β",
}
NAMES = {
    "ct_prime": "Local thrust coefficient",
    "ct": "Thrust coefficient",
    "cp": "Power coefficient",
    "an": "Induction",
    "u4": "Wake velocity",
    "v4": "Sideways wake velocity",
    "w4": "Vertical wake velocity",
    "x0": "Near-wake length",
    "dp": "Wake pressure",
    "dp_nonlinear": "Nonlinear part of the pressure",
    "yaw_deg": "Yaw",
    "tilt_deg": "Tilt",
    "beta": "Shear-layer growth",
}

SCRIPT = re.compile(r"(?<![A-Za-z_])([CAapuvwx])(?:_([TPnd014∞])|\^(NL))(?![A-Za-z0-9_])")
_UNICODE = str.maketrans("TPnd014NL", "ᴛᴘₙd₀₁₄ᴺᴸ")


def named(quantity: str) -> str:
    """A quantity's name and symbol, as on an axis."""
    return f"{NAMES[quantity]} {SYMBOLS[quantity]}"


def symbols(text: str) -> Markup:
    """Escape text for HTML and set its symbols, such as ``C_T``, with real subscripts."""

    def typeset(match: re.Match[str]) -> str:
        script = f"<sub>{match[2]}</sub>" if match[2] else f"<sup>{match[3]}</sup>"
        return f"<i>{match[1]}</i>{script}"

    return Markup(SCRIPT.sub(typeset, str(escape(text))))


def message(text: str) -> Markup:
    """Set the symbols of a message, but leave what it quotes as the user wrote it."""
    parts = re.split(r'(“.*”|".*")', text)
    return Markup().join(part if index % 2 else symbols(part) for index, part in enumerate(parts))


#: The spaces in "8 %" and "λ = 5".
_UNBROKEN = re.compile(r"(?<=\d) (?=%)| (?== )|(?<= =) ")


def _prose(text: str) -> str:
    return str(symbols(_UNBROKEN.sub("\N{NO-BREAK SPACE}", text)))


# No raw HTML, and no images, which would make the page call another server.
_MARKDOWN = MarkdownIt("commonmark", {"html": False}).disable("image")
_MARKDOWN.add_render_rule("text", lambda _, tokens, at, *rest: _prose(tokens[at].content))


def markdown(text: str) -> Markup:
    return Markup(_MARKDOWN.render(text))


def plain(text: str) -> str:
    """Set symbols with Unicode alone, for places that take no markup."""
    return SCRIPT.sub(lambda match: match[1] + (match[2] or match[3]).translate(_UNICODE), text)


def true_minus(text: str) -> str:
    """Give negative numbers a minus sign. The hyphens of "T-1" and "1e-05" stay."""
    return re.sub(r"(?<![^\s(=])-(?=[\d∞])", "\N{MINUS SIGN}", text)


def fixed(value: float | None, decimals: int = 4, sign: str = "") -> str:
    """A number to fixed decimals, never ``-0``; a dash where there is none."""
    if value is None or math.isnan(value):
        return "—"
    if math.isinf(value):
        return "∞" if value > 0 else "-∞"
    return f"{value:{sign}z.{decimals}f}"


def significant(value: float) -> str:
    """A number to four digits or more, with no exponent."""
    if not math.isfinite(value) or value == 0:
        return fixed(value, 0)
    return fixed(value, min(6, max(0, 3 - math.floor(math.log10(abs(value))))))


def exact(value: float) -> str:
    """The shortest text that reads back as the same number."""
    return repr(float(value)).removesuffix(".0")


def quoted(value: object) -> str:
    """A user's value, cut to a length that fits in a message."""
    text = str(value)
    return f"“{text if len(text) <= 60 else text[:60] + '…'}”"
