from playwright.sync_api import expect

expect.set_options(timeout=60_000)


def shows(tab, ct_prime):
    expect(tab.page.locator("[data-quantity=ct_prime]")).to_have_text(f"{ct_prime:.4f}")
    expect(tab.box("thrust")).to_have_value(str(ct_prime))


def test_a_room_from_start_to_end(new_tab):
    presenter = new_tab().open("ct_prime=3").press("Present")
    link = presenter.copied()
    follower = new_tab(link).open()
    shows(follower, 3)
    expect(presenter.page.locator("#room")).to_contain_text("1 follower")

    presenter.slide("thrust", 4).press("What if").press("Pin this point").press("Turbine")
    presenter.upload("turbine", "mine.csv", "ws,ct\n4,0.8\n8,0.7\n")
    expect(follower.page.locator("#turbine-name")).to_have_text("mine")
    assert follower.settle().lines("turbine_thrust")["Unified"][0].tolist() == [4, 8]

    follower.press("Use the dark theme")
    assert "following" in follower.text("#room")
    assert "stepped away" in follower.slide("thrust", 9).text("#room")
    presenter.slide("yaw", 10)
    shows(presenter, 4)
    assert follower.slide("tilt", 1).box("yaw").input_value() == "0"
    shows(follower.press("Rejoin"), 4)

    assert "You are presenting" in presenter.reload().text("#room")
    assert presenter.text("#turbine-name") == "mine"
    presenter.press("Overview").slide("thrust", 5)
    shows(follower, 5)
    assert "Scenario 1" in follower.text("#legend")

    # The presenter's own address holds no key.
    presenter.address()
    late = new_tab(presenter.page.url).open()
    shows(late, 5)
    assert "following" in late.text("#room")
    late.forge(action="end_room")
    assert "Only the presenter" in late.text("#notices")

    presenter.press("End the room")
    expect(follower.page.locator("#room")).to_contain_text("This room has ended")
    shows(follower, 5)
    assert "This room has ended" in new_tab(link).open().text("#room")
