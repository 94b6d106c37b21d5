// The Wishbone and VCI adapters, their C headers, and memory that starts with an image.
#include <bitset>

#include "tests/support/generated_design.hpp"

namespace atomesh::test {
namespace {

const std::string kThreePorts =
    "--cores 3 --banks 1 --cache-size 256 --memory-size 1K --log-size 256 ";

Design design_with_image(const std::string& flags, const std::string& bytes) {
  TempFolder folder;
  return Design(flags + " --memory-init " + folder.write("image", bytes).string());
}

/// Runs one of benches/, in another folder than the design's. A big-endian bus also has ERR_I.
void check_bench(const Design& design, const std::string& bench, bool big_endian,
                 unsigned rounds = 8) {
  INFO(bench, ", big-endian ", big_endian);
  const std::string benches = ATOMESH_SOURCE_DIR "/tests/rtl/benches";
  const TempFolder elsewhere;
  Design::check_silent(
      design.run(fmt::format("iverilog -g2005 -Irtl -I{0} -c files.f {0}/{1}_tb.v -s bench "
                             "-Pbench.BIG_ENDIAN={2:d} -Pbench.BUS_ERRORS={2:d} "
                             "-Pbench.ROUNDS={4} -o {3}",
                             benches, bench, big_endian, (elsewhere / "tb.vvp").string(), rounds)));
  CHECK(run_process({"vvp", "-n", "tb.vvp"}, elsewhere.path()).out == "PASS\n");
}

void check_adapters(const std::string& protocol) {
  INFO(protocol);
  const Design design = design_with_image(kThreePorts + "--protocol " + protocol, "abcdefgh");
  for (const bool big_endian : {false, true}) {
    check_bench(design, "wishbone", big_endian);
    check_bench(design, "vci", big_endian);
  }
}

TEST_CASE("the adapters serve a CPU and a DMA engine, in either byte order") {
  check_adapters("write-back");
}

TEST_CASE("long: the adapters also serve under nesting and write-through" * doctest::skip()) {
  check_adapters("write-back --nesting open");
  check_adapters("write-through");
}

const std::string kWithCodeAndDevices =
    "--cores 3 --banks 2 --cache-size 128 --memory-size 1K --log-size 512 --icache-size 128 "
    "--devices on ";

TEST_CASE("a CPU fetches what a core or a DMA engine has stored") {
  check_bench(design_with_image(kWithCodeAndDevices, "abcdefgh"), "code", /*big_endian=*/false);
}

TEST_CASE("long: fetches see stores under each other protocol and network" * doctest::skip()) {
  bool big_endian = true;
  for (const char* system : {"--protocol write-through --network bus", "--protocol lazy",
                             "--protocol herlihy-moss --network bus"}) {
    INFO(system);
    check_bench(design_with_image(kWithCodeAndDevices + system, "abcdefgh"), "code", big_endian);
    big_endian = !big_endian;
  }
}

TEST_CASE("a read-modify-write cycle is atomic, and a device's access is one cell") {
  check_bench(Design(kWithCodeAndDevices), "rmw", /*big_endian=*/true);
  check_bench(Design(kWithCodeAndDevices + "--protocol write-through"), "rmw", false);
}

TEST_CASE("no CPU, fetch or DMA engine gets a word from DRAM that has failed") {
  const Design design(kThreePorts + "--memory axi --icache-size 64");
  for (const bool bus_errors : {false, true}) check_bench(design, "bad_dram", bus_errors);
}

TEST_CASE("the counters miss no abort: of any cause, of a parent, or that no response shows") {
  check_bench(Design("--cores 2 --banks 1 --cache-size 128 --memory-size 1K --log-size 112 "
                     "--nesting closed --devices on --serial-grace 20 --backoff off"),
              "counters", false);
}

TEST_CASE("long: fetches and read-modify-write cycles hold in races, on every kind of system" *
          doctest::skip()) {
  bool big_endian = false;
  for (const char* system : {"", "--network bus", "--tm off", "--nesting open --ways 2",
                             "--policy greedy", "--line-words 1", "--serial-after 1",
                             "--protocol write-through", "--protocol write-through --tm off",
                             "--protocol lazy --network bus", "--protocol lazy --commit tid",
                             "--protocol lazy --commit signature", "--protocol herlihy-moss"}) {
    INFO(system);
    const Design design = design_with_image(kWithCodeAndDevices + system, "abcdefgh");
    for (const char* bench : {"code", "rmw"}) check_bench(design, bench, big_endian, 70);
    big_endian = !big_endian;
  }
}

TEST_CASE("long: the bridges lint, with any share of VCI ports" * doctest::skip()) {
  const Design design = design_with_image(kThreePorts, "abcd");
  for (const char* top :
       {"soc", "soc -GVCI_PORTS=1 -GCOUNTERS=1 -GBIG_ENDIAN=1 -GBUS_ERRORS=0", "soc -GVCI_PORTS=3",
        "soc -GRMW_PATIENCE=0", "word_locks -GPORTS=1 -GPATIENCE=1",
        "wishbone_adapter -GPATIENCE=1 -GRESET_CYCLES=1", "child_levels -GLEVELS=4",
        "vci_adapter -GPLEN_W=3", "vci_adapter -GPLEN_W=31", "bus_access", "cpu_recovery"}) {
    INFO(top);
    Design::check_silent(design.run(
        fmt::format("verilator --lint-only -Wall -Irtl -f files.f --top-module atomesh_{}", top)));
  }
}

TEST_CASE("long: the bridges synthesize" * doctest::skip()) {
  const Design design = design_with_image(kThreePorts, "abcd");
  Design::check_silent(design.yosys(
      "hierarchy -top atomesh_soc -chparam VCI_PORTS 1 -chparam COUNTERS 1; proc; check -assert; "
      "select -assert-none t:$*latch* t:$sr"));
}

TEST_CASE("atomesh_soc passes on the ports for DRAM, devices and code") {
  const Design design(kThreePorts + "--memory axi --devices on --icache-size 64");
  Design::check_silent(
      design.run("verilator --lint-only -Wall -Irtl -f files.f --top-module atomesh_soc"));
}

TEST_CASE("synthesis starts each bank's RAM with its own lines of the image") {
  Design design = design_with_image(
      "--cores 1 --banks 3 --line-words 1 --cache-size 8 --memory-size 24 --tm off",
      "AAAABBBBCCCCDDDDEEEEFFFF");
  Design::check_silent(
      design.yosys("hierarchy -top atomesh_top; proc; flatten; memory_collect; "
                   "dump -o 0 c:*g_bank?0?.*u_data*words; dump -o 1 c:*g_bank?1?.*u_data*words; "
                   "dump -o 2 c:*g_bank?2?.*u_data*words"));
  for (unsigned bank = 0; bank < 3; ++bank) {
    const auto word = [](unsigned letter) { return std::bitset<32>(0x01010101U * letter); };
    const std::string bits = word('D' + bank).to_string() + word('A' + bank).to_string();
    CHECK(boost::contains(design.folder().read(std::to_string(bank)), "\\INIT 64'" + bits));
  }
}

TEST_CASE("the C headers compile for each kind of RISC-V, for another CPU, and with a prefix") {
  Design design(kThreePorts + "--prefix left");
  design.folder().write("a.c", R"(#include "left_runtime.h"
    uint32_t word, log_words[LEFT_CORES];
    float use(float x) {
      store_log_address(log_words), store_log_size(sizeof log_words);
      if (begin_transaction()) {
        x += (float)left_fetch_add(&word, left_core());
        if (left_tries() == 0) abort_transaction();
        end_transaction();
      }
      return x;
    })");
  for (const char* compiler :
       {"riscv64-unknown-elf-gcc -march=rv32e -mabi=ilp32e -O0",
        "riscv64-unknown-elf-gcc -march=rv32imafdc -mabi=ilp32d -O3 -mbig-endian -std=c99",
        "g++ -O2"}) {
    INFO(compiler);
    Design::check_silent(design.run(fmt::format(
        "{} -ffreestanding -Wall -Wextra -Wpedantic -Wconversion -Iinclude -c a.c", compiler)));
  }
}

}  // namespace
}  // namespace atomesh::test
