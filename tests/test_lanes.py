"""The vector helpers, against NumPy."""

import numba
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from numpy.testing import assert_allclose, assert_array_equal
from pytest import approx

from wallkit import _lanes_kernel as lanes
from wallkit._arrays import aligned
from wallkit._lanes_kernel import LANES, load, store

NUMBERS = arrays(float, LANES, elements=st.floats(-1e6, 1e6).map(lambda x: round(x, 3)) | st.sampled_from([0.0, 1.0]))


@numba.njit(error_model="numpy")
def operate(given, out):
    a, b = load(given, 0, 0), load(given, 0, 1)
    grown = a
    grown += b
    grown *= 4
    grown -= 1
    results = (
        *(a + b, a - b, a * b, a / (abs(b) + 1), -a, 3 - a, a - 0.5, 2 / (abs(b) + 1), grown),
        *(lanes.lesser(a, b), lanes.greater(a, 0), lanes.floor(a), lanes.root(abs(a)), lanes.every(7)),
        *(lanes.where(a < b, a, 2), lanes.where((a > 0) & (b > 0), 1, 0), lanes.where((a > b) | (b < 0), 1, 0)),
    )
    for row in range(len(results)):
        store(out, 0, row, results[row])
    return lanes.total(a), lanes.some(a > b)


@numba.njit(error_model="numpy")
def powers(given, out):
    for block in range(len(given)):
        store(out, block, 0, lanes.log2(load(given, block, 0)))
        store(out, block, 1, lanes.exp2(load(given, block, 0)))


@numba.njit
def look_up(table, blocks, block, row):
    store(blocks, block, row, lanes.pick(table, load(blocks, block, row)))


def operated(a, b):
    out = np.zeros((1, 17, LANES))
    return out[0], *operate(np.array([[a, b]], dtype=float), out)


def log2_and_exp2(values):
    out = np.zeros((len(values) // LANES, 2, LANES))
    powers(values.reshape(-1, 1, LANES), out)
    return out[:, 0].ravel(), out[:, 1].ravel()


@given(NUMBERS, NUMBERS)
def test_each_lane_has_numpy_s_result(a, b):
    found, total, some = operated(a, b)
    arithmetic = [a + b, a - b, a * b, a / (abs(b) + 1), -a, 3 - a, a - 0.5, 2 / (abs(b) + 1), (a + b) * 4 - 1]
    functions = [np.minimum(a, b), np.maximum(a, 0), np.floor(a), np.sqrt(abs(a)), np.full(LANES, 7)]
    assert_array_equal(found, [*arithmetic, *functions, np.where(a < b, a, 2), (a > 0) & (b > 0), (a > b) | (b < 0)])
    assert (total, some) == (approx(a.sum(), abs=1e-8), (a > b).any())


@pytest.mark.parametrize("lane", range(LANES))
def test_one_lane_is_enough_for_a_sum_or_a_truth(lane):
    assert operated(np.eye(LANES)[lane], np.zeros(LANES))[1:] == (1, True)


def test_equal_numbers_and_nan_compare_as_false():
    assert not operated(np.ones(LANES), np.ones(LANES))[2]
    assert not operated(np.full(LANES, np.nan), np.ones(LANES))[2]


def test_log2_is_within_its_stated_error():
    # The series is at its worst at the root of two, where the exponent changes.
    edges = np.sqrt(2) * (1 + np.linspace(-1e-15, 1e-15, LANES))
    values = np.concatenate([np.geomspace(1e-300, 1e300, 4000), np.linspace(0.5, 2, 4000), edges])
    assert_allclose(log2_and_exp2(values)[0], np.log2(values), rtol=0, atol=1e-7)


def test_exp2_is_within_its_stated_error():
    values = np.concatenate([np.linspace(-1000, 1000, 4000), np.linspace(-2, 2, 4000), np.arange(LANES) - 3.5])
    assert_allclose(log2_and_exp2(values)[1], np.exp2(values), rtol=2e-7)


def test_whole_powers_are_exact():
    wholes = np.arange(-1000.0, 1000)
    assert_array_equal(log2_and_exp2(wholes)[1], np.exp2(wholes))
    assert_array_equal(log2_and_exp2(np.exp2(wholes))[0], wholes)


def test_exp2_neither_overflows_nor_wraps():
    beyond = np.array([1001, 1024, 1e9, np.inf])
    assert_array_equal(log2_and_exp2(np.append(beyond, -beyond))[1], np.repeat([2.0**1000, 2.0**-1000], 4))


@pytest.mark.parametrize("shift", [0, 1, 3])
def test_a_look_up_changes_one_row_however_the_blocks_are_aligned(shift):
    rng = np.random.default_rng(shift)
    table = rng.normal(size=300)
    blocks = aligned(rng.integers(0, 300, 15 * LANES + shift).astype(float))[shift:].reshape(3, 5, LANES)
    assert blocks.ctypes.data % 64 == 8 * shift
    expected = blocks.copy()
    expected[2, 3] = table[blocks[2, 3].astype(int)]
    look_up(table, blocks, 2, 3)
    assert_array_equal(blocks, expected)
