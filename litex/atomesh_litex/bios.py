"""Talks to LiteX's BIOS: asks it for the cluster's description, and has it boot a program."""

import contextlib
import io
import json
import sys
import time
from typing import Any

import serial
from litex.tools import litex_term

from atomesh_litex.console import BoardError

PROMPT = b"litex\x1b[0m> "
LINE_END = b"\n\r"
DESCRIPTION_START = b"Atomesh cluster: "  # See boot-helper.S.
FRAME_BYTES = 248  # A frame holds 255, with the address.
SECONDS_BETWEEN_CALLS = 1.0


def show_progress(text: str) -> None:
    if sys.stderr.isatty():
        print(f"\r\x1b[K{text}", end="", file=sys.stderr, flush=True)


class Bios(litex_term.LiteXTerm):
    """LiteX's loader without its console, which needs a terminal and never gives up."""

    def __init__(self, port: serial.Serial, timeout: float) -> None:
        self.port = port
        self.timeout = timeout

    def describe(self) -> dict[str, Any]:
        self._find_prompt()
        self.port.write(b"atomesh\n")
        self._read_through(b"atomesh" + LINE_END)
        line = self._read_through(PROMPT)
        if not line.startswith(DESCRIPTION_START):
            raise BoardError("LiteX's BIOS answers, but its SoC lacks `--cpu-type atomesh`")
        try:
            description: dict[str, Any] = json.loads(line[len(DESCRIPTION_START) :].splitlines()[0])
        except ValueError:
            raise BoardError("the board's description arrived damaged") from None
        return description

    def start_program(self, images: dict[int, bytes], entry: int) -> None:
        """The BIOS must be at its prompt. What the port gets next is the program's."""
        self.port.timeout = self.timeout
        self.port.write(b"serialboot\n")
        self._read_through(litex_term.sfl_magic_req)
        self.port.write(litex_term.sfl_magic_ack)
        frames = [
            (address + at, data[at : at + FRAME_BYTES])
            for address, data in images.items()
            for at in range(0, len(data), FRAME_BYTES)
        ]
        try:
            for sent, (address, data) in enumerate(frames):
                show_progress(f"Sending the program: {100 * sent // len(frames)}%")
                self._send(litex_term.sfl_cmd_load, address, data)
        finally:
            show_progress("")
        self._send(litex_term.sfl_cmd_jump, entry)
        self._read_through(b"Liftoff!")
        self._read_through(LINE_END)

    def _find_prompt(self) -> None:
        """The BIOS may be booting, or waiting for a command or for the frames of another load."""
        self.port.timeout = SECONDS_BETWEEN_CALLS
        deadline = time.monotonic() + self.timeout
        received = b""
        call = b"\n"
        while not received.endswith(PROMPT):
            if time.monotonic() > deadline:
                raise BoardError(
                    f"no answer from LiteX's BIOS in {self.timeout:g} s; check the port, --baud "
                    "and the bitstream, and reset the board if a program still runs on it"
                )
            self.port.write(call)
            more = self.port.read_until(PROMPT)
            received += more
            if more == litex_term.sfl_ack_error:
                call = self._frame(litex_term.sfl_cmd_abort, 0).encode()
            else:
                call = b"" if more else b"\n"
        self.port.timeout = self.timeout

    def _read_through(self, end: bytes) -> bytes:
        received: bytes = self.port.read_until(end)
        if not received.endswith(end):
            raise BoardError(f"LiteX's BIOS stopped answering for {self.timeout:g} s")
        return received

    @staticmethod
    def _frame(command: bytes, address: int, data: bytes = b"") -> litex_term.SFLFrame:
        frame = litex_term.SFLFrame()
        frame.cmd = command
        frame.payload = address.to_bytes(4, "big") + data
        return frame

    def _send(self, command: bytes, address: int, data: bytes = b"") -> None:
        with contextlib.redirect_stdout(io.StringIO()):  # Standard output is the program's.
            accepted = self.send_frame(self._frame(command, address, data))
        if not accepted:
            raise BoardError(f"LiteX's BIOS did not accept the frame for {address:#x}")
