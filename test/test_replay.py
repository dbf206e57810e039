# SPDX-License-Identifier: GPL-2.0-or-later
"""The report's replay, in Chromium."""

import html
import json
import math
import re
import shutil

import pytest
from report_support import HIT, add_run, add_site, load_all
from results_support import run

# isort: split
from bd_ris import replay, report

NAME = "</script><b>"

# Uses the controls as a reader would, and notes the clock and where each colour is on the canvas.
READER = """<script>
const figure = document.getElementById("replay"), notes = {};
const [slider, button, canvas] = ["input", "button", "canvas"].map((s) => figure.querySelector(s));
const view = figure.querySelectorAll("select")[1];
function note(name) {
  const { data, width, height } =
    canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  const colours = { "0,114,178": "fix", "0,158,115": "track", "213,94,0": "miss" };
  const found = { clock: figure.querySelector("output").textContent, button: button.textContent };
  for (let i = 0; i < data.length; i += 4) {
    if (data[i] === 255) continue;
    const pale = data[i + 2] > data[i] + 40 && data[i] > 100;
    const kind = colours[data.slice(i, i + 3).join()] || (pale && "beam");
    if (kind) (found[kind] ||= []).push([(i / 4 % width) / width, i / 4 / width / height]);
  }
  notes[name] = found;
}
function seek(time) { slider.value = time; slider.dispatchEvent(new Event("input")); }
for (const time of [0, 1, 2.2]) { seek(time); note(time); }
seek(1); view.selectedIndex = 1; view.dispatchEvent(new Event("change")); note("follow");
notes.names = [...view.options].map((option) => option.text);
seek(0); button.click();
setTimeout(() => note("playing"), 1000);
setTimeout(() => {
  note("ended");
  notes.fetched = performance.getEntriesByType("resource").length;
  document.body.textContent = JSON.stringify(notes);
}, 4000);
</script>"""


def walk(count):
    """A target that goes along x at 4 m/s, with its fix 30 cm up and its track 30 cm down."""
    for i in range(count):
        row = {"target": NAME, "true_x_m": i / 10, "true_y_m": 0}
        fix = {"x_m": i / 10, "y_m": 0.3, "track_x_m": i / 10, "track_y_m": -0.3, "angle_0": 0.5}
        yield row | (HIT | fix if i <= 80 else {"mode_0": 0})


def test_a_reader_can_seek_follow_and_play(tmp_path):
    if not shutil.which("chromium"):
        pytest.skip("chromium is not installed")
    db, page = tmp_path / "walk.db", tmp_path / "walk.html"
    add_run(db, list(walk(101)))
    add_site(db, 5, 8, -math.pi / 2)
    report.main([str(db)])
    page.write_text(page.read_text().replace("</body>", READER + "</body>"))
    done = run(
        "chromium",
        *("--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking"),
        "--host-resolver-rules=MAP * ~NOTFOUND",
        f"--user-data-dir={tmp_path}/profile",
        *("--virtual-time-budget=5000", "--dump-dom", page.as_uri()),
    )
    notes = json.loads(html.unescape(re.search("<body>(.*)</body>", done.stdout, re.DOTALL)[1]))

    def rightmost(moment, kind):
        return max(x for x, _ in notes[moment][kind])

    assert notes["1"]["clock"] == "1.00 s, 1 of 1 with a fix" and "miss" not in notes["1"]
    assert notes["2.2"]["clock"] == "2.20 s, 0 of 1 with a fix" and "miss" in notes["2.2"]
    # The target is at x = 0, 4 and 8 m in its first, middle and last fix.
    first, middle, last = (rightmost(moment, "fix") for moment in ("0", "1", "2.2"))
    assert first < middle and middle - first == pytest.approx(last - middle, abs=0.002)
    assert min(y for _, y in notes["1"]["beam"]) < 0.2  # it starts at the surface, at the top
    # The close-up is 1.5 m high, so 30 cm are a fifth of it.
    for kind, level in ("fix", 0.3), ("track", 0.7):
        assert all(abs(y - level) < 0.01 for _, y in notes["follow"][kind])
        assert rightmost("follow", kind) == pytest.approx(0.5, abs=0.01)
    assert notes["playing"]["button"] == "Pause"
    assert 0.5 < float(notes["playing"]["clock"].split()[0]) < 1.5
    assert (notes["ended"]["button"], notes["ended"]["clock"][:4]) == ("Play", "2.50")
    assert notes["names"] == ["whole scene", f"follow {NAME}"] and notes["fetched"] == 0


def test_a_long_run_is_thinned_and_says_so(tmp_path, monkeypatch):
    monkeypatch.setattr(replay, "MOST_BURSTS", 25)
    add_run(tmp_path / "walk.db", list(walk(100)))
    piece = replay.replay(load_all(tmp_path / "walk.db")[0])
    (target,) = json.loads(re.search('json">(.*?)</script>', piece)[1])["targets"]
    assert target["true_x"] == pytest.approx([0.4 * i for i in range(25)])
    assert target["beams"][0] == [0, 2, 0] and target["beams"][-1] == [0, 0, None]
    assert "One burst in 4 is played" in piece
