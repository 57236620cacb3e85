"""What a header says: which input it names, and in what unit."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import Protocol, TypeVar

from lotwise.bundled.translations import spellings
from lotwise.core.fields import NUMERIC, Field, Kind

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
    r"|hours?|hourly|hr|hrs|jam|quarters?|quarterly|qtr|kuartal|triwulan|semester|fortnight(?:ly)?"
    r"|bi(?:weekly|monthly)|semiannual|[ymq]td|hundreds?|[0-9]{1,3}(?:m|mo|mths?|months?|w|wks?|weeks?|d|days?)"
)
# These two are searched for in words joined by spaces.
_SCALED = re.compile(r"\b(?:(?:per|x) ?(?:[2-9]|[0-9]{2,3}|10{3,})|10{3,}s?|q [1-4]|h [12])\b")
_PACKS = re.compile(
    r"\b(?<!units per )(?<!unit per )(?<!pcs per )"
    r"(case|box|carton|ctn|pallet|palet|pack|pak|crate|container|dus|kardus|karton|kotak|koli|kodi)(?:e?s)?\b"
)
_COUNT = re.compile(r"[2-9]|[0-9]{2,3}|two|three|four|six|nine|twelve|half|semi|bi|dua|tiga|empat|enam|setengah")
_WHOLE_SPANS = {("12", "month"): "year", ("52", "week"): "year", ("365", "day"): "year", ("7", "day"): "week"}
_WHEN = re.compile(r"\b(?:(?:last|past) )?(?:12 months|52 weeks|365 days)|\b(?:last|past) (?=year|month|week)|\blalu\b")
_AVERAGE = frozenset({"avg", "average", "mean", "rata"})
_PERCENT = frozenset({"percent", "percentage", "pct", "persen", "persentase"})
_FRACTION = frozenset({"fraction", "pecahan"})
# What is left of "actual qty" or "as of" without its filler names nothing.
_TOO_VAGUE = frozenset({"actual", "balance", "pesanan", "purchase", "as"})
_ASIDE = re.compile(r"[(\[]([^()\[\]]*)[)\]]\W*$")
_CAMEL = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Za-z])(?=[0-9])")
_LONGEST = 200

_Rank = tuple[int, int]


class Wanted(Protocol):
    """An input that a column can fill. `names` are the headers that mean it, the surest first."""

    @property
    def key(self) -> str: ...
    @property
    def names(self) -> tuple[str, ...]: ...
    @property
    def field(self) -> Field: ...
    @property
    def within(self) -> Field | None: ...
    @property
    def is_amount(self) -> bool: ...
    @property
    def is_fraction(self) -> bool: ...


_Wanted = TypeVar("_Wanted", bound=Wanted)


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
        """In "Monthly demand (last 6 months)", the counted months only tell when it was measured."""
        spans = self._spans
        if plain := [unit for count, unit in spans if not count]:
            return plain[0]
        return _WHOLE_SPANS.get(spans[0]) if spans and _AVERAGE.isdisjoint(self.words) else None

    @cached_property
    def _spans(self) -> list[tuple[str, str]]:
        """Each unit of time, with any count before it."""
        return [
            (before if _COUNT.fullmatch(before) else "", _UNIT_WORDS[word])
            for words in (self.aside, self.main)
            for before, word in pairwise(("", *words))
            if word in _UNIT_WORDS
        ]

    @property
    def year(self) -> int:
        """0 where it names none."""
        return next((int(word) for word in self.words if re.fullmatch("(?:19|20)[0-9]{2}", word)), 0)

    @property
    def says_money(self) -> bool:
        """Not so a share of money, such as "% of $" or "$ per $"."""
        before = [before for before, word in pairwise(("", *self.words)) if _CURRENCY.fullmatch(word)]
        return bool(before) and "per" not in before and not self.says_percent

    @property
    def says_percent(self) -> bool:
        return not _PERCENT.isdisjoint(self.words)

    @property
    def says_fraction(self) -> bool:
        return not _FRACTION.isdisjoint(self.words)

    @cached_property
    def unconverted(self) -> bool:
        """It names thousands, quarters or the like, which must not pass for plain units."""
        if self._spans and not self.unit:
            return True
        scaled = not self._spans or not self._spans[0][0]
        return any(map(_UNCONVERTED.fullmatch, self.words)) or bool(scaled and _SCALED.search(" ".join(self.aside)))

    def misfits(self, target: Wanted) -> bool:
        """Its numbers are not in the input's unit: thousands, cases, or money for a share."""
        if target.field.kind not in NUMERIC or target.is_amount:
            return False
        packs = _PACKS.findall(" ".join(self.aside))
        packed = any(pack not in " ".join(spellings(target.field.unit or target.key)) for pack in packs)
        return self.unconverted or packed or (target.is_fraction and self.says_money)


