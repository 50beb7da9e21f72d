"""One visitor's session: carry out each request, then send what changed."""

import json
import logging
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial
from typing import Any

from bokeh.document import Document
from panel.io.state import set_curdoc

from dashboards._actions import ACTIONS, Job, Outcome
from dashboards._page import wire as _channel
from dashboards._page.screen import Screen
from dashboards._sharing.rooms import Seat
from dashboards._state import link as _link
from dashboards._state.cache import forget_files
from dashboards._state.store import Refusal, State
from dashboards._state.uploads import Inbox
from dashboards._views.learn.lessons import Catalogue

log = logging.getLogger("umm")

#: Slow work leaves the server's loop, so that nobody waits for another visitor's file.
_WORKERS = ThreadPoolExecutor(4, thread_name_prefix="umm-job")
#: Requests that the page makes by itself. They leave the notices standing.
_AUTOMATIC = ("hello", "prefer")


class Visit:
    def __init__(self, document: Document, given: list[tuple[str, str]], lessons: Catalogue):
        self._document = document
        self._state = State(lessons=lessons)
        self._inbox = Inbox()
        self._seat = Seat(self._state, wake=self._wake)
        self._woken = False
        self._gone = False
        if room := _link.restore(self._state, given):
            self._seat.enter(room)
        self.screen = Screen(document, self._state)
        self._own: dict[str, Callable[..., Outcome]] = {
            "hello": self._hello,
            "upload": self._upload,
            "present": self._seat.present,
            "end_room": self._seat.end,
            "step_away": self._seat.step_away,
            "rejoin": self._seat.rejoin,
            "leave_room": self._seat.leave,
        }
        _channel.listen(document, self._receive)
        document.on_session_destroyed(self._close)

    def _hello(self, dark: bool, key: str | None = None) -> None:
        _channel.stop_batching(self._document)
        self._state.prefers_dark = bool(dark)
        self._seat.greet(key)

    def _upload(self, **piece: Any) -> Outcome:
        if upload := self._inbox.add(**piece):
            return ACTIONS[f"open_{upload.kind}"](self._state, upload)
        return None

    def _receive(self, request: str) -> None:
        def carry_out() -> Outcome:
            arguments = json.loads(request)
            name = arguments.pop("action")
            if name not in _AUTOMATIC:
                self._state.notices = ()
            return (self._own.get(name) or partial(ACTIONS[name], self._state))(**arguments)

        self._run(carry_out, answered=True)

    def _run(self, change: Callable[[], Outcome], *, answered: bool = False) -> None:
        """Make a change and show it. One that fails leaves the state as it was."""
        state = self._state
        before = state.param.values()
        del before["name"]
        extra: dict[str, Any] = {"answered": True} if answered else {}
        with set_curdoc(self._document):
            try:
                outcome = change()
                if isinstance(outcome, Job):
                    self._start(outcome)
                elif outcome:
                    extra |= outcome
                self._seat.settle()
                update, sources = self.screen.update()
            except Exception as error:
                state.param.update(before, notices=())
                state.notify(_explain(error))
                update, sources = self.screen.update()
            self._seat.publish()
            _channel.send(self._document, update | extra, sources)

    def _start(self, job: Job) -> None:
        if self._state.busy:
            raise Refusal(f"{self._state.busy} is not finished. Try again when it is.")
        self._state.busy = job.label
        work = _WORKERS.submit(job.work)
        work.add_done_callback(lambda done: self._later(partial(self._finish, job, done)))

    def _finish(self, job: Job, done: Future[Any]) -> None:
        self._state.busy = ""
        self._run(lambda: job.then(done.result()))

    def _wake(self) -> None:
        """The room changed. A slow follower skips to its latest state."""
        if not self._woken:
            self._woken = True
            self._later(self._follow)

    def _follow(self) -> None:
        self._woken = False
        self._run(self._seat.follow)

    def _later(self, callback: Callable[[], None]) -> None:
        if not self._gone:
            self._document.add_next_tick_callback(callback)

    def _close(self, session_context: object) -> None:
        self._gone = True
        self._seat.leave()
        forget_files()


def _explain(error: Exception) -> str:
    if isinstance(error, Refusal):
        return str(error)
    log.error("A request failed", exc_info=error)
    return f"That failed ({type(error).__name__}) and nothing changed. The server's log has more."
