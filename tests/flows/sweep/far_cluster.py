"""Stands in for sbatch, squeue and scancel at a site whose second cluster is named `far`.

Slurm takes --clusters only with an accounting database. This follows its manual pages instead. The
array is the file `array` in the folder FAR. Its one task runs at the second look; if it is held,
not before there is a file `release`.
"""

import json
import os
import subprocess
import sys
from pathlib import Path

command, *words = sys.argv[1:]
options = dict(word.partition("=")[::2] for word in words if word.startswith("--"))
array = Path(os.environ["FAR"]) / "array"

if command == "sbatch":
    assert "far" in options.get("--clusters", os.environ.get("SBATCH_CLUSTERS")).split(",")
    assert "--wait" not in options and not array.exists()
    script = [word for word in words if not word.startswith("--")]
    array.write_text(json.dumps({"script": script, "held": "--hold" in options, "seen": False}))
    print("sbatch: 12 hours are left; spend them well", file=sys.stderr)
    if "--quiet" not in options:
        print("42;far" if "--parsable" in options else "Submitted batch job 42 on cluster far")
elif options.get("--clusters") == "far" and array.exists():
    state = json.loads(array.read_text())
    if command == "scancel":
        array.unlink()
    elif (state["held"] and not array.with_name("release").exists()) or not state["seen"]:
        array.with_name("next").write_text(json.dumps(state | {"seen": True}))
        array.with_name("next").replace(array)
        print("CLUSTER: far\ntask PENDING")
    else:
        task = os.environ | {"SLURM_ARRAY_TASK_ID": "0"}
        subprocess.run(["sh", *state["script"]], env=task, check=True, capture_output=True)
        array.unlink()
        print("CLUSTER: far")
