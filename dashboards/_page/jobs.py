"""Slow work leaves the server's loop, so that nobody waits for another visitor's file."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial
from typing import Any

import param

from dashboards._state.actions import Job, Outcome
from dashboards._state.store import Refusal, State
from dashboards._views import VIEWS

_WORKERS = ThreadPoolExecutor(4, thread_name_prefix="umm-job")
#: Progress is shown in steps no smaller than this.
_PROGRESS_STEP = 0.04

#: Makes a change of the state on behalf of the page that asked for the job.
Run = Callable[[Callable[[], Outcome]], None]


class Jobs:
    """One visitor's work: at most one job that was asked for, and one quiet refinement."""

    def __init__(self, state: State, later: Callable[[Callable[[], None]], None]) -> None:
        self._state = state
        self._later = later
        self._refining = False

    def start(self, job: Job, run: Run) -> None:
        state = self._state
        if state.busy:
            raise Refusal(f"{state.busy} is not finished. Try again when it is.")
        state.busy = job.label
        shown = 0.0

        def report(share: float) -> None:
            nonlocal shown
            if share - shown >= _PROGRESS_STEP:
                shown = share
                self._later(partial(state.take, {"progress": float(share)}))

        def finish(done: Future[Any]) -> None:
            with param.parameterized.batch_call_watchers(state):
                state.take({"busy": "", "progress": None})
                run(lambda: job.then(done.result()))

        self._submit(partial(job.work, report) if job.reports_progress else job.work, finish)

    def refine(self, run: Run) -> None:
        """Start whatever the open view would like done, unless some is under way."""
        if self._refining or not (job := VIEWS[self._state.view].refine(self._state)):
            return
        self._refining = True

        def finish(done: Future[Any]) -> None:
            run(lambda: job.then(done.result()))
            self._refining = False
            # After a failure the same work would only be asked for again.
            if not done.exception():
                self.refine(run)

        self._submit(job.work, finish)

    def _submit(self, work: Callable[[], Any], finish: Callable[[Future[Any]], None]) -> None:
        _WORKERS.submit(work).add_done_callback(lambda done: self._later(partial(finish, done)))
