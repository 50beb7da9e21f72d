"""Where a point leaves what the paper validated."""

import itertools

import pytest

import umm


@pytest.mark.parametrize(
    ("inputs", "phrases"),
    [
        ({}, []),
        ({"yaw_deg": 30, "beta": 1.1 * umm.DEFAULT_BETA}, []),
        ({"ct_prime": 0}, []),
        ({"ct_prime": 20}, ["a_n = 0.7"]),
        ({"yaw_deg": -50}, ["runs above"]),
        ({"yaw_deg": 40, "tilt_deg": 40}, ["only 50°"]),
        ({"ct_prime": 11, "yaw_deg": 20}, ["C_T′ = 9.6"]),
        ({"ct_prime": -0.3, "yaw_deg": 20}, ["propeller state"]),
        ({"ct_prime": -1}, ["C_T = −1"]),
        ({"beta": 0.2}, ["β"]),
        ({"ct_prime": 0.5}, []),
        ({"ct_prime": 1}, []),
        ({"beta": 0.05}, ["β", "x_0"]),
        ({"ct_prime": 6, "yaw_deg": 20, "model": "classical"}, ["backwards", "knows no yaw"]),
        ({"yaw_deg": 90}, ["89°"]),
    ],
)
def test_caveats(inputs, phrases):
    notes = umm.caveats(umm.solve(**{"ct_prime": 2} | inputs))
    for phrase, note in itertools.zip_longest(phrases, notes, fillvalue="absent"):
        assert phrase in note
        assert len(note) < 110


def test_caveats_take_one_point():
    with pytest.raises(ValueError, match="one point"):
        umm.caveats(umm.solve(ct_prime=[1, 2]))
