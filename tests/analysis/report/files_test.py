"""`atomesh run --trace`, and what it shares with --report as a file."""

import json
from collections import Counter

import pytest


def slices(events, thread, category):
    return [e for e in events if e.get("tid") == thread and e.get("cat") == category]


@pytest.mark.parametrize("system", [["--preset", "tiny"], ["--protocol", "write-through"]])
def test_the_trace_agrees_with_the_result(run, aborted_rows, tmp_path, system):
    result = run("bank", *system, "--trace", "trace.json", "--history", "history.csv")
    events = json.loads((tmp_path / "trace.json").read_text())["traceEvents"]
    threads = {e["args"]["name"]: e["tid"] for e in events if e["name"] == "thread_name"}
    assert len(threads) == len(result.cores)

    aborted = {}
    for core, counters in enumerate(result.cores):
        now, parts, edges = 0, Counter(), {0}
        for span in slices(events, threads[f"core {core}"], "cycles"):
            assert span["ts"] == now
            now += span["dur"]
            parts[span["name"]] += span["dur"]
            edges.add(now)
        assert parts == Counter(counters["cycles"])

        attempts = slices(events, threads[f"core {core}"], "attempt")
        assert all({each["ts"], each["ts"] + each["dur"]} <= edges for each in attempts)
        assert sum(each["name"].startswith("committed") for each in attempts) == counters["commits"]
        aborted |= {each["args"]["abort"]: each for each in attempts if "abort" in each["args"]}

    starts, ends = ({e["id"]: e for e in events if e["ph"] == phase} for phase in "sf")
    assert len(aborted) == len(starts) == len(ends) == result.aborts > 0
    for number, row in enumerate(aborted_rows(), 1):
        attempt, start, end = aborted[number], starts[number], ends[number]
        assert attempt["name"] == row["status"].replace("abort:", "aborted: ")
        assert start["tid"] == threads[f"core {attempt['args']['winner']}"]
        assert start["tid"] != end["tid"] == threads[f"core {row['core']}"]
        assert start["ts"] <= end["ts"]
        assert attempt["ts"] <= end["ts"] < int(row["answered"])


def test_a_flow_goes_from_the_writer_to_the_reader(run):
    trace = json.loads(run("writer-aborts-reader", "--trace", "/dev/stdout").out)
    events = trace["traceEvents"]
    names = {e["tid"]: e["args"]["name"] for e in events if e["name"] == "thread_name"}
    flow = [(e["ph"], names[e["tid"]]) for e in events if e.get("cat") == "abort"]
    assert flow == [("s", "core 1"), ("f", "core 0")]


def test_any_file_name_gives_valid_json(run, tmp_path):
    (tmp_path / 'a"\\\udcff.stream').write_text("core 0:\n begin\n end\n")
    trace = json.loads(run('a"\\\udcff.stream', "--cores", "2", "--trace", "/dev/stdout").out)
    assert trace["traceEvents"][0]["args"]["name"] == 'a"\\\ufffd.stream'


def test_the_same_command_gives_the_same_report(run):
    first, second = (run("two-way-cycle", "--report", "/dev/stdout").out for _ in range(2))
    assert first.startswith("<!DOCTYPE html>") and first.endswith("</html>\n")
    assert first == second


@pytest.mark.parametrize("flag", ["--report", "--trace"])
def test_bad_input_writes_nothing(run, tmp_path, flag):
    (tmp_path / "mine.stream").write_text("core 0:\n ld [4], %r1\n")
    assert flag in run("two-way-cycle", flag, "missing/out", status=2).err
    assert "the stream" in run("mine.stream", flag, "mine.stream", status=2).err
    assert "--json" in run("two-way-cycle", flag, "result.json", status=2).err
    assert "mesh alone" in run("traffic", flag, "out", status=2).err
    assert [path.name for path in tmp_path.iterdir()] == ["mine.stream"]
