"""Sheets per second from site file to PDF, for both engines and for striplog drawing a like page; and memory."""

from __future__ import annotations

import subprocess
import sys
from pathlib import Path
from typing import Any

from soilclass_core.base.feedback import Feedback
from soilclass_core.gis.standalone import StandaloneBackend
from soilclass_core.gis.store import read_site
from soilclass_core.operations.site import save_new_site
from soilclass_core.site.model import Hole

from .measure import SOILCLASS, Cost, process, quickest, show
from .sites import invented_site

_HATCHES = {"C": "///", "M": "|||", "S": "...", "G": "oo"}


def run(folder: Path) -> None:
    """Every figure is for a whole process, start-up and reading the site file included."""
    sites = {borings: folder / f"{borings}.gpkg" for borings in (100, 1000)}
    for borings, path in sites.items():
        save_new_site(path, invented_site(borings), StandaloneBackend(), Feedback())
    pdfs = {name: folder / f"{name}.pdf" for name in ("striplog", "Qt", "Qt in one long file", "WeasyPrint")}

    def logs(borings: int, engine: str, name: str) -> tuple[object, ...]:
        return SOILCLASS, "logs", sites[borings], "--engine", engine, "-o", pdfs[name]

    def shown_rate(name: str, cost: Cost) -> float:
        info = subprocess.run(["pdfinfo", pdfs[name]], capture_output=True, text=True, check=True).stdout
        sheets = int(info.partition("Pages:")[2].split()[0])
        show(f"{name}, {sheets:,} sheets", sheets / cost.seconds, "sheets/s")
        return sheets / cost.seconds

    theirs, hundred = quickest(
        (sys.executable, "-m", "bench.logs", sites[100], pdfs["striplog"]), logs(100, "qt", "Qt")
    )
    thousand, weasy = process(*logs(1000, "qt", "Qt in one long file")), process(*logs(100, "weasyprint", "WeasyPrint"))
    peer, rate, long_rate, _ = map(shown_rate, pdfs, (theirs, hundred, thousand, weasy))
    show("Qt against striplog, 100 borings", rate / peer, "times", at_least=20)
    show("Qt at 1,000 borings against striplog at 100", long_rate / peer, "times")
    show("Qt, time for 1,000 borings over time for 100", thousand.seconds / hundred.seconds, "times", under=11)
    show("Qt, 1,000 borings in one file", thousand.megabytes, "MB", under=500)
    show("WeasyPrint, 100 borings in one file", weasy.megabytes, "MB", under=1000)


def striplog_pdf(site_file: Path, output: Path) -> None:
    """The peer's page: header, hatched column, symbols, descriptions, sample values and a plot. It does no
    classifying, paging or moving of crowded text."""
    from matplotlib.backends.backend_pdf import PdfPages
    from matplotlib.figure import Figure

    with PdfPages(output) as pdf:
        for hole in read_site(site_file, StandaloneBackend()).holes:
            figure = Figure(figsize=(8.27, 11.69))
            _striplog_page(figure, hole)
            pdf.savefig(figure)


def _striplog_page(figure: Any, hole: Hole) -> None:
    import textwrap

    from striplog import Component, Decor, Interval, Legend, Striplog

    kinds = {symbol: Component({"lithology": symbol}) for symbol in {s.uscs or "CL" for s in hole.strata}}
    decors = [
        {"component": kind, "colour": "#9fd89a", "hatch": _HATCHES[name[0]], "width": 1} for name, kind in kinds.items()
    ]
    log = Striplog([Interval(s.top, s.base, components=[kinds[s.uscs or "CL"]]) for s in hole.strata])
    graphic, words, values, plot = (
        figure.add_axes((left, 0.08, width, 0.76))
        for left, width in ((0.08, 0.06), (0.14, 0.4), (0.54, 0.28), (0.82, 0.14))
    )
    log.plot(Legend([Decor(decor) for decor in decors]), ax=graphic)
    borehole = hole.borehole
    figure.text(0.08, 0.94, f"Boring log {hole.borehole_id}", size=14, weight="bold")
    figure.text(
        0.08, 0.9, f"E {borehole.x}, N {borehole.y}\nElevation {borehole.elevation} m, depth {hole.depth} m", size=7
    )
    for stratum in hole.strata:
        words.axhline(stratum.top, color="black", linewidth=0.5)
        words.text(0.01, stratum.top, stratum.usbr, size=7, va="top")
        words.text(0.15, stratum.top, textwrap.fill(stratum.description or "", 52), size=7, va="top")
    for sample in hole.samples:
        cells = (sample.sample_id, sample.blows, sample.n_value, sample.moisture, sample.ll, sample.fines, sample.usbr)
        for index, value in enumerate(cells):
            if value is not None:
                values.text(index / len(cells), sample.top, str(value), size=6, va="top")
    plot.plot([s.n_value for s in hole.samples], [s.top for s in hole.samples], "kD", markersize=3)
    for axes in (words, values, plot):
        axes.set(ylim=graphic.get_ylim(), yticks=[], xticks=[0, 25, 50] if axes is plot else [])


if __name__ == "__main__":
    striplog_pdf(Path(sys.argv[1]), Path(sys.argv[2]))
