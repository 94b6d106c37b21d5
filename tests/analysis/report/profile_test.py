"""The transactions and the hot data at the top of the report."""

import json
import os
import subprocess
from pathlib import Path

from page_test import TINY, numbers, table


def test_the_tables_agree_with_explain_and_filter_the_aborts(report, tab, tmp_path):
    arguments = ["bank", *TINY, "--set", "ops=20"]
    report(*arguments)
    command = [os.environ["ATOMESH"], "explain", *arguments, "--json", "/dev/stdout"]
    profile = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)

    shown = tab.locator("#transactions tbody tr").evaluate_all(
        "(rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent))"
    )
    assert [(row[0], *numbers(row[1]), *numbers(row[2])) for row in shown] == [
        (it["site"], it["lost_cycles"], it["commits"]) for it in profile["transactions"]
    ]
    tab.click("#transactions tbody tr")
    assert len(table(tab, "aborts")) == profile["transactions"][0]["aborts"]

    collisions = table(tab, "collisions")
    assert [numbers(row[1])[0] for row in collisions] == sorted(
        (it["lost_cycles"] for data in profile["data"] for it in data["collisions"]), reverse=True
    )
    tab.click("#collisions tbody tr")
    assert sum(numbers(row[4])[0] for row in table(tab, "aborts")) == numbers(collisions[0][1])[0]


def test_the_name_of_a_source_file_stays_text(report, tab, tmp_path):
    name = "<img src=a.png>&amp;.c"
    (tmp_path / name).write_text((Path(__file__).parents[2] / "sw/c/profiled.c").read_text())
    subprocess.run([os.environ["ATOMESH"], "cc", "-O2", name], cwd=tmp_path, check=True)
    report("a.out", "--set", "fast-forward=on")

    tab.click("#collisions tbody tr")
    for place in ["#transactions", "#collisions", "#filter"]:
        assert f"{name}:" in tab.text_content(place)
    assert tab.locator("img").count() == 0
