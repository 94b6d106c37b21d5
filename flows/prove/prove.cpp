#include "flows/prove/prove.hpp"

#include <chrono>
#include <fstream>

#include <fmt/format.h>

#include "flows/prove/transcript.hpp"
#include "support/external_tools.hpp"
#include "support/staged_files.hpp"
#include "support/temporary_folder.hpp"
#include "support/tool_error.hpp"

namespace atomesh::flows::prove {
namespace {

struct SearchStopped : std::exception {};

/// Runs one proof in a temporary folder, which is kept for its logs if a tool fails.
class Prover {
 public:
  explicit Prover(const ProofOptions& options) : options_(options) {}

  Proof run() && {
    Proof proof;
    try {
      proof = search();
    } catch (const SearchStopped&) {
      proof = {.states = transcript_of("search").proof.states};
    }
    std::filesystem::remove_all(folder_);
    return proof;
  }

 private:
  Proof search() {
    // With several threads, states are not found in order of depth, which would cut a bounded
    // search short.
    build("search", gen::emit_murphi(options_.model), options_.optimize,
          {"--bound", std::to_string(options_.steps), "--threads",
           std::to_string(options_.steps > 0 ? 1 : options_.threads)});
    auto [proof, firings] = verify("search", "Searching");
    if (proof.verdict == Proof::Verdict::Holds) return proof;

    build("replay", gen::emit_murphi_replay(options_.model, firings), false,
          {"--bound", "1", "--threads", "1"});
    const Transcript replay = verify("replay", "Replaying the counterexample");
    if (!replay.firings.empty() || replay.proof.verdict != Proof::Verdict::Fails) {
      fail("Rumur's counterexample does not replay", "search.log");
    }
    std::ifstream log(folder_ / "replay.log");
    return {.verdict = Proof::Verdict::Fails,
            .states = proof.states,
            .violation = replay.proof.violation,
            .counterexample = read_event_trace(log)};
  }

  void build(const std::string& name, const std::string& model, bool optimize,
             std::vector<std::string> flags) {
    support::StagedFiles staging;
    staging.add(folder_ / (name + ".m"), model);
    staging.commit();

    // The model has its own, stricter, test for deadlock.
    flags.insert(flags.begin(), {rumur_, "--deadlock-detection", "off", "--colour", "off",
                                 "--output", name + ".c", name + ".m"});
    if (!call(flags, name + "-rumur.log", "Translating")) fail("rumur failed", name + "-rumur.log");

    std::vector<std::string> compile{compiler_,
                                     "-std=c11",
                                     optimize ? "-O3" : "-O0",
                                     "-DNDEBUG",
                                     "-fwhole-program",
                                     name + ".c",
                                     "-o",
                                     name,
                                     "-pthread"};
#ifdef __x86_64__
    compile.emplace_back("-mcx16");
#else
    compile.emplace_back("-latomic");
#endif
    if (!call(compile, name + "-cc.log", "Compiling")) fail("cc failed", name + "-cc.log");
  }

  /// Reads the verifier's log, as its exit code is the same for a violation and a row that never
  /// fired.
  Transcript verify(const std::string& name, std::string_view doing) {
    call({(folder_ / name).string()}, name + ".log", doing);
    Transcript transcript = transcript_of(name);
    if (transcript.proof.verdict == Proof::Verdict::Interrupted) {
      fail(fmt::format("the search died after {} states, perhaps for lack of memory",
                       transcript.proof.states),
           name + ".log");
    }
    return transcript;
  }

  [[nodiscard]] Transcript transcript_of(const std::string& name) const {
    std::ifstream log(folder_ / (name + ".log"));
    return read_search(log);
  }

  bool call(const std::vector<std::string>& command, const std::string& log,
            std::string_view doing) {
    const auto waiting = [&] {
      if (options_.interrupt != nullptr && *options_.interrupt) throw SearchStopped();
      const auto spent = std::chrono::duration_cast<std::chrono::seconds>(Clock::now() - start_);
      if (spent == shown_ || !options_.progress) return;
      shown_ = spent;
      options_.progress(fmt::format("{}: {} s, {} states", doing, spent.count(),
                                    transcript_of("search").proof.states));
    };
    try {
      support::run_tool(command, folder_, log, waiting);
    } catch (const support::ToolError&) {
      return false;
    }
    return true;
  }

  [[noreturn]] void fail(std::string_view what, const std::string& log) const {
    throw support::ToolError(fmt::format("{}; its log is {}", what, (folder_ / log).string()));
  }

  using Clock = std::chrono::steady_clock;

  const ProofOptions& options_;
  std::string rumur_ = support::find_tool("a proof", "rumur", "rumur");
  std::string compiler_ =
      support::find_tool("a proof", support::tool_from_environment("CC", "cc"), "gcc");
  std::filesystem::path folder_ = support::temporary_folder("prove");
  Clock::time_point start_ = Clock::now();
  std::chrono::seconds shown_{-1};
};

}  // namespace

Proof prove(const ProofOptions& options) { return Prover(options).run(); }

}  // namespace atomesh::flows::prove
