# SPDX-License-Identifier: GPL-2.0-or-later
"""The commands of the manual's tutorial, as a reader would type them."""

import os
import re
import subprocess
import textwrap

import pytest
from example_support import BIN, ROOT
from results_support import query


@pytest.mark.skipif(BIN != ROOT / "build/bin", reason="utils/run uses the default build folder")
def test_the_tutorial_leads_from_a_first_run_to_a_figure(tmp_path):
    page = (ROOT / "doc/bd-ris-tutorial.rst").read_text()
    blocks = re.findall(r"code-block:: bash\n\n((?:   .*\n|\n)+)", page)
    (tmp_path / "utils").symlink_to(ROOT / "utils")
    script = "".join(map(textwrap.dedent, blocks))
    environment = {**os.environ, "BD_RIS_NO_INSTALL": "1"}
    result = subprocess.run(
        ["bash", "-ec", script], cwd=tmp_path, env=environment, capture_output=True, text=True
    )
    assert result.returncode == 0, result.stderr
    for line in re.findall(r"^``(.*)``$", page, re.M) + ["bias"]:
        assert line in result.stdout
    assert (tmp_path / "first.html").stat().st_size > 10_000
    assert (tmp_path / "elements.pdf").read_bytes().startswith(b"%PDF")
    assert query(tmp_path / "sweep.db", "SELECT count(*) FROM runs") == [(12,)]
    figures = "SELECT avg(x_m IS NOT NULL), avg(error_m * error_m) / avg(peb_m * peb_m)"
    [(fixed, _)] = query(tmp_path / "walk.db", f"{figures} FROM position_estimates")
    assert fixed > 0.9
    [(_, excess)] = query(tmp_path / "yard.db", f"{figures} FROM position_estimates WHERE x_m")
    assert excess > 1.2, "the page says that the echoes raise the error above the bound"
