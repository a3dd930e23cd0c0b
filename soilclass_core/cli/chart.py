"""soilclass chart"""

from __future__ import annotations

import argparse
from typing import Any

from ..base.feedback import Feedback
from ..draw.palette import Palette
from ..draw.shapes import PAPERS
from ..operations.chart import TITLES, write_chart
from ..render.document import ENGINES


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("site", metavar="SITE", help="the site file")
    add("--kind", required=True, choices=list(TITLES), help="the site map, or a chart of laboratory results")
    add("-o", "--output", required=True, metavar="OUT", help="a .pdf, .html, .svg or .png file")
    add("--borehole", action="append", metavar="ID", help="show only this borehole; may be repeated")
    add_sheet_options(parser, "letter for feet, a4 for metres")


def add_sheet_options(parser: argparse.ArgumentParser, usual_paper: str) -> None:
    add = parser.add_argument
    add("--paper", type=str.lower, choices=list(PAPERS), help=f"default: {usual_paper}")
    add("--palette", choices=[str(palette) for palette in Palette], help=f"default: {Palette.FM}")
    add("--engine", choices=ENGINES, default="auto", help="what writes a PDF (default: Qt if it is there)")


def sheet_options(args: argparse.Namespace) -> dict[str, Any]:
    return {"paper": args.paper, "palette": args.palette, "engine": args.engine}


def run(args: argparse.Namespace, feedback: Feedback) -> None:
    options = sheet_options(args)
    print(write_chart(args.site, args.output, kind=args.kind, boreholes=args.borehole, feedback=feedback, **options))
