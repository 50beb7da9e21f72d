"""One dashboard's side of its page: carry out each request, and send whatever changes."""

import asyncio
import json
import logging
from collections.abc import Callable
from functools import partial
from typing import Any

import panel as pn
import param
from panel.io.state import set_curdoc

from dashboards._page import controls, recovery, wire
from dashboards._page.jobs import Jobs
from dashboards._page.screen import Screen, content
from dashboards._sharing import actions as sharing
from dashboards._sharing.rooms import SEAT_ACTIONS, Seat
from dashboards._state.actions import ACTIONS, Job, Outcome
from dashboards._state.cache import forget_files
from dashboards._state.store import Refusal, State
from dashboards._state.uploads import Inbox, open_upload

__all__ = ["Visit", "controls", "sharing"]

log = logging.getLogger("umm")

#: Requests that the page makes by itself. They leave the notices standing.
_AUTOMATIC = ("hello", "prefer", "ping")


class Visit:
    """Every change of the state reaches the page through one watcher, whoever made it."""

    def __init__(self, state: State, send: Callable[[list[Any]], None], room: str = "") -> None:
        self._state = state
        self._send = send
        self._inbox = Inbox()
        self._jobs = Jobs(state, self._later)
        self._seat = Seat(state, self._wake, self._later)
        self._ticket = recovery.ticket(state)
        self._screen: Screen | None = None  # until a page says hello
        self._schedule: Callable[[Callable[[], None]], object] | None = None
        self._reply: dict[str, Any] = {}
        self._woken = False
        if room:
            self._seat.enter(room)
        state.param.watch(self._show, list(State.param))

    def receive(self, request: str) -> None:
        arguments = json.loads(request)
        asker = arguments.pop("page")
        self._schedule = _scheduler()  # of the latest page to ask, for an earlier one may be gone
        self._reply = {"to": asker, "answers": arguments.pop("number")}
        self._run(lambda: self._carry_out(arguments.pop("action"), arguments), asker)

    def close(self) -> None:
        self._screen = self._schedule = None
        self._inbox.clear()
        self._seat.leave_room()
        forget_files()

    def _carry_out(self, name: str, arguments: dict[str, Any]) -> Outcome:
        if name not in _AUTOMATIC and self._state.notices:
            self._state.notices = ()
        if name == "hello":
            return self._hello(**arguments)
        if name == "ping":
            return None
        if name == "upload":
            upload = self._inbox.add(**arguments)
            return open_upload(self._state, upload) if upload else None
        if name in SEAT_ACTIONS:
            return SEAT_ACTIONS[name](self._seat, **arguments)
        return ACTIONS[name](self._state, **arguments)

    def _hello(self, dark: bool, kept: Any = None, **tab: Any) -> Outcome:
        """A page that holds nothing yet. The same dashboard may be shown in several."""
        self._screen = Screen()
        self._woken = False
        self._state.take({"prefers_dark": bool(dark), "live": True})
        if kept and self._state.standalone:
            recovery.resume(self._state, **kept)
        self._seat.greet(**tab)
        return {"ticket": self._ticket}

    def _run(self, change: Callable[[], Outcome], asker: str = "") -> None:
        """Make a change. One that fails, or cannot be drawn, leaves the state as it was."""
        state, failure = self._state, None
        with param.parameterized.batch_call_watchers(state):
            try:
                with state.transaction():
                    outcome = change()
                    if isinstance(outcome, Job):
                        self._jobs.start(outcome, partial(self._run, asker=asker))
                    elif outcome:
                        self._reply |= {"to": asker, **outcome}
                    self._seat.settle()
                    content(state)
            except Exception as error:
                failure = _explain(error)
            if failure:
                state.notices = ()
                state.notify(failure)
        if self._reply:  # nothing changed, so the watcher did not answer
            self._show()

    def _show(self, *events: object) -> None:
        self._seat.settle()
        self._seat.publish()
        reply, self._reply = self._reply, {}
        if self._screen is not None:
            update, sources = self._screen.update(self._state)
            self._send(wire.encode(update | reply, sources))
            self._jobs.refine(self._run)

    def _wake(self) -> None:
        """The room changed. A slow follower skips to its latest state."""
        if not self._woken:
            self._woken = True
            self._later(self._follow)

    def _follow(self) -> None:
        self._woken = False
        self._run(self._seat.follow)

    def _later(self, callback: Callable[[], None]) -> None:
        """From any thread, have `callback` run where the page's requests do."""
        if schedule := self._schedule:
            schedule(callback)


def _scheduler() -> Callable[[Callable[[], None]], object]:
    document = pn.state.curdoc
    if document is None or document.session_context is None:
        return asyncio.get_running_loop().call_soon_threadsafe  # a notebook's kernel

    def in_session(callback: Callable[[], None]) -> None:
        with set_curdoc(document):
            callback()

    return lambda callback: document.add_next_tick_callback(partial(in_session, callback))


def _explain(error: Exception) -> str:
    if isinstance(error, Refusal):
        return str(error)
    log.error("A request failed", exc_info=error)
    return f"That failed ({type(error).__name__}) and nothing changed. The server's log has more."
