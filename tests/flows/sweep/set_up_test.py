"""The runs of a sweep share the set-up of a C program, and have the results of whole runs."""

import json

import pytest

PROGRAM = """
#include <atomesh/tm.h>
#include <stdio.h>
static volatile int total;
int main(int argc, char** argv) {
  const int count = fgetc(fopen("count", "r")) - '0' + argv[1][0] - '0';
#ifdef NESTS
  begin_transaction(), begin_transaction(), end_transaction(), end_transaction();
#endif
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


def prepare(workspace, study, *flags):
    workspace.write("count.c", PROGRAM)
    workspace.atomesh("cc", "-O1", "count.c", "-o", "count.elf", *flags)
    workspace.write("count", "3")
    workspace.write("study.toml", study)


def runs_of(workspace):
    return [json.loads(workspace.text(f"out/runs/{name}"))["run"] for name in workspace.records()]


def count_resumed(workspace):
    return sum(run["host"].get("from_checkpoint", False) for run in runs_of(workspace))


@pytest.mark.parametrize(("flags", "resumed"), [([], 3), (["-DNESTS"], 2)])
def test_runs_of_another_nesting_share_a_set_up_that_does_not_nest(workspace, flags, resumed):
    study = """
        workloads = ["count.elf"]
        seeds = [1, 2]
        set = { fast-forward = "on", args = "1" }
        system = { nesting = ["flat", "closed"] }
    """
    prepare(workspace, study, *flags)
    workspace.sweep()
    assert count_resumed(workspace) == resumed


def test_slurm_tasks_share_set_ups(workspace):
    prepare(workspace, STUDY)
    workspace.use_far_cluster()
    workspace.sweep("--slurm", "--tasks", "1", "--sbatch=--clusters=far")
    assert count_resumed(workspace) == 2
    assert not (workspace.folder / "out/slurm/set-ups").exists()


def test_a_checkpoint_does_not_depend_on_the_files_that_it_holds(workspace):
    prepare(workspace, 'workloads = ["saved"]')
    workspace.atomesh("run", "count.elf", "--checkpoint", "saved", "--", "1")
    (workspace.folder / "count").unlink()
    workspace.sweep()
    assert "outdated" not in workspace.sweep()
    assert [row["commits"] for row in workspace.rows()] == ["4"]


def test_each_distinct_set_up_runs_once(workspace):
    prepare(workspace, STUDY)
    temporary = workspace.folder / "temporary"
    temporary.mkdir()
    workspace.environment["TMPDIR"] = str(temporary)
    workspace.sweep("--jobs", "3")
    assert not list(temporary.iterdir())

    runs = runs_of(workspace)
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
