// Verifiers: the programs that Rumur and a C compiler make from Murphi models.
#pragma once

#include <chrono>
#include <filesystem>
#include <string>
#include <vector>

#include "flows/prove/proof_options.hpp"
#include "flows/prove/transcript.hpp"
#include "support/work_folder.hpp"

namespace atomesh::flows::prove {

/// Builds and runs verifiers in a temporary folder, which is kept for its logs if a tool fails.
/// The functions throw ToolError then, and support::Interrupted after Ctrl-C.
class VerifierFolder {
 public:
  /// The options must outlive it.
  explicit VerifierFolder(const ProofOptions& options);
  VerifierFolder(const VerifierFolder&) = delete;
  VerifierFolder& operator=(const VerifierFolder&) = delete;
  ~VerifierFolder();

  /// The first makes `name`.c, and the second the program `name` from that.
  void translate(const std::string& name, const std::string& model,
                 std::vector<std::string> flags) const;
  void compile(const std::string& name, bool optimize) const;

  /// Runs a verifier, with its output in `name`.log. Progress is shown unless `doing` is empty.
  [[nodiscard]] Transcript verify(const std::vector<std::string>& command, const std::string& name,
                                  std::string_view doing) const;
  [[nodiscard]] Transcript transcript_of(const std::string& name) const;

  [[nodiscard]] std::filesystem::path path(const std::string& name) const { return folder_ / name; }
  [[noreturn]] void fail(std::string_view what, const std::string& log) const;

 private:
  using Clock = std::chrono::steady_clock;

  [[nodiscard]] bool call(const std::vector<std::string>& command, const std::string& log,
                          std::string_view doing) const;

  const ProofOptions& options_;
  std::string rumur_;
  std::string compiler_;
  support::WorkFolder folder_{"prove"};
  Clock::time_point start_ = Clock::now();
};

/// One verifier for all of a model's mutants. Each search selects one of them, or none.
class MutantVerifier {
 public:
  explicit MutantVerifier(const ProofOptions& options);

  /// Its `unfired_rows` also has the mutants' covers that were not hit.
  [[nodiscard]] Proof search_unmutated() const;
  /// A failure has its violation, but no counterexample. Searches may run at once, in forks.
  [[nodiscard]] Proof search(std::size_t mutant) const;

 private:
  [[nodiscard]] Proof search_with(std::size_t selection, const std::string& name,
                                  std::string_view doing) const;

  VerifierFolder folder_;
};

}  // namespace atomesh::flows::prove
