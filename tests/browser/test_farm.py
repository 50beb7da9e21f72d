"""The Farm view under a mouse and a keyboard, alone and in a room."""

GAIN = '[data-farm="gain"]'


def rivals(tab):
    tab.page.wait_for_selector("#farm-rivals:not([aria-busy])")
    return tab.text("#farm-rivals")


def test_drag_optimise_and_undo(tab):
    tab.open("view=farm&farm=0:0,6:-1")
    axes = tab.ranges("farm_wakes")
    tab.drag("farm_wakes", (6, -1), (8, 0.5))
    assert "farm=0:0,8:0.5&selected_turbine=2" in tab.address()
    assert tab.ranges("farm_wakes") == axes
    assert "+8.09 % +3.81 %" in rivals(tab)
    assert tab.press("Optimise both").text(GAIN) == "+8.25 %"
    assert tab.press("Undo").text(GAIN) == "+0.00 %"
    tab.click("farm_wakes", 0.7, 0.7).click("farm_map", 20.1, 2)
    assert "farm=0:0:20:2,8:0.5" in tab.address()


def test_the_keyboard_alone(tab):
    def key(control, *keys):
        control.focus()
        for name in keys:
            tab.page.keyboard.press(name)
            tab.settle()

    tab.open("view=farm")
    key(tab.button("Add a turbine"), "Enter", "Enter")
    key(tab.button("Remove the selected turbine"), "Enter")
    key(tab.button("Move turbine 2"), "ArrowRight", "ArrowDown")
    key(tab.slider("yaw"), "ArrowLeft")
    key(tab.button("Move turbine 3"), "Enter")
    key(tab.slider("wind"), "ArrowRight")
    expected = "farm=0:0:15,8.25:0.4:-1,14:0.5&selected_turbine=3&wind_direction_deg=271"
    assert expected in tab.address()


def test_a_room_follows_the_farm(new_tab):
    presenter = new_tab().open("view=farm")
    presenter.forge(action="present").press("Close")
    room = next(part for part in presenter.address().split("&") if part.startswith("room="))
    follower = new_tab().open(room)
    presenter.drag("farm_wakes", (8, 0.5), (6, 0)).press("Optimise thrust")
    follower.root.locator(GAIN, has_text="+4.53 %").wait_for()
    assert "+1.46 %" in rivals(follower)
    assert follower.ranges("farm_wakes")[0] == presenter.ranges("farm_wakes")[0]
