from urllib.parse import quote

from tests import servers


def test_panel_serve_works_too(new_tab):
    with servers.panel_serve("app.py") as server:
        tab = new_tab(server.url).open("ct_prime=4").slide("yaw", 30)
        assert tab.marker("map") == (30, 4)
        assert "Traceback" not in server.log


def test_a_long_link_survives_the_login_under_a_prefix(new_tab):
    scenarios = "".join(f"&scenario=ct_prime:{n},name:{quote('風' * 59)}{n}" for n in range(8))
    with servers.dashboard("--prefix", "/team/umm", env={"UMM_PASSWORD": "pä ss"}) as server:
        tab = new_tab(server.url)
        tab.page.goto(f"{server.url}?ct_prime=4{scenarios}")
        tab.page.get_by_label("Password").fill("wrong")
        tab.button("Log in").click()
        assert "not the password" in tab.text("[role=alert]")
        assert all("403" in fault for fault in tab.faults)
        tab.faults.clear()
        tab.enter("Password", "pä ss")
        assert tab.address() == f"ct_prime=4{scenarios}"
        assert tab.slide("yaw", 30).marker("map") == (30, 4)


def test_a_failing_request_breaks_no_page(new_tab):
    with servers.dashboard() as server:
        first, second = new_tab(server.url).open("ct_prime=3"), new_tab(server.url).open()
        first.forge(action="export", plot="none such", format="csv")
        assert "nothing changed" in first.text("#notices")
        assert "KeyError" in server.log
        assert first.slide("yaw", 5).marker("map") == (5, 3)
        assert second.slide("yaw", 7).marker("map") == (7, 2)
