"""The reference has the commands, flags, names and settings that the program has."""

import os
import re
import subprocess

import pytest
from manual import PAGES, as_pattern, commands


def atomesh(*arguments):
    done = subprocess.run([os.environ["ATOMESH"], *arguments], capture_output=True, text=True)
    return done.stdout + done.stderr


def reference(name):
    return PAGES[f"docs/reference/{name}.md"].read_text()


def names(kind):
    return [line.split()[0] for line in atomesh("list", kind).splitlines()]


def test_each_command_has_a_row_with_exactly_its_flags():
    in_help = {}
    for command in re.findall(r"^  (\w+)  ", atomesh("--help").split("Commands:")[1], re.M):
        own_part = atomesh(command, "--help").split("\nSystem ")[0]
        in_help[command] = set(re.findall(r"^  (?:-\w,)?(--[\w-]+)", own_part, re.M)) - {"--help"}
    rows = re.findall(r"^\| `(\w+)[^|]*\|[^|]*\|(.*)\|$", reference("commands"), re.M)
    assert {command: set(re.findall(r"--[\w-]+", flags)) for command, flags in rows} == in_help


@pytest.mark.parametrize("kind, page", [("policies", "policies"), ("programs", "c-programs")])
def test_each_name_has_a_row(kind, page):
    assert set(names(kind)) <= set(re.findall(r"^\| `([\w-]+)`", reference(page), re.M))


def test_each_setting_of_a_workload_has_a_row():
    first_cells = re.findall(r"^\| ([^|]*)", reference("workloads"), re.M)
    documented = set(re.findall(r"`([\w-]+)`", " ".join(first_cells)))
    for workload in names("workloads"):
        refusal = atomesh("run", workload, "--set", "no-such-setting=1")
        settings = re.search(rf"{workload} has (.*), and every run", refusal)[1].split(", ")
        assert set(settings) <= documented, workload


def test_the_lists_are_what_the_program_prints():
    shown = [
        command
        for page in PAGES
        for command in commands(page)
        if command.text.startswith("atomesh list") and command.printed
    ]
    assert shown
    for text, printed in shown:
        assert re.fullmatch(as_pattern(printed), atomesh(*text.split()[1:])), text
