"""The serial line's end of `atomesh load`.

It reads a request from a JSON file, and replaces that with the reply. Without a `program`, the
reply is the board's description. A reply that has `error` has nothing else.
"""

import json
import os
import sys
from pathlib import Path
from typing import Any

import serial

from atomesh_litex.bios import Bios
from atomesh_litex.console import BoardError, follow_program


def serve(request: dict[str, Any]) -> dict[str, Any]:
    timeout = request["timeout"]
    with serial.Serial(
        request["port"], request["baud"], write_timeout=timeout, exclusive=True
    ) as port:
        bios = Bios(port, timeout)
        program = request.get("program")
        if program is None:
            return bios.describe()
        images = {image["address"]: bytes.fromhex(image["bytes"]) for image in program["images"]}
        bios.start_program(images, program["entry"])
        return follow_program(port, program["cores"])


def main() -> None:
    file = Path(sys.argv[1])
    try:
        reply = serve(json.loads(file.read_text()))
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # Python flushes at its end.
        reply = {"error": "nothing reads the program's output any more"}
    except (BoardError, serial.SerialException) as error:
        reply = {"error": getattr(error, "strerror", None) or str(error)}
    file.write_text(json.dumps(reply))


if __name__ == "__main__":
    main()
