"""The elements of a DIGGS file, and what has become of each."""

from __future__ import annotations

from collections.abc import Sequence
from enum import IntEnum

OWN_ID = "soilclass-export"  # the gml:id of a file that Soilclass wrote, whose values need no interpreting
NO_ATTRIBUTES: dict[str, str] = {}


class Fate(IntEnum):
    """What became of an element. One that is still unread at the end is stored as it came, and counted."""

    UNREAD = 0
    TAKEN = 1  # its own text, and never what is inside it
    LEFT_OUT = 2  # with all that is in it, and reported


_UNREAD, _TAKEN = Fate.UNREAD, Fate.TAKEN  # finding a member in its enum costs as much as making a node


class Node:
    """An element, without its namespace: DIGGS has a new one for each version, and the same names."""

    __slots__ = ("attributes", "children", "fate", "id", "line", "tag", "text")

    def __init__(
        self, tag: str, attributes: dict[str, str], key: str, line: int, text: str, children: Sequence[Node]
    ) -> None:
        self.tag = tag
        self.attributes = attributes
        self.id = key
        self.line = line
        self.text = text
        self.children = children
        self.fate: Fate = _UNREAD

    def __bool__(self) -> bool:
        return bool(self.tag)

    def all(self, path: str) -> list[Node]:
        """The elements along a path such as `role/*/name`."""
        found = [self]
        for step in _STEPS[path]:
            parents, found = found, []
            for node in parents:
                for child in node.children:
                    if child.tag == step or step == "*":
                        found.append(child)
            if not found:
                break
        return found

    def first(self, *paths: str) -> Node:
        """The first element along any of the paths, or else an empty one, which is false."""
        for path in paths if self.children else ():
            node, had_choice = self, False
            for step in _STEPS[path]:
                for child in node.children:
                    if child.tag == step or step == "*":
                        break
                else:
                    if had_choice and (found := self.all(path)):  # a later branch may reach the end
                        return found[0]
                    break
                had_choice = had_choice or child is not node.children[-1]
                node = child
            else:
                return node
        return NOTHING

    def with_text(self, *paths: str) -> Node:
        """The first element along any of the paths that has text."""
        for path in paths if self.children else ():
            if "/" in path or path == "*":
                for node in self.all(path):
                    if node.text:
                        return node
            else:
                for node in self.children:
                    if node.tag == path and node.text:
                        return node
        return NOTHING

    def words(self, *paths: str) -> str | None:
        """Take the first text along any of the paths. Only for a value that will be stored."""
        return self.with_text(*paths).take() or None

    def peek(self, *paths: str) -> str:
        """The same text, left unread."""
        return self.with_text(*paths).text

    def take(self) -> str:
        self.fate = self.fate or _TAKEN
        return self.text

    def get(self, attribute: str) -> str:
        return self.attributes.get(attribute, "")

    @property
    def target(self) -> str:
        """The id that the element refers to."""
        return self.attributes.get("href", "").rpartition("#")[2]


class _Steps(dict[str, list[str]]):
    def __missing__(self, path: str) -> list[str]:
        return self.setdefault(path, path.split("/"))


_STEPS = _Steps()
NOTHING = Node("", NO_ATTRIBUTES, "", 0, "", ())
