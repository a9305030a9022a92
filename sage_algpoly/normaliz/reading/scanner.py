"""Turns the bytes of a file into text, and walks through it, knowing line and column."""

import codecs
import re

from flint import fmpz

BLANKS = re.compile(
    r"[\s\ufeff\u200b-\u200f\u2060\x1a]*"
)  # with the invisible marks that editors leave
WORD = re.compile(r"[A-Za-z_][A-Za-z0-9_]*")

_COUNT = re.compile(r"\+?([0-9]++)(?![A-Za-z_/,]|\.(?!\.))")
_COMMENT = re.compile(r"/\*.*?(?:(\*/)|\Z)", re.DOTALL)
_FOUND = re.compile(r"\S{1,24}")
_STRAY = re.compile(r"[\udc80-\udcff]")
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_UNDECODED = 0xDC00  # Python keeps a byte that is not UTF-8 as this code plus its value
#: The signs that a file may hold outside its comments, as Windows' code pages have them; and
#: blanks and the square as those of DOS and the Macintosh do. No byte has two meanings there.
_LEGACY = {
    _UNDECODED + byte: bytes([byte]).decode(page)
    for page, signs in [
        ("cp1252", b"\xa0\x91\x92\x93\x94\x96\x97\xb1\xb2\xb3\xb7\xb9\xd7"),
        ("cp437", b"\xfd\xff"),
        ("mac_roman", b"\xca\xd0"),
    ]
    for byte in signs
}
#: what word processors, PDF viewers and wide keyboard layouts make of ASCII signs
_TYPOGRAPHY = {
    ord(sign): plain
    for plain, signs in {
        "-": "\u2010\u2011\u2012\u2013\u2014\u2212",
        "'": "\u2018\u2019",
        '"': "\u201c\u201d\u201e",
        "*": "\u00b7\u00d7\u2217\u22c5",
        "^": "\u02c6",
        "~": "\u223c\u2261",
    }.items()
    for sign in signs
} | {code + 0xFEE0: chr(code) for code in range(ord("!"), ord("~") + 1)}


class InputError(ValueError):
    """A file that we cannot read. The message says where, and why."""


def decode(data: bytes) -> str:
    """The text of a file in any usual encoding, with plain newlines.

    Outside comments a file is ASCII but for a few signs, so there is no need to know its code page.
    """
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8-sig")
    if encoding == "utf-8-sig" and 0 in data[:2]:
        encoding = "utf-16-le" if data[0] else "utf-16-be"
    text = data.decode(encoding, "surrogateescape" if encoding == "utf-8-sig" else "replace")
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    return text if text.isascii() else text.translate(_LEGACY).translate(_TYPOGRAPHY)


class Scanner:
    """A position in a text whose comments are blanked out. It always rests on a non-blank."""

    def __init__(self, text: str, name: str) -> None:
        self.name = name
        self.text = _COMMENT.sub(self._blank_out, text)
        self.move_to(0)

    def _blank_out(self, comment: re.Match[str]) -> str:
        if not comment[1]:
            return comment[0]  # whoever reads this far is told, in ``expected``
        return "\n".join(" " * len(line) for line in comment[0].split("\n"))

    def skip_blanks(self, position: int) -> int:
        """The first position from this one on that holds no blank."""
        blanks = BLANKS.match(self.text, position)
        return blanks.end() if blanks else position

    def move_to(self, position: int) -> None:
        self.position = self.skip_blanks(position)

    def at_end(self) -> bool:
        return self.position == len(self.text)

    def sees(self, symbol: str) -> bool:
        return self.text.startswith(symbol, self.position)

    def take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        """Step over a match of the pattern, if one starts here."""
        match = pattern.match(self.text, self.position)
        if match:
            self.move_to(match.end())
        return match

    def accept(self, symbol: str) -> bool:
        """Step over this punctuation, or this word in any case, if it stands here."""
        word = WORD.match(self.text, self.position)
        found = word[0].lower() == symbol if word else self.sees(symbol)
        if found:
            self.move_to(self.position + len(symbol))
        return found

    def require(self, symbol: str, purpose: str = "") -> None:
        if not self.accept(symbol):
            raise self.expected(f"'{symbol}' {purpose}".rstrip())

    def count(self, what: str, largest: int, smallest: int = 0) -> int:
        """Read a natural number within bounds."""
        start = self.position
        match = self.take(_COUNT)
        if not match:
            raise self.expected(what)
        if not smallest <= fmpz(match[1]) <= largest:
            raise self.expected(f"{what}, from {smallest} to the limit of {largest}", start)
        return int(fmpz(match[1]))

    def expected(self, what: str, position: int | None = None) -> InputError:
        """The error that ``what`` should stand here, or at ``position``, and does not."""
        position = self.position if position is None else position
        if self.text.startswith("/*", position):
            return self.error("expected '*/' to close this comment", position)
        found = _FOUND.match(self.text, position)
        if found and (stray := _STRAY.search(found[0])):
            byte = f"the byte {ord(stray[0]) - _UNDECODED:#x} of an unknown code page"
            return self.error(f"expected {what}, found {byte}; save the file as UTF-8", position)
        if found:
            return self.error(f"expected {what}, found {found[0]!r}", position)
        if position < len(self.text):
            return self.error(f"expected {what}, found a blank", position)
        return self.error(f"expected {what}, found the end of the file", len(self.text.rstrip()))

    def error(self, message: str, position: int) -> InputError:
        return InputError(f"{self.place(position)}: {message}")

    def place(self, position: int) -> str:
        line = self.text.count("\n", 0, position) + 1
        column = position - self.text.rfind("\n", 0, position)
        return f"{self.name}, line {line}, column {column}"
