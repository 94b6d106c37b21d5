"""The report of a program with several regions of interest, or with none."""

import os
import re
import subprocess
from pathlib import Path

import pytest

SOURCE = Path(__file__).parents[2] / "sw/c/regions.c"
FAST_FORWARDED = ["a.out", "--set", "fast-forward=on", "--set"]


@pytest.fixture(autouse=True)
def program(tmp_path):
    subprocess.run([os.environ["ATOMESH"], "cc", "-O2", SOURCE], cwd=tmp_path, check=True)


def test_the_time_between_regions_is_drawn_but_not_counted(report, tab):
    result = report(*FAST_FORWARDED, "args=phases")
    assert f"{result.cycles:,}" in tab.inner_text("#counts")
    assert "between regions of interest show as idle" in tab.inner_text("#limits")
    assert tab.evaluate("timeline.length") > result.cycles

    idle = sum(core["cycles"]["idle"] for core in result.cores) / result.cycles / len(result.cores)
    shown = re.search(r"idle\s+([\d.]+)", tab.inner_text("#legend"))
    assert float(shown[1]) == pytest.approx(100 * idle, abs=0.5)


def test_a_run_that_has_measured_nothing_says_so(report, tab):
    report(*FAST_FORWARDED, "args=none")
    assert tab.is_visible("#message")
    assert "nothing was measured" in tab.inner_text("#message")
