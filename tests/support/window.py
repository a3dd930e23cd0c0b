"""Driving the real QGIS window on a virtual screen, with a new profile and the plugin.

    def steps(window):  # runs inside QGIS: it sees only its arguments and what it imports itself
        window.trigger("Open demo site")
        window.shot("demo")
        return [layer.name() for layer in window.iface.mapCanvas().layers()]

    assert "boreholes" in in_qgis(steps, tmp_path)

`window` is a `Window` of driver.py. Arguments and the result travel as JSON.
"""

import inspect
import json
import os
import signal
import subprocess
import sys
import textwrap
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
OPTIONAL = ("geopandas", "pandas", "openpyxl", "weasyprint")

# Nothing may go to the network; the keys differ between versions of QGIS.
_SETTINGS = r"""
[core]
NewsFeed\httpsfeedqgisorg\disabled=true
httpsfeedqgisorg\disabled=true
[app]
askToSaveMemoryLayers=false
news-feed\items\httpsfeedqgisorg\disabled=true
plugin_installer\checkOnStart=false
[plugin-manager]
automatically-check-for-updates=false
[fonts]
downloadMissingFonts=false
[qgis]
checkVersion=false
[PythonPlugins]
processing=true
MetaSearch=false
db_manager=false
grassprovider=false
sagaprovider=false
otbprovider=false
"""


def in_qgis(steps, folder, *arguments, plugin=True, from_zip=False, unimportable=(), quit_properly=False, timeout=300):
    """Run `steps(window, *arguments)` in QGIS and give its result. Any Python error there, even in a slot, fails.

    The plugin is loaded from this checkout, whose byte code is at hand, or else installed `from_zip` as a user does it.
    """
    folder = Path(folder)
    new_profile(folder / "qgis")
    job = {
        "source": textwrap.dedent(inspect.getsource(steps)),
        "name": steps.__name__,
        "arguments": arguments,
        "zip": build_zip(folder) if from_zip else None,
        "checkout": ROOT if plugin and not from_zip else None,
        "unimportable": unimportable,
        "quit_properly": quit_properly,  # through QGIS's own Exit, which is slower
    }
    (folder / "job.json").write_text(json.dumps(job, default=str))
    result = folder / "result.json"
    result.unlink(missing_ok=True)
    environment = {name: value for name, value in os.environ.items() if not name.startswith(("QT_QPA", "QGIS_CUSTOM"))}
    environment.update(SOILCLASS_JOB=str(folder), HOME=str(folder), PATH=f"/usr/bin:{os.environ['PATH']}")
    environment.update(SOILCLASS_KEYS=str(Path(__file__).with_name("keys.py")))
    command = ["xvfb-run", "--auto-servernum", "--server-args=-screen 0 1600x1000x24", "qgis", "--nologo"]
    command += ["--noversioncheck", "--profiles-path", folder / "qgis", "--code", Path(__file__).with_name("driver.py")]
    with (folder / "qgis.log").open("w") as log:
        process = subprocess.Popen(command, env=environment, cwd=folder, stdout=log, stderr=log, start_new_session=True)
        try:
            process.wait(timeout)
        except subprocess.TimeoutExpired:
            os.killpg(process.pid, signal.SIGKILL)
    if not result.exists():
        raise AssertionError(f"QGIS did not finish:\n{(folder / 'qgis.log').read_text()[-1500:]}")
    outcome = json.loads(result.read_text())
    if process.returncode != 0:
        outcome["errors"].append(f"QGIS did not quit cleanly:\n{(folder / 'qgis.log').read_text()[-1500:]}")
    if outcome["errors"]:
        raise AssertionError("\n".join(outcome["errors"]))
    return outcome["result"]


def new_profile(folder):
    profile = folder / "profiles" / "default"
    (profile / "QGIS").mkdir(parents=True, exist_ok=True)
    (profile / "QGIS" / "QGIS3.ini").write_text(_SETTINGS)
    return profile


def build_zip(folder):
    command = [sys.executable, ROOT / "scripts" / "build_zip.py", folder]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip()
