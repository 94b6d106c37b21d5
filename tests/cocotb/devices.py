"""Uncached accesses, against a plain VCI target."""

import random

import cocotb
from cocotb.triggers import ClockCycles, Event, FallingEdge
from cores import (
    ABORT_IO,
    BEGIN,
    CANCEL,
    COUNT,
    END,
    ERROR_ADDRESS,
    ERROR_DEVICE,
    ERROR_SERIAL,
    LD,
    OK,
    ST,
    SWAP,
    Response,
    Cores,
)

READ, WRITE = 1, 2
DEVICE, BROKEN = 0xFEDC_BA90, 0x8000_0000


class Target:
    """Keeps each command, and answers a read with their number. It may answer at once."""

    def __init__(self, dut):
        self.dut = dut
        self.commands = []
        self.awake = Event()
        self.awake.set()
        dut.device_cmdack_i.value = dut.device_rspval_i.value = 0
        dut.device_reop_i.value = 1

    async def serve(self):
        dut = self.dut
        while True:
            await FallingEdge(dut.clk_i)
            dut.device_cmdack_i.value = dut.device_rspval_i.value = 0
            if not dut.device_cmdval_o.value or random.random() < 0.5:
                continue
            assert dut.device_eop_o.value
            assert dut.device_plen_o.value == int(dut.device_be_o.value).bit_count()
            cell = [dut.device_srcid_o, dut.device_cmd_o, dut.device_address_o, dut.device_be_o]
            if dut.device_cmd_o.value == WRITE:
                cell.append(dut.device_wdata_o)
            self.commands.append(tuple(int(signal.value) for signal in cell))
            dut.device_cmdack_i.value = 1
            while not self.awake.is_set() or random.random() < 0.5:
                await FallingEdge(dut.clk_i)
                dut.device_cmdack_i.value = 0
            assert dut.device_rspack_o.value
            dut.device_rspval_i.value = 1
            dut.device_rdata_i.value = len(self.commands)
            dut.device_rerror_i.value = self.commands[-1][2] == BROKEN


async def start(dut):
    target, cores = Target(dut), Cores(dut)
    await cores.reset()
    cocotb.start_soon(target.serve())
    for address in 0, 0x20, 0x40:
        await cores.ask(0, SWAP, address, 0)
    return target, cores


@cocotb.test(timeout_time=1, timeout_unit="ms")
async def each_access_is_one_command(dut):
    target, cores = await start(dut)
    assert (await cores.ask(1, ST, DEVICE + 2, 0xABCD, size=1, uncached=True)).status == OK
    assert await cores.ask(2, LD, DEVICE + 5, size=0, uncached=True) == Response(OK, 2)
    assert await cores.ask(2, LD, 0x20, uncached=True) == Response(OK, 3)
    assert (await cores.ask(0, LD, BROKEN, uncached=True)).status == ERROR_DEVICE
    assert (await cores.ask(0, SWAP, DEVICE, uncached=True)).status == ERROR_ADDRESS
    assert (await cores.ask(0, LD, DEVICE, size=3, uncached=True)).status == ERROR_ADDRESS
    assert (await cores.ask(0, LD, DEVICE)).status == ERROR_ADDRESS
    assert target.commands == [
        (1, WRITE, DEVICE, 0b0011, 0xABCD),
        (2, READ, DEVICE + 4, 0b0100),
        (2, READ, 0x20, 0b1111),
        (0, READ, BROKEN, 0b1111),
    ]


@cocotb.test(timeout_time=1, timeout_unit="ms")
async def an_access_waits_for_earlier_stores(dut):
    target, cores = await start(dut)
    await cores.ask(0, BEGIN)
    await cores.ask(0, ST, 0x20, 1)
    await cores.ask(1, ST, 0x20, 2)
    doorbell = cocotb.start_soon(cores.ask(1, ST, DEVICE, 1, uncached=True))
    await ClockCycles(dut.clk_i, 200)
    assert target.commands == []
    await cores.ask(0, END)
    assert (await doorbell).status == OK
    assert await cores.ask(2, LD, 0x20) == Response(OK, 2)


@cocotb.test(timeout_time=1, timeout_unit="ms")
async def a_slow_device_does_not_hold_up_memory(dut):
    target, cores = await start(dut)
    target.awake.clear()
    reads = [cocotb.start_soon(cores.ask(core, LD, DEVICE, uncached=True)) for core in (0, 1)]
    for _ in range(3):
        await cores.add_one(2, 0, 0x20)
    assert not any(read.done() for read in reads)
    target.awake.set()
    assert sorted([(await read).word for read in reads]) == [1, 2]


@cocotb.test(timeout_time=2, timeout_unit="ms")
async def a_transaction_does_its_io_once_and_alone(dut):
    target, cores = await start(dut)
    causes = []

    async def attempt(core):
        await cores.ask(core, BEGIN)
        status, ticket = await cores.ask(core, LD, 0x40)
        if status == OK:
            status, _ = await cores.ask(core, ST, 0x40, ticket + 1)
        if status == OK:
            status, _ = await cores.ask(core, ST, DEVICE, ticket, uncached=True)
        if status == OK:
            assert (await cores.ask(core, CANCEL)).status == ERROR_SERIAL
            status, _ = await cores.ask(core, END)
        causes.append(status)
        return status == OK

    async def work(core):
        for _ in range(4):
            while not await attempt(core):
                pass
            await cores.add_one(core, 0, 0x20)

    for task in [cocotb.start_soon(work(core)) for core in range(COUNT)]:
        await task
    assert [command[4] for command in target.commands] == list(range(4 * COUNT))
    assert causes.count(ABORT_IO) == 4 * COUNT
    assert await cores.ask(0, LD, 0x20) == Response(OK, 4 * COUNT)
