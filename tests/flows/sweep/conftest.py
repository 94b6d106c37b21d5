"""Runs sweeps with the program that ATOMESH names."""

import csv
import io
import json
import os
import shlex
import subprocess
import sys
import time
from pathlib import Path

import pytest


class Workspace:
    """A folder with a study in it."""

    def __init__(self, folder):
        self.folder = folder
        self.environment = dict(os.environ)

    def write(self, name, text):
        (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
        (self.folder / name).write_text(text)

    def use_far_cluster(self):
        """Puts far_cluster.py in the place of Slurm's commands."""
        mock = shlex.join([sys.executable, "-B", str(Path(__file__).with_name("far_cluster.py"))])
        for name in ["sbatch", "squeue", "scancel"]:
            self.write(f"bin/{name}", f'#!/bin/sh\nexec {mock} {name} "$@"\n')
            (self.folder / "bin" / name).chmod(0o700)
        self.environment["PATH"] = f"{self.folder}/bin:{self.environment['PATH']}"
        self.environment["FAR"] = str(self.folder)

    def start(self, *arguments):
        return subprocess.Popen(
            [os.environ["ATOMESH"], *arguments],
            cwd=self.folder,
            env=self.environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            errors="replace",
        )

    def finish(self, process, status=0):
        out, err = process.communicate(timeout=600)
        assert process.returncode == status, out + err
        return out + err

    def atomesh(self, *arguments, status=0):
        """Expects an exit code, and gives all that was printed."""
        return self.finish(self.start(*arguments), status)

    def sweep(self, *arguments, into="out", status=0):
        return self.atomesh("sweep", "study.toml", "-o", into, *arguments, status=status)

    def text(self, name):
        return (self.folder / name).read_bytes().decode()

    def rows(self, folder="out"):
        return list(csv.DictReader(io.StringIO(self.text(f"{folder}/results.csv"), newline="")))

    def json(self, folder="out"):
        return json.loads(self.text(f"{folder}/results.json"))

    def records(self, folder="out"):
        """Each record's name, with what distinguishes it from a later file of that name."""
        files = (self.folder / folder / "runs").glob("[!.]*.json")
        return {file.name: (file.stat().st_ino, file.stat().st_mtime_ns) for file in files}

    def wait_until(self, condition):
        deadline = time.monotonic() + 600  # Only against a hang.
        while not condition():
            assert time.monotonic() < deadline
            time.sleep(0.02)


@pytest.fixture
def workspace(tmp_path):
    return Workspace(tmp_path)
