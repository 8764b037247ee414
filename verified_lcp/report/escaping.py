"""Text from the user's files, made inert for each medium."""

import html
import re
import unicodedata

_LATEX_SIGNS = {
    **{sign: f"\\{sign}" for sign in "#$%&_{}"},
    **{sign: f"{{{sign}}}" for sign in "[]*-`'"},  # no optional arguments and no ligatures
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\texttt{\char34}",
    **dict(zip("ßøØæÆœŒłŁ", (rf"\{name}{{}}" for name in "ss o O ae AE oe OE l L".split()), strict=True)),  # noqa: SIM905
}
_LATEX_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)


def plain(text: str, longest: int | None = None) -> str:
    """One line with no control characters, cut to `longest`."""
    if longest is not None and len(text) > longest:
        text = text[: longest - 3] + "..."
    return "".join(c if c.isprintable() else " " if c.isspace() else "?" for c in text)


def for_html(text: str) -> str:
    # Notebooks look for mathematics in HTML too, and a tag stops them from pairing these signs.
    return re.sub(r"[$\\]", r"<span>\g<0></span>", html.escape(plain(text)))


def for_markdown(text: str) -> str:
    escaped = re.sub(r"[<>&\[\]$\\|]", lambda sign: f"&#{ord(sign[0])};", plain(text))
    return re.sub(r"(?i)[`*_{}!~^:@]|(?<=www)\.", r"\\\g<0>", escaped)


def for_spreadsheet(text: str) -> str:
    """An apostrophe wherever a formula could begin, whichever separator the spreadsheet assumes."""
    return re.sub(r"""(^|[;,])(?=[ "]*[=+\-@＝＋－＠])""", r"\1'", plain(text))


def for_latex(text: str) -> str:
    """ASCII that pdflatex sets with no package. A character that it lacks is shown by its code point."""
    return "".join(map(_latex_character, unicodedata.normalize("NFC", plain(text))))


def _latex_character(character: str) -> str:
    if character in _LATEX_SIGNS or character.isascii():
        return _LATEX_SIGNS.get(character, character)
    base, *marks = list(unicodedata.normalize("NFD", character))
    if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in _LATEX_ACCENTS:
        return f"\\{_LATEX_ACCENTS[marks[0]]}{{{base}}}"
    if character in "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ":
        name = unicodedata.name(character).split()[-1].lower().replace("lamda", "lambda")
        return f"$\\{name.title() if character.isupper() else name}$"
    return f"{{[U+{ord(character):04X}]}}"
