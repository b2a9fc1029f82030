"""Readers of accelerogram files, chosen by content."""

import csv
import io
import re
from importlib import import_module
from pathlib import Path

from bridgeseis.deck.errors import InputError
from bridgeseis.deck.text import read_text
from bridgeseis.motions.formats import peer_report
from bridgeseis.motions.formats.channel import Channel, Hints, NotARecord, OtherQuantity, merged

# An hour of three channels at 200 samples a second takes about 30 MB.
MAX_BYTES = 50_000_000
_HEADER_LENGTH = 10_000
# Modules of this package, each imported when its turn comes.
_AGENCY_FORMATS = (
    "peer",
    "esm",
    "itaca",
    "knet",
    "cosmos",
    "geonet",
    "usc",
    "bhrc",
    "csmip",
    "smc",
    "cwa",
    "unam",
)
_PLAIN_SIGNS = str.maketrans("−–\xa0", "-- ")
_ZIP, _OLD_OFFICE, _MATLAB = b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"MATLAB "
# Alphanumeric SAC, GSE, and ObsPy's pairs of date and value.
_WAVEFORM_TEXT = r"\A(?:[^a-z]*?-12345){12}|^WID[12] |^TIMESERIES .*TSPAIR"


def read_channels(path: Path, hints: Hints | None = None) -> list[Channel]:
    """Every accelerogram of a file, in SI. Any doubt about it is an `InputError`."""
    if path.is_dir():
        raise InputError(f"{path} is a folder: name a file, or use the key 'files' in a deck")
    try:
        return _read_file(path, hints or Hints())
    except InputError as error:
        raise type(error)(f"{path}: {str(error).removeprefix(f'{path}: ')}") from None


def _read_file(path: Path, hints: Hints) -> list[Channel]:
    head = _head(path)
    if head.startswith(_ZIP):
        return _read_workbook(path, hints)
    if head.startswith(_OLD_OFFICE):
        raise NotARecord("an .xls workbook cannot be read: save it as .xlsx or .csv")
    if head.startswith(_MATLAB) and b"MAT-file" in head[:30]:
        return _read_matlab(path, hints)
    try:
        text = read_text(path, MAX_BYTES)
    except InputError:
        text = None
    if text is not None and not re.search(_WAVEFORM_TEXT, text[:1000], re.MULTILINE):
        return _read_text(text, hints, path.name)
    if text is None and path.suffix.lower() == ".mat":  # version 4 has no signature
        return _read_matlab(path, hints)
    from bridgeseis.motions.formats import waveforms

    return waveforms.read(path, head, hints, is_text=text is not None)


def _read_matlab(path: Path, hints: Hints) -> list[Channel]:
    from bridgeseis.motions.formats import matlab

    return matlab.read(path, hints)


def _head(path: Path) -> bytes:
    try:
        if path.stat().st_size > MAX_BYTES:
            raise NotARecord(f"larger than the limit of {MAX_BYTES / 1e6:g} MB")
        with path.open("rb") as file:
            return file.read(1024)
    except OSError as error:
        raise NotARecord(f"cannot be read: {error.strerror}") from None


def _read_text(text: str, hints: Hints, name: str = "") -> list[Channel]:
    text = text.translate(_PLAIN_SIGNS)
    if not text.strip():
        raise NotARecord("the file is empty")
    header, flags = text[:_HEADER_LENGTH], re.IGNORECASE | re.MULTILINE
    if re.search(peer_report.SIGNATURE, header, flags):
        raise OtherQuantity("is PEER's search report, not a record: give its folder or zip file")
    for agency in _AGENCY_FORMATS:
        reader = import_module(f"{__name__}.{agency}")
        if re.search(reader.SIGNATURE, header, flags):
            return reader.read(text, hints)
    from bridgeseis.motions.formats import plain

    return plain.read(text, hints, name)


def _read_workbook(path: Path, hints: Hints) -> list[Channel]:
    """Each sheet is read as the CSV file that it would be saved as."""
    from bridgeseis.deck.tables.grid import read_sheets

    def read_sheet(rows: list[tuple[int, list[str]]]) -> list[Channel]:
        text = io.StringIO()
        writer = csv.writer(text, delimiter=";", lineterminator="\n")
        writer.writerows([" ".join(cell.split()) for cell in cells] for _, cells in rows)
        return _read_text(re.sub(r'(?m);+$|^""$', "", text.getvalue()), hints)

    try:
        sheets = read_sheets(path)
    except InputError as error:
        raise NotARecord(str(error)) from None
    return merged([(name, grid.rows) for name, grid in sheets.items()], read_sheet)
