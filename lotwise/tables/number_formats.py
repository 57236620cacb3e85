"""A number whose format changes its meaning, as the text that it shows: 0.2 as 20%, and the code 123 as 00123."""

import html
import re
from collections.abc import Callable
from decimal import Decimal
from functools import lru_cache, partial

from lotwise.core.currencies import signs_in

Show = Callable[[float], str]

_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[[^\[\]]*\]')
_PADDED = re.compile("0{2,30}")
_BUILT_IN = {b"9": "0%", b"10": "0.00%"} | dict.fromkeys((b"5", b"6", b"7", b"8", b"42", b"44"), "$0")
_NUMBER = rb"-?[0-9]{1,30}(?:\.[0-9]{1,40})?(?:[eE][-+]?[0-9]{1,2})?"
_FORMAT = re.compile(rb"""<(?:\w+:)?numFmt\s((?:[^<>"]|"[^"]*")*+)>""")
_FORMAT_ID = re.compile(rb'numFmtId="([0-9]+)"')
_FORMAT_CODE = re.compile(rb'formatCode="([^"]*)"')
_STYLE = re.compile(rb"<(?:\w+:)?xf\b([^<>]*)>")
_NUMBER_TYPE = re.compile(rb'\st="n"')
_ODS_PERCENT = re.compile(rb'office:value-type="percentage"([^<>]*?)\soffice:value="(%b)"' % _NUMBER)
_ODS_PADDED = re.compile(rb'office:value-type="float"([^<>]*?)\soffice:value="([0-9]+)"(?=[^<>]*><text:p>(0+\2)<)')


@lru_cache(maxsize=4096)
def as_percentage(value: float) -> str:
    digits = f"{Decimal(repr(value)).scaleb(2):f}"
    # 12.125 could be read as thousands, and 12.1250 cannot.
    return digits + ("0%" if len(digits.partition(".")[2]) == 3 else "%")


def _as_code(width: int, value: float) -> str:
    return f"{int(value):0{width}}" if value.is_integer() else f"{value:.15f}"


def shown_by(code: str) -> Show | None:
    """None where the stored number says all."""
    if "%" in _LITERAL.sub("", code[:255]).partition(";")[0]:
        return as_percentage
    return partial(_as_code, len(code)) if _PADDED.fullmatch(code) else None


def currency_of(code: str) -> str | None:
    """That of a format such as `"Rp"#,##0` or `[$€-407]0.00`. In `[$-409]`, the $ only leads to a language."""
    plain = re.sub(r"\[\$([^\[\]-]*)[^\[\]]*\]|\[[^\[\]]*\]|[_*].", lambda part: f" {part[1] or ''} ", code[:255])
    return next(iter(signs_in(re.sub(r'["\\]', "", plain))), None)


def xlsx_styles(styles: bytes) -> dict[bytes, Show]:
    """By the number that a cell gives for its style."""
    return {style: show for style, code in _xlsx_codes(styles).items() if (show := shown_by(code))}


def xlsx_currencies(styles: bytes) -> dict[bytes, str]:
    return {style: sign for style, code in _xlsx_codes(styles).items() if (sign := currency_of(code))}


def _xlsx_codes(styles: bytes) -> dict[bytes, str]:
    formats, _tag, rest = styles.partition(b"cellXfs")
    codes = dict(_BUILT_IN)
    for marks in _FORMAT.findall(formats):
        if (key := _FORMAT_ID.search(marks)) and (code := _FORMAT_CODE.search(marks)):
            codes[key[1]] = html.unescape(code[1].decode(errors="replace"))
    keys = map(_FORMAT_ID.search, _STYLE.findall(rest.partition(b"cellXfs")[0]))
    return {b"%d" % at: codes[key[1]] for at, key in enumerate(keys) if key and key[1] in codes}


def xlsx_as_shown(piece: bytes, styles: dict[bytes, Show]) -> bytes:
    def as_text(cell: re.Match[bytes]) -> bytes:
        marks = _NUMBER_TYPE.sub(b"", cell["marks"])
        if b' t="' in marks:
            return cell[0]
        return b'%b t="str">%b%b<' % (marks, cell["lead"], styles[cell["style"]](float(cell["value"])).encode())

    if not styles:
        return piece
    pattern = (
        rb'(?P<marks><(?:\w+:)?c(?=\s)[^<>]*?\ss="(?P<style>%b)"[^<>]*+)(?<!/)>'
        rb"(?P<lead>\s*(?:<(?:\w+:)?f\b[^<>]*+(?:(?<=/)>|>[^<]*+<[^<>]*+>)\s*)?<(?:\w+:)?v>)(?P<value>%b)<"
    )
    return re.sub(pattern % (b"|".join(styles), _NUMBER), as_text, piece)


def ods_as_shown(piece: bytes) -> bytes:
    text = b'office:value-type="string"%b office:string-value="%b"'
    piece = _ODS_PERCENT.sub(lambda cell: text % (cell[1], as_percentage(float(cell[2])).encode()), piece)
    return _ODS_PADDED.sub(lambda cell: text % (cell[1], cell[3]), piece) if b"<text:p>0" in piece else piece
