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


def test_a_class_scans_the_code_and_votes_on_phones(new_tab):
    presenter = new_tab(width=1280, height=720).open("view=learn&lesson=betz").press("Present")
    link = presenter.copied()
    code = presenter.press("Show the QR code").page.locator("#invitation svg")
    assert code.bounding_box()["height"] == 720
    assert presenter.text("#invitation .link") == link
    phone = new_tab(link, width=390, height=700, is_mobile=True, has_touch=True).open()
    expect(presenter.page.locator("#invitation")).to_contain_text("1 here")
    presenter.page.mouse.click(1200, 50)
    expect(code).to_be_hidden()

    counts = presenter.page.locator(".poll .count")
    phone.press("It doubles")
    expect(counts).to_have_text(["1", "0", "0"])
    expect(phone.reload().button("It doubles")).to_have_attribute("aria-pressed", "true")
    phone.press("It falls")
    expect(counts).to_have_text(["0", "0", "1"])
    assert "following" in phone.text("#room")
    assert phone.page.locator(".count, .answer").count() == 0
    presenter.press("Cover it here")
    expect(counts).to_have_count(0)
    presenter.press("Show the tally").press("Reveal the answer")
    expect(phone.page.locator(".poll .wrong")).to_have_text("✗ It falls 1")
    expect(phone.page.locator(".answer")).to_be_visible()


def test_a_projected_step_and_its_vote_fit_the_screen(new_tab):
    tab = new_tab(width=1280, height=720).open("view=learn&lesson=blades&projector=on")
    tab.press("Present").copied()
    for button in ("Reveal the answer", "Next step"):
        for part in (tab.button("Next step"), *tab.root.locator(".card").all()):
            expect(part).to_be_in_viewport(ratio=0.99)
        tab.press(button)


def test_on_a_phone_a_lessons_plot_and_sliders_stay_on_screen_with_its_text(new_tab):
    def uncovered(element):
        return element.evaluate(
            """element => {
              const {left, top, right, bottom} = element.getBoundingClientRect()
              return [[left + 9, top + 9], [right - 9, bottom - 9]].every(([x, y]) =>
                element.contains(element.getRootNode().elementFromPoint(x, y)))
            }"""
        )

    phone = new_tab(width=390, height=700, is_mobile=True, has_touch=True)
    phone.open("view=learn&lesson=betz")
    first, second = (phone.page.locator(f"#plot-{name}") for name in phone.plots())
    assert all(map(uncovered, (first, phone.slider("thrust"), phone.page.locator(".lesson h2"))))
    phone.press("It falls").button("Next step").focus()
    assert all(map(uncovered, (first, phone.slider("thrust"), phone.button("Next step"))))
    second.scroll_into_view_if_needed()
    assert uncovered(second)
    assert phone.page.evaluate("document.documentElement.scrollWidth") == 390
