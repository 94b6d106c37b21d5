"""Connects a bank's AXI master to LiteDRAM, whatever the widths of the two.

LiteX's own AXI converter does not serve: it takes every burst for whole, aligned words of the wider
side, and a directory entry is one 32-bit word.

LiteDRAM's AXI frontend returns each burst's ID, and answers in order. It overlaps bursts until 16
beats are outstanding in a direction, and responds to a write once the controller has all its data.
"""

from litedram.common import LiteDRAMNativePort
from litedram.frontend.adapter import LiteDRAMNativePortConverter
from litedram.frontend.axi import LiteDRAMAXI2Native
from litex.gen import LiteXModule
from litex.soc.interconnect import axi, stream
from migen import Array, Cat, Replicate, log2_int

# More than the commands that LiteDRAMAXI2Native has outstanding in one direction.
LANE_QUEUE_DEPTH = 32


class LaneSelector(LiteXModule):
    """Gives each beat a command of its own on a wider port, and uses one lane of the data.

    LiteDRAM's converter would take write data before their command, and LiteDRAMAXI2Native then
    loses count of them.
    """

    def __init__(self, narrow: LiteDRAMNativePort, wide: LiteDRAMNativePort) -> None:
        bits = narrow.data_width
        lanes = wide.data_width // bits
        lane_bits = log2_int(lanes)
        self.writes = stream.SyncFIFO([("lane", lane_bits)], LANE_QUEUE_DEPTH)
        self.reads = stream.SyncFIFO([("lane", lane_bits)], LANE_QUEUE_DEPTH)

        sent = narrow.cmd.valid & narrow.cmd.ready
        enables = [
            narrow.wdata.we & Replicate(self.writes.source.lane == lane, bits // 8)
            for lane in range(lanes)
        ]
        beats = Array(wide.rdata.data[bits * lane :][:bits] for lane in range(lanes))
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
            narrow.rdata.data.eq(beats[self.reads.source.lane]),
            self.reads.source.ready.eq(wide.rdata.valid),
        ]


class DramBridge(LiteXModule):
    def __init__(self, id_width: int, axi_width: int, controller_width: int) -> None:
        self.axi = axi.AXIInterface(data_width=axi_width, address_width=32, id_width=id_width)
        self.port = LiteDRAMNativePort("both", address_width=32, data_width=controller_width)

        beat_address_width = 32 - log2_int(axi_width // 8)
        beats = LiteDRAMNativePort("both", address_width=beat_address_width, data_width=axi_width)
        self.frontend = LiteDRAMAXI2Native(self.axi, beats)
        converter = LaneSelector if controller_width > axi_width else LiteDRAMNativePortConverter
        self.converter = converter(beats, self.port)
