import pytest
import segno

from dashboards._page.screen import content
from dashboards._sharing.rooms import ABSENT_SECONDS, IDLE_SECONDS, MAX_ROOMS, Rooms, Seat
from dashboards._state.store import Refusal
from tests.dashboards.conftest import do, from_link


class Hall:
    def __init__(self):
        self.now = 0
        self.later = lambda callback: callback()
        self.rooms = Rooms(lambda: self.now)

    def seat(self, room=None, key=None, query="", **tab):
        state = from_link(query)
        seat = Seat(state, lambda: (seat.follow(), seat.settle()), self.later, self.rooms)
        if room:
            seat.enter(room)
        seat.greet(key, **tab)
        seat.settle()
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


def test_a_drag_reaches_a_large_room_a_few_at_a_time_and_passes_nobody_over(hall):
    waiting = []
    hall.later = waiting.append
    presenter, shown = hall.seat()
    room = presenter.present()["presenter"]["room"]
    followers = [hall.seat(room)[1] for _ in range(20)]
    for yaw in (1.0, 2.0, 3.0):
        shown.yaw_deg = yaw
        presenter.publish()
        waiting.pop()()
        assert sum(state.yaw_deg == yaw for state in followers) == 8
    assert all(state.yaw_deg for state in followers)
    while waiting:
        waiting.pop()()
    assert {state.yaw_deg for state in followers} == {3}


def test_the_code_is_that_of_the_audiences_link_and_only_the_presenter_has_it(hall):
    presenter, shown = hall.seat(address="https://umm.example.org/a/")
    room = presenter.present()["presenter"]["room"]
    code = segno.make_qr(f"https://umm.example.org/a/?room={room}", error="m")
    assert (
        code.svg_inline(omitsize=True, dark="#000", light="#fff") in content(shown).regions["room"]
    )
    assert not shown.invitation.local
    assert hall.seat(room, address="https://umm.example.org/a/")[1].invitation is None


class Lecture:
    def __init__(self, hall):
        self.hall = hall
        self.presenter, self.shown = hall.seat(query="view=learn&lesson=betz")
        self.room = self.presenter.present()["presenter"]["room"]
        self.step = self.shown.lessons["betz"].steps[0]

    def votes(self, voter, choice):
        seat, state = self.hall.seat(self.room, voter=voter)
        seat.vote("betz", "1", str(choice))
        seat.settle()
        return seat, state

    def does(self, action, *arguments):
        if hasattr(self.presenter, action):
            getattr(self.presenter, action)()
        else:
            do(self.shown, action, *arguments)
        self.presenter.settle()
        self.presenter.publish()


@pytest.fixture
def lecture(hall):
    return Lecture(hall)


def test_a_page_has_one_vote_through_a_reload(lecture):
    lecture.votes("a", 1)[0].leave_room()
    lecture.votes("b", 3)
    assert lecture.shown.ballot.counts == (1, 0, 1)
    assert lecture.hall.seat(lecture.room, voter="a")[1].ballot.vote == 1
    lecture.votes("a", 3)
    assert lecture.shown.ballot.counts == (0, 0, 2)


def test_a_voter_sees_the_tally_and_the_answer_only_when_the_presenter_shows_them(lecture):
    def seen():
        html = content(state).regions["lead"]
        return state.role, 'class="count"' in html, "✓" in html, "prose answer" in html

    seat, state = lecture.votes("a", 1)
    assert seen() == ("follower", False, False, False)
    for action in (seat.show_tally, seat.ask_again):
        with pytest.raises(Refusal, match="Only the presenter"):
            action()
    lecture.does("show_tally")
    lecture.votes("b", 2)
    assert (seen(), state.ballot.counts) == (("follower", True, False, False), (1, 1, 0))
    lecture.does("predict", lecture.step.correct)
    assert seen() == ("follower", True, True, True)
    with pytest.raises(Refusal, match="closed"):
        seat.vote("betz", "1", "2")
    lecture.does("ask_again")
    assert (seen(), state.ballot.vote) == (("follower", False, False, False), 0)
    assert (lecture.shown.ballot.counts, state.thrust) == ((0, 0, 0), 0.5)


def test_votes_belong_to_their_step(lecture):
    seat, _ = lecture.votes("a", 2)
    with pytest.raises(Refusal, match="no such choice"):
        seat.vote("betz", "1", "4")
    lecture.does("go_to_step", "betz", "2")
    with pytest.raises(Refusal, match="closed"):
        seat.vote("betz", "1", "1")
    assert sum(lecture.shown.ballot.counts) == 0
    lecture.does("go_to_step", "betz", "1")
    assert lecture.shown.ballot.counts == (0, 1, 0)


def test_one_who_tries_a_slider_may_still_vote_until_the_room_moves_on(lecture):
    seat, state = lecture.hall.seat(lecture.room)
    state.thrust = 1.0
    seat.settle()
    seat.vote("betz", "1", "2")
    assert (state.role, lecture.shown.ballot.counts) == ("away", (0, 1, 0))
    lecture.does("go_to_step", "betz", "2")
    assert state.ballot is None


def test_a_reloaded_tab_counts_once(hall):
    room, key = hall.seat(voter="lectern")[0].present()["presenter"].values()
    for voter in ("phone", "phone", "laptop"):
        hall.seat(room, voter=voter)
    assert hall.seat(room, key, voter="lectern")[1].followers == 2
