"""Reading users' text files, however their editor or spreadsheet saved them."""

import codecs
from pathlib import Path

from calcsheet import limits
from calcsheet.errors import InputError, LimitError, Place

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(limits.DOCUMENT_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror or error}", place=Place(str(path))) from None
    if len(data) > limits.DOCUMENT_BYTES:
        megabytes = limits.DOCUMENT_BYTES // 1_000_000
        raise LimitError(f"is larger than the limit of {megabytes} MB", place=Place(str(path)))
    return data


def decoded(data: bytes, name: str) -> str:
    """Decode UTF-8, UTF-16 or Windows-1252, and make every line end a newline."""
    encodings = [encoding for mark, encoding in _MARKS if data.startswith(mark)][:1]
    if not encodings and b"\0" in (start := data[:400]):
        encodings = ["utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"]
    for encoding in encodings or ["utf-8", "cp1252"]:
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError as error:
            # Windows-1252 would read damaged UTF-8 too, and garble every accent in it.
            lenient = data.decode("utf-8", "replace") if encoding == "utf-8" else ""
            if sum(not character.isascii() for character in lenient) >= 2 * lenient.count("\ufffd") > 0:
                place = Place(name, data.count(b"\n", 0, error.start) + 1)
                raise InputError(
                    "is UTF-8, but for a byte in this line", hint="type it again", place=place
                ) from None
            continue
        if "\0" not in text:
            return text.replace("\r\n", "\n").replace("\r", "\n")
    raise InputError(
        "is not text in UTF-8, UTF-16 or Windows-1252", hint="save it as UTF-8", place=Place(name)
    )


def read_text(path: Path) -> str:
    return decoded(read_bytes(path), str(path))
