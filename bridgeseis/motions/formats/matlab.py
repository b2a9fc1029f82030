"""MATLAB files, whose arrays of one length are read as the columns of a plain table."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from bridgeseis.arrays import Floats
from bridgeseis.deck.errors import InputError
from bridgeseis.motions.formats import plain
from bridgeseis.motions.formats.channel import Channel, Hints, NotARecord, merged
from bridgeseis.motions.formats.table import Table

_MOST_COLUMNS = 100
_SHORTEST = 4


def read(path: Path, hints: Hints) -> list[Channel]:
    titles: dict[str, list[str]] = defaultdict(list)
    tables: dict[tuple[str, int], dict[str, Floats]] = defaultdict(dict)
    for owner, name, value in _variables(_load(path)):
        if isinstance(value, str) or value.size == 1:
            titles[owner].append(f"{name.replace('_', ' ')} = {value}")
        elif value.ndim <= 2 and max(value.shape) >= _SHORTEST and value.size:
            for heading, column in _columns(name, value):
                tables[owner, len(column)][heading] = column
    if not tables:
        raise NotARecord("it holds no array of numbers")

    def read_table(key: tuple[str, int]) -> list[Channel]:
        title = "\n".join(titles[key[0]] + titles[""])
        return plain.read_table(_table(tables[key], title), hints._replace(layout="columns"))

    is_named = any(plain.ACCELERATION.search(name) for each in tables.values() for name in each)
    keys = [
        key for key in tables if not is_named or any(map(plain.ACCELERATION.search, tables[key]))
    ]
    return merged([(key[0], key) for key in keys], read_table)


def _columns(name: str, value: Floats) -> Iterator[tuple[str, Floats]]:
    columns = np.atleast_2d(value if value.shape[0] < value.shape[-1] else value.T)
    if len(columns) <= _MOST_COLUMNS:
        for number, column in enumerate(columns, start=1):
            yield name if len(columns) == 1 else f"{name} {number}", column


def _table(columns: dict[str, Floats], title: str) -> Table:
    for name, column in columns.items():
        if not np.isfinite(column).all():
            raise InputError(f"there is a gap (NaN) in '{name}'")
    rows = np.column_stack(list(columns.values())).tolist()
    places = list(range(1, len(columns) + 1))
    return Table(rows, list(range(1, len(rows) + 1)), places, list(columns), title)


def _variables(tree: Mapping[str, Any], owner: str = "") -> Iterator[tuple[str, str, Any]]:
    """Each text or array, with its name and that of the structure that holds it."""
    for name, value in tree.items():
        if re.match("__|#", name):
            continue
        if isinstance(value, Mapping):
            yield from _variables(value, f"{owner}.{name}".lstrip("."))
        elif isinstance(value, list) or getattr(value, "dtype", None) == np.dtype(object):
            cells = {f"{name}{number}": each for number, each in enumerate(np.ravel(value), 1)}
            yield from _variables(cells, owner)
        elif isinstance(value, str):
            yield owner, name, value
        elif np.asarray(value).dtype.kind in "fiu":
            yield owner, name, np.squeeze(np.asarray(value, dtype=float))


def _load(path: Path) -> dict[str, Any]:
    import h5py
    from scipy.io import loadmat

    def contents(node: Any) -> Any:
        if isinstance(node, h5py.Group):
            own = (name for name in node if isinstance(node.get(name, getlink=True), h5py.HardLink))
            return {name: contents(node[name]) for name in own if not name.startswith("#")}
        is_text = node.attrs.get("MATLAB_class") in (b"char", "char")
        return "".join(map(chr, node[()].ravel())) if is_text else node[()]

    try:
        if not h5py.is_hdf5(path):
            return loadmat(path, simplify_cells=True, appendmat=False)
        with h5py.File(path) as file:  # version 7.3
            return contents(file)
    except Exception as error:  # a damaged file fails in many ways
        raise InputError(f"not a MATLAB file that can be read: {error}") from None
