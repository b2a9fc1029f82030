"""A job's outcome, as its HDF5 file holds it."""

import json
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field
from functools import cache, lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

import h5py
import numpy as np

from bridgeseis import __version__
from bridgeseis.deck.errors import InputError, suggestion
from bridgeseis.results.atomic import whole_file
from bridgeseis.results.frames import dataset_frame
from bridgeseis.results.result import Dataset, Failure, Table
from bridgeseis.results.spool import copy_columns, release
from bridgeseis.signals import uninterrupted

if TYPE_CHECKING:
    from pandas import DataFrame

FORMAT_VERSION = 1

_INTEGER, _TEXT = np.dtype(np.int64), h5py.string_dtype()
_BLOCK_BYTES, _GATHERED_BYTES = 1 << 22, 1 << 24
_LONGEST_INDENTED_DECK = 100_000
_LONGEST_ATTRIBUTE_LIST = 4000  # HDF5 keeps an attribute in one 64 kB header message


@dataclass(frozen=True)
class StoredResult:
    """One job's summary. Indexing reads a dataset from its file: `result["histories/time"]`."""

    job: str
    analysis: str  # its name in the deck
    type: str
    record: str | None
    parameters: dict[str, Any]
    fingerprint: str
    file: Path | None = None  # None if the job ended without writing one
    listed: bool = True  # false for preparatory stages and statistics
    collapse_expected: bool = False
    provisional: bool = False  # made from an earlier job that will be run again
    failure: Failure | None = None
    metrics: dict[str, float] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def status(self) -> str:
        return "failed" if self.failure else "ok"

    @property
    def reason(self) -> str | None:
        return self.failure.reason if self.failure else None

    @property
    def final(self) -> bool:
        """Whether running the job again would be pointless."""
        return self.reason != "numerical" and not self.provisional

    @property
    def acceptable(self) -> bool:
        """Whether it leaves the exit status at 0."""
        return self.failure is None or (self.collapse_expected and self.reason == "collapse")

    def entry(self) -> dict[str, Any]:
        """The job as `--json` prints it."""
        return {
            "job": self.job,
            "analysis": self.analysis,
            "record": self.record,
            "parameters": self.parameters,
            "status": self.status,
            **(asdict(self.failure) if self.failure else {}),
            "file": str(self.file) if self.file else None,
            "metrics": self.metrics,
            "warnings": self.warnings,
        }

    def deck(self) -> dict[str, Any]:
        """The job's resolved deck: every default filled in, and every number in SI."""
        with _opened(self.file) as file:
            return json.loads(file.attrs["deck"])

    def names(self, group: str = "") -> list[str]:
        """The paths of the datasets in the file, or in one of its groups."""
        with _opened(self.file) as file:
            return [name for name in _dataset_names(file) if name.startswith(group)]

    def __contains__(self, name: str) -> bool:
        with _opened(self.file) as file:
            return isinstance(file.get(name), h5py.Dataset)

    def __getitem__(self, name: str) -> Dataset:
        with _opened(self.file) as file:
            stored = file.get(name)
            if not isinstance(stored, h5py.Dataset):
                nearest = suggestion(name, _dataset_names(file))
                raise KeyError(f"{self.file} has no dataset '{name}'{nearest}")
            return _read_dataset(stored)

    def to_frame(self, name: str) -> "DataFrame":
        """A dataset as a data frame. That of a history is indexed by its time."""
        clock = f"{name.partition('/')[0]}/time"
        return dataset_frame(self[name], self.read([clock]).get(clock))

    def read(self, names: Iterable[str]) -> dict[str, Dataset]:
        """Those of the datasets that the file has, at one opening."""
        with _opened(self.file) as file:
            found = ((name, file.get(name)) for name in names)
            return {
                name: _read_dataset(own) for name, own in found if isinstance(own, h5py.Dataset)
            }


def write_result(
    path: Path, summary: StoredResult, deck: dict[str, Any], datasets: dict[str, Dataset]
) -> None:
    fields = {name: value for name, value in asdict(summary).items() if name != "file"}
    # HDF5 calls back into Python to write, and cannot close safely after an exception there.
    with uninterrupted(), whole_file(path) as stream, h5py.File(stream, "w") as file:
        file.attrs["format_version"] = FORMAT_VERSION
        file.attrs["program_version"] = __version__
        file.attrs["summary"] = json.dumps(fields | {"status": summary.status})
        file.attrs["deck"] = _deck_text(deck)
        for name, dataset in _gathered(datasets):
            _write_dataset(file, name, dataset)


def _deck_text(deck: dict[str, Any]) -> str:
    """Indenting takes Python's slow encoder, so a deck too long to read is left on one line."""
    text = json.dumps(deck)
    return text if len(text) > _LONGEST_INDENTED_DECK else json.dumps(deck, indent=1)


def read_result(path: Path) -> StoredResult:
    """Read a file's summary. HDF5 itself notices a file that was cut short."""
    with _opened(path) as file:
        try:
            version = _attribute(file, b"format_version", _INTEGER)
            if version > FORMAT_VERSION:
                raise InputError(f"{path}: format {version} needs a newer bridgeseis")
            fields = json.loads(_attribute(file, b"summary", _TEXT))
            del fields["status"]
            fields["failure"] = fields["failure"] and Failure(**fields["failure"])
            fields["tables"] = [Table(**table) for table in fields["tables"]]
            return StoredResult(**fields, file=path)
        except (KeyError, TypeError, json.JSONDecodeError, UnicodeError):
            raise InputError(f"{path}: not a bridgeseis result, or a damaged one") from None


