"""Rooms, in which followers see what a presenter does. They live in one process's memory."""

from __future__ import annotations

import logging
import secrets
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, TypeVar

from dashboards._sharing.invitation import invite
from dashboards._sharing.polls import Ballot, Poll
from dashboards._state.actions import Outcome
from dashboards._state.store import SHARED, Refusal, State

log = logging.getLogger("umm")

MAX_ROOMS = 50
#: A room ends this long after its presenter left, or after it last changed.
ABSENT_SECONDS = 15 * 60
IDLE_SECONDS = 4 * 60 * 60
MAX_VOTES = 5000
#: Followers are woken so many at a time, and the presenter's next request comes in between.
_BATCH = 8


@dataclass(eq=False)
class Room:
    shown: dict[str, Any]
    deadline: float
    #: The name is in the audience's link. The key stays in the presenter's browser tab.
    name: str = field(default_factory=lambda: secrets.token_urlsafe(16))
    key: str = field(default_factory=lambda: secrets.token_urlsafe(32))
    seats: set[Seat] = field(default_factory=set)
    presenter: Seat | None = None
    ended: bool = False
    #: By lesson and step, so that going back to a step finds its votes.
    polls: dict[tuple[str, int], Poll] = field(default_factory=dict)

    def wake(self, *, but: Seat | None = None) -> None:
        for seat in tuple(self.seats):
            if seat is not but:
                seat.wake()


class Rooms:
    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self.clock = clock
        self._lock = threading.Lock()
        self._rooms: dict[str, Room] = {}

    def open(self, shown: dict[str, Any]) -> Room:
        self.expire()
        with self._lock:
            if len(self._rooms) >= MAX_ROOMS:
                raise Refusal(f"This server has its limit of {MAX_ROOMS} rooms. Try again later.")
            room = Room(shown, self.clock() + IDLE_SECONDS)
            self._rooms[room.name] = room
        log.info("A room opened; %d open", len(self._rooms))
        return room

    def find(self, name: str) -> Room | None:
        self.expire()
        return self._rooms.get(name)

    def end(self, room: Room) -> None:
        room.ended = True
        if self._rooms.pop(room.name, None):
            log.info("A room ended; %d open", len(self._rooms))
        room.wake()

    def expire(self) -> None:
        for room in tuple(self._rooms.values()):
            if room.deadline < self.clock():
                self.end(room)


ROOMS = Rooms()

#: The requests that a page makes of its seat, not of its state.
SEAT_ACTIONS: dict[str, Callable[..., Outcome]] = {}

F = TypeVar("F", bound=Callable[..., Outcome])


def seat_action(method: F) -> F:
    SEAT_ACTIONS[method.__name__] = method
    return method


