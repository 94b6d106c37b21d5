// The rules that one row must meet by itself: sizes, filled columns and the order of its cycles.
#include "tb/check/row_form.hpp"

#include <bit>

namespace atomesh::tb::check {
namespace {

enum class Need : std::uint8_t { Never, Maybe, Always };

struct Form {
  Need read = Need::Never;
  Need written = Need::Never;
  Need performed = Need::Never;
};

/// For a row whose status is ok.
Form form_of(const Row& row) {
  switch (row.op) {
    case Op::Load:
    case Op::LoadLinked: return {Need::Always, Need::Never, Need::Always};
    // A store may still be buffered when the run ends, or take effect only with its commit.
    case Op::Store: return {Need::Never, Need::Always, Need::Maybe};
    case Op::Swap:
    case Op::Ldstub:
    case Op::FetchAdd: return {Need::Always, Need::Always, Need::Always};
    case Op::Cas: return {Need::Always, Need::Maybe, Need::Always};
    case Op::StoreConditional:
      return {Need::Never, Need::Maybe, row.written && row.depth == 0 ? Need::Always : Need::Maybe};
    case Op::End: return {.performed = row.depth == 0 ? Need::Always : Need::Maybe};
    default: return {};
  }
}

void check_column(bool filled, Need need, std::string_view column, const Row& row,
                  const Origin& origin) {
  if (need != (filled ? Need::Never : Need::Always)) return;
  if (row.status != Status::Ok) {
    violate("ill-formed row", origin, " was answered with an ",
            is_abort(row.status) ? "abort" : "error", " and so did nothing, yet has `", column,
            "`");
  }
  violate("ill-formed row", origin, filled ? " must not have `" : " lacks `", column, "`");
}

bool has_size(Op op, unsigned size) {
  if (op == Op::Load || op == Op::Store) return size == 4 || size == 1 || size == 2 || size == 8;
  return size == (op == Op::Ldstub ? 1 : 4);
}

void check_access(const Row& row, const Origin& origin) {
  if (!has_size(row.op, row.size))
    violate("ill-formed row", origin, " cannot have size ", row.size);
  if ((row.address & (row.size - 1U)) != 0) {
    violate("ill-formed row", origin, " was accepted, but is not aligned to its size");
  }
  if (row.size < 8 && (row.read.value_or(0) | row.written.value_or(0)) >> (8 * row.size) != 0) {
    violate("ill-formed row", origin, " has a value wider than its size, ", row.size);
  }
  if (row.op == Op::Ldstub && row.written != 0xff) {
    violate("wrong value", origin, " must write 0xff");
  }
}

void check_release(const Row& row, const Origin& origin) {
  if (row.size < 4 || !std::has_single_bit(row.size) || row.address % row.size != 0) {
    violate("ill-formed row", origin,
            " must name a whole line: its size is a power of two from 4, and its address a "
            "multiple of that");
  }
}

}  // namespace

void check_form(const Row& row, const Origin& origin) {
  if (row.answered < row.issued) {
    violate("real time", origin, " was answered in cycle ", row.answered,
            ", before it was issued in cycle ", row.issued);
  }
  const bool ok = row.status == Status::Ok;
  Form form = ok ? form_of(row) : Form{};
  if (ok && row.uncached) form.performed = Need::Maybe;
  check_column(row.read.has_value(), form.read, "read", row, origin);
  check_column(row.written.has_value(), form.written, "written", row, origin);
  check_column(row.performed.has_value(), form.performed, "performed", row, origin);
  if (ok && accesses_memory(row.op)) check_access(row, origin);
  if (ok && row.op == Op::Release) check_release(row, origin);
  if (origin.cycle < row.issued) {
    violate("real time", origin, " took effect before it was issued, in cycle ", row.issued);
  }
  if (origin.cycle > row.answered && row.op != Op::Store) {
    violate("real time", origin, " took effect after it was answered, in cycle ", row.answered);
  }
}

}  // namespace atomesh::tb::check
