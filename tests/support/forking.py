"""The command in a process of its own, because one that has QGIS's threads must not be forked."""

import subprocess
import sys

_SCRIPT = """
import os, sys
from soilclass_core.base import second_process
from soilclass_core.cli.main import main
second_process.LARGE_SITE, os.cpu_count, forks = 0, lambda: 2, []
os.register_at_fork(before=lambda: forks.append(1), after_in_child=lambda: {second_dies} and os._exit(1))
code = main()
assert forks, "nothing was shared"
sys.exit(code)
"""


def forking_cli(*arguments, second_dies=False):
    """Any site counts as large."""
    command = [sys.executable, "-c", _SCRIPT.format(second_dies=second_dies), *arguments]
    return subprocess.run(command, capture_output=True, text=True, check=False)
