#include "sim/sparc/memory_copy.hpp"

#include <algorithm>

namespace atomesh::sim::sparc {
namespace {

class ReadBack final : public tb::Program {
 public:
  ReadBack(Process& process, std::unordered_set<Address>& stored)
      : process_(process), stored_(stored) {}

  tb::Action next(tb::Cycle /*now*/) override {
    if (done_ == 0) {
      words_.assign(stored_.begin(), stored_.end());
      std::ranges::sort(words_);
      stored_ = std::unordered_set<Address>();
    }
    if (done_ < words_.size()) return tb::Request{.address = words_[done_]};
    process_.memory.take_changes();  // The RTL already has these.
    return tb::Finish{};
  }

  void answered(const tb::Response& response) override {
    process_.memory.set_word(process_.executable->base + words_[done_++],
                             static_cast<Word>(response.value));
  }

  [[nodiscard]] std::string position() const override { return "reading the region's results"; }
  [[nodiscard]] std::uint64_t digest() const override { return done_; }

 private:
  Process& process_;
  std::unordered_set<Address>& stored_;
  std::vector<Address> words_;
  std::size_t done_ = 0;
};

class StoreChanges final : public tb::Program {
 public:
  explicit StoreChanges(Process& process) : words_(process.memory.take_changes()) {}

  tb::Action next(tb::Cycle /*now*/) override {
    if (done_ == words_.size()) return tb::Finish{};
    const auto [address, value] = words_[done_];
    return tb::Request{.op = tb::Op::Store, .address = address, .value = value};
  }

  void answered(const tb::Response& /*response*/) override { ++done_; }

  [[nodiscard]] std::string position() const override { return "storing what was fast-forwarded"; }
  [[nodiscard]] std::uint64_t digest() const override { return done_; }

 private:
  std::vector<tb::InitialWord> words_;
  std::size_t done_ = 0;
};

}  // namespace

std::unique_ptr<tb::Program> read_back(Process& process, std::unordered_set<Address>& stored) {
  return std::make_unique<ReadBack>(process, stored);
}

std::unique_ptr<tb::Program> store_changes(Process& process) {
  return std::make_unique<StoreChanges>(process);
}

}  // namespace atomesh::sim::sparc
