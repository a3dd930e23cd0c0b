"""soilclass report"""

from __future__ import annotations

import argparse

from ..base.feedback import Feedback
from ..operations.report import write_report
from .logs import add_log_options, log_options


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("site", metavar="SITE", help="the site file")
    parser.add_argument("-o", "--output", required=True, metavar="OUT", help="a .pdf or .html file")
    add_log_options(parser)


def run(args: argparse.Namespace, feedback: Feedback) -> None:
    print(write_report(args.site, args.output, feedback=feedback, **log_options(args)))
