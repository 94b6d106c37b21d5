"""Runs transfers.py on a generated design, in Icarus Verilog: simulate.py DESIGN HISTORY."""

import sys
from pathlib import Path

from cocotb_tools.check_results import get_results
from cocotb_tools.runner import get_runner

design, history = (Path(argument).resolve() for argument in sys.argv[1:])
sources = [
    *(design / "files.f").read_text().split(),
    "tb/atomesh_monitor.v",
    "tb/atomesh_named_top.v",
]
sys.path.append(str(design / "tb"))  # For atomesh_driver.

icarus = get_runner("icarus")
icarus.build(
    sources=[design / source for source in sources],
    includes=[design / "rtl"],
    hdl_toplevel="atomesh_named_top",
    always=True,
)
results = icarus.test(
    test_module="transfers",
    hdl_toplevel="atomesh_named_top",
    plusargs=[f"+atomesh_history={history}"],
    seed=1,
)
_, failed = get_results(results)
sys.exit(failed)
