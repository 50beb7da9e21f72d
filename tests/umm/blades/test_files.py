import json
import zipfile
from pathlib import Path

import numpy as np
import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

from tests.conftest import unavailable
from tests.umm.blades.samples import (
    AERODYN,
    BLADE,
    ELASTODYN,
    MAIN,
    THIN,
    polar_file,
    upload,
    windio,
    write,
    zipped,
)
from umm import blades
from umm.blades import Rotor, read_rotor
from umm.tables import FileError

THIN_FILE = "parts/Air foils/thin.dat"
CASE = 'OpenFAST\nSample\n"{}" EDFile - name\n"case/AeroDyn.dat" AeroFile - name\n'
SAMPLE = read_rotor(windio(2).encode(), "sample.yaml")


def assert_is_the_sample(rotor):
    assert (rotor.blades, rotor.radius, rotor.hub_radius) == (2, 20, 1)
    ours, expected = (blades.solve(r, tsr=[3, 8]).rings for r in (rotor, SAMPLE))
    np.testing.assert_allclose([ours.ct, ours.cp], [expected.ct, expected.cp], atol=1e-7)


def edited(name, old, new):
    assert old in AERODYN[name]
    return AERODYN | {name: AERODYN[name].replace(old, new)}


def said(rotor):
    return " ".join(rotor.notes)


def test_a_span_fraction_runs_from_the_hub_to_the_tip():
    assert SAMPLE.r.tolist() == SAMPLE.polar_r.tolist() == [1, 5.75, 20]
    assert (SAMPLE.chord.tolist(), SAMPLE.twist_deg.tolist()) == ([1.2, 1.8, 0.4], [18, 10, -1])
    assert [SAMPLE.polars[i].name for i in SAMPLE.polar_index] == ["round", "thin", "thin"]


@pytest.mark.parametrize(
    "source",
    [
        windio(1).encode(),
        windio(2).replace("\n", "\r\n").encode("utf-16"),
        json.dumps(yaml.safe_load(windio(2))).encode(),
        upload(AERODYN),
        {name.rpartition("/")[2].upper(): data for name, data in upload(AERODYN).items()},
        {name: text.replace("\n", "\r\n").encode("utf-16") for name, text in AERODYN.items()},
        upload(edited(MAIN, "../parts/", "C:\\Users\\me\\Parts\\")),
        upload(edited(BLADE, "4.75  0.0  0.0  0.0", "0.475D+01,\t0.0, 0.0, 0.0,")),
        upload(edited(BLADE, "  2\n", "  2  0.0  0.0  0.0\n")),
        zipped(AERODYN | {"__MACOSX/case/._AeroDyn.dat": "1 NumAFfiles"}),
    ],
    ids=["v1", "utf-16", "json", "upload", "flat", "windows", "absolute", "fortran", "wide", "zip"],
)
def test_every_form_gives_one_rotor(source):
    rotor = read_rotor(source)
    assert_is_the_sample(rotor)
    assert "2.5° of cone" in said(rotor)


@pytest.mark.parametrize("start", [MAIN, "", "all.zip", "run.fst"])
def test_paths_on_disk_may_be_written_for_windows(tmp_path, start):
    files = edited(MAIN, "../parts/Air foils/", "..\\PARTS\\air foils\\")
    write(tmp_path, files | {"run.fst": CASE.format(ELASTODYN)})
    (tmp_path / "all.zip").write_bytes(zipped(files))
    assert_is_the_sample(read_rotor(tmp_path / start))


def test_every_missing_file_is_named():
    with pytest.raises(FileError, match=r"missing: .*round\.dat.*thin\.dat.*blade\.dat"):
        read_rotor(AERODYN[MAIN].encode(), "AeroDyn.dat")


@pytest.mark.parametrize("absolute", [False, True])
def test_no_path_leads_outside_what_was_given(tmp_path, monkeypatch, absolute):
    files = edited(MAIN, "../", f"{tmp_path}/" if absolute else "../")
    write(tmp_path, files | {"foils.yaml": "[]"})
    monkeypatch.chdir(tmp_path / "case")
    assert_is_the_sample(read_rotor(tmp_path / MAIN))
    (tmp_path / "case/blade.dat").symlink_to(tmp_path / BLADE)
    (tmp_path / "case/only.zip").write_bytes(zipped({"AeroDyn.dat": files[MAIN]}))
    for source in (tmp_path / "case", "only.zip", {str(tmp_path / MAIN): files[MAIN].encode()}):
        with pytest.raises(FileError, match=r"missing: .*blade\.dat"):
            read_rotor(source)
    text = windio(2).partition("\nairfoils:")[0] + f"\nairfoils: !include {tmp_path}/foils.yaml"
    with pytest.raises(FileError, match="which is missing"):
        read_rotor(text.encode())


def test_an_include_is_followed_among_the_files_given():
    head, _, foils = windio(2).partition("\nairfoils:")
    files = {"rotor.yaml": head + "\nairfoils: !include data/foils.yaml", "foils.yaml": foils}
    assert_is_the_sample(read_rotor(upload(files)))


