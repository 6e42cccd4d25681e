"""A user's text in LaTeX that every engine can set, with no package."""

import re
import unicodedata

from ...text import plain

_SPECIAL = {
    **{c: "\\" + c for c in "#$%&_{}"},
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
}
_LETTERS = dict(zip("ßæÆœŒøØłŁ\u0131", ("ss", "ae", "AE", "oe", "OE", "o", "O", "l", "L", "i")))
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308", "`'^~=u.\""))
_ACCENTS |= dict(zip("\u030a\u030b\u030c\u0323\u0327", "rHvdc"))
_MATH = {
    "ε": r"\varepsilon",
    "\u03f5": r"\epsilon",
    "φ": r"\varphi",
    "ϕ": r"\phi",
    "\u03bf": "o",
    "ϑ": r"\vartheta",
    "ς": r"\varsigma",
    "µ": r"\mu",
    "\u2206": r"\Delta",
    "∞": r"\infty",
    "≤": r"\le",
    "≥": r"\ge",
    "≠": r"\ne",
    "±": r"\pm",
    "\xd7": r"\times",
    "·": r"\cdot",
    "\u2212": "-",
    "→": r"\to",
    "°": r"{}^\circ",
    "∂": r"\partial",
    "\u2032": "{}'",
}
_GREEK = re.compile(r"GREEK (SMALL|CAPITAL) LETTER (\w+)")
# The other capitals look like Latin ones, and have no command.
_GREEK_AS_LATIN = {chr(0x391 + k): c for k, c in enumerate("AB..EZH.IK.MN.O.P..T..X") if c != "."}


def escaped(text: str) -> str:
    return "".join(map(_character, unicodedata.normalize("NFC", plain(text))))


def _character(c: str) -> str:
    if c.isascii():
        return _SPECIAL.get(c, c)
    if c in _LETTERS:
        return rf"\{_LETTERS[c]}{{}}"
    if math := _as_math(c):
        return rf"\ensuremath{{{math}}}"
    base, *marks = list(unicodedata.normalize("NFD", c))
    if len(marks) == 1 and marks[0] in _ACCENTS and base.isalpha():
        return rf"\{_ACCENTS[marks[0]]}{{{_character(base)}}}"
    # A Unicode engine whose font has the character sets it. Any other shows its number.
    code = f"{ord(c):04X}"
    own = rf'\iffontchar\font"{code} \symbol{{"{code}}}\else[U+{code}]\fi'
    return rf"\ifdefined\Umathchar{own}\else[U+{code}]\fi{{}}"


def _as_math(c: str) -> str | None:
    if c in _MATH:
        return _MATH[c]
    if c in _GREEK_AS_LATIN:
        return rf"\mathrm{{{_GREEK_AS_LATIN[c]}}}"
    if "\u0391" <= c <= "ω" and (greek := _GREEK.fullmatch(unicodedata.name(c, ""))):
        name = greek[2].replace("LAMDA", "LAMBDA")
        return "\\" + (name.lower() if greek[1] == "SMALL" else name.capitalize())
    tag, base = unicodedata.decomposition(c).split(" ")[0], unicodedata.normalize("NFKC", c)
    if tag in ("<sub>", "<super>") and base.isascii() and base.isalnum():
        return rf"{{}}{'_' if tag == '<sub>' else '^'}{{{base}}}"
    return None
