// Waveforms of C programs: the PCs in them, and the single run that finds an abort's cycles.
#include <sstream>

#include <doctest/doctest.h>
#include <fmt/format.h>

#include "tests/support/waveform.hpp"
#include "tests/sw/c_programs.hpp"

namespace atomesh::test {
namespace {

struct Echoing : CPrograms {
  static constexpr const char* kTyped = "abcdefgabcde";

  Echoing() { compile("echoing"); }

  /// Standard input and the program's file are both pipes, which can be read only once.
  [[nodiscard]] Finished run_piped(const std::string& flags, bool is_checkpoint = false) const {
    std::filesystem::remove(folder / "log.txt");
    const std::string line = fmt::format(
        "printf c | {{ printf {} | \"$0\" run --json result.json {} {}; }} 3<&0", kTyped, flags,
        is_checkpoint ? "saved" : "echoing.elf --set fast-forward=on -- /dev/fd/3");
    return run_process({"sh", "-c", line, atomesh_program()}, folder.path());
  }

  [[nodiscard]] unsigned aborts() const {
    return nlohmann::json::parse(folder.read("result.json"))["aborts"];
  }

  /// Returns the waveform. Its run must have done all that `plain` has, and once.
  [[nodiscard]] std::string around(unsigned abort, const Finished& plain,
                                   bool is_checkpoint = false) const {
    const std::string history = folder.read("history.csv");
    const Finished ran =
        run_piped(fmt::format("--history history.csv --wave around.vcd --wave-around {}", abort),
                  is_checkpoint);
    REQUIRE_MESSAGE(ran.status == 0, ran.err);
    CHECK(ran.out == plain.out + "\nTo see the waveform: gtkwave around.gtkw\n");
    CHECK(folder.read("log.txt") == kTyped);
    CHECK((folder.read("history.csv") == history));
    return folder.read("around.vcd");
  }

  [[nodiscard]] std::string same_cycles(const Waveform& wave, const std::string& flags = "") const {
    const auto [first, last] = wave.cycles();
    const Finished ran = run_piped(
        fmt::format("--wave same.vcd --wave-from {} --wave-to {} {}", first, last, flags));
    REQUIRE_MESSAGE(ran.status == 0, ran.err);
    return folder.read("same.vcd");
  }
};

/// A core enters update() at its address, and accesses `total` only from there.
void check_pcs(const Waveform& wave, const std::string& printed) {
  constexpr std::uint64_t kProgramsBase = 0x20000000;
  std::uint64_t update = 0;
  std::uint64_t total = 0;
  std::istringstream(printed) >> update >> total;
  unsigned calls = 0;
  unsigned accesses = 0;
  for (unsigned core = 0; core < 4; ++core) {
    const std::string scope = fmt::format("g_system.g_core[{}].", core);
    const auto function = [&](std::uint64_t cycle) {
      return wave.text(scope + "function_name", cycle);
    };
    CHECK(function(wave.cycles().first) != "");
    for (auto [cycle, last] = wave.cycles(); cycle < last; ++cycle) {
      if (function(cycle) == "update" || function(cycle + 1) != "update") continue;
      CHECK(wave.number(scope + "pc", cycle + 1) == update);
      ++calls;
    }
    for (const std::uint64_t cycle : wave.highs(scope + "u_l1.req_valid_i")) {
      if (wave.number(scope + "u_l1.req_address_i", cycle) != total - kProgramsBase) continue;
      CHECK(function(cycle) == "update");
      ++accesses;
    }
  }
  CHECK(calls > 0);
  CHECK(accesses > 0);
}

void check_same_cores(const Waveform& wave, const Waveform& other) {
  for (const char* signal : {"req_valid_i", "req_address_i", "rsp_valid_o", "abort_o", "phase_o",
                             "fetch_valid_i", "g_system.g_core[0].pc", "g_system.g_core[1].pc",
                             "g_system.g_core[2].pc", "g_system.g_core[3].pc"}) {
    const std::string name = signal;
    CHECK_MESSAGE((wave.changes(name) == other.changes(name)), name);
  }
}

TEST_CASE_FIXTURE(Echoing, "a program runs once for an abort's waveform, which shows its PCs") {
  const Finished plain = run_piped("--history history.csv --checkpoint saved");
  REQUIRE_MESSAGE(plain.status == 0, plain.err);
  REQUIRE(has(plain.out, kTyped));
  const unsigned last = aborts();

  for (const unsigned abort : {1U, last}) {
    CAPTURE(abort);
    const std::string text = around(abort, plain);
    CHECK((text == same_cycles(Waveform(text))));
  }
  const Waveform wave(folder.read("around.vcd"));
  check_pcs(wave, plain.out);
  check_same_cores(wave, Waveform(same_cycles(wave, "--set skip-waits=off")));
  for (const char* signal : {"function_name[511:0]", "pc[31:0]"}) {
    CHECK(has(folder.read("around.gtkw"),
              fmt::format(" {}g_system.g_core[3].{}\n", Waveform::kTop, signal)));
  }

  const Finished resumed = run_piped("--history history.csv", /*is_checkpoint=*/true);
  check_pcs(Waveform(around(aborts(), resumed, /*is_checkpoint=*/true)), resumed.out);

  const Finished refused = run_piped(fmt::format("--wave no.vcd --wave-around {}", last + 1));
  CHECK(refused.status == 2);
  CHECK(has(refused.err, fmt::format("this run has aborts 1 to {}", last)));
  CHECK_FALSE(folder.has("no.vcd"));
  CHECK_FALSE(folder.has("log.txt"));
}

TEST_CASE_FIXTURE(Echoing, "long: an abort's waveform has the flat engine's PCs and requests" *
                               doctest::skip()) {
  const Finished plain = run_piped("--history history.csv");
  const Waveform tiled(around(aborts(), plain));
  check_same_cores(tiled, Waveform(same_cycles(tiled, "--engine flat")));
}

}  // namespace
}  // namespace atomesh::test
