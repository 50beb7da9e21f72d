"""The audience's link to a room, and its QR code, which is made here and sent nowhere else."""

import ipaddress
from dataclasses import dataclass
from functools import lru_cache
from urllib.parse import urlsplit

import segno
from markupsafe import Markup

from dashboards._state.store import declare

#: A longer address would make a code too fine to scan from the back of a hall.
MAX_ADDRESS = 500


@dataclass(frozen=True)
class Invitation:
    link: str
    code: Markup
    #: Whether the link leads to the reader's own machine, so that no phone can follow it.
    local: bool


#: The presenter's alone.
declare("invitation", None)


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


@lru_cache(maxsize=64)
def invite(address: str, room: str) -> Invitation | None:
    """`address` is the page's own as its browser sees it, which a server behind a proxy cannot."""
    if not 0 < len(address) <= MAX_ADDRESS:
        return None
    link = f"{address}?room={room}"
    # Black on white in both themes, for some scanners cannot read the reverse.
    code = segno.make_qr(link, error="m").svg_inline(omitsize=True, dark="#000", light="#fff")
    return Invitation(link, Markup(code), is_loopback(urlsplit(link).hostname or ""))
