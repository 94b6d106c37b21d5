#include "flows/prove/prove.hpp"

#include <fstream>

#include "flows/prove/verifier.hpp"
#include "support/signals.hpp"

namespace atomesh::flows::prove {
namespace {

/// Runs the rules of a failed search again, in a model that prints their events.
Proof with_counterexample(const ProofOptions& options, const VerifierFolder& folder,
                          const Transcript& failure) {
  folder.translate("replay", gen::emit_murphi_replay(options.model, failure.firings),
                   {"--bound", "1", "--threads", "1"});
  folder.compile("replay", /*optimize=*/false);
  const Transcript replay =
      folder.verify({folder.path("replay")}, "replay", "Replaying the counterexample");
  if (!replay.firings.empty() || replay.proof.verdict != Proof::Verdict::Fails) {
    folder.fail("Rumur's counterexample does not replay", "search.log");
  }
  std::ifstream log(folder.path("replay.log"));
  return {.verdict = Proof::Verdict::Fails,
          .states = failure.proof.states,
          .violation = replay.proof.violation,
          .counterexample = read_event_trace(log)};
}

}  // namespace

Proof prove(const ProofOptions& options) {
  const VerifierFolder folder(options);
  try {
    // With several threads, states are not found in order of depth, which would cut a bounded
    // search short.
    folder.translate("search", gen::emit_murphi(options.model),
                     {"--bound", std::to_string(options.steps), "--threads",
                      std::to_string(options.steps > 0 ? 1 : options.threads)});
    folder.compile("search", options.optimize);
    const Transcript search = folder.verify({folder.path("search")}, "search", "Searching");
    if (search.proof.verdict == Proof::Verdict::Holds) return search.proof;
    return with_counterexample(options, folder, search);
  } catch (const support::Interrupted&) {
    return {.states = folder.transcript_of("search").proof.states};
  }
}

}  // namespace atomesh::flows::prove
