"""The HTML, in a real browser."""

import html
import json
import os
import re
import shutil
import subprocess

import pdfplumber
import pytest

from soilclass_core.operations.logs import write_logs
from support.logs import one_hole, sheets_of
from support.pdf import pdf_pages
from support.sites import site

AWKWARD = "<script>document.title='run'</script> R&D {{ 7 * 7 }}"

# The page forbids scripts of its own, so a frame of the wanted width holds it and is measured from outside.
_PROBE = """<iframe srcdoc="%s" style="width: %dpx; height: 800px; border: 0"></iframe><pre></pre><script>
onload = () => {
  const page = frames[0].document, all = selector => [...page.querySelectorAll(selector)];
  const cells = all("td").filter(cell => cell.offsetWidth);
  document.querySelector("pre").textContent = JSON.stringify({
    overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
    cells: cells.map(cell => cell.textContent),
    smallest: Math.min(...cells.map(cell => parseFloat(frames[0].getComputedStyle(cell).fontSize))),
    index: all("nav a").map(link => [link.textContent, page.querySelector(link.hash).getAttribute("aria-label")]),
    scripts: all("script").length,
    drawn: all("svg text").map(text => text.textContent).join(" "),
  });
};</script>"""


def chromium(folder, *arguments):
    program = shutil.which("chromium")
    if not program:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not installed")
    quiet = "--disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update"
    flags = ["--headless", *quiet.split(), "--disable-sync", f"--user-data-dir={folder / 'profile'}"]
    flags += ["--no-sandbox"] if os.geteuid() == 0 else []
    return subprocess.run(
        [program, *flags, *arguments], capture_output=True, encoding="utf-8", check=True, timeout=180
    ).stdout


def seen(printed_site, folder, width):
    write_logs(printed_site, folder / "logs.html")
    page = (folder / "logs.html").read_text(encoding="utf-8")
    assert not re.findall(r'(?:src|href)="(?!#|data:)', page)
    (folder / "probe.html").write_text('<meta charset="utf-8">' + _PROBE % (html.escape(page), width), encoding="utf-8")
    dom = chromium(folder, "--dump-dom", (folder / "probe.html").as_uri())
    return json.loads(html.unescape(re.search(r"</iframe><pre>(.*?)</pre>", dom, re.DOTALL)[1]))


def test_a_phone_shows_every_description_in_readable_type_without_scrolling_sideways(tmp_path):
    page = seen(site(), tmp_path, 360)
    assert page["overflow"] == 0
    assert page["smallest"] >= 12
    assert all(stratum.description in " ".join(page["cells"]) for stratum in site().strata)
    assert page["index"] == [[f"B-{number}"] * 2 for number in range(1, 13)]


def test_a_desktop_shows_the_sheets_and_users_text_stays_text(tmp_path):
    boring = one_hole([{"top": 0, "base": 2, "description": AWKWARD}], info={"name": AWKWARD}, borehole_id='"><script>')
    page = seen(boring, tmp_path, 1100)
    assert (page["cells"], page["scripts"], page["index"]) == ([], 0, [['"><script>'] * 2])
    assert page["drawn"].count(AWKWARD) == 2


@pytest.mark.parametrize(("options", "size"), [({"paper": "a4"}, (595, 842)), ({"template": "sticks"}, (792, 612))])
def test_the_browser_prints_one_sheet_to_a_page(tmp_path, options, size):
    write_logs(site(), tmp_path / "logs.html", **options)
    chromium(
        tmp_path, "--no-pdf-header-footer", f"--print-to-pdf={tmp_path / 'a.pdf'}", (tmp_path / "logs.html").as_uri()
    )
    pages = pdf_pages(tmp_path / "a.pdf")
    assert len(pages) == len(sheets_of(site(), **options))
    assert all(page.count("Sheet ") == 1 and "Scale 1:" in page for page in pages)
    with pdfplumber.open(tmp_path / "a.pdf") as pdf:
        assert (pdf.pages[0].width, pdf.pages[0].height) == pytest.approx(size, abs=1.5)
