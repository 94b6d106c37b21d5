"""Atomesh's cluster of VexRiscv CPUs, as a CPU for LiteX."""

# LiteX imports every CPU as it starts, ours too. So it must start before any of our modules does.
import litex.soc.cores.cpu  # noqa: F401
