"""The report that comes with a download from PEER, and gives each record's scale factor."""

import re
from pathlib import Path

from bridgeseis.deck.errors import InputError
from bridgeseis.motions.formats.numbers import NUMBER, to_number

SIGNATURE = r"PEER Ground Motion Database\W+Time Series Search Report"
_NUMBER, _FACTOR = "record sequence number", "scale factor"


def is_report(path: Path) -> bool:
    return "searchresults" in path.name.lower() and path.suffix.lower() in (".csv", ".xlsx")


def search_factors(folder: Path) -> dict[str, float]:
    """The factors of the reports in a folder, by names such as "RSN164"."""
    factors: dict[str, float] = {}
    for path in sorted(filter(is_report, folder.iterdir())):
        for name, factor in _read(path).items():
            if factors.setdefault(name, factor) != factor:
                raise InputError(f"{path}: another report here gives {name} another scale factor")
    return factors


def _read(path: Path) -> dict[str, float]:
    from bridgeseis.deck.tables.grid import read_grid

    rows = iter(read_grid(path, None, "_SearchResults").rows)
    for _, cells in rows:
        headings = [cell.lower() for cell in cells]
        if _NUMBER in headings and _FACTOR in headings:
            break
    else:
        return {}
    places, factors = (headings.index(_NUMBER), headings.index(_FACTOR)), {}
    for line, cells in rows:
        if not any(cells):
            continue
        number, factor = (cells[place] if cells[place:] else "" for place in places)
        if not number.isdecimal():
            break
        if not re.fullmatch(rf"{NUMBER}|-*", factor):
            raise InputError(f"{path}: line {line}: the scale factor '{factor}' is not a number")
        # A search without scaling has a dash or a zero.
        factors[f"RSN{number}"] = (to_number(factor) if factor.strip("-") else 0.0) or 1.0
    return factors
