#include "gen/config/protocol_choice.hpp"

#include <algorithm>
#include <sstream>

#include "gen/config/domains.hpp"
#include "gen/config/protocol_script.hpp"
#include "support/read_file.hpp"
#include "support/text_reader.hpp"

namespace atomesh::gen {
namespace {

constexpr std::size_t kLargestProtocol = 256 * support::kKibi;

std::string decoded_lines(const std::string& bytes) {
  std::istringstream in(bytes);
  support::TextReader reader(in);
  std::string text;
  while (reader.append_line(text, std::string::npos)) text += '\n';
  return text;
}

}  // namespace

ProtocolFile::ProtocolFile(const std::string& built_in)
    : name(built_in), parsed(&script::built_in(built_in)), declared(parsed->declared) {}

ProtocolFile::ProtocolFile(std::string typed, const std::string& path, const std::string& text)
    : name(std::move(typed)),
      origin{path},
      parsed(&script::parse(path, text)),
      source(parsed->source),
      declared(parsed->declared) {
  std::vector<std::string> allowed = names_of(policies());
  allowed.emplace_back("none");
  if (std::ranges::count(allowed, declared.policy) == 0 || parsed->policy.negated) {
    script::refuse_unknown(parsed->policy, "policy", allowed);
  }
}

ProtocolFile ProtocolChoice::parse(std::string_view text, const std::filesystem::path& folder) {
  if (text.find_first_of("./") == std::string_view::npos) return Choice{protocols()}.parse(text);
  require_plain_name(text);
  return {std::string(text), folder / text,
          decoded_lines(support::read_file(folder / text, kLargestProtocol))};
}

std::string ProtocolChoice::allowed() {
  return Choice{protocols()}.allowed() + "; or a file, such as mine.protocol";
}

}  // namespace atomesh::gen
