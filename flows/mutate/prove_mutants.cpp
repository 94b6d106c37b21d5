#include "flows/mutate/prove_mutants.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "analysis/explain/counted.hpp"
#include "flows/prove/verifier.hpp"
#include "support/signals.hpp"
#include "support/tool_error.hpp"
#include "tb/wrong.hpp"

namespace atomesh::flows::mutate {
namespace {

using prove::Proof;

constexpr const char* kHolds = "every property holds";

struct ModelSize {
  unsigned caches;
  unsigned lines;
  gen::OtherLines other_lines;
  bool buffered;
  std::string_view only_for;  ///< A table's name. Empty for both.
  bool any_policy = false;    ///< The caches are those of `atomesh prove`, which refuse more often.

  [[nodiscard]] std::string text() const {
    std::string used = analysis::counted(lines, "line");
    if (other_lines == gen::OtherLines::Private) used = "1 line and 1 private";
    if (other_lines == gen::OtherLines::OnlyLoaded) used = "1 line and 1 that evicts it";
    return fmt::format("{} caches, {}{}{}", caches, used, buffered ? "" : ", no write buffer",
                       any_policy ? ", any policy" : "");
  }
};

/// In the order in which they are tried. A directory's faults may need two sharers besides the
/// requester, and evictions need a second line.
std::vector<ModelSize> model_sizes(const CampaignOptions& options) {
  using enum gen::OtherLines;
  if (options.caches || options.lines) {
    return {{options.caches.value_or(2), options.lines.value_or(2), Shared, true}};
  }
  std::vector<ModelSize> sizes{{2, 1, Shared, true, "l1"},
                               {3, 1, Shared, false, "dir"},
                               {2, 2, OnlyLoaded, true},
                               {2, 2, Private, false, "l1"}};
  if (gen::proof_model(options.system).has_policy && !options.system.has_policy_module()) {
    sizes.push_back({3, 1, Shared, false, "dir", true});
  }
  return sizes;
}

/// The model of the very tables that the runs have used.
gen::ProofModel model_of(const gen::System& system, const ModelSize& size) {
  gen::ProofModel model = gen::proof_model(system);
  model.protocol.dir = gen::protocol_of(system).dir;
  if (!size.any_policy) {
    model.protocol.l1 = gen::protocol_of(system).l1;
    model.has_policy = system.has_policy_module();
  }
  model.buffered = size.buffered;
  model.caches = size.caches;
  model.lines = size.lines;
  model.other_lines = size.other_lines;
  // The fewest states that still give the tables every order of commands.
  model.bank_mshrs = 1;
  model.several_banks = true;
  return model;
}

/// What a model's search without mutants says of one mutant.
class Reach {
 public:
  Reach(const Proof& unmutated, const gen::TableMutant& mutant)
      : unmutated_(unmutated), mutant_(mutant) {}

  [[nodiscard]] bool differs() const { return covers(gen::MutantCover::Differs); }

  /// Why a proof in this model would be an empty one, if it would.
  [[nodiscard]] std::string shortfall(const Trial& trial) const {
    if (!covers(gen::MutantCover::Fires)) return "its row fires in no model";
    if (mutant_.flipped && !covers(gen::MutantCover::OtherValue)) {
      return fmt::format("`{}` has only one value in the models", mutant_.flipped->predicate.name);
    }
    return trial.changes_a_run && !differs() ? "only runs reach the case that it changes" : "";
  }

 private:
  [[nodiscard]] bool covers(gen::MutantCover cover) const {
    return std::ranges::count(unmutated_.unfired_rows, gen::cover_label(mutant_, cover)) == 0;
  }

  const Proof& unmutated_;
  const gen::TableMutant& mutant_;
};

/// One verifier serves all survivors. A mutant that never differs needs no search of its own.
void prove_in(const ModelSize& size, const CampaignOptions& options,
              const std::vector<Trial*>& left) {
  prove::ProofOptions proof{.model = model_of(options.system, size),
                            .interrupt = options.limits.interrupt,
                            .progress = [&](std::string_view text) {
                              options.progress(fmt::format("{}: {}", size.text(), text));
                            }};
  for (const Trial* trial : left) proof.model.mutants.push_back(trial->mutant);
  const prove::MutantVerifier verifier(proof);
  const Proof unmutated = verifier.search_unmutated();
  if (unmutated.verdict == Proof::Verdict::Fails) {
    throw tb::Wrong(fmt::format("the protocol fails without any mutant, in a model of {}: {}",
                                size.text(), unmutated.violation));
  }

  std::vector<std::size_t> searched;
  const auto settle = [&](Trial& trial, const std::string& violation) {
    trial.fate = violation == kHolds ? Fate::Harmless : Fate::Proof;
    trial.where = size.text();
    trial.message = violation;
  };
  for (std::size_t index = 0; index < left.size(); ++index) {
    Trial& trial = *left[index];
    const Reach reach(unmutated, trial.mutant);
    trial.message = reach.shortfall(trial);
    if (!trial.message.empty()) continue;
    if (reach.differs()) {
      searched.push_back(index);
    } else {
      settle(trial, kHolds);
    }
  }

  std::size_t done = 0;
  run_in_processes(
      searched.size(),
      [&](std::size_t index, const std::atomic<bool>&) {
        const Proof found = verifier.search(searched[index]);
        return found.verdict == Proof::Verdict::Holds ? kHolds : found.violation;
      },
      options.limits,
      [&](std::size_t index, const Ended& end) {
        options.progress(fmt::format("{}: {} of {} proofs", size.text(), ++done, searched.size()));
        if (end.how == Ended::How::Interrupted) return;
        if (end.how != Ended::How::Returned) throw support::ToolError(end.text);
        settle(*left[searched[index]], end.text);
      });
  if (options.limits.interrupted()) throw support::Interrupted();
}

}  // namespace

void prove_mutants(const CampaignOptions& options, Trials& trials) {
  if (options.system.levels() > 1) {
    for (Trial* trial : survivors(trials)) trial->message = "the models have no nesting";
    return;
  }
  for (const ModelSize& size : model_sizes(options)) {
    std::vector<Trial*> left = survivors(trials);
    std::erase_if(left, [&](const Trial* trial) {
      return !size.only_for.empty() && trial->mutant.table != size.only_for;
    });
    if (!left.empty()) prove_in(size, options, left);
  }
}

}  // namespace atomesh::flows::mutate