class Seat:
    """One visitor's place in a room. Any thread may call `wake`, which leads to `follow`.

    `later` runs a function once the visitor has been answered.
    """

    def __init__(
        self,
        state: State,
        wake: Callable[[], None],
        later: Callable[[Callable[[], None]], None],
        rooms: Rooms = ROOMS,
    ) -> None:
        self.wake = wake
        self._later = later
        #: The followers who have not been woken for this presenter's latest change, in turn.
        self._behind: dict[Seat, None] = {}
        self._state = state
        self._rooms = rooms
        self._room: Room | None = None
        self._seen: dict[str, Any] = {}
        self._voter = secrets.token_urlsafe(16)
        self._address = ""

    def enter(self, name: str) -> None:
        """Show the room on the first page, which cannot be woken until it says hello."""
        self._room = self._rooms.find(name)
        self._state.take({"room": name, "role": "follower"})
        self.follow()

    def greet(self, key: str | None = None, voter: str = "", address: str = "") -> None:
        """`key` and `voter` are what the browser's tab keeps through a reload."""
        self._voter = str(voter or self._voter)[:64]
        self._address = str(address or self._address)
        if (room := self._room) is None:
            return
        room.seats.add(self)
        self.follow()
        if not room.ended and secrets.compare_digest(str(key).encode(), room.key.encode()):
            self._lead(room)
        if room.presenter:
            room.presenter.wake()

    @seat_action
    def present(self) -> dict[str, Any]:
        room = self._rooms.open(self._state.shared())
        self.leave_room()
        self._room = room
        room.seats.add(self)
        self._lead(room)
        return {"presenter": {"room": room.name, "key": room.key}}

    @seat_action
    def end_room(self) -> None:
        self._rooms.end(self._own_room("end the room"))
        self.leave_room()

    @seat_action
    def step_away(self) -> None:
        if self._state.role == "follower":
            self._state.role = "away"

    @seat_action
    def rejoin(self) -> None:
        if self._state.role == "away":
            self._state.allow_return("rejoining", SHARED)
            self._state.role = "follower"
            self.follow()

    @seat_action
    def leave_room(self) -> None:
        room, self._room = self._room, None
        self._state.take(
            {"room": "", "role": "", "followers": 0, "ballot": None, "invitation": None}
        )
        if room is None:
            return
        room.seats.discard(self)
        if room.presenter is self:
            room.presenter = None
            room.deadline = self._rooms.clock() + ABSENT_SECONDS
        elif room.presenter:
            room.presenter.wake()

    @seat_action
    def vote(self, lesson: str, step: str, choice: str) -> None:
        """A later vote replaces the page's earlier one. It names its step, for it may come late."""
        state, room, poll = self._state, self._room, self._poll()
        if room is None or poll is None or room.presenter is self:
            raise Refusal("The room is not voting on this step.")
        if room.shown["guess"] or (lesson, str(step)) != (state.lesson, str(state.step)):
            raise Refusal("The vote on that step has closed.")
        if len(poll.votes) >= MAX_VOTES and self._voter not in poll.votes:
            raise Refusal(f"This step has its limit of {MAX_VOTES} votes.")
        if str(choice) not in map(str, range(1, self._choices() + 1)):
            raise Refusal("The step has no such choice.")
        poll.votes[self._voter] = int(choice)
        if poll.shown:
            room.wake(but=self)
        elif presenter := room.presenter:
            presenter.wake()

    @seat_action
    def show_tally(self) -> None:
        room = self._own_room("show the tally")
        if poll := self._poll():
            poll.shown = True
            room.wake(but=self)

    @seat_action
    def ask_again(self) -> None:
        """Start the step afresh, as after the class has talked it over."""
        room, state = self._own_room("ask again"), self._state
        if room.polls.pop((state.lesson, state.step), None):
            state.guess = 0
            state.lessons.set_controls(state)
            room.wake(but=self)

    def follow(self) -> None:
        state, room = self._state, self._room
        if not state.role:
            return
        if room is None or room.ended:
            self._room = None
            state.take({"role": "ended", "invitation": None})
        elif room.presenter is self:
            state.followers = self._followers(room)
        elif state.role != "away":
            self._seen = room.shown
            state.take(self._seen | {"role": "follower", "invitation": None})

    def settle(self) -> None:
        """After any change. A follower who has changed something has stepped away."""
        state = self._state
        if state.role == "follower" and state.shared() != self._seen:
            self.step_away()
        if (ballot := self._ballot()) != state.ballot:
            state.ballot = ballot

    def publish(self) -> None:
        room = self._room
        if room and room.presenter is self and (shown := self._state.shared()) != room.shown:
            room.shown = shown
            room.deadline = self._rooms.clock() + IDLE_SECONDS
            relaying = bool(self._behind)
            self._behind |= dict.fromkeys(room.seats - {self})
            if self._behind and not relaying:
                self._later(self._relay)

    def _relay(self) -> None:
        for seat in list(islice(self._behind, _BATCH)):
            del self._behind[seat]
            seat.wake()
        if self._behind:
            self._later(self._relay)

    def _own_room(self, purpose: str) -> Room:
        if self._room is None or self._room.presenter is not self:
            raise Refusal(f"Only the presenter can {purpose}.")
        return self._room

    def _lead(self, room: Room) -> None:
        """Take the room over; after a reload the earlier tab, if it still lives, follows."""
        earlier, room.presenter = room.presenter, self
        room.deadline = self._rooms.clock() + IDLE_SECONDS
        self._state.take(
            {"room": room.name, "role": "presenter", "followers": self._followers(room)}
        )
        self._state.invitation = invite(self._address, room.name)
        if earlier:
            earlier.wake()

    def _followers(self, room: Room) -> int:
        """By browser tab, for a reloaded tab's earlier seat stays for some seconds."""
        return len({seat._voter for seat in room.seats} - {self._voter})

    def _poll(self) -> Poll | None:
        """That of the step on this page. One who stepped away to try a slider may still vote."""
        state, room = self._state, self._room
        if room is None or room.ended or not state.lesson:
            return None
        place = (state.lesson, state.step)
        asked = place == (room.shown["lesson"], room.shown["step"]) and not room.shown["guess"]
        if state.role == "away" and (state.guess or not asked):
            return None
        return room.polls.setdefault(place, Poll())

    def _choices(self) -> int:
        return len(self._state.lessons[self._state.lesson].steps[self._state.step - 1].choices)

    def _ballot(self) -> Ballot | None:
        if (poll := self._poll()) is None:
            return None
        sees = poll.shown or self._state.role == "presenter"
        counts = poll.counts(self._choices()) if sees else ()
        return Ballot(poll.votes.get(self._voter, 0), counts, poll.shown)
