"""A sweep into a folder that it has used: no outdated result counts, and nothing is lost."""

import os
import shutil
import signal
from pathlib import Path

import pytest

STORED = Path(__file__).with_name("stored")

# As many transactions as the first file says, or else the second.
COUNTING = """
#include <atomesh/tm.h>
#include <stdio.h>
static volatile int total;
int main(void) {
  FILE* file = fopen("first.txt", "r");
  if (!file) file = fopen("second.txt", "r");
  for (int count = file ? fgetc(file) - '0' : 0; count > 0; --count) {
    begin_transaction();
    ++total;
    end_transaction();
  }
}
"""


def files(folder):
    found = (file for file in folder.rglob("[!.]*") if file.is_file())
    return {str(file.relative_to(folder)): file.read_bytes() for file in found}


@pytest.fixture
def counting(workspace):
    workspace.write("count.c", COUNTING)
    workspace.atomesh("cc", "-O1", "count.c", "-o", "count.elf")
    workspace.write("second.txt", "3")
    workspace.write("study.toml", 'workloads = ["count.elf"]')
    return workspace


def test_a_file_that_a_program_opened_or_missed_outdates_its_result(counting):
    workspace = counting
    workspace.sweep()
    assert "1 of 1 runs are in out already" in workspace.sweep()
    assert workspace.rows()[0]["commits"] == "3"
    for number, (name, count) in enumerate([("second.txt", "5"), ("first.txt", "7")], 1):
        before = files(workspace.folder / "out")
        workspace.write(name, count)
        output = workspace.sweep()
        assert workspace.rows()[0]["commits"] == count
        assert f"as {name} has changed; they are now in out/set-aside/{number}" in output
        kept = files(workspace.folder / f"out/set-aside/{number}")
        assert kept == {k: v for k, v in before.items() if not k.startswith("set-aside")}


def test_a_regression_does_not_write_over_what_a_program_read(counting):
    output = counting.atomesh("regress", "study.toml", "--junit", "second.txt", status=2)
    assert "it is also a file that a program has read" in output
    assert counting.text("second.txt") == "3"


def test_a_run_with_no_region_of_interest_is_noted_wherever_it_appears(counting):
    workspace = counting
    workspace.write("study.toml", 'workloads = ["count.elf"]\nset = { fast-forward = "on" }')
    assert "no region of interest" in workspace.sweep()
    assert "no region of interest" in workspace.rows()[0]["note"]
    assert "no region of interest" in workspace.text("out/index.html")
    assert "not measured" in workspace.text("out/plots/study.time.svg")
    assert "no region of interest" in workspace.atomesh(
        "regress", "study.toml", "--junit", "junit.xml"
    )
    assert "<system-out>no region of interest" in workspace.text("junit.xml")


def test_another_build_of_atomesh_outdates_every_result_and_a_copy_none(workspace, monkeypatch):
    workspace.write("study.toml", 'workloads = ["counter"]\nseeds = [1, 2]')
    workspace.sweep()
    program = shutil.copy(os.environ["ATOMESH"], workspace.folder / "atomesh")
    monkeypatch.setenv("ATOMESH", str(program))
    assert workspace.sweep().count("] pass") == 0
    with program.open("ab") as file:
        file.write(b"another build")
    output = workspace.sweep()
    assert "outdated runs: 2, as atomesh has changed" in output and output.count("] pass") == 2
    assert len(workspace.records("out/set-aside/1")) == 2


def test_files_of_one_name_beside_two_configurations_are_distinguished(workspace):
    workspace.write("a.stream", "core 0:\n ld [0], %r1\n wait %r1\n")
    workspace.write(
        "study.toml", 'workloads = ["a.stream"]\nsystem.config = ["a/s.toml", "b/s.toml"]'
    )
    for folder in "ab":
        workspace.write(f"{folder}/s.toml", 'memory-init = "image.raw"')
        workspace.write(f"{folder}/image.raw", "\0\0\0\x10")
    workspace.sweep()
    workspace.write("b/image.raw", "\0\0\0\x30")
    assert workspace.sweep().count("] pass") == 1
    assert int(workspace.rows()[1]["cycles"]) == int(workspace.rows()[0]["cycles"]) + 0x20


def test_a_table_never_mixes_two_versions_of_an_input(workspace):
    workspace.write("a.stream", "core 0:\n wait 100\n")
    workspace.write(
        "study.toml",
        "[[group]]\nworkloads = ['counter']\nset = { ops = [1, 20000] }\n"
        "[[group]]\nworkloads = ['a.stream']",
    )
    sweep = workspace.start("sweep", "study.toml", "-o", "out", "--jobs", "1")
    workspace.wait_until(workspace.records)
    sweep.send_signal(signal.SIGSTOP)
    workspace.write("a.stream", "core 0:\n wait 300\n")
    sweep.send_signal(signal.SIGCONT)
    assert "a.stream changed while the sweep ran" in workspace.finish(sweep, 2)
    assert [row["status"] for row in workspace.rows()] == ["pass", "pass", "interrupted"]
    assert workspace.sweep().count("] pass") == 1


def test_what_was_edited_is_set_aside_and_what_was_added_stays(workspace):
    workspace.write("study.toml", 'workloads = ["counter"]')
    workspace.sweep()
    written = files(workspace.folder / "out")
    workspace.sweep()
    assert files(workspace.folder / "out") == written

    edited = ["results.csv", "results.json", "index.html", "plots/study.time.svg"]
    for name in [*edited, "plots/mine.svg", "runs/mine.json"]:
        workspace.write(f"out/{name}", f"my {name}")
    output = workspace.sweep()
    assert files(workspace.folder / "out/set-aside/1") == {n: f"my {n}".encode() for n in edited}
    assert all(f"out/{name} was changed after a sweep wrote it" in output for name in edited)
    assert written.items() <= files(workspace.folder / "out").items()
    assert workspace.text("out/plots/mine.svg") and workspace.text("out/runs/mine.json")


def test_a_record_that_was_edited_does_not_reach_the_table(workspace):
    workspace.write("study.toml", 'workloads = ["counter"]')
    workspace.sweep()
    (row,) = workspace.rows()
    edited = workspace.text("out/" + row["record"]).replace('"commits":400', '"commits":401')
    workspace.write("out/" + row["record"], edited)
    assert workspace.sweep().count("] pass") == 1
    assert workspace.rows() == [row]
    assert workspace.text("out/set-aside/1/" + row["record"]) == edited


def test_the_plots_of_a_group_that_is_gone_are_set_aside(workspace):
    for name in ["old", "new"]:
        workspace.write("study.toml", f'[[group]]\nname = "{name}"\nworkloads = ["counter"]')
        workspace.sweep()
    assert all(name.startswith("new.") for name in files(workspace.folder / "out/plots"))
    assert "plots/old.time.svg" in files(workspace.folder / "out/set-aside/1")


def test_a_folder_of_the_first_release_is_kept_whole(workspace):
    shutil.copytree(STORED / "first-release", workspace.folder / "out")
    shutil.copy(STORED / "study.toml", workspace.folder)
    assert "runs: 2 pass" in workspace.sweep()
    assert files(workspace.folder / "out/set-aside/1") == files(STORED / "first-release")
    assert "2 of 2 runs are in out already" in workspace.sweep()
    assert not (workspace.folder / "out/set-aside/2").exists()
