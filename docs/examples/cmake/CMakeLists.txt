# Generates a design, and compiles its testbench with Icarus Verilog. `ctest` runs that.
cmake_minimum_required(VERSION 3.20)
project(my_chip LANGUAGES NONE)

find_package(Atomesh 0.1 REQUIRED)
find_program(IVERILOG iverilog REQUIRED)

atomesh_generate(memory PRESET fpga CONFIG system.toml OPTIONS --cores 2)

add_custom_command(OUTPUT testbench.vvp
                   COMMAND ${IVERILOG} -g2005 -I${memory_INCLUDE_DIR} -s atomesh_tb -o testbench.vvp
                           ${memory_SOURCES} ${memory_DIR}/tb/atomesh_tb.v
                   DEPENDS ${memory_DIR}/manifest.json
                   VERBATIM)
add_custom_target(testbench ALL DEPENDS testbench.vvp)

enable_testing()
add_test(NAME testbench COMMAND vvp testbench.vvp)
set_tests_properties(testbench PROPERTIES PASS_REGULAR_EXPRESSION PASS)
