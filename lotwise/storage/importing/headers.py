"""What a header says: which input it names, and in what unit."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from lotwise.core.fields import Kind
from lotwise.storage.importing.targets import Target

_UNIT_WORDS = {
    word: unit
    for unit, words in {
        "year": "year years yearly annual annually annum yr yrs pa tahun tahunan setahun pertahun thn th",
        "month": "month months monthly mo mth mths bulan bulanan sebulan perbulan bln",
        "week": "week weeks weekly wk wks minggu mingguan seminggu perminggu pekan mgg",
        "day": "day days daily hari harian sehari perhari",
    }.items()
    for word in words.split()
}
_CURRENCY = re.compile("rp|idr|rupiah|usd|eur|euros?|gbp|sgd|myr|rm")
_FILLERS = re.compile(
    r"per|in|of|a|an|the|each|units?|pcs|pc|pieces|ea|qty|quantity|avg|average|mean|dalam|tiap|setiap|rata|buah"
    rf"|{_CURRENCY.pattern}|(?:19|20)[0-9]{{2}}"
)
_UNCONVERTED = re.compile(
    r"000s?|k|thousands?|millions?|ribu|ribuan|rb|juta|jutaan|jt|dozens?|lusin"
    r"|hours?|hourly|hr|hrs|jam|quarters?|quarterly|qtr|kuartal|triwulan|semester|fortnight"
)
_PERCENT = frozenset({"percent", "percentage", "pct", "persen", "persentase"})
_FRACTION = frozenset({"fraction", "pecahan"})
_ASIDE = re.compile(r"[(\[]([^()\[\]]*)[)\]]\W*$")
_CAMEL = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Za-z])(?=[0-9])")
_LONGEST = 200

_Rank = tuple[int, int]


@dataclass(frozen=True)
class Header:
    """`main` are its words before any closing `aside` in brackets."""

    main: tuple[str, ...]
    aside: tuple[str, ...]

    @property
    def words(self) -> tuple[str, ...]:
        return self.main + self.aside

    @property
    def unit(self) -> str | None:
        return time_unit(self.aside) or time_unit(self.main)

    @property
    def says_percent(self) -> bool:
        return not _PERCENT.isdisjoint(self.words)

    @property
    def says_fraction(self) -> bool:
        return not _FRACTION.isdisjoint(self.words)

    @property
    def unconverted(self) -> bool:
        """It names thousands, quarters or the like, which must not pass for plain units."""
        return any(map(_UNCONVERTED.fullmatch, self.words))


@lru_cache(maxsize=4096)
def words_of(text: str) -> tuple[str, ...]:
    plain = unicodedata.normalize("NFKD", text[:_LONGEST].replace("%", " percent ").replace("p.a", "pa"))
    plain = re.sub("[$€£¥]", " usd ", plain)  # any currency: only that it is money matters
    return tuple(re.findall(r"[^\W_]+", _CAMEL.sub(" ", re.sub("[\u0300-\u036f]", "", plain)).casefold()))


def read_header(text: str) -> Header:
    text = text[:_LONGEST]
    aside = _ASIDE.search(text)
    return Header(words_of(text[: aside.start()]), words_of(aside[1])) if aside else Header(words_of(text), ())


def time_unit(words: Sequence[str]) -> str | None:
    return next((_UNIT_WORDS[word] for word in words if word in _UNIT_WORDS), None)


def only_units(words: Sequence[str]) -> bool:
    """True of "pcs per month": words that add no meaning but a unit of time."""
    return not _gist(tuple(words))


def match_headers(targets: Sequence[Target], headers: Sequence[str]) -> dict[str, int]:
    """A column for each target that a header names. The surest pairs are taken first."""
    read = [(at, read_header(text)) for at, text in enumerate(headers) if text]
    pairs = [
        (rank, at, order)
        for order, target in enumerate(targets)
        for at, header in read
        if (rank := _rank(target, header))
    ]
    columns: dict[str, int] = {}
    takers: dict[int, Target] = {}
    for _rank_of_pair, at, order in sorted(pairs):
        target = targets[order]
        taker = takers.get(at)
        same_row = taker and taker.within and taker.within.kind is Kind.ROW and taker.within is target.within
        if target.key not in columns and (taker is None or same_row):
            columns[target.key] = at
            takers[at] = target
    return columns


def _rank(target: Target, header: Header) -> _Rank | None:
    """Lower is surer: by spelling, then by the words that matter in any order, then without what is in brackets."""
    spellings, gists = _lookups(target.names)
    if (at := spellings.get("".join(header.words))) is not None:
        return (0, at)
    if target.field.kind is Kind.QUANTITY and any(map(_CURRENCY.fullmatch, header.words)):
        return None
    if header.unconverted or (header.says_percent and not target.is_fraction):
        return None
    if (at := spellings.get("".join(header.main))) is not None and (target.field.timing or not time_unit(header.aside)):
        return (0, at)
    if header.unit and not target.field.timing:
        return None
    for tier, words in enumerate((header.words, header.main + ("percent",) * header.says_percent), 1):
        gist = _gist(words)
        for wanted in (gist, gist - {"percent"}):
            if wanted in gists:
                return (tier, gists[wanted])
    return None


@lru_cache(maxsize=1024)
def _lookups(names: tuple[str, ...]) -> tuple[dict[str, int], dict[frozenset[str], int]]:
    listed = list(enumerate(map(words_of, names)))[::-1]
    return {"".join(words): at for at, words in listed}, {_gist(words): at for at, words in listed if _gist(words)}


@lru_cache(maxsize=4096)
def _gist(words: tuple[str, ...]) -> frozenset[str]:
    kept = (word for word in words if word not in _UNIT_WORDS and word not in _FRACTION)
    return frozenset("percent" if word in _PERCENT else word for word in kept if not _FILLERS.fullmatch(word))
