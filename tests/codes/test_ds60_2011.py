import pytest
from pytest import approx

from wallkit.codes.ds60_2011 import curvature_demand, curvature_demand_with_yield
from wallkit.errors import InputError, ValidityWarning


@pytest.mark.parametrize(
    ("length", "yield_curvature", "simple", "with_yield"),
    [(6, 6.34e-4, 7.73e-4, 7.26e-4), (12, 2.58e-4, 3.87e-4, 3.06e-4)],
)
def test_lumio_table_4_13(length, yield_curvature, simple, with_yield):
    assert curvature_demand(0.0724, 31.2, length) == approx(simple, rel=2e-3)
    assert curvature_demand_with_yield(0.0724, 31.2, length / 2, 0.0642, yield_curvature) == approx(
        with_yield, rel=2e-3
    )


def test_a_wall_that_stays_elastic_warns():
    with pytest.warns(ValidityWarning, match="does not yield"):
        assert curvature_demand_with_yield(0.03, 30, 3, 0.06, 4e-4) == approx(2e-4)


def test_centimetres_are_refused():
    with pytest.raises(InputError, match="roof_displacement"):
        curvature_demand(7.24, 31.2, 6)
