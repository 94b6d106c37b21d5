// A controller's transition table as plain values. Each row says: in these states, on this event,
// when this guard holds, perform these actions and go to that state.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "gen/table/source_line.hpp"

namespace atomesh::gen {

struct State {
  enum class Kind : std::uint8_t {
    Stable,       ///< Stored in a tag or an entry.
    Transient,    ///< A cache awaits a PutAck, or a directory its snoop responses.
    Speculative,  ///< In a transaction that has a speculative buffer.
  };

  std::string_view name;
  unsigned code = 0;
  std::string_view meaning;
  Kind kind = Kind::Stable;
  bool owned = false;  ///< One cache alone has the line.
  bool dirty = false;  ///< Evicting the line needs the write-back buffer.

  [[nodiscard]] bool is_stable() const { return kind == Kind::Stable; }
  bool operator==(const State&) const = default;
};

struct Event {
  std::string_view name;
  std::string_view meaning;
  bool operator==(const Event&) const = default;
};

/// A one-bit condition that hand-written RTL computes.
struct Predicate {
  std::string_view name;
  std::string_view meaning;
  bool operator==(const Predicate&) const = default;
};

/// An opcode for one of the controller's resources.
struct Action {
  std::string_view resource;
  std::string_view name;
  std::string_view meaning;
  std::string_view sets_bit;  ///< "R", "W" or "Ov", if it sets one of them.

  /// "line.Put".
  [[nodiscard]] std::string spelled() const {
    return std::string(resource) + "." + std::string(name);
  }
  bool operator==(const Action&) const = default;
};

/// A conjunction of predicates and their negations. The empty guard always holds.
struct Guard {
  struct Literal {
    Predicate predicate;
    bool value;
  };
  std::vector<Literal> literals;

  Guard() = default;
  // NOLINTNEXTLINE(google-explicit-constructor): a predicate is a guard.
  Guard(Predicate predicate, bool value = true) : literals{{predicate, value}} {}
};

inline Guard operator!(Predicate predicate) { return {predicate, false}; }

inline Guard operator&&(Guard left, const Guard& right) {
  left.literals.insert(left.literals.end(), right.literals.begin(), right.literals.end());
  return left;
}

struct Row {
  std::string_view name;
  std::vector<State> in;
  std::vector<Event> on;
  Guard when;
  std::vector<Action> then;
  std::optional<State> next;    ///< Unchanged if absent.
  bool stall = false;           ///< The event is not consumed, and is looked up again.
  std::string_view impossible;  ///< Why the row cannot match. The RTL asserts that.
  std::string_view why;         ///< Why it refuses or dooms, for the explanation of an abort.
  SourceLine place;

  [[nodiscard]] bool handles(const Event& event) const { return std::ranges::count(on, event) > 0; }
  [[nodiscard]] bool does(const Action& action) const {
    return std::ranges::count(then, action) > 0;
  }
  [[nodiscard]] bool tests(const Predicate& predicate) const {
    return std::ranges::count(when.literals, predicate, &Guard::Literal::predicate) > 0;
  }
};

using Rows = std::vector<Row>;

/// Concatenates lists of rows or of symbols.
template <typename T>
std::vector<T> operator+(std::vector<T> left, const std::vector<T>& right) {
  left.insert(left.end(), right.begin(), right.end());
  return left;
}

/// All the symbols that a controller's RTL implements, for any protocol. Events and actions are
/// encoded in the order of their lists.
struct ProtocolSymbols {
  std::vector<Event> events;
  std::vector<Predicate> predicates;
  std::vector<Action> actions;

  /// The resources that the actions use, in order of first mention.
  [[nodiscard]] std::vector<std::string_view> resources() const;
};

/// The states and events that one protocol has.
struct Domain {
  std::vector<State> states;
  std::vector<Event> events;
  unsigned stored_bits = 2;  ///< The low bits of a code, which a tag or an entry holds.

  /// Both throw std::out_of_range if there is none.
  [[nodiscard]] const State& state(unsigned code) const;
  [[nodiscard]] const State& state(std::string_view name) const;

  /// The stable state that a cache's tag holds while the line is in this state.
  [[nodiscard]] const State& tag_of(const State& of) const {
    return state(of.code % (1U << stored_bits));
  }
};

/// A malformed row, or a case that no row matches or that two rows match.
struct TableFault : std::invalid_argument {
  using std::invalid_argument::invalid_argument;

  std::vector<std::string_view> rows;  ///< None for a gap.
  State state;
  Event event;
  Guard when;
};

class Table {
 public:
  /// Throws TableFault unless exactly one row matches each state and event of the domain, for
  /// every value of the predicates.
  Table(std::string_view name, ProtocolSymbols symbols, Domain domain, Rows rows);

  [[nodiscard]] std::string_view name() const { return name_; }
  [[nodiscard]] const ProtocolSymbols& symbols() const { return symbols_; }
  [[nodiscard]] const Domain& domain() const { return domain_; }
  [[nodiscard]] const Rows& rows() const { return rows_; }

 private:
  std::string_view name_;
  ProtocolSymbols symbols_;
  Domain domain_;
  Rows rows_;
};

}  // namespace atomesh::gen
