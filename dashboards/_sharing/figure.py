"""One plot of a link or a study as a PDF, SVG or PNG, drawn by Matplotlib with no browser."""

import re
import warnings
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

from dashboards._state import link as _link
from dashboards._state import study as _study
from dashboards._state.store import Refusal, State
from dashboards._text import quoted
from dashboards._views import PLOTS
from dashboards._views.learn.lessons import catalogue


def write(
    name: str, output: Path, link: str | None, study: Path | None, lessons: Path | None
) -> list[str]:
    """Write the figure, and return what its reader should know that it lacks."""
    if name not in PLOTS:
        raise Refusal(f"there is no plot {quoted(name)}. The plots are {', '.join(PLOTS)}.")
    values = _study.read(study.read_bytes(), study.name) if study else {}
    state = State(**values, lessons=catalogue(lessons))
    remarks = _follow(state, link.strip(), has_study=study is not None) if link else []

    from dashboards._plotting.holoviews import element, matplotlib

    overlay = element(state, PLOTS[name])
    with warnings.catch_warnings(record=True) as caught:
        warnings.filterwarnings("always", "Glyph .* missing from")
        matplotlib.save(overlay, output)
    return remarks + list(dict.fromkeys(str(warning.message) for warning in caught))


def _follow(state: State, link: str, *, has_study: bool) -> list[str]:
    """Apply every key of a link or of its query, or refuse."""
    try:
        query = urlsplit(link).query if re.match(r"[^=&]*(\?|://)", link) else link
    except ValueError as reason:
        raise Refusal(f"{quoted(link)} is not a link: {reason}.") from None
    pairs = parse_qsl(query, keep_blank_values=True)
    if [key for key, _ in pairs] == ["room"]:
        raise Refusal("a room's link holds no state; copy a link from the Share menu instead.")
    _link.restore(state, [pair for pair in pairs if pair[0] != "omits"])
    if problems := [notice.text for notice in state.notices if notice.problem]:
        raise Refusal(" ".join(problems))
    if not has_study:
        _link.restore(state, [pair for pair in pairs if pair[0] == "omits"])
    return [notice.text for notice in state.notices]
