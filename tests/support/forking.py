"""The command in a process of its own, because one that has QGIS's threads must not be forked."""

import subprocess
import sys


def forking_cli(*arguments, second_dies):
    script = "import os, sys; from soilclass_core.cli.main import main; "
    script += "os.register_at_fork(after_in_child=lambda: os._exit(1)); " * second_dies
    command = [sys.executable, "-c", f"{script}sys.exit(main())", *arguments]
    return subprocess.run(command, capture_output=True, text=True, check=True)
