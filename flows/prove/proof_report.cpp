#include "flows/prove/proof_report.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace atomesh::flows::prove {
namespace {

std::string counted(std::uint64_t count, std::string_view thing) {
  return fmt::format("{} {}{}", count, thing, count == 1 ? "" : "s");
}

std::size_t possible_rows(const gen::Table& table) {
  return static_cast<std::size_t>(
      std::count_if(table.rows().begin(), table.rows().end(),
                    [](const gen::Row& row) { return row.impossible.empty(); }));
}

std::string bank_text(const gen::ProofModel& model) {
  const std::string registers = counted(model.registers(), "register");
  if (model.spreads_lines()) return registers + ", with the lines in one bank or in several";
  if (model.registers() == model.bank_mshrs) return registers + ", with every line in one bank";
  return fmt::format("{}, with every line in one bank; {} would add no order of service", registers,
                     model.bank_mshrs);
}

std::string pass_text(const ProofOptions& options, const Proof& proof) {
  const auto& [l1, dir] = options.model.protocol;
  const std::size_t rows = possible_rows(l1) + possible_rows(dir);
  std::string text = fmt::format(
      "searched  {}: {}\nrows      {} of {} fired\n",
      options.steps == 0 ? "every run" : "every run of up to " + counted(options.steps, "step"),
      counted(proof.states, "state"), rows - proof.unfired_rows.size(), rows);
  for (const std::string& row : proof.unfired_rows) text += fmt::format("          not {}\n", row);
  for (const auto& [race, seen] : proof.races)
    text += fmt::format("{:10}{}\n", seen ? "seen" : "not seen", race);
  return text + fmt::format("status    pass: single writer, data value, {}freedom from deadlock\n",
                            options.model.tm ? "isolation, " : "");
}

std::string failure_text(const Proof& proof) {
  std::string text = fmt::format("status    wrong, after {}\n\n", counted(proof.states, "state"));
  for (std::size_t step = 0; step < proof.counterexample.size(); ++step) {
    text += fmt::format("{:3}  {}\n", step + 1, fmt::join(proof.counterexample[step], "\n     "));
  }
  return text + "\n";
}

}  // namespace

std::string proof_summary(const ProofOptions& options, const Proof& proof) {
  const gen::ProofModel& model = options.model;
  const std::string head = fmt::format(
      "protocol  {}{}, {} write buffer\nmodel     {}, and {} in one slot\nbank      {}\n",
      model.name,
      !model.tm          ? " without transactions"
      : model.has_policy ? " under any policy"
                         : "",
      model.buffered ? "with a" : "with no", counted(model.caches, "cache"),
      counted(model.lines, "line"), bank_text(model));
  if (proof.verdict == Proof::Verdict::Holds) return head + pass_text(options, proof);
  if (proof.verdict == Proof::Verdict::Fails) return head + failure_text(proof);
  return head + fmt::format("status    interrupted, after {} or more with no violation\n",
                            counted(proof.states, "state"));
}

}  // namespace atomesh::flows::prove
