"""The HTML, measured in a real browser, in frames as wide as a phone and as a desktop."""

import html
import json
import os
import re
import shutil
import subprocess

import pytest
from pypdf import PdfReader

import steamtables as st

NAMES = ("chromium", "chromium-browser", "google-chrome", "chrome")
BROWSER = next(filter(None, map(shutil.which, NAMES)), None)
FLAGS = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync"
)
MARKUP = '<script>document.title=1</script><img src="x"> &amp; 蒸気表'

MEASURE = """
function measure(frame) {
  const view = frame.contentWindow, page = view.document;
  const [isobar, wide] = [page.querySelector("table"), page.querySelector("#t2-1-0 table")];
  const points = [...isobar.tBodies[0].rows].map(row => {
    const text = row.cells[1].firstChild, range = page.createRange();
    range.setStart(text, text.data.indexOf("."));
    range.setEnd(text, text.data.indexOf(".") + 1);
    return range.getBoundingClientRect().left;
  });
  const seen = cell => {
    const box = cell.getBoundingClientRect();
    return cell.contains(page.elementFromPoint(box.x + box.width / 2, box.y + box.height / 2));
  };
  const last = [...wide.tBodies[0].rows].at(-1);
  last.lastChild.scrollIntoView({block: "end", inline: "end"});
  return {
    title: page.title,
    intruders: page.querySelectorAll("script, img, link, [src]").length,
    overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
    misalignment: Math.max(...points) - Math.min(...points),
    firstRowSeen: seen(wide.tBodies[0].rows[0].cells[0]),
    lastRowSeen: seen(last.cells[0]) && seen(last.lastChild),
    headingSeen: seen(wide.tHead.rows[1].cells[0]),
    rows: [...isobar.rows].map(row => [...row.cells].map(cell => cell.innerText)),
    belowRule: isobar.querySelector(".change").parentNode.lastChild.innerText,
    subscript: isobar.querySelector("tr:nth-child(2) sub i").innerText,
  };
}
onload = () => {
  const results = [...document.querySelectorAll("iframe")].map(measure);
  document.body.innerHTML = "<pre></pre>";
  document.querySelector("pre").textContent = JSON.stringify(results);
};
"""


@pytest.fixture
def browse(tmp_path):
    if BROWSER is None:
        pytest.skip("there is no Chromium or Chrome")
    flags = [*FLAGS.split(), f"--user-data-dir={tmp_path / 'profile'}"]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        flags.append("--no-sandbox")

    def browse(path, action):
        line = [BROWSER, *flags, action, path.as_uri()]
        return subprocess.run(line, capture_output=True, check=True, timeout=120).stdout.decode()

    return browse


def test_the_page_reads_well_on_a_phone_and_a_desktop(browse, isobars, labelled, tmp_path):
    parts = [isobars.sel(pressure=[3, 30]), st.build("saturation-pressure"), labelled(MARKUP)]
    page = html.escape(st.write(parts, tmp_path / "t.html", title=MARKUP).read_text("utf-8"))
    frames = "".join(f'<iframe width={w} height=600 srcdoc="{page}"></iframe>' for w in (375, 1300))
    harness = tmp_path / "harness.html"
    harness.write_text(f"<meta charset=utf-8><script>{MEASURE}</script>{frames}", "utf-8")
    answer = re.search("<pre>(\\[.*)</pre>", browse(harness, "--dump-dom"))

    phone, desktop = json.loads(html.unescape(answer[1]))
    for view in phone, desktop:
        assert (view["title"], view["intruders"], view["overflow"]) == (MARKUP, 0, 0)
        assert view["misalignment"] < 0.5
        assert view["headingSeen"] and view["lastRowSeen"] and not view["firstRowSeen"]
        assert ["500", "0.0012024", "975.54", "4.6558", ""] in view["rows"]
        assert (view["belowRule"], view["subscript"]) == ("sat. vapour", "p")


@pytest.mark.parametrize("font", ["Times New Roman", "DejaVu Serif", "DejaVu Sans"])
def test_a_wide_page_prints_whole(browse, tmp_path, font):
    table = st.states(temperature=[300, 500], pressure=3e6, properties="all")
    path = st.write(table, tmp_path / "t.html")
    path.write_text(path.read_text("utf-8").replace("Times New Roman", font), "utf-8")
    browse(path, f"--print-to-pdf={tmp_path / 't.pdf'}")
    paper = " ".join(page.extract_text() for page in PdfReader(tmp_path / "t.pdf").pages)
    cells = re.findall(r"<td[^>]*>−?([\d.]+)(?:×10.{1,3})?</td>", path.read_text("utf-8"))
    assert len(cells) > 40
    assert [cell for cell in cells if cell not in paper] == []
