"""`soilclass import`."""

from __future__ import annotations

import argparse
from pathlib import Path

from ..base.feedback import Feedback
from ..read.tables.mapping import CHOICES


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files", nargs="+", metavar="FILE", help="CSV, XLSX, XLS, ODS, GIS, gINT, AGS or DIGGS, or a zip of them"
    )
    parser.add_argument("-o", "--output", required=True, metavar="SITE.gpkg", help="the site file")
    parser.add_argument("--crs", help="the CRS of positions where a file does not say, such as EPSG:4326")
    parser.add_argument("--force-crs", action="store_true", help="use --crs even where a file states another")
    parser.add_argument("--units", choices=CHOICES["units"], help="the unit of depths where a file does not say")
    parser.add_argument("--mapping", metavar="FILE", help="a JSON file that says what tables and columns hold")
    add_text_options(parser)
    parser.add_argument("--dates", choices=CHOICES["dates"], help="whether 01/02/2024 has the day or the month first")
    existing = parser.add_mutually_exclusive_group()
    existing.add_argument("--append", action="store_true", help="add to the site; values that it has are kept")
    existing.add_argument(
        "--update",
        action="store_true",
        help="take what has changed in files that were imported before; edits made in the site stay",
    )
    existing.add_argument("--overwrite", action="store_true", help="replace the site")


def add_text_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--encoding", help="the code page of text that is not Unicode, such as cp1250")
    parser.add_argument("--decimal", choices=CHOICES["decimal"], help="the decimal mark, where 1,234 could be either")


def run(args: argparse.Namespace, feedback: Feedback) -> None:
    # Loaded late, because `classify` shares this module's options and starts faster without it.
    from ..operations.import_site import import_site

    names = ("crs", "force_crs", "units", "mapping", "encoding", "decimal", "dates", "append", "overwrite", "update")
    files = [match for name in args.files for match in _matches(name)]
    print(import_site(files, args.output, feedback=feedback, **{n: getattr(args, n) for n in names}))


def _matches(name: str) -> list[Path]:
    """The shells of Windows leave `*.csv` for the program to expand."""
    path = Path(name)
    if path.exists() or not set("*?") & set(path.name):
        return [path]
    return sorted(path.parent.glob(path.name.replace("**", "*"))) or [path]
