"""Who may enter when Panel's OAuth is on. By itself it lets in every account of the provider."""

import logging
import os

import panel as pn

from dashboards._assets import ASSETS

log = logging.getLogger("umm")

VARIABLE = "UMM_ALLOWED_USERS"


def is_listed(user: str | None, listing: str) -> bool:
    """An entry is a user's name, ``*@example.org`` for a domain's addresses, or ``*`` for all."""
    # Not every letter: the lower case of the Kelvin sign is a plain k.
    name = (user or "").encode().lower()
    entries = listing.replace(",", " ").encode().lower().split()
    domain = b"*@" + name.rpartition(b"@")[2] if b"@" in name else b""
    return bool(name) and any(entry in (name, domain, b"*") for entry in entries)


def admit() -> bool:
    """Have Panel refuse the present session's page and websocket unless its user is listed.

    With no list nobody enters, unless the app has an authorization callback of its own.
    """
    listing = os.environ.get(VARIABLE, "")
    if not listing.strip() and (not pn.config.oauth_provider or pn.config.authorize_callback):
        return True
    if is_listed(pn.state.user, listing):
        return True
    if listing.strip():
        log.warning("Refused the user %r, who is not in %s", pn.state.user, VARIABLE)
    else:
        log.warning(
            "Refused the user %r: with OAuth, %s must list who may enter", pn.state.user, VARIABLE
        )
    # While a page is being built, these are settings of its session alone.
    pn.config.authorize_callback = lambda user_info: False
    pn.config.auth_template = ASSETS / "templates" / "server" / "refused.html"
    return False
