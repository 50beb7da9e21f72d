"""Bring a page back after a reload or a lost connection, from what its browser tab kept."""

import secrets
from urllib.parse import parse_qsl
from weakref import WeakValueDictionary

from dashboards._state import link, settings
from dashboards._state.attachments import ATTACHMENTS
from dashboards._state.store import State

#: A session outlives its page by some seconds, in which the next page can take over its files.
_STATES: WeakValueDictionary[str, State] = WeakValueDictionary()


def ticket(state: State) -> str:
    """A secret by which the tab's next page can find this state."""
    secret = secrets.token_urlsafe(16)
    _STATES[secret] = state
    return secret


def resume(state: State, query: str, notes: str, ticket: str, away: bool) -> None:
    """`query` is the tab's latest link, which its address may not have caught up with."""
    if state.role == "follower":
        if not away:
            return  # the room holds everything
        state.role = "away"
    pairs = parse_qsl(query, keep_blank_values=True)
    omitted = dict(pairs).get("omits", "").split(",")
    kept = State(lessons=state.lessons)
    lost = [key for key in ATTACHMENTS if key in omitted]
    if (earlier := _STATES.get(ticket)) is not None:
        kept.take({name: getattr(earlier, name) for k in lost for name in (k, f"{k}_upload")})
    link.restore(kept, [pair for pair in pairs if pair[0] != "omits"])
    for problem in settings.apply(kept, [("notes", notes)]):
        kept.notify(problem)
    if lost := [key for key in lost if getattr(kept, key) is None]:
        kept.notify(
            f"The page is back as it was, but it could not keep {link.describe(lost)}. "
            "Load the file again, or open a saved study."
        )
    names = [*kept.shared(), *(f"{key}_upload" for key in ATTACHMENTS), "notices"]
    state.take({name: getattr(kept, name) for name in names})