def finite_metrics(metrics: dict[str, float]) -> dict[str, float]:
    """Plain numbers that JSON can hold."""
    return {
        name: int(value) if isinstance(value, int | np.integer) else float(value)
        for name, value in metrics.items()
        if math.isfinite(value)
    }


@contextmanager
def _opened(path: Path | None) -> Iterator[h5py.File]:
    if path is None:
        raise InputError("the job ended without writing a file")
    try:
        # Through a stream HDF5 takes no lock, which NFS and Lustre may refuse.
        with path.open("rb") as stream, h5py.File(stream, "r") as file:
            yield file
    except (FileNotFoundError, PermissionError) as error:
        cause = "no such file" if isinstance(error, FileNotFoundError) else "permission denied"
        raise InputError(f"{path}: {cause}") from None
    except (OSError, RuntimeError):
        raise InputError(f"{path}: not a whole HDF5 file") from None


def _attribute(file: h5py.File, name: bytes, kind: np.dtype[Any]) -> Any:
    """A scalar attribute. `file.attrs` would add a third to the time that a large study takes."""
    value = np.empty((), kind)
    h5py.h5a.open(file.id, name).read(value)
    return value[()]


def _dataset_names(file: h5py.File) -> list[str]:
    names: list[str] = []
    file.visit(names.append)
    return [name for name in names if isinstance(file[name], h5py.Dataset)]


def _read_dataset(stored: h5py.Dataset) -> Dataset:
    is_text = h5py.check_string_dtype(stored.dtype) is not None
    values = np.asarray(stored.asstr()[()], str) if is_text else np.asarray(stored[()])
    columns = stored.attrs.get("columns", ())
    columns = json.loads(columns) if isinstance(columns, str) else columns
    return Dataset(values, stored.attrs["unit"], tuple(columns))


def _gathered(datasets: dict[str, Dataset]) -> Iterator[tuple[str, Dataset]]:
    """Narrow columns of a long table come as copies, many from each pass over the table.

    With a pass for each, the time would grow with the square of the number of points.
    """
    tables = defaultdict(list)
    for name, dataset in datasets.items():
        values = np.asarray(dataset.values)
        if _is_spread(values) and values.nbytes <= _BLOCK_BYTES:
            tables[len(values), values.strides[0]].append(name)
        else:
            yield name, dataset
    for names in tables.values():
        ends = np.cumsum([datasets[name].values.nbytes for name in names]) // _GATHERED_BYTES
        for batch in np.split(np.array(names, object), np.flatnonzero(np.diff(ends)) + 1):
            copies = copy_columns([datasets[name].values for name in batch])
            for name, values in zip(batch, copies, strict=True):
                yield name, Dataset(values, datasets[name].unit, datasets[name].columns)


def _is_spread(values: Any) -> bool:
    return bool(values.size and values.ndim and len(values) * values.strides[0] > _BLOCK_BYTES)


@cache
def _stored_type(kind: np.dtype[Any]) -> Any:
    return h5py.h5t.py_create(_TEXT if kind.kind == "O" else kind, logical=True)


@cache
def _memory_type(kind: np.dtype[Any]) -> Any:
    return h5py.h5t.py_create(_TEXT if kind.kind == "O" else kind)


@lru_cache(maxsize=256)
def _space(shape: tuple[int, ...]) -> Any:
    return h5py.h5s.create_simple(shape)


@cache
def _creation_lists() -> dict[str, Any]:
    """A dataset's groups are made as they are needed, and it holds no time of writing."""
    link = h5py.h5p.create(h5py.h5p.LINK_CREATE)
    link.set_create_intermediate_group(True)
    link.set_char_encoding(h5py.h5t.CSET_UTF8)
    dataset = h5py.h5p.create(h5py.h5p.DATASET_CREATE)
    dataset.set_obj_track_times(False)
    return {"lcpl": link, "dcpl": dataset}


def _write_text(stored: Any, name: bytes, text: str | list[str]) -> None:
    values = np.array(text, _TEXT)
    attribute = h5py.h5a.create(stored, name, _stored_type(_TEXT), _space(values.shape))
    attribute.write(values, _memory_type(_TEXT))


def _write_dataset(file: h5py.File, name: str, dataset: Dataset) -> None:
    """Through h5py's lower interface, which takes a third of the time."""
    values = np.asarray(dataset.values)
    values = values.astype(_TEXT) if values.dtype.kind in "UO" else values
    kind, space = _stored_type(values.dtype), _space(values.shape)
    stored = h5py.h5d.create(file.id, name.encode(), kind, space, **_creation_lists())
    if _is_spread(values):
        # Block by block, a strided or memory-mapped history is never copied whole.
        rows, whole = max(1, _BLOCK_BYTES // values.strides[0]), h5py.Dataset(stored)
        for start in range(0, len(values), rows):
            whole[start : start + rows] = values[start : start + rows]
            release(values)
    elif values.size:
        contiguous = np.asarray(values, order="C")
        stored.write(h5py.h5s.ALL, h5py.h5s.ALL, contiguous, _memory_type(values.dtype))
    _write_text(stored, b"unit", str(dataset.unit))
    if columns := [str(column) for column in dataset.columns]:
        fits = len(columns) <= _LONGEST_ATTRIBUTE_LIST
        _write_text(stored, b"columns", columns if fits else json.dumps(columns))
