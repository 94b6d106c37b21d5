"""`sweep` and `regress` with --slurm, on a real one."""

import json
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
def desk(desk, environment):
    desk.environment = environment
    return desk


def ask(desk, *command):
    return subprocess.check_output(command, env=desk.environment, text=True)


def logged_runs(desk):
    logs = (desk.folder / "out/slurm").glob("array-*/*.log")
    return [line for log in logs for line in log.read_text().splitlines() if "pass: " in line]


def started_midway(desk):
    desk.write("study.toml", LONG)
    sweep = desk.start(*SWEEP)
    desk.wait_until(lambda: len(logged_runs(desk)) >= 4)
    return sweep


def test_a_slurm_sweep_gives_the_files_of_a_local_one_whatever_the_names(desk):
    odd = "%j $(touch pwned) `touch pwned`; 'a\"\n#SBATCH --hold"
    desk.write(f"{odd}.stream", "core 0:\nagain:\n ld [0x100], %r1\n ba again\n")
    desk.write(
        "study.toml",
        f"workloads = ['bank', {json.dumps(odd + '.stream')}]\nseeds = [1, 2]\n"
        'system = { protocol = ["write-back", "write-through"] }',
    )
    desk.sweep(into="local")
    assert "runs: 4 pass, 4 livelock" in desk.sweep("--slurm", "--tasks", "3", into=odd)
    for name in ["results.csv", "results.json", "index.html"]:
        assert desk.text(f"{odd}/{name}") == desk.text(f"local/{name}")
    assert len(list((desk.folder / odd / "slurm/array-1").glob("*.log"))) == 3
    assert "pwned" not in desk.text(f"{odd}/slurm/task.sh")
    assert not list(desk.folder.rglob("pwned"))


def test_the_jobs_of_a_task_that_was_killed_are_submitted_again(desk):
    sweep = started_midway(desk)
    kept = desk.records()
    ask(desk, "scancel", "--me")
    assert "runs: 6 pass" in desk.finish(sweep)
    assert (desk.folder / "out/slurm/array-2").exists()
    assert kept.items() <= desk.records().items()
    assert len(logged_runs(desk)) == len(set(logged_runs(desk))) == 6


def test_a_sweep_that_was_killed_takes_up_its_array(desk):
    sweep = started_midway(desk)
    sweep.kill()
    desk.finish(sweep, -signal.SIGKILL)
    assert "a Slurm array may still be at work there" in desk.sweep(status=2)
    assert "runs: 6 pass" in desk.atomesh(*SWEEP)
    assert not (desk.folder / "out/slurm/array-2").exists()
    assert len(logged_runs(desk)) == 6


@pytest.mark.parametrize(("stop", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, -15)])
def test_a_signal_to_stop_cancels_the_array_and_keeps_its_results(desk, stop, status):
    sweep = started_midway(desk)
    sweep.send_signal(stop)
    desk.finish(sweep, status)
    statuses = [row["status"] for row in desk.rows()]
    assert statuses[:4] == 4 * ["pass"] and statuses[-1] == "interrupted"
    assert ask(desk, "squeue", "--noheader") == ""


def test_a_standing_filter_of_squeue_does_not_hide_the_array(desk):
    desk.write("study.toml", 'workloads = ["counter"]')
    desk.environment = desk.environment | {"SQUEUE_PARTITION": "other"}
    assert "runs: 1 pass" in desk.atomesh(*SWEEP, "--retries", "0", "--sbatch=--begin=now+2")


def test_a_job_that_fails_on_every_node_is_given_up(desk):
    desk.write("study.toml", 'workloads = ["counter"]')
    said = desk.atomesh(*SWEEP, "--retries", "1", "--sbatch=--export=PATH=/nowhere", status=1)
    assert "1 crashed" in said
    assert len(list((desk.folder / "out/slurm").glob("array-*"))) == 2
    assert desk.rows()[0]["message"].endswith("array-2/0.log")
    assert "needs verilator" in desk.text("out/slurm/array-2/0.log")
    assert "runs: 1 pass" in desk.sweep()


def test_a_model_that_a_node_cannot_build_is_tried_again_and_then_told(desk):
    desk.write("study.toml", 'workloads = ["traffic"]')
    desk.environment = desk.environment | {"ATOMESH_CACHE": "cache", "CXX": "false"}
    assert "1 unbuilt" in desk.atomesh(*SWEEP, "--retries", "1", status=4)
    assert "unbuilt: traffic" in desk.text("out/slurm/array-2/0.log")
    assert f"its log is {desk.folder}/cache/" in desk.rows()[0]["message"]


def test_what_sbatch_refuses_is_told(desk):
    desk.write("study.toml", 'workloads = ["counter"]')
    assert "invalid partition" in desk.atomesh(*SWEEP, "--sbatch=--partition=none", status=4)
    assert "runs: 1 pass" in desk.sweep()
    assert "a path with no backslash" in desk.sweep("--slurm", into="a\\b", status=2)

    desk.environment = desk.environment | {"PATH": "/nowhere"}
    assert "apt-get install slurm-client" in desk.atomesh(*SWEEP, status=4)


def test_a_slurm_regression_finds_what_a_local_one_does(desk):
    desk.write("bad.stream", "core 0:\n ld [0x100], %r1\n expect %r1 == 1\n")
    desk.write("suite.toml", 'workloads = ["bank", "random", "bad.stream"]')
    local = desk.atomesh("regress", "suite.toml", "--coverage", "local.json", status=1)
    remote = desk.atomesh("regress", "suite.toml", "--coverage", "slurm.json", "--slurm", status=1)
    assert "jobs: 2 pass, 1 wrong" in remote and "shrunk: " in remote
    assert remote.split("\n\n", 1)[1] == local.split("\n\n", 1)[1]
    assert desk.text("slurm.json") == desk.text("local.json")
    assert not list(desk.folder.glob("atomesh-slurm-*"))
