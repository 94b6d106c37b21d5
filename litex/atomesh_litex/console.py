"""What a running program sends on the serial line. sw/runtime/riscv has the other end.

Bytes are output, until ESCAPE and one of these. Numbers are little-endian.

    ESCAPE  that byte itself
    o, e    what follows is for standard output, or for standard error
    i       the program reads: it gets a count of up to 15 and so many bytes, or 0 at the end
    f       it has failed: an address of 4 bytes, and a message that ends in a zero
    x       it has ended: a status of 4 bytes, and for each core 33 counts of 8
"""

import os
import struct
import sys
from typing import Any

import serial

ESCAPE = b"\xff"
INPUT_BYTES = 15  # With their count, they fill the UART's FIFO.
COUNTS = 33


class BoardError(Exception):
    """The board does not answer as it should. The text follows the port's name."""


def read_exactly(port: serial.Serial, size: int) -> bytes:
    data = b""
    while len(data) < size:
        more = port.read(size - len(data))
        if not more:
            raise BoardError("the board fell silent in the middle of a message")
        data += more
    return data


def follow_program(port: serial.Serial, cores: int) -> dict[str, Any]:
    """Serves the program's standard streams until it ends, and returns how it did."""
    streams = {b"o": sys.stdout.buffer, b"e": sys.stderr.buffer}
    output = streams[b"o"]
    ending: dict[str, Any] = {}
    while True:
        byte = port.read()  # A program may be silent for any time.
        if byte != ESCAPE or (letter := read_exactly(port, 1)) == ESCAPE:
            output.write(byte)
            output.flush()
        elif letter in streams:
            output = streams[letter]
        elif letter == b"i":
            data = os.read(0, INPUT_BYTES)
            port.write(bytes([len(data)]) + data)
        elif letter == b"f":
            (address,) = struct.unpack("<I", read_exactly(port, 4))
            message = b"".join(iter(lambda: read_exactly(port, 1), b"\0"))
            ending["failure"] = {"address": address, "message": message.decode(errors="replace")}
        elif letter == b"x":
            (ending["exit_status"],) = struct.unpack("<i", read_exactly(port, 4))
            counts = read_exactly(port, 8 * COUNTS * cores)
            ending["counts"] = list(struct.iter_unpack(f"<{COUNTS}Q", counts))
            return ending
        else:
            raise BoardError(f"the program sent the unknown escape 0x{letter.hex()}")
