"""A sieve sheet with a row for each sieve and a column for each sample, turned to have a row for each sample."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest

from ..files.grid import Table, cell_text
from .headers import sieve, split_unit
from .vocabulary import lookup, says
from .words import words

_MOST_ROWS = 120
_FEWEST_SIEVES = 3
_AT_A_DEPTH = re.compile(r"(.+?)\s*(?:@|\bat\b|\(|,)\s*(\d[\d.\-– ]*(?:ft|m|')?)\)?")


def turned(grid: Table) -> Table | None:
    """None for any other table."""
    if not _FEWEST_SIEVES < len(grid.rows) <= _MOST_ROWS:
        return None
    rows = [[cell_text(cell) for cell in row] for row in grid.rows]
    columns = [list(column) for column in zip_longest(*rows, fillvalue="") if any(column)]
    run = _sieve_rows(columns[0])
    if (
        not run
        or not run[0]
        or any("depth" in words(cell) for cell in columns[0][: run[0]] if "-" in columns[0][run[0]])
    ):
        return None
    heads = [" ".join(column[: run[0]]) for column in columns]
    above = [column[run[0] - 1] for column in columns]
    names_sizes = any(_is_size(cell) for cell in columns[0][: run[0]])
    if not names_sizes and all((size := sieve(columns[0][index])) and size.bare for index in run):
        return None
    samples = [column for column, head in zip(columns[1:], above[1:]) if not _is_size(head)]
    if not samples or any(_names_long_form(cell) for cell in above[1:]):
        return None
    corner = next((i for i in range(run[0]) if _is_size(columns[0][i])), None)
    labels, titles = _labels(columns[0], run, " ".join([*heads, grid.name]), corner), []
    for index in range(run[0]):
        given = [column[index] for column in samples]
        if not labels[index] or index == corner:
            names_samples = all(given) and len(set(given)) == len(given) and "Sample" not in labels
            named = any((lookup("samples", label) or [""])[0] == "sample_id" for label in labels if label)
            labels[index] = "Sample" if names_samples and not named else ""
        if not labels[index] or not any(given):
            titles.append(index)
    kept = [index for index in range(len(labels)) if index not in titles]
    headers, body = [labels[index] for index in kept], [[column[index] for index in kept] for column in samples]
    if "Sample" in headers:
        found = [_AT_A_DEPTH.fullmatch(row[headers.index("Sample")]) for row in body]
        if all(found):
            headers, body = [*headers, "Borehole", "Depth"], [[*row, *m.groups()] for row, m in zip(body, found) if m]
    decision = "it has a column for each sample, so its rows are numbered by sample"
    return replace(grid, headers=headers, rows=body, row_numbers=range(1, len(body) + 1), decisions=[decision])


def _is_size(header: str) -> bool:
    return (lookup("gradings", header, own=False) or [""])[0] == "size" or bool({"sieve", "size"} & set(words(header)))


def _names_long_form(header: str) -> bool:
    return bool(lookup("gradings", header)) and not _is_size(header) and not re.search(r"\d", header)


def _sieve_rows(column: Sequence[str]) -> list[int]:
    """The rows of a column that name sieves, if they are in order of size."""
    sizes = {index: found for index, cell in enumerate(column) if (found := sieve(cell))}
    figures = [found.size for found in sizes.values()]
    ordered = figures in (sorted(figures), sorted(figures, reverse=True)) or not all(s.bare for s in sizes.values())
    return list(sizes) if len(set(figures)) == len(figures) >= _FEWEST_SIEVES and ordered else []


def _labels(column: Sequence[str], run: Sequence[int], titles: str, corner: int | None) -> list[str]:
    """The first column as headers, in which each sieve says its unit and measure."""
    spelt = set(words(titles))
    unit = split_unit(column[corner])[1] if corner is not None else None
    has_pan = any(says("pan", cell, "cells") for cell in column)
    if "retained" not in spelt and not has_pan and not {"mass", "weight"} & spelt:
        measure = "passing"
    elif {"mass", "weight", "g", "grams"} & spelt or ("percent" not in spelt and has_pan):
        measure = "mass retained"
    else:
        measure = "cumulative" if "cumulative" in spelt else "retained"
    labels = list(column)
    for index in run:
        size = sieve(column[index])
        labels[index] = f"{measure} {column[index]}{f' {unit}' if unit and size and size.bare else ''}"
    return labels
