"""Zip and tar files of records, as the agencies hand them out."""

import re
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import IO, cast

from bridgeseis.deck.errors import InputError

MAX_BYTES = 2_000_000_000
_MOST_FILES = 20_000
_DEEPEST = 3
_NAME = re.compile(r".*\.(zip|tar|tgz|gz|tar\.(bz2|xz))", re.IGNORECASE)
_CHUNK = 1 << 20


def is_archive(path: Path) -> bool:
    return bool(_NAME.fullmatch(path.name)) and path.is_file()


class Unpacker:
    """Unpacks archives, and those inside them, into a scratch folder of limited size."""

    def __init__(self, scratch: Path) -> None:
        self._scratch = scratch
        self._origins: dict[Path, Path] = {}
        self._bytes = self._files = 0

    def unpack(self, archive: Path, depth: int = 1) -> list[Path]:
        from tarfile import TarError

        folder = self._scratch / str(len(self._origins)) / archive.name
        self._origins[folder] = archive
        try:
            files = [self._save(folder, name, content) for name, content in _members(archive)]
        except InputError as error:
            raise InputError(f"{archive}: {error}") from None
        except (OSError, EOFError, RuntimeError, zlib.error, zipfile.BadZipFile, TarError) as error:
            raise InputError(f"{archive}: cannot be unpacked: {error}") from None
        return [
            inner
            for path in sorted(set(files))
            for inner in (
                self.unpack(path, depth + 1) if is_archive(path) and depth < _DEEPEST else [path]
            )
        ]

    def as_given(self, message: str) -> str:
        """A message that names files by their archive, and not by the scratch folder."""
        for folder, archive in reversed(self._origins.items()):
            message = message.replace(str(folder), str(archive))
        return message

    def _save(self, folder: Path, name: str, content: IO[bytes]) -> Path:
        # No name can lead out of the folder.
        path = folder.joinpath(*(part for part in re.split(r"[/\\:]", name) if part.strip(".")))
        path.parent.mkdir(parents=True, exist_ok=True)
        self._files += 1
        with content, path.open("wb") as file:
            while self._bytes <= MAX_BYTES and (chunk := content.read(_CHUNK)):
                self._bytes += file.write(chunk)
        if self._bytes > MAX_BYTES or self._files > _MOST_FILES:
            raise InputError(f"past the limit of {MAX_BYTES / 1e9:g} GB or {_MOST_FILES:,} files")
        return path


def _members(archive: Path) -> Iterator[tuple[str, IO[bytes]]]:
    """The name and content of each ordinary file: links and devices are left out."""
    import gzip
    import tarfile

    if archive.suffix.lower() == ".zip":
        with zipfile.ZipFile(archive) as bundle:
            files = (each for each in bundle.infolist() if not each.is_dir())
            yield from ((each.filename, bundle.open(each)) for each in files)
    elif archive.suffix.lower() == ".gz" and not tarfile.is_tarfile(archive):
        with gzip.open(archive) as single:
            yield archive.stem, cast(IO[bytes], single)
    else:
        with tarfile.open(archive) as tape:
            for member in tape:
                if member.isfile() and (content := tape.extractfile(member)):
                    yield member.name, content
