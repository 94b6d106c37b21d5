# Four PicoRV32 cores run main.c in Verilator. `make` builds everything in $(OUT), and runs it.
# It needs `pip install pythondata-cpu-picorv32`, and Debian's gcc-riscv64-unknown-elf.
ATOMESH  ?= atomesh
PYTHON   ?= python3
CROSS    ?= riscv64-unknown-elf-
OUT      ?= out
OPTIMIZE ?= -O2
# More flags for `atomesh gen`, such as --protocol write-through.
SYSTEM   ?=

PICORV32 = $(shell $(PYTHON) -c 'import pythondata_cpu_picorv32 as p; print(p.data_location)')
GEN      = $(ATOMESH) gen --config system.toml $(SYSTEM)

# The design is generated twice: the program needs its headers, and its memory needs the program.
.PHONY: run
run:
	$(GEN) -o $(OUT)/empty
	$(CROSS)gcc -march=rv32i -mabi=ilp32 $(OPTIMIZE) -Wall -Wextra -Werror -ffreestanding -nostdlib \
	  -I$(OUT)/empty/include -T link.ld start.S main.c -lgcc -o $(OUT)/main.elf
	$(GEN) --memory-init $(OUT)/main.elf -o $(OUT)/design
	cd $(OUT)/design && verilator --binary --timescale 1ns/1ns --x-assign unique -Wno-PINMISSING \
	  -Irtl -f files.f $(CURDIR)/system.v $(PICORV32)/picorv32.v --top-module system \
	  --Mdir ../model -MAKEFLAGS '--silent VM_PARALLEL_BUILDS=0 OPT_FAST=-Og OPT_GLOBAL=-O0'
	$(OUT)/model/Vsystem +verilator+rand+reset+2 +verilator+seed+1
