"""Rooms, in which followers see what a presenter does. They live in one process's memory."""

from __future__ import annotations

import logging
import secrets
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from dashboards._state.store import SHARED, Refusal, State

log = logging.getLogger("umm")

MAX_ROOMS = 50
#: A room ends this long after its presenter left, or after it last changed.
ABSENT_SECONDS = 15 * 60
IDLE_SECONDS = 4 * 60 * 60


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


class Seat:
    """One visitor's place in a room. Any thread may call `wake`, which leads to `follow`."""

    def __init__(self, state: State, wake: Callable[[], None], rooms: Rooms = ROOMS) -> None:
        self.wake = wake
        self._state = state
        self._rooms = rooms
        self._room: Room | None = None
        self._seen: dict[str, Any] = {}

    def enter(self, name: str) -> None:
        """Show the room on the first page, which cannot be woken until it says hello."""
        self._room = self._rooms.find(name)
        self._state.param.update(room=name, role="follower")
        self.follow()

    def greet(self, key: str | None) -> None:
        if (room := self._room) is None:
            return
        room.seats.add(self)
        self.follow()
        if not room.ended and secrets.compare_digest(str(key).encode(), room.key.encode()):
            self._lead(room)
        if room.presenter:
            room.presenter.wake()

    def present(self) -> dict[str, Any]:
        room = self._rooms.open(self._state.shared())
        self.leave()
        self._room = room
        room.seats.add(self)
        self._lead(room)
        return {"presenter": {"room": room.name, "key": room.key}}

    def end(self) -> None:
        if self._room is None or self._room.presenter is not self:
            raise Refusal("Only the presenter can end the room.")
        self._rooms.end(self._room)
        self.leave()

    def step_away(self) -> None:
        if self._state.role == "follower":
            self._state.role = "away"

    def rejoin(self) -> None:
        if self._state.role == "away":
            self._state.allow_return("rejoining", SHARED)
            self._state.role = "follower"
            self.follow()

    def leave(self) -> None:
        room, self._room = self._room, None
        self._state.param.update(room="", role="", followers=0)
        if room is None:
            return
        room.seats.discard(self)
        if room.presenter is self:
            room.presenter = None
            room.deadline = self._rooms.clock() + ABSENT_SECONDS
        elif room.presenter:
            room.presenter.wake()

    def follow(self) -> None:
        state, room = self._state, self._room
        if not state.role:
            return
        if room is None or room.ended:
            self._room = None
            state.role = "ended"
        elif room.presenter is self:
            state.followers = len(room.seats) - 1
        elif state.role != "away":
            self._seen = room.shown
            state.take(self._seen | {"role": "follower"})

    def settle(self) -> None:
        """A follower who has changed something has stepped away."""
        if self._state.role == "follower" and self._state.shared() != self._seen:
            self.step_away()

    def publish(self) -> None:
        room = self._room
        if room and room.presenter is self and (shown := self._state.shared()) != room.shown:
            room.shown = shown
            room.deadline = self._rooms.clock() + IDLE_SECONDS
            room.wake(but=self)

    def _lead(self, room: Room) -> None:
        """Take the room over; after a reload the earlier tab, if it still lives, follows."""
        earlier, room.presenter = room.presenter, self
        room.deadline = self._rooms.clock() + IDLE_SECONDS
        self._state.param.update(room=room.name, role="presenter", followers=len(room.seats) - 1)
        if earlier:
            earlier.wake()
