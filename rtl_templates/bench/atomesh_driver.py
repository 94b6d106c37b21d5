"""A cocotb driver for the core ports of atomesh_named_top.

    @cocotb.test()
    async def count(dut):
        async def add_one(core):
            await core.store(0x100, await core.load(0x100) + 1)

        async with System(dut) as system:
            await system.cores[0].store(0x100, 0)
            await system.cores[0].transaction(add_one)

Values are unsigned numbers, memory is big-endian, and sizes are in bytes. The driver reads and
writes the ports at falling edges, so a core's hits follow each other at one a cycle.
"""

from asyncio import CancelledError
from collections.abc import Awaitable, Callable
from contextlib import suppress
from itertools import count, takewhile
from types import TracebackType
from typing import Any, TypeVar, cast

from atomesh_codes import AbortCause, ErrorCause, Op, Phase
from cocotb.clock import Clock
from cocotb.handle import HierarchyObject, LogicObject, ValueObjectBase
from cocotb.simtime import get_sim_time
from cocotb.task import Task, current_task
from cocotb.triggers import ClockCycles

__all__ = [
    "AbortCause",
    "Aborted",
    "Cancelled",
    "Core",
    "ErrorCause",
    "Op",
    "Phase",
    "PortError",
    "PortTimeout",
    "Refused",
    "RequestLost",
    "Starved",
    "System",
]

Result = TypeVar("Result")
Signal = ValueObjectBase[Any, Any]

SIZES = (1, 2, 4, 8)
READS = {Op.LD, Op.SWAP, Op.LDSTUB, Op.CAS, Op.FETCHADD, Op.LL, Op.SC}


class Aborted(Exception):
    """The transaction has rolled back, to the `begin` that was issued at `depth`."""

    def __init__(self, request: str, cause: AbortCause, depth: int) -> None:
        super().__init__(f"{request} got abort:{cause.name.lower()}")
        self.cause = cause
        self.depth = depth


class Cancelled(Exception):
    """`Core.cancel` has rolled back every level, and nothing retries."""


class Refused(Exception):
    """The request got an error, and has done nothing. A transaction goes on."""

    def __init__(self, request: str, cause: ErrorCause) -> None:
        super().__init__(f"{request} got error:{cause.name.lower()}")
        self.cause = cause


class Starved(Exception):
    """A transaction has used all its attempts."""


class PortError(Exception):
    """A port shows X or Z, or has not completed a request."""


class PortTimeout(PortError, TimeoutError):
    """A wait has lasted for `System.timeout` cycles."""


class RequestLost(PortError):
    """A reset came before the response."""


class System:
    """The clock, the reset and the cores. `async with` starts them, and completes the history.

    `timeout` is the most cycles that a reset or a request may take. With `period_ns=None`, the
    clock is yours to drive. Inputs that nothing drives, such as a device's, are tied to 0.
    """

    def __init__(
        self, dut: HierarchyObject, *, period_ns: int | None = 10, timeout: int = 100_000
    ) -> None:
        self.dut = dut
        self.timeout = timeout
        self.clk = cast(LogicObject, dut.clk_i)
        indices = takewhile(lambda index: hasattr(dut, f"core{index}_req_valid_i"), count())
        self.cores = [Core(self, index) for index in indices]
        if not self.cores:
            raise ValueError(f"{dut._name} has no core0_req_valid_i; use atomesh_named_top")
        self._clock = None if period_ns is None else Clock(self.clk, period_ns, unit="ns")
        self._stopped_by: Task[Any] | None = None

    async def __aenter__(self) -> "System":
        if self._clock is not None:
            self._clock.start(start_high=False)
        await self.reset()
        return self

    async def __aexit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        traceback: TracebackType | None,
    ) -> None:
        if isinstance(error, CancelledError | GeneratorExit):
            return
        # The history of a failed test may explain the failure. That of a hung one stays incomplete.
        if not isinstance(error, PortError):
            await self.stop()
        if self._clock is not None:
            self._clock.stop()

    async def reset(self) -> None:
        """Resets the design, and waits until it is ready. What only the caches held is lost."""
        self._signal("rst_i").value = 1
        self._signal("history_stop_i").value = 0
        await self.clk.rising_edge
        for handle in self.dut:
            if handle._name.endswith("_i") and "Z" in str(cast(Signal, handle).value):
                cast(Signal, handle).value = 0
        await ClockCycles(self.clk, 2)
        await self.clk.falling_edge
        for core in self.cores:
            core._forget()
        self._stopped_by = None
        self._signal("rst_i").value = 0
        await self._until("ready_o", "the reset")

    async def stop(self) -> None:
        """Completes the history. Tasks in the background may go on, unrecorded."""
        self._stopped_by = current_task()
        await self.clk.falling_edge
        self._signal("history_stop_i").value = 1
        await self._until("history_stopped_o", "the end of the history")

    def _signal(self, name: str) -> Signal:
        return cast(Signal, self.dut[name])

    async def _until(self, port: str, what: str) -> None:
        for _ in range(self.timeout):
            await self.clk.falling_edge
            if self._signal(port).value == 1:
                return
        raise PortTimeout(f"{what} has not raised {port} within {self.timeout} cycles")


