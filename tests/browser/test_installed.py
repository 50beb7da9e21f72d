"""The built wheel, away from the checkout."""

import stat
import subprocess
import sys

from tests import servers


def listing(folder):
    return sorted(path.relative_to(folder) for path in folder.rglob("*"))


def test_the_wheel_runs_from_a_read_only_folder(new_tab, tmp_path):
    def run(*command):
        subprocess.run([sys.executable, "-m", *command], check=True, cwd=tmp_path)

    # Through a source archive, as a release would be, so that both are checked.
    run("build", "--no-isolation", "--outdir", "dist", servers.ROOT)
    (wheel,) = (tmp_path / "dist").glob("*.whl")
    site = tmp_path / "site"
    run("pip", "install", "--no-deps", "--no-index", "--no-compile", "--target", site, wheel)
    installed = listing(site)
    modes = {path: path.stat().st_mode for path in (site, *site.rglob("*"))}
    env = {"PYTHONPATH": str(site), "PYTHONDONTWRITEBYTECODE": "1"}
    try:
        for path, mode in modes.items():
            path.chmod(mode & ~(stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH))
        where = "import umm, dashboards._assets as a; print(umm.__file__, a.ASSETS)"
        with servers.running([sys.executable, "-c", where], env=env, cwd=tmp_path) as probe:
            probe.process.wait()
            assert probe.log.count(str(site)) == 2
        command = [site / "bin" / "umm-dashboard"]
        with servers.dashboard(command=command, env=env, cwd=tmp_path) as server:
            tab = new_tab(server.url).open().press("Maximum power")
            assert tab.readout("cp") == "0.5984"
            assert tab.press("Learn").page.locator(".lessons button").count() == len(
                list(servers.ROOT.glob("assets/lessons/*"))
            )
            assert b"umm-study" in tab.menu("Share").download("Report")
    finally:
        for path, mode in modes.items():
            path.chmod(mode)
    assert listing(site) == installed  # root can write anywhere, so look as well
