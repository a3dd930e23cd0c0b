"""`soilclass demo`."""

from __future__ import annotations

import argparse
from pathlib import Path

from ..base.errors import SoilclassError
from ..base.feedback import Feedback
from ..operations.demo import write_demo


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", metavar="DIR", type=Path, help="where to put the site and its sheets")
    parser.add_argument("--overwrite", action="store_true", help="replace a site.gpkg that is already there")


def run(args: argparse.Namespace, feedback: Feedback) -> None:
    if (args.folder / "site.gpkg").exists() and not args.overwrite:
        raise SoilclassError(f"{args.folder}: already holds a site.gpkg; choose another folder, or use --overwrite")
    written = write_demo(args.folder, overwrite=args.overwrite, feedback=feedback)
    print(f"The demo site is invented. Its source tables are in {args.folder / 'data'}, and from them came:")
    for path in written:
        print(f"  {path}")
