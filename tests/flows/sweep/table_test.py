"""The table of a sweep, its exit codes, and taking it up again."""

import json
import shlex
import signal

import pytest

MATRIX = """
workloads = ["counter", "bank"]
seeds = [1, 2]
[system]
protocol = ["write-back", "write-through"]
[set]
ops = [10, 20]
"""

# Its first runs end at once, and its last ones take a while.
LONG = """
workloads = ["counter"]
seeds = [1, 2, 3]
set = { ops = [10, 10000] }
"""


def test_each_run_has_a_row_with_its_axes_and_what_run_gives(desk):
    desk.write("study.toml", MATRIX)
    assert "runs: 16 pass" in desk.sweep()
    rows = desk.rows()
    assert list(rows[0])[:9] == (
        "group workload protocol ops seed status cycles commits aborts".split()
    )
    assert len({(r["workload"], r["protocol"], r["ops"], r["seed"]) for r in rows}) == 16
    for row in rows:
        desk.atomesh("run", *shlex.split(row["arguments"]), "--json", "alone.json")
        alone = json.loads(desk.text("alone.json"))
        assert (alone["system"]["protocol"], alone["set"]["ops"]) == (row["protocol"], row["ops"])
        for column in ["workload", "seed", "status", "cycles", "commits", "aborts", "requests"]:
            assert row[column] == str(alone[column])
        assert int(row["aborts_conflict"]) == alone["aborts_by_cause"]["conflict"]
        parts = [int(value) for column, value in row.items() if column.startswith("cycles_")]
        assert sum(parts) == 4 * alone["cycles"]
        assert json.loads(desk.text("out/" + row["record"]))["run"]["cores"] == alone["cores"]
        assert row["cache_marks"] == {"write-back": "3", "write-through": "2"}[row["protocol"]]

    as_text = [{k: "" if v is None else str(v) for k, v in r.items()} for r in desk.json()["runs"]]
    assert as_text == rows
    assert desk.json()["runs"][0]["ops"] == 10


def test_the_files_do_not_depend_on_the_number_of_jobs(desk):
    desk.write("study.toml", MATRIX)
    desk.sweep("--jobs", "1", into="one")
    desk.sweep("--jobs", "3", into="three")
    for name in ["results.csv", "results.json", "index.html"]:
        assert desk.text(f"one/{name}") == desk.text(f"three/{name}")


def test_an_axis_that_a_group_leaves_out_has_the_value_in_force(desk):
    desk.write(
        "study.toml",
        """
        [[group]]
        workloads = ["counter"]
        [[group]]
        workloads = ["random"]
        system = { protocol = "write-through" }
        set = { aborts = 5, ops = 20 }
        """,
    )
    desk.sweep()
    found = [(row["protocol"], row["set.aborts"]) for row in desk.rows()]
    assert found == [("write-back", ""), ("write-through", "5")]


def test_a_setting_on_the_command_line_wins(desk):
    desk.write("study.toml", LONG)
    desk.sweep("--set", "ops=7")
    assert [(row["ops"], row["commits"]) for row in desk.rows()] == 3 * [("7", "28")]


@pytest.mark.parametrize("stop", [signal.SIGKILL, signal.SIGINT])
def test_after_a_stop_nothing_is_lost_or_run_twice(desk, stop):
    desk.write("study.toml", LONG)
    first = desk.start("sweep", "study.toml", "-o", "out", "--jobs", "1")
    desk.wait_until(lambda: len(desk.records()) >= 3)
    first.send_signal(signal.SIGSTOP)
    assert "another sweep is at work there" in desk.sweep(status=2)
    first.send_signal(stop)
    first.send_signal(signal.SIGCONT)
    said = desk.finish(first, 130 if stop == signal.SIGINT else -stop)
    kept = desk.records()
    assert said.count("] pass") <= len(kept) < 6
    if stop == signal.SIGINT:
        statuses = [row["status"] for row in desk.rows()]
        assert statuses == len(kept) * ["pass"] + (6 - len(kept)) * ["interrupted"]

    said = desk.sweep()
    assert f"{len(kept)} of 6 runs are in out already" in said
    assert said.count("] pass") == 6 - len(kept)
    assert kept.items() <= desk.records().items()
    assert [row["commits"] for row in desk.rows()] == 3 * ["40"] + 3 * ["40000"]


