#include "tb/driver/final_check.hpp"

#include <optional>
#include <utility>

#include <fmt/core.h>

#include "tb/wrong.hpp"

namespace atomesh::tb {
namespace {

struct FinalCheckStep {
  Op op;
  Address address;
  std::optional<Word> expected;
};

class FinalCheckProgram final : public Program {
 public:
  FinalCheckProgram(CoreId core, std::vector<FinalCheckStep> steps)
      : core_(core), steps_(std::move(steps)) {}

  Action next(Cycle /*now*/) override {
    if (done_ == steps_.size()) return Finish{};
    return Request{.op = steps_[done_].op, .address = steps_[done_].address};
  }

  void answered(const Response& response) override {
    const FinalCheckStep& step = steps_[done_++];
    if (response.status != Status::Ok) {
      throw Wrong(fmt::format("core {} was answered {} at {:#x}, outside any transaction", core_,
                              name(response.status), step.address));
    }
    if (step.expected && response.value != *step.expected) {
      throw Wrong(fmt::format("core {} read {:#x} at {:#x}, but by the history it must hold {:#x}",
                              core_, response.value, step.address, *step.expected));
    }
  }

  [[nodiscard]] std::string position() const override { return "final check"; }
  [[nodiscard]] std::uint64_t digest() const override { return done_; }

 private:
  CoreId core_;
  std::vector<FinalCheckStep> steps_;
  std::size_t done_ = 0;
};

}  // namespace

std::vector<std::unique_ptr<Program>> make_final_check(const Platform& platform,
                                                       const WordSet& touched,
                                                       const std::vector<FinalWord>& expected) {
  std::vector<std::vector<FinalCheckStep>> steps(platform.cores);
  std::optional<Address> line;
  CoreId reader = platform.cores - 1;
  auto known = expected.begin();
  touched.for_each([&](Address word) {
    while (known != expected.end() && known->address < word) ++known;
    FinalCheckStep step{.op = Op::Load, .address = word};
    if (known != expected.end() && known->address == word) step.expected = known->value;

    const bool new_line = line != word / platform.line_bytes;
    line = word / platform.line_bytes;
    if (new_line) reader = (reader + 1) % platform.cores;
    steps[reader].push_back(step);
    step.op = Op::FetchAdd;
    if (new_line) steps[(reader + 1) % platform.cores].push_back(step);
  });

  std::vector<std::unique_ptr<Program>> programs(platform.cores);
  for (CoreId core = 0; core < platform.cores; ++core) {
    if (steps[core].empty()) continue;
    programs[core] = std::make_unique<FinalCheckProgram>(core, std::move(steps[core]));
  }
  return programs;
}

}  // namespace atomesh::tb
