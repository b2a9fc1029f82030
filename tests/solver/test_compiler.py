"""Kernels as Python calls them, and their cache."""

import os
import subprocess
import sys
from typing import NamedTuple

import numpy as np
import pytest

from bridgeseis.kernels import stepping
from bridgeseis.kernels.compiler import Pinned, kernel
from bridgeseis.kernels.simd import load_block, pack, store, transposed_product
from scripts.verification.data import ROOT


class Table(NamedTuple):
    values: np.ndarray
    factor: float


@kernel
def summary(table, row):
    first, second = table.values[row]
    return table.factor * (first + second), row + 1, first > second


def test_each_kind_of_array_gets_its_own_code():
    values = np.arange(1.0, 9.0)
    fixed = values.copy()
    fixed.flags.writeable = False
    pinned = Pinned(stepping)
    for own in 2 * (values, values[::-2], values.astype(np.float32), values.astype(int), fixed):
        assert stepping.dot(own, own) == pinned.dot(own, own) == own @ own


def test_tuples_and_numbers_pass_both_ways():
    values = np.array([[1.0, 2.0], [4.0, 3.0]])
    assert summary(Table(values, 0.5), 1) == (3.5, 2, True)
    assert summary(Table(values.T, 2), row=np.int64(0)) == (10.0, 1, False)


def test_what_a_kernel_cannot_take_is_an_error():
    for wrong in ([1.0], None, np.ones(1).view(np.dtype(float).newbyteorder())):
        stepping.dot(np.ones(1), np.ones(1))
        with pytest.raises(TypeError, match="a kernel takes arrays"):
            stepping.dot(wrong, np.ones(1))
    with pytest.raises(ValueError, match="summary failed"):
        summary(Table(np.ones((1, 3)), 1.0), 0)


def test_cached_code_runs_without_numba_and_damaged_code_is_made_again(tmp_path):
    script = (
        "import sys, numpy; from bridgeseis.kernels.stepping import dot;"
        "print(dot(numpy.ones(3), numpy.ones(3)), 'numba' in sys.modules)"
    )

    def run():
        environment = os.environ | {"BRIDGESEIS_CACHE": str(tmp_path)}
        return subprocess.check_output([sys.executable, "-c", script], env=environment).split()

    assert run() == [b"3.0", b"True"]
    assert run() == [b"3.0", b"False"]
    (cached,) = tmp_path.iterdir()
    cached.write_bytes(cached.read_bytes()[:-40])
    assert run() == [b"3.0", b"True"]


def test_cached_code_raises_its_error_without_numba(tmp_path):
    script = (
        "import sys, numpy, pytest; from tests.solver.test_compiler import Table, summary;"
        "pytest.raises(ValueError, summary, Table(numpy.ones((1, 3)), 1.0), 0);"
        "print('numba' in sys.modules)"
    )
    options = {"env": os.environ | {"BRIDGESEIS_CACHE": str(tmp_path)}, "cwd": ROOT}
    for compiles in (b"True", b"False"):
        assert (
            subprocess.check_output([sys.executable, "-c", script], **options).strip() == compiles
        )


@kernel
def _multiply_blocks(blocks, out):
    store(out, 0, transposed_product(blocks, 0, load_block(blocks, 48)))
    store(out, 48, pack((1.0, 2.0, 3.0), (4.0, 5.0, 6.0)))


def test_whole_blocks_multiply():
    blocks, out = np.random.default_rng(0).normal(size=(2, 6, 8)), np.zeros((7, 8))
    _multiply_blocks(blocks, out)
    assert out[:6] == pytest.approx(blocks[0, :, :6].T @ blocks[1])
    assert out[6].tolist() == [1, 2, 3, 4, 5, 6, 0, 0]
