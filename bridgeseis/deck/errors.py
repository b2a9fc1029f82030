"""Errors in what the user gave us."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

Key = tuple[str | int, ...]

_MOST_REPORTED = 30


class InputError(ValueError):
    """Bad input. The command line prints the message alone and exits with status 2.

    `key` is the path of the deck key at fault, relative to the settings object that raised the
    error, so that the caller can add the file and line. A validator may raise it too: the key is
    then relative to the value under validation.
    """

    def __init__(self, message: str, key: Key = ()) -> None:
        super().__init__(message)
        self.key = key


@contextmanager
def inside(*key: str | int) -> Iterator[None]:
    """Put `key` in front of the key of any `InputError` raised within."""
    try:
        yield
    except InputError as error:
        error.key = key + error.key
        raise


def suggestion(written: object, names: Iterable[str]) -> str:
    """Words that offer the nearest name for a typing slip, or nothing if none is near."""
    from difflib import get_close_matches

    by_lower_case = {name.lower(): name for name in names}
    nearest = get_close_matches(str(written).lower(), by_lower_case, n=1)
    return f" (did you mean '{by_lower_case[nearest[0]]}'?)" if nearest else ""


def raise_together(problems: Iterable[str]) -> None:
    """Report several mistakes at once, if there are any, each on its own line."""
    distinct = list(dict.fromkeys(line for problem in problems for line in problem.splitlines()))
    if len(distinct) > _MOST_REPORTED:
        distinct[_MOST_REPORTED:] = [f"... and {len(distinct) - _MOST_REPORTED} more"]
    if distinct:
        raise InputError("\n".join(distinct))
