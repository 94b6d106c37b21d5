"""Drives the core ports of atomesh_top."""

from collections import defaultdict, namedtuple

from cocotb.clock import Clock
from cocotb.triggers import FallingEdge

LD, ST, SWAP, MEMBAR, BEGIN, END, CANCEL = 0, 1, 2, 8, 9, 11, 13
OK, ABORT_IO, ERROR_ADDRESS, ERROR_SERIAL, ERROR_DEVICE, ERROR_MEMORY = 0, 7, 16, 20, 21, 23
COUNT = 3

Response = namedtuple("Response", "status word")


class Cores:
    def __init__(self, dut):
        self.dut = dut
        self.driven = defaultdict(int)
        self.aborted = [False] * COUNT

    async def reset(self):
        self.dut.req_valid_i.value = 0
        self.dut.rst_i.value = 1
        Clock(self.dut.clk_i, 10, unit="ns").start(start_high=False)
        for _ in range(3):
            await FallingEdge(self.dut.clk_i)
        self.dut.rst_i.value = 0
        while not self.dut.ready_o.value:
            await FallingEdge(self.dut.clk_i)

    def drive(self, core, **fields):
        for field, value in fields.items():
            port = getattr(self.dut, f"req_{field}_i")
            width = len(port) // COUNT
            self.driven[field] &= ~((1 << width) - 1 << core * width)
            self.driven[field] |= value << core * width
            port.value = self.driven[field]

    def show(self, core, port, bits):
        low = core * len(port) // COUNT
        return port.value[low + bits - 1 : low]

    async def ask(self, core, op, address=0, wdata=0, size=2, uncached=False):
        await FallingEdge(self.dut.clk_i)
        self.drive(core, op=op, address=address, wdata=wdata, size=size, uncached=uncached)
        self.drive(core, valid=1, resume=self.aborted[core])
        await FallingEdge(self.dut.clk_i)
        self.drive(core, valid=0)
        while not self.dut.rsp_valid_o.value[core]:
            await FallingEdge(self.dut.clk_i)
        status = int(self.show(core, self.dut.rsp_status_o, 5))
        self.aborted[core] = OK < status < ERROR_ADDRESS
        loaded = op == LD and status == OK
        return Response(status, int(self.show(core, self.dut.rsp_rdata_o, 32)) if loaded else None)

    async def add_one(self, core, *addresses):
        """Adds 1 to each word, in one transaction."""
        while True:
            await self.ask(core, BEGIN)
            for address in addresses:
                status, word = await self.ask(core, LD, address)
                if status != OK or (await self.ask(core, ST, address, word + 1)).status != OK:
                    break
            else:
                if (await self.ask(core, END)).status == OK:
                    return