class Core:
    """One core port, for one task at a time.

    Each request raises `Aborted` or `Refused` unless its status is ok. The next request
    acknowledges an abort, except in the body of a `transaction` that it has rolled back.
    """

    def __init__(self, system: System, index: int) -> None:
        self.system = system
        self.index = index
        self.depth = 0
        """The nesting depth after the last response."""
        self.aborts: list[AbortCause] = []
        """The cause of each abort so far."""
        self._aborted = False
        self._body_depth = 0  # At which the body of the innermost `transaction` runs.
        self._busy = False
        self._answered_at = -1
        self._ports: dict[str, Signal] = {}

    @property
    def doomed(self) -> bool:
        """Whether the port shows an abort that no request has acknowledged."""
        return bool(self._read("abort_o"))

    @property
    def phase(self) -> Phase:
        """What the core's time is being spent on."""
        return Phase(self._read("phase_o"))

    # ---------------------------------------------------------------- Accesses

    async def load(self, address: int, size: int = 4, *, uncached: bool = False) -> int:
        return await self.request(Op.LD, address, size=size, uncached=uncached)

    async def store(
        self, address: int, value: int, size: int = 4, *, uncached: bool = False
    ) -> None:
        """Other cores may not see a plain store until `membar`."""
        await self.request(Op.ST, address, value, size=size, uncached=uncached)

    async def swap(self, address: int, value: int) -> int:
        """Returns the old word."""
        return await self.request(Op.SWAP, address, value)

    async def ldstub(self, address: int) -> int:
        """Sets a byte to 0xff, and returns the old one."""
        return await self.request(Op.LDSTUB, address, size=1)

    async def cas(self, address: int, expected: int, value: int) -> int:
        """Stores `value` if the word is `expected`. Either way, returns the old word."""
        return await self.request(Op.CAS, address, value, expected=expected)

    async def fetch_add(self, address: int, addend: int) -> int:
        """Returns the old word."""
        return await self.request(Op.FETCHADD, address, addend)

    async def load_linked(self, address: int) -> int:
        return await self.request(Op.LL, address)

    async def store_conditional(self, address: int, value: int) -> bool:
        """Returns whether it stored."""
        return await self.request(Op.SC, address, value) == 0

    async def membar(self) -> None:
        await self.request(Op.MEMBAR)

    # ---------------------------------------------------------------- Transactions

    async def transaction(
        self,
        body: Callable[["Core"], Awaitable[Result]],
        *,
        open: bool = False,
        attempts: int = 1000,
    ) -> Result:
        """Runs `body(self)` in a transaction until that commits, and returns its result.

        Calls nest, and each retries the aborts of its own level. Any other exception that leaves
        the outermost body cancels the transaction.
        """
        parent_depth = self._body_depth
        depth = max(self.depth, parent_depth)
        last = None
        for _ in range(attempts):
            try:
                await self.begin(open=open)
                self._body_depth = depth + 1
                result = await body(self)
                await self.end()
                if self.depth != depth:
                    raise RuntimeError(f"core {self.index}: a body's begins and ends do not match")
                return result
            except Aborted as abort:
                if abort.depth != depth:
                    raise
                last = abort
            except Exception as error:
                if depth == 0 and self.depth > 0 and not isinstance(error, PortError):
                    with suppress(Aborted, Refused):
                        await self.request(Op.CANCEL)
                raise
            finally:
                self._body_depth = parent_depth
        raise Starved(f"core {self.index} has not committed in {attempts} attempts") from last

    async def begin(self, *, open: bool = False) -> None:
        await self.request(Op.BEGIN_OPEN if open else Op.BEGIN)

    async def end(self) -> None:
        await self.request(Op.END)

    async def abort(self) -> None:
        """Rolls back for a retry, and so raises `Aborted`."""
        await self.request(Op.ABORT)

    async def cancel(self) -> None:
        """Rolls back every level, and raises `Cancelled`; or `Aborted`, if already doomed."""
        try:
            await self.request(Op.CANCEL)
        except Aborted as abort:
            if abort.cause is not AbortCause.EXPLICIT:
                raise
            raise Cancelled(f"core {self.index} has cancelled its transaction") from None

    async def validate(self) -> None:
        """Raises `Aborted` if the transaction is doomed."""
        await self.request(Op.VALIDATE)

    async def release(self, address: int) -> None:
        """Takes the line out of the read set."""
        await self.request(Op.RELEASE, address)

    async def place_log(self, address: int, size: int) -> None:
        await self.request(Op.LOGADDR, value=address)
        await self.request(Op.LOGSIZE, value=size)

    # ---------------------------------------------------------------- The port

    async def request(
        self,
        op: Op,
        address: int = 0,
        value: int = 0,
        *,
        size: int = 4,
        expected: int = 0,
        uncached: bool = False,
    ) -> int:
        """Makes any request, even one that the cache must refuse. Returns what it read, or 0."""
        name = f"core {self.index}'s {op.name.lower().replace('_', '-')}"
        if op in READS or op in (Op.ST, Op.RELEASE):
            name += f" at {address:#x}"
        if size not in SIZES:
            raise ValueError(f"{name}: the size is {size}, but must be 1, 2, 4 or 8")
        if not 0 <= address < 1 << 32:
            raise ValueError(f"{name}: the address must fit in 32 bits")
        shift = 8 * (4 - size - (address & 4 - size)) if size < 4 else 0
        wdata = _unsigned(name, value, size) << shift | _unsigned(name, expected, 4) << 32
        if self._busy:
            raise RuntimeError(f"{name}: another task's request is outstanding on this port")
        if self.system._stopped_by is current_task():
            raise RuntimeError(f"{name}: the history is complete, and would not have this request")

        self._busy = True
        try:
            if get_sim_time() != self._answered_at:
                await self.system.clk.falling_edge
            resume = self._aborted and self.depth >= self._body_depth
            self._port("req_op_i").value = op.value
            self._port("req_address_i").value = address
            self._port("req_size_i").value = SIZES.index(size)
            self._port("req_wdata_i").value = wdata
            self._port("req_uncached_i").value = int(uncached)
            self._port("req_resume_i").value = int(resume)
            await self._handshake(name)
        finally:
            self._busy = False

        self._answered_at = get_sim_time()
        self._take_status(name, repeats=self._aborted and not resume)
        return self._read("rsp_rdata_o", shift, 8 * size, name) if op in READS else 0

    async def _handshake(self, name: str) -> None:
        """From the falling edge that offers a request to the one that sees its response."""
        system, valid = self.system, self._port("req_valid_i")
        reset = system._signal("rst_i")
        valid.value = 1
        taken = False
        try:
            for _ in range(system.timeout):
                taking = not taken and self._read("req_ready_o")
                await system.clk.falling_edge
                if taking:
                    taken, valid.value = True, 0
                if taken and reset.value == 1 and not self._read("rsp_valid_o"):
                    raise RequestLost(f"{name} was lost in a reset")
                if taken and self._read("rsp_valid_o"):
                    return
        finally:
            if not taken:
                valid.value = 0
        raise PortTimeout(
            f"{name} {'has no response' if taken else 'is not taken'} after {system.timeout} cycles"
            f", at depth {self.depth} in phase {self.phase.name}"
        )

    def _take_status(self, name: str, repeats: bool) -> None:
        status = self._read("rsp_status_o")
        self.depth = self._read("rsp_depth_o")
        self._aborted = 0 < status < min(ErrorCause)
        if self._aborted:
            if not repeats:
                self.aborts.append(AbortCause(status))
            raise Aborted(name, AbortCause(status), self.depth)
        if status != 0:
            raise Refused(name, ErrorCause(status))

    def _forget(self) -> None:
        self.depth, self._aborted = 0, False

    def _port(self, name: str) -> Signal:
        if name not in self._ports:
            self._ports[name] = self.system._signal(f"core{self.index}_{name}")
        return self._ports[name]

    def _read(self, port: str, shift: int = 0, width: int = 64, request: str = "") -> int:
        bits = str(self._port(port).value)
        bits = bits[: len(bits) - shift][-width:]
        if bits.strip("01"):
            why = f" for {request}. Memory is X until it is written" if request else ""
            raise PortError(
                f"at {get_sim_time('ns'):.0f} ns, core{self.index}_{port} shows {bits}{why}"
            )
        return int(bits, 2)


def _unsigned(request: str, value: int, size: int) -> int:
    """A negative value is taken as two's complement."""
    limit = 1 << 8 * size
    if not -limit // 2 <= value < limit:
        raise ValueError(f"{request}: {value:#x} does not fit in {size} byte(s)")
    return value % limit
