"""soilclass check"""

from __future__ import annotations

import argparse
from pathlib import Path

from ..analyse.checks import Severity, summary
from ..base.feedback import Feedback
from ..operations.check import check_site


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("site", type=Path, metavar="SITE", help="the site file")
    parser.add_argument("-o", "--output", type=Path, metavar="OUT", help="also write the list as .csv or .xlsx")
    parser.epilog = "Exits with 1 when it finds an error, and with 0 when it finds only warnings or nothing."


def run(args: argparse.Namespace, feedback: Feedback) -> int:
    findings = check_site(args.site, args.output, feedback=feedback)
    print(*findings, f"{args.site}: {summary(findings)}", sep="\n")
    return int(any(finding.severity is Severity.ERROR for finding in findings))
