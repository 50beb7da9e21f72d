import shutil
import threading
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler

import numpy as np
import pytest

from umm._cli import main
from umm.measurements import as_grid, compare, download_les, load_les
from umm.tables import FileError


@pytest.fixture(autouse=True)
def settings(monkeypatch, tmp_path):
    """No test can fall back on the real host or the user's cache."""
    monkeypatch.setattr("umm.measurements._les_files.BASE_URL", "unset://")
    monkeypatch.setenv("UMM_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    for name in ("UMM_LES_DIR", "UMM_LES_URL"):
        monkeypatch.delenv(name, raising=False)


@pytest.fixture(scope="module")
def les(data_dir):
    return load_les(folder=data_dir / "les")


@pytest.fixture
def copy(data_dir, tmp_path):
    (folder := tmp_path / "copy").mkdir()
    for path in (data_dir / "les").iterdir():
        shutil.copyfile(path, folder / path.name)
    return folder


@pytest.fixture
def server(copy):
    asked = []

    class Handler(SimpleHTTPRequestHandler):
        def log_message(self, *_):
            asked.append(self.path)

    with HTTPServer(("127.0.0.1", 0), partial(Handler, directory=copy)) as running:
        running.asked, running.url = asked, f"http://127.0.0.1:{running.server_port}"
        thread = threading.Thread(target=running.serve_forever, args=(0.01,))
        thread.start()
        yield running
        running.shutdown()
        thread.join()


def test_the_sets(les):
    assert [len(data) for data in les.sets] == [24, 32, 19, 231, 85]
    assert as_grid(les.power_map).values["cp"].shape == (11, 21)
    for data in (les.ct_prime_input, les.ct_input):
        assert 0 < np.nanmin(data.values["x0"]) < np.nanmax(data.values["x0"]) < 5.1
    assert np.isnan(les.ct_input.values["x0"][les.ct_input.values["ct"] < 0]).all()
    assert (les.nrel.thrust_input, les.nrel.values["ct"][0]) == ("ct", 0.1)


def test_the_papers_percentages(les):
    rounded = {model: round(percent) for model, percent in les.error_reductions().items()}
    assert rounded == {"classical": 84, "unified-linear": 21, "heck": 32}
    assert round(les.error_reductions(beta=0.3)["classical"]) != 84


def test_the_errors_under_yaw(les):
    errors = compare(les.yawed, models=["unified"]).query("model == 'unified' and quantity != 'x0'")
    assert dict(zip(errors.quantity, errors.mean_abs_error.round(4), strict=True)) == {
        "an": 0.0043,
        "ct": 0.0122,
        "cp": 0.0092,
        "u4": 0.0302,
        "v4": 0.0091,
        "dp": 0.0096,
    }


def test_the_setting_names_the_folder_and_the_argument_wins(copy, monkeypatch, tmp_path):
    monkeypatch.setenv("UMM_LES_DIR", str(copy))
    assert len(load_les().yawed) == 85
    with pytest.raises(FileError, match="--les-dir"):
        load_les(folder=tmp_path)


def test_line_ends_may_change_but_not_numbers(copy):
    path = copy / "fig6_uniform_data.csv"
    path.write_bytes(path.read_bytes().replace(b"\r\n", b"\n").replace(b"\n", b"\r\n"))
    assert len(load_les(folder=copy).yawed) == 85
    path.write_bytes(path.read_bytes().replace(b"0.4", b"0.5"))
    with pytest.raises(FileError, match="not the published file"):
        load_les(folder=copy)


def test_a_download_fills_the_cache_once(server, tmp_path):
    with pytest.raises(FileError, match="missing"):
        load_les()
    for _ in range(2):
        assert download_les(base_url=server.url) == tmp_path / "cache" / "les"
    assert len(server.asked) == 5
    assert len(load_les().power_map) == 231


def test_the_planes_come_with_the_rest(les):
    assert [plane.ct for plane in les.planes] == [-2, 1, 1.5]
    assert (les.planes[0].name, les.planes[0].u.shape) == ("LES at C_T = −2", (111, 63))


def test_a_mirror_and_a_folder_serve_without_the_planes(server, copy):
    (copy / "LES_fields.mat").unlink()
    les = load_les(folder=download_les(base_url=server.url))
    assert (len(les.yawed), les.planes) == (85, ())


def test_a_damaged_cache_is_fetched_again(server):
    (download_les(base_url=server.url) / "ct_data_les_tony.txt").write_text("1,2")
    download_les(base_url=server.url)
    assert len(load_les().nrel) == 19


def test_a_wrong_download_is_discarded(server, copy, tmp_path):
    (copy / "LES_streamtube_data.mat").write_text("a login page")
    with pytest.raises(FileError, match="wrong SHA-256"):
        download_les(base_url=server.url, folder=tmp_path / "out")
    assert not list((tmp_path / "out").iterdir())


def test_failures_say_how_to_supply_the_files(server, copy):
    with pytest.raises(FileError, match=r"answered 404.*UMM_LES_DIR"):
        download_les(base_url=server.url + "/elsewhere")
    with pytest.raises(FileError, match=r"cannot write.*UMM_LES_DIR"):
        download_les(base_url=server.url, folder=copy / "fig6_uniform_data.csv")
    server.shutdown()
    server.server_close()
    with pytest.raises(FileError, match=r"cannot be reached.*UMM_LES_DIR"):
        download_les(base_url=server.url)


def test_the_command_downloads_and_compares(server, monkeypatch, capsys):
    monkeypatch.setenv("UMM_LES_URL", server.url)
    assert main(["compare", "--download", "--model", "unified", "--format", "csv"]) == 0
    out, err = capsys.readouterr()
    assert "LES power map,unified,cp,231,0,0.00985" in out
    assert "84 % below classical, 21 % below unified-linear" in err