def test_without_elastodyn_the_sizes_are_assumed_or_given():
    files = upload({name: text for name, text in AERODYN.items() if name != ELASTODYN})
    assert "assumed to have 3 blades and a hub radius of 0.487 m" in said(read_rotor(files))
    told = read_rotor(files, blades=2, hub_radius=1)
    assert_is_the_sample(told)
    assert "assumed" not in said(told)


def test_the_right_elastodyn_file_is_chosen():
    other = {"case/A.dat": "x\nx\n3 NumBl\n63 TipRad\n1.5 HubRad\n"}
    rotor = read_rotor(upload(AERODYN | other))
    assert_is_the_sample(rotor)
    assert '"A.dat" is for a blade of another length' in said(rotor)
    paired = {"z.dat": "x\nx\n4 NumBl\n21 TipRad\n2 HubRad\n", "run.fst": CASE.format("z.dat")}
    assert read_rotor(upload(AERODYN | paired)).blades == 4


def test_several_rotors_need_a_choice():
    files = upload(AERODYN | {"other.yaml": windio(1)})
    with pytest.raises(FileError, match="several rotors") as caught:
        read_rotor(files)
    assert (caught.value.curves, caught.value.option) == ((MAIN, "other.yaml"), "main")
    assert read_rotor(files, main="other.yaml").file == "other.yaml"


def test_polar_columns_and_tables_follow_the_main_file():
    files = edited(MAIN, "2  InCol_Cl - column\n   3", "3  InCol_Cl - column\n   2")
    files[THIN_FILE] = polar_file([(a, cd, cl) for a, cl, cd in THIN], [(0, 1, 1)])
    files["parts/Air foils/round.dat"] = polar_file([(0, 0.5, 0)])
    rotor = read_rotor(upload(files))
    assert_is_the_sample(rotor)
    assert 'the first is taken in "thin.dat"' in said(rotor)


def test_a_short_polar_passes_into_a_plate_and_says_so():
    rotor = read_rotor(upload(AERODYN | {THIN_FILE: polar_file(THIN[2:5])}))
    polar = rotor.polars[1]
    assert np.interp([12, 45, 90], polar.alpha_deg, polar.cl) == pytest.approx([1.5, 0.71, 0])
    assert np.interp(90, polar.alpha_deg, polar.cd) == pytest.approx(1.42)
    assert "thin (-10° to 12°)" in said(rotor)


def test_windio_blends_configurations_and_picks_a_reynolds_number():
    def flat(re, cl):
        return {"re": re} | {
            k: {"grid": [-180, 180], "values": [v, v]} for k, v in (("cl", cl), ("cd", 0.1))
        }

    tree = yaml.safe_load(windio(2))
    tree["airfoils"][1]["polars"] = [
        {"configuration": "Clean", "re_sets": [flat(1e4, 9), flat(2e6, 1), flat(1e8, 9)]},
        {"configuration": "rough", "re_sets": [flat(2e6, 0.6)]},
    ]
    for station in tree["components"]["blade"]["outer_shape"]["airfoils"][1:]:
        station.update(configuration=["clean", "rough"], weight=[0.75, 0.25])
    rotor = read_rotor(json.dumps(tree).encode())
    assert rotor.polars[1].cl == pytest.approx(0.9)
    assert "several Reynolds numbers" in said(rotor)


@pytest.mark.parametrize(
    ("old", "new", "note"),
    [
        ("rotor_diameter: 40", "rotor_diameter: 0.", "make 40 m"),
        ("    diameter: 2\n", "", "of 1 m"),
    ],
)
def test_windio_sizes_follow_from_the_blades_length(old, new, note):
    rotor = read_rotor(windio(1).replace(old, new).encode())
    assert_is_the_sample(rotor)
    assert note in said(rotor)


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (edited(BLADE, "   3   Num", "   4   Num"), "ends after 3 of its 4 rows"),
        (edited(BLADE, "1.8", "n/a"), 'line 8 of "blade.dat" is "n/a"'),
        (edited(BLADE, "0.4  2", "0.4  3"), "uses aerofoil 3"),
        (edited(BLADE, "4.75", "25.0"), "must rise"),
        (edited(THIN_FILE, ".", ","), "decimal point"),
        (edited(THIN_FILE, "0.0080", "-0.0080"), "drag of 'thin' is negative at 0°"),
        (
            AERODYN
            | {"x/Air foils/thin.dat": "other"}
            | {MAIN: AERODYN[MAIN].replace("parts/Air", "Air")},
            "could be",
        ),
        ({"blade.dat": AERODYN[BLADE]}, "Give AeroDyn's main file too"),
        ({"old.ipt": "AeroDyn v14\n8 NumFoil - airfoils"}, "AeroDyn 14"),
        ({"a.csv": "ws,ct\n1,2"}, "neither"),
        ({"plant.yaml": "name: x\nperformance: {}"}, "describes no blade"),
        ({"a.yaml": windio(2).replace("name: thin\n", "name: fat\n")}, 'aerofoil "thin"'),
        ({"a.yaml": windio(2).replace("[1.2, ", "[")}, "chord.values has 2 values"),
        ({"a.yaml": windio(1).replace(repr(np.radians(18).item()), "18")}, "in radians"),
        ({"a.yaml": windio(2).replace("[-180, 180]", "[-3.14, 3.14]")}, "in degrees"),
        ({"a.yaml": windio(2).replace("blades: 2", "blades: 2.5")}, "whole number"),
    ],
)
def test_a_fault_is_named(source, message):
    with pytest.raises(FileError, match=message):
        read_rotor(upload(source))


