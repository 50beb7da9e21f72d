import pytest

import umm
from dashboards._page.screen import content
from dashboards._state.store import Refusal
from dashboards._text import markdown
from dashboards._views.learn.lessons import Catalogue, catalogue
from tests.dashboards.conftest import do, from_link

LESSON = """title = "T"
points.p = { max_power = true, yaw_deg = 30 }
[[steps]]
question = "Q"
choices = ["a", "b"]
correct = 2
answer = "{p.cp} and {-100 * p.v4 / 2 ** 2:.1f}"
plots = ["power"]
reveal = { ct_prime = "{p.ct_prime}" }
"""


def read(folder, text):
    (folder / "7-mine.toml").write_text(text, encoding="utf-8-sig")
    return Catalogue(folder)["mine"]


def test_the_six_lessons_carry_the_papers_figures():
    first = ["betz", "breakdown", "suction", "cosine", "set-point", "beta"]
    assert list(catalogue())[:6] == first
    assert catalogue()["suction"].title == "Wake suction and 0.5984"
    assert "4.48" in catalogue()["set-point"].steps[0].answer


def test_numbers_come_from_the_solver(tmp_path):
    (step,) = read(tmp_path, LESSON).steps
    best = umm.max_power(yaw_deg=30)
    assert step.answer == f"0.5060 and {-25 * best.v4:.1f}"
    assert (step.start["thrust"], step.reveal["thrust"]) == (2, best.ct_prime)


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ('"T"', "T", "line 1"),
        ('title = "T"', "", "“title” is missing"),
        ("question", "qestion", "step 1: “qestion”"),
        ("correct = 2", "correct = 3", "correct"),
        ('"power"', '"powr"', "plots"),
        ("reveal = {", "reveal_plots = []\nreveal = {", "reveal_plots"),
        ("{p.cp}", "{q.cp}", "no “q”"),
        ("{p.cp}", "{p.__class__}", "is not one of"),
        ("{p.cp}", "{print(1)}", "use numbers"),
        ("{p.cp}", "{9 ** 9 ** 9}", "cannot be worked out"),
        ("{p.cp}", "{p.cp:>9}", "is not a formula"),
        ("yaw_deg = 30", "yaw_deg = 95", "point “p”"),
        ("yaw_deg = 30", "yaw = 30", "yaw"),
        ("reveal = {", 'reveal = { view = "yaw",', "cannot set “view”"),
        ("reveal = {", "reveal = { beta = 9,", "beta"),
    ],
)
def test_a_mistake_is_named_with_its_file(tmp_path, old, new, said):
    with pytest.raises(Refusal, match=f"7-mine.toml.*{said}"):
        read(tmp_path, LESSON.replace(old, new))


def test_a_lesson_gives_back_the_point_that_it_took(state):
    state.yaw_deg = 17.0
    do(state, "go_to_step", "betz")
    assert (state.yaw_deg, state.thrust) == (0, 0.5)
    do(state, "undo")
    assert (state.yaw_deg, state.thrust, state.lesson) == (17, 2, "")


def test_a_lesson_takes_a_farm_only_if_it_shows_one_and_then_says_so():
    state = from_link("farm=0:0,5:0,10:1&tsr=9")
    own = state.farm
    do(state, "go_to_step", "betz")
    assert (state.farm, state.tsr, state.notices) == (own, 9, ())
    do(state, "undo")
    do(state, "go_to_step", "steering")
    assert (len(state.farm), state.tsr) == (2, 9)
    assert [(n.text, n.undo) for n in state.notices] == [
        ("The lesson replaces your settings in Farm.", True)
    ]
    do(state, "undo")
    assert state.farm == own


def test_the_best_yaw_waits_for_the_prediction():
    state = from_link("view=learn&lesson=steering&step=2")

    def spoilers():
        shown = content(state)
        return "farm_map" in shown.page["plots"], "Best yaw" in shown.regions["readout"]

    assert spoilers() == (False, False)
    do(state, "predict", "1")
    assert spoilers() == (True, True)


def test_a_value_stays_on_its_line_and_code_stays_as_typed():
    html = markdown("**λ** = 5 gains 8 %, so run `x = 8 % 3`").replace("\N{NO-BREAK SPACE}", "~")
    assert html == "<p><strong>λ</strong>~=~5 gains 8~%, so run <code>x = 8 % 3</code></p>\n"
