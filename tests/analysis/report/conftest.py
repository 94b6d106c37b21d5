"""Runs the program that ATOMESH names, and opens its reports."""

import csv
import json
import os
import subprocess
from types import SimpleNamespace

import pytest
from browser import chromium, painted


@pytest.fixture
def run(tmp_path):
    """Runs `atomesh run`, expects an exit code, and gives the result."""

    def running(*arguments, status=0):
        command = [os.environ["ATOMESH"], "run", "--json", "result.json", *arguments]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, errors="replace")
        assert done.returncode == status, done.stderr
        result = tmp_path / "result.json"
        return SimpleNamespace(
            out=done.stdout,
            err=done.stderr,
            **(json.loads(result.read_text()) if result.exists() else {}),
        )

    return running


@pytest.fixture
def aborted_rows(tmp_path):
    """The aborted rows of history.csv. Abort K is the K-th."""

    def reading():
        rows = csv.DictReader((tmp_path / "history.csv").read_text().splitlines())
        return [row for row in rows if row["status"].startswith("abort:")]

    return reading


@pytest.fixture(scope="session")
def tab():
    with chromium() as window:
        yield window.new_page()


@pytest.fixture
def report(run, tab, tmp_path):
    """Runs with --report, and opens that in `tab`. It must load nothing else, and log no error."""
    address = (tmp_path / "report.html").as_uri()
    requests, errors = [], []
    listeners = {
        "request": lambda request: requests.append(request.url),
        "console": lambda message: errors.append(message.text),
        "pageerror": lambda error: errors.append(error.stack),
    }
    for event, listener in listeners.items():
        tab.on(event, listener)

    def opening(*arguments, status=0):
        result = run(*arguments, "--report", "report.html", status=status)
        tab.goto(address)
        painted(tab)
        assert errors == []
        return result

    yield opening
    painted(tab)
    for event, listener in listeners.items():
        tab.remove_listener(event, listener)
    assert errors == []
    assert set(requests) == {address}
