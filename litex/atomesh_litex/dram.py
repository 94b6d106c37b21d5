"""Connects a bank's 32-bit AXI master to LiteDRAM, whatever the controller's width.

LiteX's own AXI converter does not serve: it takes every burst for whole, aligned words of the wider
side, and a directory entry is one 32-bit word.
"""

from litedram.common import LiteDRAMNativePort
from litedram.frontend.adapter import LiteDRAMNativePortConverter
from litedram.frontend.axi import LiteDRAMAXI2Native
from litex.gen import LiteXModule
from litex.soc.interconnect import axi, stream
from migen import Array, Cat, Replicate, log2_int

WORD_BITS = 32

# More than the commands that LiteDRAMAXI2Native has outstanding in one direction.
LANE_QUEUE_DEPTH = 32


class LaneSelector(LiteXModule):
    """Gives each word a command of its own on a wider port, and uses one lane of the data.

    LiteDRAM's converter would take write data before their command, and LiteDRAMAXI2Native then
    loses count of them.
    """

    def __init__(self, narrow: LiteDRAMNativePort, wide: LiteDRAMNativePort) -> None:
        lanes = wide.data_width // WORD_BITS
        lane_bits = log2_int(lanes)
        self.writes = stream.SyncFIFO([("lane", lane_bits)], LANE_QUEUE_DEPTH)
        self.reads = stream.SyncFIFO([("lane", lane_bits)], LANE_QUEUE_DEPTH)

        sent = narrow.cmd.valid & narrow.cmd.ready
        enables = [
            narrow.wdata.we & Replicate(self.writes.source.lane == lane, WORD_BITS // 8)
            for lane in range(lanes)
        ]
        words = Array(wide.rdata.data[WORD_BITS * lane :][:WORD_BITS] for lane in range(lanes))
        self.comb += [
            narrow.cmd.connect(wide.cmd, omit={"addr"}),
            wide.cmd.addr.eq(narrow.cmd.addr[lane_bits:]),
            self.writes.sink.valid.eq(sent & narrow.cmd.we),
            self.writes.sink.lane.eq(narrow.cmd.addr),
            self.reads.sink.valid.eq(sent & ~narrow.cmd.we),
            self.reads.sink.lane.eq(narrow.cmd.addr),
            narrow.wdata.connect(wide.wdata, omit={"data", "we"}),
            wide.wdata.data.eq(Replicate(narrow.wdata.data, lanes)),
            wide.wdata.we.eq(Cat(enables)),
            self.writes.source.ready.eq(wide.wdata.ready),
            wide.rdata.connect(narrow.rdata, omit={"data"}),
            narrow.rdata.data.eq(words[self.reads.source.lane]),
            self.reads.source.ready.eq(wide.rdata.valid),
        ]


class DramBridge(LiteXModule):
    def __init__(self, id_width: int, controller_width: int) -> None:
        self.axi = axi.AXIInterface(data_width=WORD_BITS, address_width=32, id_width=id_width)
        self.port = LiteDRAMNativePort("both", address_width=32, data_width=controller_width)

        words = LiteDRAMNativePort("both", address_width=30, data_width=WORD_BITS)
        self.frontend = LiteDRAMAXI2Native(self.axi, words)
        converter = LaneSelector if controller_width > WORD_BITS else LiteDRAMNativePortConverter
        self.converter = converter(words, self.port)
