"""A DIGGS file, streamed through expat into small trees that hold only what has a value."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple, NoReturn
from xml.parsers import expat

from ...base.errors import SoilclassError
from .document import NO_ATTRIBUTES, NOTHING, OWN_ID, Node

# In a file that Soilclass wrote these follow the holes, and each refers only to what is before it.
_AFTER_THE_HOLES = frozenset(
    "SamplingActivity Sample LithologySystem GeoUnitSystem OtherObservationSystem Test Monitor".split()
)
_COUNTED = ("Test", "Observation")  # kept even when empty, so that the report can name them
_NEVER_TAKEN = ("Ref", "investigationTarget", "activityType", "typeData")  # so equal ones can be one node
_DEEPEST = 200
_PART = 500  # features
_MOST_REMEMBERED = 20_000  # texts, attributes and nodes, most of which are repeated thousands of times


def _errors(names: str) -> set[int]:
    return {expat.errors.codes[getattr(expat.errors, f"XML_ERROR_{name}")] for name in names.split()}


_CUT_SHORT = _errors("NO_ELEMENTS UNCLOSED_TOKEN PARTIAL_CHAR UNCLOSED_CDATA_SECTION")
_MISDECLARED = _errors("INVALID_TOKEN INCORRECT_ENCODING UNKNOWN_ENCODING MISPLACED_XML_PI")


class Misdeclared(SoilclassError):
    """The XML breaks in a way that a wrong or missing declaration of its encoding would explain."""


class Part(NamedTuple):
    features: list[Node]  # in order
    own: bool  # Soilclass wrote the file
    parameters: list[Node]  # all of them, where it did


def parse(chunks: Iterable[bytes | str], file: str, *, in_parts: bool) -> Iterator[Part]:
    """Any feature may refer to any other, so a file is one part, unless it is an export that may come `in_parts`."""
    builder = _Builder(file, in_parts)
    try:
        for chunk in chunks:
            builder.parser.Parse(chunk, False)
            builder.forget()
            while builder.parts:
                yield builder.parts.pop(0)
        builder.parser.Parse(b"", True)
    except expat.ExpatError as error:
        place, cause = f"{file}, line {error.lineno}", expat.errors.messages[error.code]
        if error.code in _CUT_SHORT and builder.started:
            raise SoilclassError(f"{place}: the file is cut short") from None
        if not builder.started:
            raise Misdeclared(f"{file}: is not a DIGGS file: it is not XML") from None
        kind = Misdeclared if error.code in _MISDECLARED else SoilclassError
        raise kind(f"{place}: the XML is broken ({cause})") from None
    except (ValueError, LookupError) as error:  # expat has no multi-byte encodings but Unicode's
        raise Misdeclared(f"{file}: its encoding cannot be read ({error})") from None
    finally:
        del builder.parser  # whose handlers hold the builder
    builder.end_part()
    while builder.parts:
        yield builder.parts.pop(0)


class _Builder:
    def __init__(self, file: str, in_parts: bool) -> None:
        self.started = self._own = False
        self.parts: list[Part] = []
        self._file, self._in_parts = file, in_parts
        self._parameters: list[Node] = []
        self._features: list[Node] = []
        self._open: list[tuple[list[str], int, int]] = []  # attributes, line, and where its children start
        self._children: list[Node] = []  # of all the open elements
        self._text: list[str] = []
        self._names: dict[str, str] = {}
        self._texts: dict[str, str] = {}
        self._shared: dict[tuple[str, ...], tuple[dict[str, str], str]] = {}
        self._leaves: dict[tuple[str, str, int], Node] = {}
        self._objects: dict[str, Node] = {}
        self._links: list[Node] = []
        self.parser = expat.ParserCreate()
        self.parser.buffer_text = self.parser.ordered_attributes = True
        self.parser.StartElementHandler = self._root
        self.parser.EndElementHandler = self._end
        self.parser.CharacterDataHandler = self._text.append
        self.parser.EntityDeclHandler = self.parser.SkippedEntityHandler = self._refuse_entity

    def end_part(self) -> None:
        """A property that links to an object elsewhere in the part gets it as its child."""
        for link in self._links:
            if link.target in self._objects:
                link.children = (self._objects[link.target],)
        self.parts.append(Part(self._features, self._own, self._parameters))
        self._features, self._parameters, self._links, self._objects = [], [], [], {}

    def forget(self) -> None:
        for remembered in (self._texts, self._shared, self._leaves):
            if len(remembered) > _MOST_REMEMBERED:
                remembered.clear()

    def _refuse_entity(self, name: str, *_: object) -> NoReturn:
        raise SoilclassError(f"{self._file}: uses the XML entity {name[:40]!r}; entities are not expanded")

    def _root(self, name: str, attributes: list[str]) -> None:
        if name.rpartition(":")[2].lower() != "diggs":
            raise SoilclassError(f"{self._file}: is not a DIGGS file: its root element is {name[:40]!r}")
        self.started = True
        self.parser.StartElementHandler = self._start
        self._own = self._attributes(tuple(attributes))[1] == OWN_ID
        self._start(name, attributes)

    def _local(self, name: str) -> str:
        return self._names.setdefault(name, name.rpartition(":")[2])

    def _start(self, _: str, attributes: list[str]) -> None:
        """`attributes` has each name and then its value."""
        opened = self._open
        if len(opened) > _DEEPEST:
            raise SoilclassError(f"{self._file}: its elements are nested more than {_DEEPEST} deep")
        line = self.parser.CurrentLineNumber if attributes or len(opened) == 2 else 0
        opened.append((attributes, line, len(self._children)))
        if self._text:
            self._text.clear()

    def _attributes(self, written: tuple[str, ...]) -> tuple[dict[str, str], str]:
        """Without their prefixes, and apart from them the id."""
        pairs = zip(written[::2], written[1::2])
        known = {self._local(key): value.strip() or value for key, value in pairs if not key.startswith("xmlns")}
        key = known.pop("id", "")
        self._shared[written] = known or NO_ATTRIBUTES, key
        return self._shared[written]

    def _end(self, name: str) -> None:
        written, line, start = self._open.pop()
        depth, made = len(self._open), self._children
        attributes, key = NO_ATTRIBUTES, ""
        if written:
            if "gml:id" in written and (place := written.index("gml:id")) % 2 == 0:
                key = written[place + 1].strip()
                del written[place : place + 2]  # the rest can then be shared
            if written:
                attributes, other_key = self._shared.get(tuple(written)) or self._attributes(tuple(written))
                key = key or other_key
            if not key and depth != 2:
                line = 0
        tag = self._names.get(name) or self._local(name)
        if len(made) == start:
            node = self._leaf(tag, attributes, key, line)
        else:
            children = (made.pop(),) if len(made) == start + 1 else tuple(made[start:])
            del made[start:]
            self._text.clear()
            node = Node(tag, attributes, key, line, "", children)
            if key and depth > 2:
                self._objects.setdefault(key, node)
            if self._own and tag == "Parameter":
                node.line = self.parser.CurrentLineNumber
                self._parameters.append(node)
        if depth > 2 and node is not NOTHING:
            made.append(node)
        elif depth == 2:
            self._add_feature(node)

    def _leaf(self, tag: str, attributes: dict[str, str], key: str, line: int) -> Node:
        text = "".join(self._text)
        self._text.clear()
        if self._own or tag == "dataValues":  # in a list of values a leading space can be an empty one
            text = "" if text.isspace() else text
        elif text:
            text = self._texts.get(text) or self._tidied(text)
        node = Node(tag, attributes, key, line, text, ())
        if len(self._open) <= 2:
            return node
        if not (text or "href" in attributes or tag.endswith(_COUNTED)):
            return NOTHING
        if not key and tag.endswith(_NEVER_TAKEN):
            return self._leaves.setdefault((tag, text, id(attributes)), node)
        if not (text or tag.endswith("Ref")):
            self._links.append(node)
        return node

    def _tidied(self, text: str) -> str:
        tidied = " ".join(text.split()) if "  " in text or not text.isprintable() else text.strip()
        if len(text) < 100:
            self._texts[text] = tidied
        return tidied

    def _add_feature(self, feature: Node) -> None:
        self._features.append(feature)
        if self._own and self._in_parts and feature.tag in _AFTER_THE_HOLES and len(self._features) >= _PART:
            self.end_part()