@lru_cache(maxsize=4096)
def words_of(text: str) -> tuple[str, ...]:
    plain = unicodedata.normalize("NFKD", text[:_LONGEST].replace("%", " percent ").replace("p.a", "pa"))
    plain = re.sub("[$€£¥]", " usd ", plain)  # any currency: only that it is money matters
    return tuple(re.findall(r"[^\W_]+", _CAMEL.sub(" ", re.sub("[\u0300-\u036f]", "", plain)).casefold()))


def read_header(text: str) -> Header:
    text = text[:_LONGEST]
    aside = _ASIDE.search(text)
    if not aside:
        return Header(words_of(text), ())
    return Header(words_of(text[: aside.start()]), words_of(re.sub("(?<![0-9])/", " per ", aside[1])))


def time_unit(words: Sequence[str]) -> str | None:
    return next((_UNIT_WORDS[word] for word in words if word in _UNIT_WORDS), None)


def only_units(words: Sequence[str]) -> bool:
    """True of "pcs per month": words that add no meaning but a unit of time."""
    return not _gist(tuple(words))


def without_packs(text: str) -> str:
    """ "Price" for "Price per case", "Case price" and "Price (box)"."""
    words = " ".join(words_of(text))
    return re.sub(r"\b(?:per|in)\b", "", _PACKS.sub("", words)).strip() if _PACKS.search(words) else text


def match_headers(targets: Sequence[Wanted], headers: Sequence[str]) -> dict[str, int]:
    """A column for each target that a header names, by the headers alone."""
    return best_columns(targets, headers)


def best_columns(
    targets: Sequence[_Wanted], headers: Sequence[str], demerit: Callable[[_Wanted, int], int | None] | None = None
) -> dict[str, int]:
    """The surest pairs are taken first. `demerit` puts a column behind its rivals, or with None rules it out."""
    spellings, gists = _all_lookups(tuple(target.names for target in targets))
    read = [
        (at, header)
        for at, header in enumerate(map(read_header, headers))
        if header.words
        and any(
            "".join(words) in spellings or _gist(words) - {"percent"} in gists for words in (header.words, header.main)
        )
    ]
    pairs = [
        ((fault, *rank, -header.year), at, order)
        for order, target in enumerate(targets)
        for at, header in read
        if (rank := _rank(target, header)) and (fault := demerit(target, at) if demerit else 0) is not None
    ]
    columns: dict[str, int] = {}
    takers: dict[int, Wanted] = {}
    for _rank_of_pair, at, order in sorted(pairs):
        target = targets[order]
        taker = takers.get(at)
        same_row = taker and taker.within and taker.within.kind is Kind.ROW and taker.within is target.within
        if target.key not in columns and (taker is None or same_row):
            columns[target.key] = at
            takers[at] = target
    return columns


def misfitting(targets: Sequence[Wanted], text: str) -> set[str]:
    """The keys of the inputs that the header would name, but for its unit."""
    header = read_header(text)
    return {target.key for target in targets if header.misfits(target) and _rank(target, Header(header.main, ()))}


def _rank(target: Wanted, header: Header) -> _Rank | None:
    """Lower is surer: by spelling, then by the words that matter in any order, then without what is in brackets."""
    spellings, gists = _lookups(target.names)
    if (at := spellings.get("".join(header.words))) is not None:
        return (0, at)
    if header.misfits(target):
        return None
    if target.field.kind is Kind.QUANTITY and any(map(_CURRENCY.fullmatch, header.words)):
        return None
    if header.says_percent and not target.is_fraction:
        return None
    if (at := spellings.get("".join(header.main))) is not None and (target.field.timing or not time_unit(header.aside)):
        return (0, at)
    # "Unit" is passed over among other words, so that "unit name" would come down to "name".
    if (header.unit and not target.field.timing) or target.key == "unit":
        return None
    for tier, words in enumerate((header.words, header.main + ("percent",) * header.says_percent), 1):
        gist = _gist(words)
        for wanted in (gist, gist - {"percent"}):
            if wanted in gists:
                return (tier, gists[wanted])
    return None


@lru_cache(maxsize=64)
def _all_lookups(names: tuple[tuple[str, ...], ...]) -> tuple[set[str], set[frozenset[str]]]:
    """Most cells that are tried as headers are data, and these tell so at once."""
    found = list(map(_lookups, names))
    return {text for each, _gists in found for text in each}, {
        gist - {"percent"} for _each, gists in found for gist in gists
    }


@lru_cache(maxsize=1024)
def _lookups(names: tuple[str, ...]) -> tuple[dict[str, int], dict[frozenset[str], int]]:
    listed = list(enumerate(map(words_of, names)))[::-1]
    gists = {_gist(words): at for at, words in listed if not _gist(words) <= _TOO_VAGUE}
    return {"".join(words): at for at, words in listed}, gists


@lru_cache(maxsize=4096)
def _gist(words: tuple[str, ...]) -> frozenset[str]:
    said = _WHEN.sub("", " ".join(words)).split()
    kept = (word for word in said if word not in _UNIT_WORDS and word not in _FRACTION)
    return frozenset("percent" if word in _PERCENT else word for word in kept if not _FILLERS.fullmatch(word))
