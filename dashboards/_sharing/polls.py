"""A room's votes on the prediction that a lesson's step asks for."""

from dataclasses import dataclass, field

from dashboards._state.store import declare


@dataclass(eq=False)
class Poll:
    #: Each voter's choice, counted from 1. A voter is a random name that a browser tab keeps.
    votes: dict[str, int] = field(default_factory=dict)
    shown: bool = False

    def counts(self, choices: int) -> tuple[int, ...]:
        votes = tuple(self.votes.values())
        return tuple(votes.count(choice) for choice in range(1, choices + 1))


@dataclass(frozen=True)
class Ballot:
    """What one page may know of a poll."""

    vote: int
    #: For each choice; empty for a follower until the presenter shows them.
    counts: tuple[int, ...]
    shown: bool


#: None unless this page takes part in a poll on the step that it shows.
declare("ballot", None)
#: A presenter's screen is often the hall's, where a live tally would sway the vote.
declare("tally_covered", False)
