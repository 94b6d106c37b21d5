"""`sweep` and `regress` with --slurm, on a real one."""

import json
import shutil
import signal
import subprocess

import pytest
from cluster import slurm

# Four short runs, and then two long ones.
LONG = """
workloads = ["counter"]
seeds = [1, 2]
set = { ops = [10, 20, 30000] }
"""

SWEEP = ["sweep", "study.toml", "-o", "out", "--slurm", "--tasks", "1"]


@pytest.fixture(scope="module")
def environment():
    with slurm() as reaching_it:
        yield reaching_it


@pytest.fixture
def workspace(workspace, environment):
    workspace.environment = environment
    return workspace


def ask(workspace, *command):
    return subprocess.check_output(command, env=workspace.environment, text=True)


def logged_runs(workspace):
    logs = (workspace.folder / "out/slurm").glob("array-*/*.log")
    return [line for log in logs for line in log.read_text().splitlines() if "pass: " in line]


def started_midway(workspace):
    workspace.write("study.toml", LONG)
    sweep = workspace.start(*SWEEP)
    workspace.wait_until(lambda: len(logged_runs(workspace)) >= 4)
    return sweep


def test_a_slurm_sweep_gives_the_files_of_a_local_one_whatever_the_names(workspace):
    odd = "%j $(touch pwned) `touch pwned`; 'a\"\n#SBATCH --hold"
    workspace.write(f"{odd}.stream", "core 0:\nagain:\n ld [0x100], %r1\n ba again\n")
    workspace.write(
        "study.toml",
        f"workloads = ['bank', {json.dumps(odd + '.stream')}]\nseeds = [1, 2]\n"
        'system = { protocol = ["write-back", "write-through"] }',
    )
    workspace.sweep(into="local")
    assert "runs: 4 pass, 4 livelock" in workspace.sweep("--slurm", "--tasks", "3", into=odd)
    for name in ["results.csv", "results.json", "index.html"]:
        assert workspace.text(f"{odd}/{name}") == workspace.text(f"local/{name}")
    assert len(list((workspace.folder / odd / "slurm/array-1").glob("*.log"))) == 3
    assert "pwned" not in workspace.text(f"{odd}/slurm/task.sh")
    assert not list(workspace.folder.rglob("pwned"))


def test_the_jobs_of_a_task_that_was_killed_are_submitted_again(workspace):
    sweep = started_midway(workspace)
    kept = workspace.records()
    ask(workspace, "scancel", "--me")
    assert "runs: 6 pass" in workspace.finish(sweep)
    assert (workspace.folder / "out/slurm/array-2").exists()
    assert kept.items() <= workspace.records().items()
    assert len(logged_runs(workspace)) == len(set(logged_runs(workspace))) == 6


def test_a_sweep_that_was_killed_resumes_its_array(workspace):
    sweep = started_midway(workspace)
    sweep.kill()
    workspace.finish(sweep, -signal.SIGKILL)
    assert "a Slurm array may still be running there" in workspace.sweep(status=2)
    assert "runs: 6 pass" in workspace.atomesh(*SWEEP)
    assert not (workspace.folder / "out/slurm/array-2").exists()
    assert len(logged_runs(workspace)) == 6


@pytest.mark.parametrize(("stop", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, -15)])
def test_a_signal_to_stop_cancels_the_array_and_keeps_its_results(workspace, stop, status):
    sweep = started_midway(workspace)
    sweep.send_signal(stop)
    workspace.finish(sweep, status)
    statuses = [row["status"] for row in workspace.rows()]
    assert statuses[:4] == 4 * ["pass"] and statuses[-1] == "interrupted"
    assert ask(workspace, "squeue", "--noheader") == ""


def test_a_standing_filter_of_squeue_does_not_hide_the_array(workspace):
    workspace.write("study.toml", 'workloads = ["counter"]')
    workspace.environment = workspace.environment | {"SQUEUE_PARTITION": "other"}
    assert "runs: 1 pass" in workspace.atomesh(*SWEEP, "--retries", "0", "--sbatch=--begin=now+2")


def test_a_job_that_fails_on_every_node_is_given_up(workspace):
    workspace.write("study.toml", 'workloads = ["counter"]')
    output = workspace.atomesh(
        *SWEEP, "--retries", "1", "--sbatch=--export=PATH=/nowhere", status=1
    )
    assert "1 crashed" in output
    assert len(list((workspace.folder / "out/slurm").glob("array-*"))) == 2
    assert workspace.rows()[0]["message"].endswith("array-2/0.log")
    assert "needs verilator" in workspace.text("out/slurm/array-2/0.log")
    assert "runs: 1 pass" in workspace.sweep()


def test_a_model_that_a_node_cannot_build_is_tried_again_and_then_reported(workspace):
    workspace.write("study.toml", 'workloads = ["traffic"]')
    workspace.environment = workspace.environment | {"ATOMESH_CACHE": "cache", "CXX": "false"}
    assert "1 unbuilt" in workspace.atomesh(*SWEEP, "--retries", "1", status=4)
    assert "unbuilt: traffic" in workspace.text("out/slurm/array-2/0.log")
    assert f"its log is {workspace.folder}/cache/" in workspace.rows()[0]["message"]


def test_what_sbatch_refuses_is_reported(workspace):
    workspace.write("study.toml", 'workloads = ["counter"]')
    assert "invalid partition" in workspace.atomesh(*SWEEP, "--sbatch=--partition=none", status=4)
    assert "runs: 1 pass" in workspace.sweep()
    assert "a path with no backslash" in workspace.sweep("--slurm", into="a\\b", status=2)

    (workspace.folder / "only-gnuplot").mkdir()
    (workspace.folder / "only-gnuplot/gnuplot").symlink_to(shutil.which("gnuplot"))
    workspace.environment = workspace.environment | {"PATH": f"{workspace.folder}/only-gnuplot"}
    assert "apt-get install slurm-client" in workspace.atomesh(*SWEEP, status=4)


def test_a_slurm_regression_finds_what_a_local_one_does(workspace):
    workspace.write("bad.stream", "core 0:\n ld [0x100], %r1\n expect %r1 == 1\n")
    workspace.write("suite.toml", 'workloads = ["bank", "random", "bad.stream"]')
    local = workspace.atomesh("regress", "suite.toml", "--coverage", "local.json", status=1)
    remote = workspace.atomesh(
        "regress", "suite.toml", "--coverage", "slurm.json", "--slurm", status=1
    )
    assert "jobs: 2 pass, 1 wrong" in remote and "shrunk: " in remote
    assert remote.split("\n\n", 1)[1] == local.split("\n\n", 1)[1]
    assert workspace.text("slurm.json") == workspace.text("local.json")
    assert not list(workspace.folder.glob("atomesh-slurm-*"))
