"""A header as English words, whatever its language, abbreviations and spacing. The words are in words.ini."""

from __future__ import annotations

import re
import unicodedata
from configparser import ConfigParser, ExtendedInterpolation
from functools import lru_cache
from pathlib import Path

from ..names import folded

_LISTS = ConfigParser(interpolation=ExtendedInterpolation())
_LISTS.read_string(Path(__file__).with_name("words.ini").read_text(encoding="utf-8"))
_READING = _LISTS["reading"]
_DROPPED = frozenset(_READING["dropped"].split())
_MISSPELT = _READING["misspelt"].split()
_LAST = {_READING[word]: word for word in ("from", "to")}
_SIMPLIFIED = str.maketrans(_READING["traditional"], _READING["simplified"])


def plain(text: str) -> str:
    """Folded, without accents, and in simplified characters."""
    text = folded(text)
    if text.isascii():
        return text
    letters = unicodedata.normalize("NFD", text.translate(_SIMPLIFIED))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def _by_spelling(*sections: str) -> dict[str, str]:
    lines = (line for section in sections for line in _LISTS[section].items())
    return {plain(spelling): word for word, spellings in lines for spelling in spellings.split()}


_SHORT, _FOREIGN = _by_spelling("short"), _by_spelling("foreign", "further")
_HAN = re.compile(r"[\u3400-\u9fff]+")
_CHINESE = re.compile("|".join(sorted(filter(_HAN.match, [*_FOREIGN, *_DROPPED]), key=len, reverse=True)))
_BETWEEN_WORDS = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
# What a run of letters such as XCOLLAR or Schichtunterkante may be made of.
_PIECES = frozenset(
    {word for word in (*_SHORT, *_FOREIGN) if len(word) > 2}
    | {word for phrase in (*_SHORT.values(), *_FOREIGN.values()) for word in phrase.split()}
    | set("well site pit obs code east north lat lon long start end rock utm point station no x y z rl ft".split())
)


def listed(section: str, name: str) -> frozenset[str]:
    return frozenset(_LISTS.get(section, name, fallback="").split())


@lru_cache(maxsize=20_000)
def key(name: str) -> str:
    """What is left to compare of a name: `Hole Name`, `holeName` and `HOLE_NAME` are the same."""
    return "".join(char for char in plain(name).replace("#", "no") if char.isalnum())


@lru_cache(maxsize=20_000)
def words(name: str) -> tuple[str, ...]:
    """A name's words, spelt out and sorted: `Depth of Bot.`, `base_depth` and `Tiefe Unterkante` are the same."""
    spaced = plain(_BETWEEN_WORDS.sub(" ", re.sub("[Nn][°º]", "No ", name[:200])))
    spaced = _CHINESE.sub(r" \g<0> ", spaced.replace("#", " no ").replace("%", " percent "))
    found = [piece for word in re.findall(r"[^\W\d_]+|\d+", spaced) for piece in _pieces(word)]
    alone = len(found) == 1 and name.strip().lower() != "a"  # which may be any column of a, b, c
    if found and found[-1] in _LAST and (alone or _FOREIGN.get(found[0]) == "depth"):
        found[-1] = _LAST[found[-1]]
    if len(found) == 1 and found[0] not in _FOREIGN:
        return (found[0],)
    spelt = (
        _FOREIGN.get(word) or _SHORT.get(word, word) for word in found if word not in _DROPPED and word not in _LAST
    )
    return tuple(sorted(" ".join(spelt).split()))


@lru_cache(maxsize=20_000)
def _pieces(word: str) -> tuple[str, ...]:
    """The fewest known words that make up a run of letters, or else the run itself."""
    if word in _PIECES or not 4 < len(word) < 30:
        return (word,)
    if meant := next((each for each in _MISSPELT if _is_a_slip(word, each)), None):
        return (meant,)
    ways: dict[int, tuple[str, ...]] = {0: ()}
    for end in range(1, len(word) + 1):
        found = [(*ways[start], word[start:end]) for start in ways if word[start:end] in _PIECES]
        if word[end - 1] == "s" and end - 1 in ways and 1 < end < len(word):
            found.append(ways[end - 1])  # the joint of a German compound
        if found:
            ways[end] = min(found, key=len)
    pieces = ways.get(len(word), (word,))
    return (word,) if pieces[-1] == "y" and len(pieces[0]) < 6 and pieces[0] in ("sand", "silt", "rock") else pieces


def _is_a_slip(word: str, meant: str) -> bool:
    """Whether one letter is wrong, missing or too many, or two are swapped."""
    if len(word) < 8 or abs(len(word) - len(meant)) > 1:
        return False
    at = next((index for index, (a, b) in enumerate(zip(word, meant)) if a != b), min(len(word), len(meant)))
    rest, due = word[at:], meant[at:]
    return rest[1:] in (due, due[1:]) or rest == due[1:] or rest[1::-1] + rest[2:] == due
