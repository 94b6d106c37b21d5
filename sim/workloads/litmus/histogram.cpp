#include "sim/workloads/litmus/histogram.hpp"

#include <algorithm>

#include <fmt/core.h>

namespace atomesh::sim::litmus {

std::string describe(const Condition& condition) {
  std::string text;
  for (const auto& [place, value] : condition) {
    if (!text.empty()) text += ' ';
    text += place < kWords ? fmt::format("{}={}", "xyz"[place], value)
                           : fmt::format("r{}={}", place - kWords, value);
  }
  return text;
}

Histogram::Histogram(const Shape& shape, MemoryModel model, const tb::Platform& platform)
    : shape_(shape), allowed_(allowed_outcomes(shape, model)) {
  std::set<Place> places;
  for (const Thread& thread : shape.threads) {
    for (const Instruction& it : thread) {
      if (it.word) places.insert(*it.word);
      if (it.result) places.insert(*it.result);
      if (it.op == tb::Op::Begin && !platform.transactional) left_out_ = "needs --tm on";
    }
  }
  if (shape.threads.size() > platform.cores) {
    left_out_ +=
        fmt::format("{} {} cores", left_out_.empty() ? "needs" : " and", shape.threads.size());
  }
  for (const Place place : places) (place < kWords ? words_ : registers_).push_back(place);
  for (const Values& outcome : allowed_) counts_[outcome] = 0;
}

bool Histogram::add(const Values& outcome) {
  ++counts_[outcome];
  return allowed_.contains(outcome);
}

bool Histogram::allows(const Condition& registers) const {
  return std::any_of(allowed_.begin(), allowed_.end(),
                     [&](const Values& outcome) { return holds(registers, outcome); });
}

std::string Histogram::describe(const Values& outcome) const {
  Condition parts;
  for (const Place place : registers_) parts.push_back({place, outcome[place]});
  for (const Place place : words_) parts.push_back({place, outcome[place]});
  return litmus::describe(parts);
}

tb::Experiment Histogram::report() const {
  tb::Experiment experiment{
      .name = std::string(shape_.name),
      .left_out = left_out_,
      .telltale = {litmus::describe(shape_.telltale), allows(shape_.telltale)}};
  for (const auto& [outcome, count] : counts_) {
    experiment.outcomes.push_back({describe(outcome), allowed_.contains(outcome), count});
    if (holds(shape_.telltale, outcome)) experiment.telltale.count += count;
  }
  return experiment;
}

}  // namespace atomesh::sim::litmus
