"""The order and the pace in which passwords are checked."""

import asyncio
from types import SimpleNamespace

import pytest

from dashboards._server import guesses
from dashboards._server.auth import address
from dashboards._server.guesses import BURST, MAX_WAITING, PERIOD_SECONDS, Guesses

HALL = "198.51.100.1"


class Queue:
    def __init__(self):
        self.now = 0.0
        self.guesses = Guesses("right", lambda: self.now)

    async def tries(self, password, address=HALL, *, invited=False, took=0):
        check = self.guesses.check(password, address, invited=invited, took=took)
        attempt = asyncio.ensure_future(check)
        for _ in range(3):
            await asyncio.sleep(0)
        return attempt


def test_wrong_passwords_are_paced_whatever_their_address_and_right_ones_are_free():
    async def run():
        queue = Queue()
        assert all([(await queue.tries("right")).result() for _ in range(100)])
        flood = []
        for number in range(100):
            flood.append(await queue.tries("wrong", f"192.0.2.{number}"))
            queue.now += PERIOD_SECONDS / 10
        assert sum(attempt.done() for attempt in flood) == BURST + 9

    asyncio.run(run())


@pytest.mark.parametrize(
    ("guesser", "student"),
    [
        ({}, {"took": 4}),
        ({"took": 600}, {"invited": True}),
        ({"took": 600, "address": "2001:db8::1"}, {"took": 4}),
    ],
)
def test_a_student_goes_before_a_flood(guesser, student):
    async def run():
        queue = Queue()
        flood = [await queue.tries("wrong", **guesser) for _ in range(BURST + MAX_WAITING + 5)]
        assert [attempt.result() for attempt in flood[-5:]] == [None] * 5
        attempt = await queue.tries("right", **student)
        assert not attempt.done()
        queue.now += PERIOD_SECONDS
        await queue.tries("wrong", **guesser)
        assert attempt.result() is True

    asyncio.run(run())


def test_a_try_whose_turn_never_comes_is_not_checked(monkeypatch):
    monkeypatch.setattr(guesses, "PATIENCE_SECONDS", 0.01)

    async def run():
        queue = Queue()
        for _ in range(BURST):
            await queue.tries("wrong")
        assert await (await queue.tries("right")) is None

    asyncio.run(run())


@pytest.mark.parametrize(
    ("peer", "header", "taken"),
    [("127.0.0.1", HALL, HALL), ("10.0.0.9", HALL, "10.0.0.9"), ("::1", "a\nb", "::1")],
)
def test_only_a_proxy_on_this_machine_is_believed(peer, header, taken):
    request = SimpleNamespace(remote_ip=peer, headers={"X-Real-IP": header})
    assert address(SimpleNamespace(request=request)) == taken
