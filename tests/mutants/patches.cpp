#include "tests/mutants/patches.hpp"

#include <algorithm>
#include <iterator>
#include <stdexcept>

#include <boost/algorithm/string/classification.hpp>
#include <boost/algorithm/string/replace.hpp>
#include <fmt/format.h>

namespace atomesh::test {
namespace {

int selected_number = -1;

constexpr std::string_view kNumberImport =
    R"(  import "DPI-C" function int atomesh_selected_mutant();
  int mutant;
  initial mutant = atomesh_selected_mutant();
)";

std::string without_spaces(std::string_view text) {
  std::string kept;
  std::ranges::remove_copy_if(text, std::back_inserter(kept), boost::is_space());
  return kept;
}

/// All the patches of one file.
class PatchedFile {
 public:
  explicit PatchedFile(std::string text) : text_(std::move(text)), code_(without_spaces(text_)) {
    for (std::size_t offset = 0; offset < text_.size(); ++offset) {
      if (!boost::is_space()(text_[offset])) offsets_.push_back(offset);
    }
  }

  void add(const Mutant& mutant, std::size_t number, const Patch& patch) {
    std::string place = without_spaces(patch.place);
    std::size_t start = 0;
    std::size_t length = place.size();
    if (const std::size_t open = place.find("[["); open != std::string::npos) {
      start = open;
      length = place.rfind("]]") - open - 2;
      place.erase(open, 2).erase(open + length, 2);
    }
    const std::size_t found = code_.find(place);
    if (found == std::string::npos || found != code_.rfind(place)) {
      throw std::logic_error(fmt::format("{}: atomesh_{}.v does not hold `{}` exactly once",
                                         mutant.name, patch.module, patch.place));
    }
    const auto with_memo = [&](std::string_view text) {
      return boost::replace_all_copy(std::string(text), "memo", fmt::format("memo_{}", number));
    };
    const std::size_t first = offsets_[found + start];
    const std::size_t last = offsets_[found + start + length - 1];
    choices_[{first, last + 1 - first}] +=
        fmt::format("mutant == {} ? ({}) : ", number, with_memo(patch.instead));
    if (patch.remember.empty()) return;
    declarations_ += with_memo("  reg [63:0] memo;\n");
    clocked_ += fmt::format("  always @(posedge clk_i) if (mutant == {}) begin {} end\n", number,
                            with_memo(patch.remember));
  }

  [[nodiscard]] std::string text() const {
    std::string patched;
    std::size_t done = 0;
    for (const auto& [span, choices] : choices_) {
      const std::string original = text_.substr(span.first, span.second);
      if (span.first < done)
        throw std::logic_error(fmt::format("patches overlap at `{}`", original));
      patched +=
          fmt::format("{}({}({}))", text_.substr(done, span.first - done), choices, original);
      done = span.first + span.second;
    }
    patched += text_.substr(done);
    const std::string ports =
        patched.find("\n);\n") == std::string::npos ? "_ports.vh\"\n" : "\n);\n";
    boost::replace_first(patched, ports, ports + declarations_);
    boost::replace_last(patched, "endmodule", clocked_ + "endmodule");
    return patched;
  }

 private:
  std::string text_;
  std::string code_;  ///< The text without white space, so that its layout does not matter.
  std::vector<std::size_t> offsets_;  ///< Where each character of `code_` is in `text_`.
  std::map<std::pair<std::size_t, std::size_t>, std::string> choices_;  ///< By start and length.
  std::string declarations_{kNumberImport};
  std::string clocked_;
};

}  // namespace

void plant_patches(const Mutants& mutants, gen::Files& rtl) {
  std::map<std::string, PatchedFile> files;
  for (std::size_t number = 0; number < mutants.size(); ++number) {
    for (const Patch& patch : mutants[number].patches) {
      const std::string name = fmt::format("atomesh_{}.v", patch.module);
      if (!rtl.contains(name)) {
        throw std::logic_error(fmt::format("{}: there is no {}", mutants[number].name, name));
      }
      files.try_emplace(name, rtl.at(name)).first->second.add(mutants[number], number, patch);
    }
  }
  for (const auto& [name, file] : files) rtl[name] = file.text();
}

void select_patches(int number) { selected_number = number; }

/// The copy's import, which it finds in this program.
extern "C" int atomesh_selected_mutant() { return selected_number; }

}  // namespace atomesh::test
