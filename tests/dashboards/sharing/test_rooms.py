import pytest

from dashboards._sharing.rooms import ABSENT_SECONDS, IDLE_SECONDS, MAX_ROOMS, Rooms, Seat
from dashboards._state.store import Refusal, State


class Hall:
    def __init__(self):
        self.now = 0
        self.rooms = Rooms(lambda: self.now)

    def seat(self, room=None, key=None):
        state = State()
        seat = Seat(state, lambda: seat.follow(), self.rooms)
        if room:
            seat.enter(room)
            seat.greet(key)
        return seat, state

    def wait(self, seconds):
        self.now += seconds
        self.rooms.expire()


@pytest.fixture
def hall():
    return Hall()


def test_only_the_key_moves_the_room(hall):
    presenter, shown = hall.seat()
    room, key = presenter.present()["presenter"].values()
    assert min(len(room), len(key)) >= 22  # 128 random bits
    guesser, guessed = hall.seat(room, key=room)
    guessed.yaw_deg = 9.0
    guesser.publish()
    assert (guessed.role, hall.seat(room)[1].yaw_deg) == ("follower", 0)
    _, reloaded = hall.seat(room, key)
    assert (reloaded.role, shown.role) == ("presenter", "follower")


@pytest.mark.parametrize(("leaves", "limit"), [(True, ABSENT_SECONDS), (False, IDLE_SECONDS)])
def test_a_room_expires(hall, leaves, limit):
    presenter, _ = hall.seat()
    _, follower = hall.seat(presenter.present()["presenter"]["room"])
    if leaves:
        presenter.leave_room()
    hall.wait(limit - 1)
    assert follower.role == "follower"
    hall.wait(2)
    assert follower.role == "ended"


def test_rooms_are_limited_in_number(hall):
    presenters = [hall.seat()[0] for _ in range(MAX_ROOMS)]
    for presenter in presenters:
        presenter.present()
    late, state = hall.seat()
    with pytest.raises(Refusal, match="limit"):
        late.present()
    presenters[0].end_room()
    late.present()
    assert state.role == "presenter"