def test_sizes_are_bounded():
    padded = AERODYN | {BLADE: AERODYN[BLADE] + " " * 5_000_000}
    aliases = "".join(f"a{i + 1}: &a{i + 1} [{f'*a{i}, ' * 9}]\n" for i in range(9))
    for source, message in (
        (zipped(padded), "larger than 5 MB"),
        (zipped({f"{i}.dat": " " * 70_000 for i in range(800)}), "more than 50 MB"),
        (zipped({str(i): "" for i in range(5001)}), "more than 5,000 files"),
        (zipped(AERODYN, zipfile.ZIP_BZIP2), "unusual compression"),
        (zipped(AERODYN)[:-30], "damaged zip"),
        (f"a0: &a0 1\n{aliases}components: *a9".encode(), "expands"),
    ):
        with pytest.raises(FileError, match=message):
            read_rotor(source)


@given(st.data())
def test_a_damaged_file_gives_a_rotor_that_solves_or_a_file_error(data):
    files = upload(data.draw(st.sampled_from([AERODYN, {"1": windio(1)}, {"2": windio(2)}])))
    name = data.draw(st.sampled_from(sorted(files)))
    start = data.draw(st.integers(0, len(files[name])))
    patch = data.draw(st.sampled_from([b"", b"0", b"-", b"e99", b"\n", b"[]", b"\xff", b" nan "]))
    files[name] = files[name][:start] + patch + files[name][start + data.draw(st.integers(0, 9)) :]
    try:
        rotor = read_rotor(files)
    except FileError:
        return
    assert np.isfinite(blades.solve(rotor, tsr=7).overloaded_share)


def test_the_public_rotors(data_dir):
    two, one, nrel = (
        read_rotor(data_dir / "rotors" / name)
        for name in ("IEA-15-240-RWT.yaml", "IEA-15-240-RWT_v1.yaml", "NREL5MW")
    )
    assert blades.solve(one, tsr=9).cp == pytest.approx(blades.solve(two, tsr=9).cp, abs=1e-3)
    assert (nrel.blades, nrel.radius, nrel.hub_radius, nrel.r.size) == (3, 63, 1.5, 19)
    # Jonkman et al. (2009) give the peak at λ = 7.55 and no pitch.
    best = blades.max_power(nrel, model="buhl")
    assert (best.tsr, best.pitch_deg) == pytest.approx((7.55, 0), abs=0.5)


def test_reference_rotors():
    if not blades.reference_rotors():
        unavailable("the package windIO is not installed")
    assert blades.reference_rotor("IEA-22-280-RWT").radius == pytest.approx(142)
    with pytest.raises(FileError, match="IEA-15-240-RWT"):
        blades.reference_rotor("../other")


def test_a_saved_rotor_comes_back_whole():
    for rotor in (SAMPLE, blades.design_rotor()):
        again = Rotor.from_dict(json.loads(json.dumps(rotor.to_dict(), allow_nan=False)))
        assert (again, hash(again), again.notes) == (rotor, hash(rotor), rotor.notes)
        assert blades.solve(again, tsr=6).cp == blades.solve(rotor, tsr=6).cp
    assert blades.design_rotor() != SAMPLE


def test_version_1_of_the_saved_form_opens():
    saved = Path(__file__).with_name("rotor-v1.json").read_text(encoding="utf-8")
    assert_is_the_sample(Rotor.from_dict(json.loads(saved)))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 2}, "newer version"),
        ({"format": "umm-turbine"}, "format"),
        ({"extra": 1}, "'extra' is unknown"),
        ({"blades": True}, "'blades' holds the wrong kind"),
        ({"chord": [1, "2", 3]}, "'chord' holds the wrong kind"),
        ({"chord": [1, 2]}, "2 values where 3"),
        ({"radius": 10**400}, "cannot be read"),
        ({"radius": float("nan")}, "no room"),
        ({"polar_index": [0, 1, 2]}, "not among"),
        ({"name": "\ud800"}, "surrogate"),
    ],
)
def test_a_damaged_saved_rotor_is_refused(change, message):
    with pytest.raises(FileError, match=message):
        Rotor.from_dict(SAMPLE.to_dict() | change)
