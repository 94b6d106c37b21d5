#include "flows/prove/verifier.hpp"

#include <algorithm>
#include <fstream>

#include <fmt/format.h>

#include "flows/prove/verifier_source.hpp"
#include "support/external_tools.hpp"
#include "support/read_file.hpp"
#include "support/signals.hpp"
#include "support/staged_files.hpp"
#include "support/tool_error.hpp"

namespace atomesh::flows::prove {
namespace {

/// A file, since the tool may fail in a fork.
constexpr const char* kFailureMark = "failed";

void write_source(const std::filesystem::path& path, const std::string& text) {
  support::StagedFiles staging;
  staging.add(path, text);
  staging.commit();
}

void edit_source(const std::filesystem::path& path, std::string (*edited)(std::string)) {
  write_source(path, edited(support::text_of_file(path).value_or("")));
}

}  // namespace

VerifierFolder::VerifierFolder(const ProofOptions& options)
    : options_(options),
      rumur_(support::find_tool("a proof", "rumur", "rumur")),
      compiler_(support::find_tool("a proof", support::tool_from_environment("CC", "cc"), "gcc")) {}

VerifierFolder::~VerifierFolder() {
  std::error_code ignored;
  if (exists(path(kFailureMark), ignored)) folder_.keep();
}

void VerifierFolder::translate(const std::string& name, const std::string& model,
                               std::vector<std::string> flags) const {
  write_source(path(name + ".m"), model);
  // The model has its own, stricter, test for deadlock.
  flags.insert(flags.begin(), {rumur_, "--deadlock-detection", "off", "--colour", "off", "--output",
                               name + ".c", name + ".m"});
  if (!call(flags, name + "-rumur.log", "Translating")) fail("rumur failed", name + "-rumur.log");
  edit_source(path(name + ".c"), with_fast_fields);
}

void VerifierFolder::compile(const std::string& name, bool optimize) const {
  std::vector<std::string> command{compiler_,   "-std=c11", "-DNDEBUG", "-fwhole-program",
                                   name + ".c", "-o",       name,       "-pthread"};
  if (optimize) {
    // Inlined, the access to a field has a constant width. That makes a search three times as fast.
    command.insert(command.end(),
                   {"-O2", "--param=max-inline-insns-auto=80", "--param=inline-unit-growth=400",
                    "--param=large-function-growth=1000"});
  }
#ifdef __x86_64__
  command.emplace_back("-mcx16");
#else
  command.emplace_back("-latomic");
#endif
  if (!call(command, name + "-cc.log", "Compiling")) fail("cc failed", name + "-cc.log");
}

// Reads the log, as the exit code is the same for a violation and a row that never fired.
Transcript VerifierFolder::verify(const std::vector<std::string>& command, const std::string& name,
                                  std::string_view doing) const {
  std::ignore = call(command, name + ".log", doing);
  Transcript transcript = transcript_of(name);
  if (transcript.proof.verdict == Proof::Verdict::Interrupted) {
    fail(fmt::format("the search died after {} states, perhaps for lack of memory",
                     transcript.proof.states),
         name + ".log");
  }
  return transcript;
}

Transcript VerifierFolder::transcript_of(const std::string& name) const {
  std::ifstream log(path(name + ".log"));
  return read_search(log);
}

void VerifierFolder::fail(std::string_view what, const std::string& log) const {
  write_source(path(kFailureMark), "");
  throw support::ToolError(fmt::format("{}; its log is {}", what, path(log).string()));
}

bool VerifierFolder::call(const std::vector<std::string>& command, const std::string& log,
                          std::string_view doing) const {
  std::chrono::seconds shown{-1};
  const auto waiting = [&] {
    if (options_.interrupt != nullptr && *options_.interrupt) throw support::Interrupted();
    const auto spent = std::chrono::duration_cast<std::chrono::seconds>(Clock::now() - start_);
    if (spent == shown || !options_.progress || doing.empty()) return;
    shown = spent;
    options_.progress(fmt::format("{}: {} s, {} states", doing, spent.count(),
                                  transcript_of("search").proof.states));
  };
  try {
    support::run_tool(command, folder_.path(), log, waiting);
  } catch (const support::ToolError&) {
    return false;
  }
  return true;
}

MutantVerifier::MutantVerifier(const ProofOptions& options) : folder_(options) {
  folder_.translate("search", gen::emit_murphi(options.model), {"--threads", "1"});
  edit_source(folder_.path("search.c"), with_selection);
  folder_.compile("search", /*optimize=*/true);
}

Proof MutantVerifier::search_unmutated() const { return search_with(0, "search", "Searching"); }

Proof MutantVerifier::search(std::size_t mutant) const {
  const std::string name = fmt::format("mutant-{}", mutant + 1);
  Proof proof = search_with(mutant + 1, name, "");
  if (proof.verdict == Proof::Verdict::Holds &&
      std::ranges::count(proof.unfired_rows, gen::kMutantActs) > 0) {
    folder_.fail("the verifier has searched without its mutant", name + ".log");
  }
  return proof;
}

Proof MutantVerifier::search_with(std::size_t selection, const std::string& name,
                                  std::string_view doing) const {
  const std::string variable = fmt::format("ATOMESH_MUTANT={}", selection);
  return folder_.verify({"env", variable, "./search"}, name, doing).proof;
}

}  // namespace atomesh::flows::prove
