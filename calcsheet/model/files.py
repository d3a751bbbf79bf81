"""Reading users' text files, however their editor or spreadsheet saved them."""

import codecs
import re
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
# Western languages set their accents among plain letters; Russian, Greek or Chinese in a code page comes in runs.
_RUN = re.compile("[¡-ÿ]{4,}")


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


def _no_other_script(text: str, name: str) -> None:
    for run in _RUN.finditer(text):
        if len(set(run[0])) > 2 and sum(map(str.isalpha, run[0])) > 1:
            raise InputError(
                f"is not in UTF-8, and as Windows-1252 it reads {run[0][:20]!r}",
                hint="save it as UTF-8 (in a spreadsheet, as CSV UTF-8 or xlsx)",
                place=Place(name, text.count("\n", 0, run.start()) + 1),
            )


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
            if encoding == "cp1252":
                _no_other_script(text, name)
            return text.replace("\r\n", "\n").replace("\r", "\n")
    raise InputError(
        "is not text in UTF-8, UTF-16 or Windows-1252", hint="save it as UTF-8", place=Place(name)
    )


def read_text(path: Path) -> str:
    return decoded(read_bytes(path), str(path))
