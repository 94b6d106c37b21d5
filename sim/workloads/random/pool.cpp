#include "sim/workloads/random/pool.hpp"

#include <algorithm>
#include <set>

namespace atomesh::sim::workloads {

Pool::Pool(Setup& setup, std::uint32_t hot_lines, std::uint32_t private_lines)
    : lines_(setup.layout.remaining_lines(hot_lines)),
      cores_(setup.platform.cores),
      ways_(setup.platform.ways),
      sets_(std::max(setup.platform.cache_bytes / setup.platform.line_bytes / ways_, 1U)),
      private_lines_(private_lines) {
  const unsigned tags = std::max(lines_.count / sets_, 1U);
  std::set<std::uint32_t> taken;
  std::uint32_t fallback = 0;
  for (unsigned set = 0, group = 0; hot_.size() < hot_lines; ++group) {
    // Groups come in pairs that share a bank. Each pair starts in the bank after the last.
    set += group % 2 == 0 ? 1 : setup.platform.banks;
    const unsigned first_tag = setup.rng.below(tags);
    for (unsigned member = 0; member < ways_ + 2 && hot_.size() < hot_lines; ++member) {
      std::uint32_t line = line_in_set(set % sets_, (first_tag + member) % tags);
      while (!taken.insert(line).second) line = fallback++;
      hot_.push_back(lines_[line]);
    }
  }
  // A message without a line carries address 0, and must not affect that line.
  hot_.push_back(0);
}

Address Pool::hot_line(RandomGenerator& rng) const {
  return hot_[rng.below(static_cast<std::uint32_t>(hot_.size()))];
}

Address Pool::private_line(tb::CoreId core, std::uint32_t step) const {
  constexpr unsigned kStepsPerOverflow = 16;
  const unsigned phase = step % kStepsPerOverflow;
  const unsigned tag = phase <= ways_ ? phase : 0;
  return lines_[line_in_set(std::uint64_t{core} * private_lines_ + step - tag, tag)];
}

Address Pool::any_line(RandomGenerator& rng) const {
  if (rng.percent(95)) return hot_line(rng);
  const tb::CoreId core = rng.below(cores_);
  return private_line(core, rng.below(private_lines_));
}

Address Pool::staged_line(tb::CoreId core, RandomGenerator& rng) const {
  if (rng.percent(20)) return hot_[rng.below(static_cast<std::uint32_t>(hot_.size() - 1))];
  return private_line(core, rng.percent(50) ? 0 : rng.below(private_lines_));
}

Address Pool::in_same_set(Address line, unsigned distance) const {
  return lines_[line_in_set((line - lines_.start) / lines_.stride, distance)];
}

std::uint32_t Pool::line_in_set(std::uint64_t set, std::uint64_t tag) const {
  return static_cast<std::uint32_t>((set + tag * sets_) % lines_.count);
}

}  // namespace atomesh::sim::workloads
