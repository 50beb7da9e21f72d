"""One dashboard's side of its page: carry out each request, and send whatever changes."""

import asyncio
import json
import logging
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial
from typing import Any

import panel as pn
import param
from panel.io.state import set_curdoc

from dashboards._page import controls, recovery, wire
from dashboards._page.screen import Screen, content
from dashboards._sharing import actions as sharing
from dashboards._sharing.rooms import Seat
from dashboards._state.actions import ACTIONS, Job, Outcome
from dashboards._state.cache import forget_files
from dashboards._state.store import Refusal, State
from dashboards._state.uploads import Inbox
from dashboards._views import VIEWS

__all__ = ["Visit", "controls", "sharing"]

log = logging.getLogger("umm")

#: Slow work leaves the server's loop, so that nobody waits for another visitor's file.
_WORKERS = ThreadPoolExecutor(4, thread_name_prefix="umm-job")
#: Requests that the page makes by itself. They leave the notices standing.
_AUTOMATIC = ("hello", "prefer", "ping")
#: Progress is shown in steps no smaller than this.
_PROGRESS_STEP = 0.04


class Visit:
    """Every change of the state reaches the page through one watcher, whoever made it."""

    def __init__(self, state: State, send: Callable[[list[Any]], None], room: str = "") -> None:
        self._state = state
        self._send = send
        self._inbox = Inbox()
        self._seat = Seat(state, wake=self._wake)
        self._ticket = recovery.ticket(state)
        self._screen: Screen | None = None  # until a page says hello
        self._schedule: Callable[[Callable[[], None]], object] | None = None
        self._asker = ""
        self._reply: dict[str, Any] = {}
        self._woken = self._refining = False
        if room:
            self._seat.enter(room)
        self._own: dict[str, Callable[..., Outcome]] = {
            "hello": self._hello,
            "ping": lambda: None,
            "upload": self._upload,
            "present": self._seat.present,
            "end_room": self._seat.end,
            "step_away": self._seat.step_away,
            "rejoin": self._seat.rejoin,
            "leave_room": self._seat.leave,
        }
        state.param.watch(self._show, list(State.param))

    def receive(self, request: str) -> None:
        arguments = json.loads(request)
        self._asker = arguments.pop("page")
        self._reply = {"to": self._asker, "answers": arguments.pop("number")}

        def carry_out() -> Outcome:
            name = arguments.pop("action")
            if name not in _AUTOMATIC and self._state.notices:
                self._state.notices = ()
            return (self._own.get(name) or partial(ACTIONS[name], self._state))(**arguments)

        self._run(carry_out)

    def close(self) -> None:
        self._screen = self._schedule = None
        self._seat.leave()
        forget_files()

    def _hello(self, dark: bool, key: str | None = None, kept: Any = None) -> Outcome:
        """A page that holds nothing yet. The same dashboard may be shown in several."""
        self._screen = Screen()
        self._schedule = _scheduler()
        self._state.take({"prefers_dark": bool(dark), "live": True})
        if kept and self._state.standalone:
            recovery.resume(self._state, **kept)
        self._seat.greet(key)
        return {"ticket": self._ticket}

    def _upload(self, **piece: Any) -> Outcome:
        if upload := self._inbox.add(**piece):
            return ACTIONS[f"open_{upload.kind}"](self._state, upload)
        return None

    def _run(self, change: Callable[[], Outcome]) -> None:
        """Make a change. One that fails, or cannot be drawn, leaves the state as it was."""
        state, failure = self._state, None
        with param.parameterized.batch_call_watchers(state):
            try:
                with state.transaction():
                    outcome = change()
                    if isinstance(outcome, Job):
                        self._start(outcome)
                    elif outcome:
                        self._reply |= {"to": self._asker, **outcome}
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
            self._refine()

    def _start(self, job: Job) -> None:
        if self._state.busy:
            raise Refusal(f"{self._state.busy} is not finished. Try again when it is.")
        self._state.busy = job.label
        shown = 0.0

        def report(share: float) -> None:
            nonlocal shown
            if share - shown >= _PROGRESS_STEP:
                shown = share
                self._later(partial(self._state.take, {"progress": float(share)}))

        self._submit(partial(job.work, report) if job.reports_progress else job.work, job, False)

    def _refine(self) -> None:
        if not self._refining and (job := VIEWS[self._state.view].refine(self._state)):
            self._refining = True
            self._submit(job.work, job, True)

    def _submit(self, work: Callable[[], Any], job: Job, quiet: bool) -> None:
        asker = self._asker

        def finish(done: Future[Any]) -> None:
            with param.parameterized.batch_call_watchers(self._state):
                if not quiet:
                    self._state.take({"busy": "", "progress": None})
                self._asker = asker
                self._run(lambda: job.then(done.result()))
            # After a failure the same work would only be asked for again.
            if quiet:
                self._refining = False
                if not done.exception():
                    self._refine()

        future = _WORKERS.submit(work)
        future.add_done_callback(lambda done: self._later(partial(finish, done)))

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
