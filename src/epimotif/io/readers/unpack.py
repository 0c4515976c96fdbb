"""Getting at the bytes and the text of a user's file, however it was packed and encoded."""

import bz2
import codecs
import gzip
import io
import lzma
import re
import tarfile
import zipfile
import zlib
from pathlib import Path, PurePosixPath
from typing import Any

from epimotif.base.errors import InputError

MAX_BYTES = 2**30
_MOST_LAYERS = 3  # as in a .tar.gz of .gz files
ZIP = b"PK\x03\x04"
_STREAMS: dict[bytes, Any] = {b"\x1f\x8b": gzip, b"BZh91AY": bz2, b"\xfd7zXZ\x00": lzma}
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_NOT_DATA = re.compile(
    r"__MACOSX/|(^|/)(\.|read.?me|licen[cs]e|meta(\.|data)|codebook|notes?\b|info\b)", re.IGNORECASE
)
_EDGES = re.compile(r"edge|^out\.", re.IGNORECASE)  # KONECT calls its edge lists out.NAME
_DAMAGE = (OSError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error, lzma.LZMAError)


def _as_windows_text(error: Any) -> tuple[str, int]:
    text = error.object[error.start : error.end].decode("cp1252", errors="replace")
    return text.replace("\ufffd", "\0"), error.end  # a byte that it lacks marks the file as binary


codecs.register_error("epimotif.cp1252", _as_windows_text)


def check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise InputError(f"is larger than the limit of {MAX_BYTES / 2**30:g} GiB, once unpacked")


def _read_limited(stream: Any) -> bytes:
    pieces, size = [], 0
    while piece := stream.read(2**24):
        size += len(piece)
        check_size(size)
        pieces.append(piece)
    return b"".join(pieces)


def read_bytes(path: Path) -> bytes:
    try:
        check_size(path.stat().st_size)
        with path.open("rb") as file:
            return _read_limited(file)
    except OSError as error:
        raise InputError(f"cannot be read ({error.strerror})") from None


def _listing(names: list[str]) -> str:
    if not names:
        return "none"
    listing = ", ".join(map(repr, names[:10]))
    if len(names) > 10:
        listing += f" and {len(names) - 10:,} more"
    return listing


def choose_member(names: list[str], member: str | None, what: str) -> str:
    """The file of an archive, or the sheet of a workbook, that holds the network."""
    if member is not None:
        found = [name for name in names if member in (name, PurePosixPath(name).name)]
    else:
        found = [name for name in names if not _NOT_DATA.search(name)]
        found = [name for name in found if _EDGES.search(PurePosixPath(name).name)] or found
    if len(found) != 1:
        listing = _listing([name for name in names if "__MACOSX/" not in name])
        raise InputError(f"holds the {what} {listing}; name one with the option member")
    return found[0]


def choose_network(names: list[str], member: str | None, what: str, notes: list[str]) -> int:
    """Which of the networks in one file to read. `member` is a name, or a number from 1."""
    if len(names) == 1:
        return 0
    shown = [name or str(number) for number, name in enumerate(names, 1)]
    numbers = [str(number) for number in range(1, len(names) + 1)]
    for known in (names, numbers):
        if member and known.count(member) == 1:
            index = known.index(member)
            notes.append(f"read {shown[index]!r}, one of {len(names)} {what}")
            return index
    raise InputError(
        f"holds the {what} {_listing(shown)}; choose one with the option member, "
        "by name or by number from 1"
    )


def is_numpy_archive(data: bytes) -> bool:
    names = zipfile.ZipFile(io.BytesIO(data)).namelist() if data.startswith(ZIP) else []
    return bool(names) and all(name.endswith(".npy") for name in names)


def _from_zip(data: bytes, member: str | None, notes: list[str]) -> bytes:
    archive = zipfile.ZipFile(io.BytesIO(data))
    if "xl/workbook.xml" in archive.namelist() or is_numpy_archive(data):
        check_size(sum(entry.file_size for entry in archive.infolist()))
        return data
    files = [entry.filename for entry in archive.infolist() if not entry.is_dir()]
    name = choose_member(files, member, "files")
    check_size(archive.getinfo(name).file_size)
    notes.append(f"read {name!r} from the archive")
    return _read_limited(archive.open(name))


def _from_tar(data: bytes, member: str | None, notes: list[str]) -> bytes:
    with tarfile.open(fileobj=io.BytesIO(data)) as archive:
        name = choose_member([entry.name for entry in archive if entry.isfile()], member, "files")
        notes.append(f"read {name!r} from the archive")
        return _read_limited(archive.extractfile(name))


def unpack(data: bytes, member: str | None, notes: list[str]) -> bytes:
    """Undo gzip, bzip2, xz, zip and tar. Workbooks and .npz files are zip files too, but stay."""
    try:
        for _ in range(_MOST_LAYERS):
            module = next((m for magic, m in _STREAMS.items() if data.startswith(magic)), None)
            if module:
                data = _read_limited(module.open(io.BytesIO(data)))
            elif data.startswith(ZIP):
                data = _from_zip(data, member, notes)
            elif data[257:263] in (b"ustar\0", b"ustar ") and b"\0" in data[:257]:
                data = _from_tar(data, member, notes)
        if data.startswith(ZIP):
            zipfile.ZipFile(io.BytesIO(data))
    except InputError:
        raise
    except (*_DAMAGE, tarfile.TarError, ValueError, IndexError) as error:
        raise InputError(f"is truncated or damaged, and cannot be unpacked ({error})") from None
    return data


def _declared_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:2000]
    # UTF-16 without a mark: in ordinary text, most high bytes are zero and no low byte is.
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) == 0:
        return "utf-16-le" if odd else "utf-16-be"
    declared = re.match(rb"<\?xml[^>]*encoding=[\"']((?!utf-)[\w-]+)", head, re.IGNORECASE)
    return declared[1].decode() if declared else None


def decode(data: bytes, encoding: str | None, notes: list[str]) -> str:
    """Text with plain newlines. Bytes that are not UTF-8 are taken as Windows-1252."""
    chosen = encoding or _declared_encoding(data)
    try:
        text = data.decode(chosen or "utf-8")
    except LookupError:
        raise InputError(f"unknown encoding {chosen!r}") from None
    except UnicodeError as error:
        if chosen:
            reason = getattr(error, "reason", error)
            raise InputError(f"is truncated, or is not {chosen} text ({reason})") from None
        text = data.decode("utf-8", errors="epimotif.cp1252")
        notes.append("read bytes that are not UTF-8 as Windows-1252 (see the option encoding)")
    text = text.removeprefix("\ufeff").rstrip("\x1a")
    if "\0" in text or re.search(r"[\x01-\x08\x0e-\x1f]", text[:100_000]):
        raise InputError("is a binary file, or text in an unknown encoding")
    if not text or text.isspace():
        raise InputError("is empty")
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text
