"""The exponent of the cosine law."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import minimize_scalar

import umm


@pytest.mark.parametrize("model", ["unified", "heck", "glauert-skew"])
@pytest.mark.parametrize("ct_prime", [-1, 0.5, 2, 12, 1000])
@pytest.mark.parametrize("limit", [30, 85])
def test_the_cosine_exponent_is_the_least_squares_fit(model, ct_prime, limit):
    yaw = np.linspace(0, limit, 16)
    setting = {"ct_prime": ct_prime, "tilt_deg": 5, "model": model}
    cp = umm.solve(**setting, yaw_deg=yaw).cp
    fit = minimize_scalar(
        lambda p: ((np.cos(np.radians(yaw)) ** p - cp / cp[0]) ** 2).sum(), (1, 2)
    )
    assert umm.cosine_exponent(**setting, max_yaw_deg=limit) == pytest.approx(fit.x, abs=1e-6)


def test_the_cosine_exponent_at_its_limits():
    # Here the power rises ten-million-fold with yaw, and then falls.
    assert np.isnan(umm.cosine_exponent(ct_prime=1e6, model="glauert-skew", max_yaw_deg=89))
    p = umm.cosine_exponent(ct_prime=[1e-9, 0, -9, np.nan])
    assert_allclose(p, [3, np.nan, np.nan, np.nan], rtol=1e-6)
    assert_allclose(umm.cosine_exponent(ct_prime=[[1], [9]], beta=[0.1, 0.2], model="buhl"), 3)
    with pytest.raises(ValueError, match="max_yaw_deg"):
        umm.cosine_exponent(ct_prime=2, max_yaw_deg=0)
