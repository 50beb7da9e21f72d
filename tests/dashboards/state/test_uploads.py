import base64

import pytest

from dashboards._state.store import Refusal
from dashboards._state.uploads import Inbox


def test_an_upload_is_whole_or_refused():
    def add(inbox, at, piece):
        return inbox.add("data", [("a.csv", 6)], at, base64.b64encode(piece).decode())

    inbox = Inbox()
    assert add(inbox, 0, b"abc") is None
    assert add(inbox, 3, b"def").content == b"abcdef"
    for at, piece in ((3, b"def"), (0, b"more than it said")):
        with pytest.raises(Refusal, match="did not arrive whole"):
            add(inbox, at, piece)


def test_files_chosen_together_arrive_together():
    upload = Inbox().add("data", [("a", 1), ("b", 0), ("c", 2)], 0, base64.b64encode(b"xyz"))
    files = [(each.name, each.content) for each in (upload, *upload.others)]
    assert files == [("a", b"x"), ("b", b""), ("c", b"yz")]
