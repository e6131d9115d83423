"""The page of a run, as Chromium shows it."""

import json
import os
import re
import shutil
import subprocess
from html.parser import HTMLParser

import pytest

import vppart

MARKUP = "</title></svg></pre><img src=x onerror=alert(1)><script>1</script><!--&lt;"
OWN_TAGS = {
    *["html", "head", "meta", "title", "style", "body", "h1", "h2", "p", "span", "div", "pre"],
    *["svg", "g", "rect", "text", "path", "circle", "table", "tbody", "tr", "th", "td"],
}
# Writes where the browser has drawn each set of points, from 0 to 1 along each side of its frame.
PROBE = """<iframe src="page.html" width=1200 height=900 onload="
  for (const path of this.contentDocument.querySelectorAll('path.pass, path.fail')) {
    const frame = path.parentNode.querySelector('rect').getBoundingClientRect();
    const box = path.getBoundingClientRect(), x = x => (x - frame.left - 10) / (frame.width - 20);
    const y = y => (frame.bottom - 10 - y) / (frame.height - 20);
    const sides = [x(box.left), x(box.right), y(box.bottom), y(box.top)];
    document.body.append(`[${path.classList},${sides}]`);
  }"></iframe>"""

# Writes the middle of each text and of each set of points, by its plot, in pixels.
MIDDLES = """<iframe src="page.html" width=1400 height=900 onload="
  const plots = [...this.contentDocument.querySelectorAll('svg')].map(plot => Object.fromEntries(
    [...plot.querySelectorAll('text, path.pass, path.fail')].map(part => {
      const box = part.getBoundingClientRect();
      const middle = [box.x + box.width / 2, box.y + box.height / 2];
      return [part.textContent || part.classList[0], middle];
    })));
  document.body.append(JSON.stringify(plots));"></iframe>"""


class Document(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.texts = [], []
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)

    def handle_data(self, data):
        self.texts.append(data)


def in_browser(page):
    flags = ["headless", "disable-gpu", "disable-quic", "no-first-run", "disable-sync", "dump-dom"]
    flags += ["disable-background-networking", "disable-component-update"]
    flags += ["allow-file-access-from-files", f"user-data-dir={page.parent / 'profile'}"]
    flags += ["no-sandbox"] * (os.geteuid() == 0)
    command = [
        shutil.which("chromium") or "chromium",
        *(f"--{flag}" for flag in flags),
        page.as_uri(),
    ]
    return subprocess.run(command, capture_output=True, text=True, check=True, timeout=300).stdout


def test_markup_stays_text(tmp_path):
    def property(n, mode, words):
        vppart.label(MARKUP)
        vppart.target(n)
        assert n < 900 or mode != MARKUP, MARKUP

    inputs = vppart.integer(MARKUP, 0, 1000), vppart.choice("<b>", ["<i>", MARKUP])
    words = vppart.text("words").map(lambda _: MARKUP)
    assert not vppart.check(
        property, *inputs, words, name=MARKUP, seed=1, html=tmp_path / "page.html"
    )
    document = Document(in_browser(tmp_path / "page.html"))
    assert set(document.tags) <= OWN_TAGS
    assert {"circle", "table", "pre"} <= set(document.tags)
    assert {f"{MARKUP}: failed", MARKUP, "<b>", "<i>", "Score"} <= set(document.texts)
    assert any(f"Cause: AssertionError: {MARKUP}" in text for text in document.texts)


def test_100_000_tests_are_drawn_where_they_lie_on_the_axes_that_matter(tmp_path):
    page, axes = tmp_path / "page.html", [vppart.real(name, 0, 1) for name in "abcde"]
    result = vppart.check(
        lambda a, b, c, d, e: not (0.2 < b < 0.4 and 0.7 < e < 0.8),
        *axes,
        seed=1,
        max_tests=100_000,
        max_failures=2,
        html=page,
    )
    assert result.tests == 100_000
    assert page.stat().st_size < 1_000_000
    assert re.findall("<title>(. against .)", page.read_text()) == ["e against b"]

    (tmp_path / "probe.html").write_text(PROBE)
    boxes = re.findall(r"\[(pass|fail),([-\d.,e]+)\]", in_browser(tmp_path / "probe.html"))
    expected = {"pass": [0, 1, 0, 1], "fail": [0.2, 0.4, 0.7, 0.8]}
    assert [kind for kind, _ in boxes] == ["pass", "fail"]
    for kind, box in boxes:
        # A dot reaches 2 of the 320 pixels past its place, which is rounded to one.
        assert all(
            abs(float(at) - to) <= 3 / 320
            for at, to in zip(box.split(","), expected[kind], strict=True)
        )


def test_marks_lie_where_their_tests_do_and_failing_scores_look_failed(tmp_path):
    def property(codec, level, rate):
        holds = (codec, level) != ("lzma", "a rather high level") or not 0.5 < rate < 2
        vppart.target(-1 if holds else 7)
        return holds

    assert not vppart.check(
        property,
        vppart.choice("codec", ["zlib", "lzma", "gzip"]),
        vppart.choice("level", ["low", "medium", "a rather high level", "highest"]),
        vppart.log_real("rate", 1e-3, 1e3),
        seed=1,
        max_failures=2,
        html=tmp_path / "page.html",
    )
    (tmp_path / "probe.html").write_text(MIDDLES)
    *plots, scores = json.loads(re.search(r"\[{.*}\]", in_browser(tmp_path / "probe.html"))[0])
    level_by_codec, _, rate_by_level = plots

    def assert_at(plot, x, y):
        # Half a line of text.
        assert plot["fail"] == pytest.approx([plot[x][0], plot[y][1]], abs=6)

    assert_at(level_by_codec, "lzma", "a rather high level")
    assert_at(rate_by_level, "a rather high level", "1")
    assert "rate (log scale)" in rate_by_level
    assert scores["fail"][1] == pytest.approx(scores["7"][1], abs=6)
    assert scores["pass"][1] == pytest.approx(scores["-1"][1], abs=6)
