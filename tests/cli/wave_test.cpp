// Waveforms, as a viewer reads them: they must tell the same story as the history.
#include <sstream>

#include <boost/algorithm/string/split.hpp>
#include <doctest/doctest.h>

#include "tests/cli/run_folder.hpp"

namespace atomesh::test {
namespace {

/// The one-bit signals of a VCD text.
class Waveform {
 public:
  explicit Waveform(const std::string& text) {
    std::istringstream words(text);
    std::string scope;
    std::string code;
    std::string name;
    for (std::string word; words >> word && word != "$enddefinitions";) {
      if (word == "$scope" && words >> word >> name) scope += '.' + name;
      if (word == "$upscope") scope.erase(scope.rfind('.'));
      if (word == "$var" && words >> word >> word >> code >> name) {
        codes_[(scope + '.').append(name)] = code;
      }
    }
    for (std::string word; words >> word;) {
      if (word[0] == '#') end_ = std::stoull(word.substr(1));
      if (word[0] == 'b') words >> code;
      if (word[0] == '0' || word[0] == '1') changes_[word.substr(1)][end_] = word[0] == '1';
    }
  }

  /// Names are from atomesh_top down.
  [[nodiscard]] bool has(const std::string& name) const { return codes_.contains(kTop + name); }

  /// The cycles in which the signal is high, at this time within them.
  [[nodiscard]] std::vector<std::uint64_t> highs(const std::string& name, unsigned ns = 9) const {
    const auto& changes = changes_.at(codes_.at(kTop + name));
    std::vector<std::uint64_t> cycles;
    for (std::uint64_t cycle = 0; 10 * cycle <= end_; ++cycle) {
      if (std::prev(changes.upper_bound(10 * cycle + ns))->second) cycles.push_back(cycle);
    }
    return cycles;
  }

 private:
  static constexpr const char* kTop = ".TOP.model.atomesh_top.";
  std::map<std::string, std::string> codes_;
  std::map<std::string, std::map<std::uint64_t, bool>> changes_;
  std::uint64_t end_ = 0;
};

struct WaveFolder : RunFolder {
  /// Runs with and without a waveform, which must make no difference.
  void record(const std::string& file, std::vector<std::string> arguments, int status = 0) {
    arguments.insert(arguments.end(), {"--history", "history.csv"});
    const auto outputs = [&](const char* engine) {
      run(status, arguments);
      nlohmann::json json = result();
      CHECK(json["host"]["engine"] == engine);
      json.erase("host");
      return json.dump() + read("history.csv");
    };
    const std::string untraced = outputs("tiled");
    arguments.insert(arguments.end(), {"--wave", file});
    CHECK(outputs("flat") == untraced);
  }

  /// The text that gtkwave's own reader makes of an FST file.
  Waveform read_fst(const std::string& file) {
    const Finished converted = run_process({"fst2vcd", file}, path());
    INFO(converted.err);
    REQUIRE(converted.status == 0);
    return Waveform(converted.out);
  }

  /// The waveform goes on through the final checks, which the history leaves out.
  void check_port_follows_history(const Waveform& wave, const std::string& core) {
    std::vector<std::uint64_t> issued;
    std::vector<std::uint64_t> answered;
    std::istringstream rows(read("history.csv"));
    for (std::string row; std::getline(rows, row);) {
      std::vector<std::string> cells;
      boost::split(cells, row, [](char c) { return c == ','; });
      if (cells[0] != core) continue;
      issued.push_back(std::stoull(cells[1]));
      answered.push_back(std::stoull(cells[2]));
    }
    REQUIRE_FALSE(issued.empty());
    for (const auto& [port, cycles] :
         {std::pair{"req_valid_i", issued}, {"rsp_valid_o", answered}}) {
      std::vector<std::uint64_t> highs = wave.highs("u_l1_" + core + "." + port);
      highs.resize(cycles.size());
      CHECK(highs == cycles);
    }
  }
};

TEST_CASE_FIXTURE(WaveFolder, "an FST shows a conflict, in the cycles that the history gives") {
  record("conflict.fst", {"writer-aborts-reader"});
  const Waveform wave = read_fst("conflict.fst");
  check_port_follows_history(wave, "0");
  check_port_follows_history(wave, "1");
  CHECK_FALSE(wave.highs("u_l1_0.abort_o").empty());
  CHECK(wave.highs("u_l1_1.abort_o").empty());
  CHECK(wave.highs("clk_i", 0).size() > result()["cycles"]);
  CHECK(wave.highs("clk_i", 5).size() <= 1);
  CHECK(wave.has("u_l1_0.cmdval"));
  CHECK(wave.has("u_bank_1.u_bank.clk_i"));
  CHECK(wave.has("u_forward_router_0.local_out_flit_o"));

  SUBCASE("and it is whole after a run that fails") {
    record("cut.fst", {"writer-aborts-reader", "--max-cycles", "60", "--set", "stalls=20"}, 3);
    check_port_follows_history(read_fst("cut.fst"), "0");
  }
}

TEST_CASE_FIXTURE(WaveFolder,
                  "a VCD does the same, and also shows the cycles that are only waited") {
  record("wave.vcd", {"counter", "--cores", "1", "--tm", "off", "--set", "ops=5", "--set",
                      "think=100", "--set", "stalls=30"});
  check_port_follows_history(Waveform(read("wave.vcd")), "0");
  REQUIRE(run_process({"vcd2fst", "wave.vcd", "again.fst"}, path()).status == 0);
  check_port_follows_history(read_fst("again.fst"), "0");
}

TEST_CASE_FIXTURE(WaveFolder,
                  "Ctrl-C ends a long wait on the flat engine, and keeps the waveform") {
  write("a.stream", "core 0:\n ld [0], %r1\n wait 4000000000");
  const Finished finished = interrupt_on_terminal(
      "run a.stream --cores 1 --tm off --history history.csv --wave wave.vcd", "running a.stream");
  CHECK(finished.status == 130);
  CHECK(shell("head -n 20000 wave.vcd >start.vcd").status == 0);
  check_port_follows_history(Waveform(read("start.vcd")), "0");
}

}  // namespace
}  // namespace atomesh::test
