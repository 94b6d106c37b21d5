#include "tests/support/waveform.hpp"

#include <sstream>

namespace atomesh::test {
namespace {

std::string whole_signal_name(const std::string& name) {
  return name.starts_with(Waveform::kTop) ? name : Waveform::kTop + name;
}

}  // namespace

Waveform::Waveform(const std::string& vcd_text) {
  std::istringstream words(vcd_text);
  std::string scope;
  std::string code;
  std::string name;
  for (std::string word; words >> word && word != "$enddefinitions";) {
    if (word == "$scope" && words >> word >> name) scope += '.' + name;
    if (word == "$upscope") scope.erase(scope.rfind('.'));
    if (word == "$var" && words >> word >> word >> code >> name >> word) {
      name.insert(0, scope.substr(1) + '.');
      codes_[name] = code;
      if (word != "$end") codes_[name += word] = code;
      names_.insert(name);
    }
  }
  for (std::string word; words >> word;) {
    if (word[0] == '#') end_ = std::stoull(word.substr(1));
    if (word[0] == '#') start_ = std::min(start_, end_);
    if (word[0] == 'b' && words >> code) changes_[code][end_] = word.substr(1);
    if (word[0] == '0' || word[0] == '1') changes_[word.substr(1)][end_] = word.substr(0, 1);
  }
}

bool Waveform::has(const std::string& name) const {
  return codes_.contains(whole_signal_name(name));
}

const Waveform::Changes& Waveform::changes(const std::string& name) const {
  return changes_.at(codes_.at(whole_signal_name(name)));
}

const std::string& Waveform::value(const std::string& name, std::uint64_t cycle,
                                   unsigned ns) const {
  return std::prev(changes(name).upper_bound(10 * cycle + ns))->second;
}

std::uint64_t Waveform::number(const std::string& name, std::uint64_t cycle) const {
  return std::stoull(value(name, cycle), nullptr, 2);
}

std::string Waveform::text(const std::string& name, std::uint64_t cycle) const {
  const std::string& bits = value(name, cycle);
  std::string bytes;
  for (std::size_t bit = 0; bit < bits.size(); bit += 8) {
    bytes += static_cast<char>(std::stoi(bits.substr(bit, 8), nullptr, 2));
  }
  return bytes.substr(0, bytes.find_last_not_of(' ') + 1);
}

std::vector<std::uint64_t> Waveform::highs(const std::string& name, unsigned ns) const {
  std::vector<std::uint64_t> cycles;
  for (std::uint64_t cycle = start_ / 10; 10 * cycle <= end_; ++cycle) {
    if (value(name, cycle, ns) == "1") cycles.push_back(cycle);
  }
  return cycles;
}

}  // namespace atomesh::test
