"""A limit on wrong passwords that locks nobody out.

A class and a guesser may share an address, and a guesser can drop cookies and invent addresses. So
the limit is one for the whole process, and it makes tries wait their turn where a usual one would
refuse them. Who somebody seems to be decides only the order.
"""

import asyncio
import hmac
import ipaddress
import time
from collections import Counter, OrderedDict, deque
from collections.abc import Callable
from dataclasses import dataclass

#: This many wrong passwords are checked at once, and then one in each period. Right ones are free.
BURST = 10
PERIOD_SECONDS = 2.0
#: A try is given up, unchecked, after this long or when it is the last of so many.
PATIENCE_SECONDS = 20.0
MAX_WAITING = 200
#: A person takes longer than this over a form.
TYPING_SECONDS = 1.0


@dataclass(eq=False)
class _Try:
    given: str
    network: str
    invited: bool
    took: float
    verdict: asyncio.Future[bool | None]


class Guesses:
    def __init__(self, password: str, clock: Callable[[], float] = time.monotonic) -> None:
        self._password = password.encode()
        self._clock = clock
        #: When all the wrong passwords so far will have been paid for, at one a period.
        self._paid = clock()
        self._waiting: list[_Try] = []
        self._wrong: deque[str] = deque(maxlen=200)
        self._forms: OrderedDict[bytes, None] = OrderedDict()
        self._timer: asyncio.TimerHandle | None = None

    @property
    def delay(self) -> float:
        """The seconds until the next try can be checked."""
        return max(0.0, self._paid - (BURST - 1) * PERIOD_SECONDS - self._clock())

    def is_first_use(self, form: bytes) -> bool:
        fresh = form not in self._forms
        self._forms[form] = None
        if len(self._forms) > 10_000:
            self._forms.popitem(last=False)
        return fresh

    async def check(self, given: str, address: str, *, invited: bool, took: float) -> bool | None:
        """Whether the password is right, or None if its turn never came.

        `invited` tries come by an open room's link, and `took` is the time spent over the form.
        """
        loop = asyncio.get_running_loop()
        attempt = _Try(given, _network(address), invited, took, loop.create_future())
        self._waiting.append(attempt)
        self._take_turns()
        timeout = loop.call_later(PATIENCE_SECONDS, self._answer, attempt, None)
        try:
            return await attempt.verdict
        finally:
            timeout.cancel()

    def _take_turns(self) -> None:
        if self._timer:
            self._timer.cancel()
        wrong = Counter(self._wrong)
        self._waiting.sort(
            key=lambda t: (not t.invited, t.took < TYPING_SECONDS, wrong[t.network], -t.took)
        )
        while self._waiting and not self.delay:
            attempt = self._waiting[0]
            if not (right := hmac.compare_digest(attempt.given.encode(), self._password)):
                self._paid = max(self._paid, self._clock()) + PERIOD_SECONDS
                self._wrong.append(attempt.network)
            self._answer(attempt, right)
        for attempt in self._waiting[MAX_WAITING:]:
            self._answer(attempt, None)
        if self._waiting:
            self._timer = asyncio.get_running_loop().call_later(self.delay, self._take_turns)

    def _answer(self, attempt: _Try, verdict: bool | None) -> None:
        if attempt in self._waiting:
            self._waiting.remove(attempt)
        if not attempt.verdict.done():
            attempt.verdict.set_result(verdict)


def _network(address: str) -> str:
    """One IPv6 subscriber has a whole /64."""
    try:
        return str(ipaddress.IPv6Network((address, 64), strict=False))
    except ValueError:
        return address
