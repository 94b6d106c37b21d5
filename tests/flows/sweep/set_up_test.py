"""The runs of a sweep share the set-up of a C program, and have the results of whole runs."""

import json

PROGRAM = """
#include <atomesh/tm.h>
#include <stdio.h>
static volatile int total;
int main(int argc, char** argv) {
  const int count = fgetc(fopen("count", "r")) - '0' + argv[1][0] - '0';
  atomesh_roi_begin();
  while (total < count) {
    begin_transaction();
    ++total;
    end_transaction();
  }
  atomesh_roi_end();
}
"""

STUDY = """
workloads = ["count.elf"]
set = { fast-forward = "on", args = ["1", "2"] }
system = { protocol = ["write-back", "lazy"] }
"""


def test_each_distinct_set_up_runs_once(workspace):
    workspace.write("count.c", PROGRAM)
    workspace.atomesh("cc", "-O1", "count.c", "-o", "count.elf")
    workspace.write("count", "3")
    workspace.write("study.toml", STUDY)
    temporary = workspace.folder / "temporary"
    temporary.mkdir()
    workspace.environment["TMPDIR"] = str(temporary)
    workspace.sweep("--jobs", "3")
    assert not list(temporary.iterdir())

    runs = [json.loads(workspace.text(f"out/runs/{name}"))["run"] for name in workspace.records()]
    resumed = [run["set"]["args"] for run in runs if run.pop("host").get("from_checkpoint")]
    assert sorted(resumed) == ["1", "2"]
    for run in runs:
        settings = ["--set", "fast-forward=on", "--set", f"args={run['set']['args']}"]
        protocol = ["--protocol", run["system"]["protocol"]]
        workspace.atomesh("run", "count.elf", *settings, *protocol, "--json", "whole.json")
        whole = json.loads(workspace.text("whole.json"))
        del whole["host"]
        assert run == whole

    workspace.write("count", "5")
    assert "outdated runs: 4, as count has changed" in workspace.sweep()
    assert sorted(row["commits"] for row in workspace.rows()) == ["6", "6", "7", "7"]
