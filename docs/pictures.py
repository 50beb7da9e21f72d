"""Take the manual's screenshots: ``make pictures``."""

import io
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

from tests import servers
from tests.browser.driver import Tab, launch

FOLDER = Path(__file__).parent / "images"
SCENARIOS = "scenario=ct_prime:2,name:Aligned&scenario=ct_prime:2,yaw_deg:40,name:Steered"
PICTURES = {
    "overview": "ct_prime=3.5&yaw_deg=25",
    "yaw": "view=yaw&yaw_deg=30&theme=dark",
    "wake": "view=wake&ct_prime=3&yaw_deg=15",
    "blades": "view=blades&yaw_deg=20",
    "farm": "view=farm",
    "learn": "view=learn&lesson=suction&step=2&guess=2",
    "what-if": f"view=scenarios&ct_prime=6&yaw_deg=40&units=on&{SCENARIOS}",
    "turbine": "view=turbine&yaw_deg=20&turbine=NREL_Reference_5MW_126",
}


def main():
    FOLDER.mkdir(exist_ok=True)
    with servers.dashboard() as server, sync_playwright() as playwright:
        tab = Tab(launch(playwright), server.url)
        tab.open().press("Dismiss the hint")
        for name, query in PICTURES.items():
            tab.open(query).page.wait_for_timeout(4000)  # for background work to end
            picture = Image.open(io.BytesIO(tab.page.screenshot()))
            picture.save(FOLDER / f"{name}.png", optimize=True)
        assert not tab.faults, tab.faults


if __name__ == "__main__":
    main()