def test_only_a_new_seed_a_changed_file_or_a_damaged_record_runs_again(desk):
    desk.write("mine.stream", "core 0:\n wait 100\n")
    desk.write("study.toml", 'workloads = ["counter", "mine.stream"]')
    desk.sweep()
    assert desk.sweep().count("] pass") == 0
    before = int(desk.rows()[1]["cycles"])

    desk.write("mine.stream", "core 0:\n wait 300\n")
    assert desk.sweep().count("] pass") == 1
    assert int(desk.rows()[1]["cycles"]) == before + 200

    desk.write("out/" + desk.rows()[0]["record"], '{"format": 1, "sta')
    assert desk.sweep().count("] pass") == 1

    desk.write("study.toml", 'workloads = ["counter", "mine.stream"]\nseeds = [1, 2]')
    assert desk.sweep().count("] pass") == 2

    desk.write("study.toml", 'workloads = ["counter"]\nsystem = { config = "mine.toml" }')
    for protocol in ["write-back", "write-through"]:
        desk.write("mine.toml", f'protocol = "{protocol}"')
        assert desk.sweep().count("] pass") == 1


def test_a_livelock_is_a_result_and_a_failed_check_is_an_error(desk):
    desk.write("spin.stream", "core 0:\nagain:\n ld [0x100], %r1\n ba again\n")
    desk.write("study.toml", 'workloads = ["spin.stream", "counter"]')
    assert "runs: 1 pass, 1 livelock" in desk.sweep()
    assert [row["status"] for row in desk.rows()] == ["livelock", "pass"]
    assert desk.rows()[0]["message"] and int(desk.rows()[0]["cycles"]) > 0
    assert "2 of 2 runs are in out already" in desk.sweep()

    desk.write("spin.stream", "core 0:\n ld [0x100], %r1\n expect %r1 == 1\n")
    assert "runs: 1 pass, 1 wrong" in desk.sweep(status=1)


def test_a_run_that_was_ended_by_the_clock_is_tried_again(desk):
    desk.write("study.toml", 'workloads = ["counter"]\nset = { ops = 1000000000 }')
    for _ in range(2):
        assert "] hung" in desk.sweep("--time-limit", "1", status=3)
        assert [(row["status"], row["cycles"]) for row in desk.rows()] == [("hung", "")]


def test_illegal_combinations_are_listed_with_their_reason(desk):
    desk.write("study.toml", 'workloads = ["counter", "bank"]\nset = { sync = ["tm", "cas"] }')
    said = desk.sweep()
    (illegal,) = desk.json()["illegal"]
    assert illegal["arguments"] == "bank --set sync=cas"
    assert illegal["reason"] in said and illegal["reason"] in desk.text("out/index.html")
    assert len(desk.rows()) == 3


@pytest.mark.parametrize(
    ("line", "arguments", "message"),
    [
        ('plot = { along = "op" }', [], "study.toml:3: along = op: not an axis of study; did you"),
        ('plot = { along = "sync" }', [], "study.toml:3: along = sync: not every run has a number"),
        ('plot = { apart = ["cores"] }', [], "study.toml:3: apart = cores: not an axis"),
        ('plot = { columns = "abort" }', [], "columns = abort: not a measured column; did you"),
        ('plot = { x = "ops" }', [], "study.toml:3: x = ops: unknown key"),
        ('plot = "ops"', [], "study.toml:3: plot = ops: expected a table"),
        ("about = [1]", [], "study.toml:3: about: expected a value"),
        ("", ["--set", "size=full"], "--set: size = full fits no job"),
        ("", ["--tasks", "3"], "--tasks: needs --slurm"),
        ("", ["--slurm", "--sbatch", "mine.sh"], "--sbatch mine.sh: expected a long option"),
    ],
)
def test_bad_input_is_refused_before_anything_is_written(desk, line, arguments, message):
    desk.write("study.toml", f'workloads = ["counter"]\nset = {{ ops = 1, sync = "tm" }}\n{line}')
    assert message in desk.sweep(*arguments, status=2)
    assert not (desk.folder / "out").exists()


def test_files_that_no_sweep_wrote_are_left_alone(desk):
    desk.write("study.toml", 'workloads = ["counter"]')
    desk.write("out/index.html", "mine")
    assert "-o out: it has index.html, which no sweep wrote" in desk.sweep(status=2)
    assert [file.name for file in (desk.folder / "out").iterdir()] == ["index.html"]
    assert desk.text("out/index.html") == "mine"
