#include "flows/prove/verifier_source.hpp"

#include <boost/algorithm/string/replace.hpp>
#include <fmt/core.h>

#include "gen/proof/murphi_model.hpp"
#include "support/tool_error.hpp"

namespace atomesh::flows::prove {
namespace {

/// A field's bits are counted from the lowest of its first byte, and so it ends in the next.
constexpr const char* kNarrowFields = R"(
static inline uint64_t read_narrow(struct handle h) {
  if (h.width == 0 || h.width > 8) return read_raw(h);
  const uint8_t *first = h.base + h.offset / 8;
  const unsigned shift = h.offset % 8;
  const unsigned bytes = first[0] | first[shift + h.width > 8] << 8;
  return bytes >> shift & ((1u << h.width) - 1);
}
static inline void write_narrow(struct handle h, uint64_t value) {
  if (h.width == 0 || h.width > 8) { write_raw(h, value); return; }
  uint8_t *first = h.base + h.offset / 8;
  const unsigned mask = ((1u << h.width) - 1) << h.offset % 8;
  const unsigned bits = value << h.offset % 8 & mask;
  first[0] = (first[0] & ~mask) | bits;
  if (mask >> 8) first[1] = (first[1] & ~(mask >> 8)) | bits >> 8;
}
#define read_raw read_narrow
#define write_raw write_narrow
)";

}  // namespace

std::string with_fast_fields(std::string source) {
  const std::string first_user = "\nstatic raw_value_t handle_read_raw(";
  boost::replace_first(source, first_user, kNarrowFields + first_user);
  return source;
}

std::string with_selection(std::string source) {
  const std::size_t body = source.find('{', source.find(fmt::format("_{}(", gen::kSelectedMutant)));
  if (body == std::string::npos) throw support::ToolError("this Rumur's C has an unknown form");
  source.insert(body + 1, " extern int atomesh_mutant; return atomesh_mutant;");
  return source + R"(
int atomesh_mutant;
__attribute__((constructor)) static void atomesh_select(void) {
  atomesh_mutant = atoi(getenv("ATOMESH_MUTANT"));
}
)";
}

}  // namespace atomesh::flows::prove
