// The suite. The plain tests have the names that they have in the literature on memory models.
#include <utility>

#include "sim/workloads/litmus/shape.hpp"

namespace atomesh::sim::litmus {
namespace {

using tb::Op;
using tb::Word;

Thread operator+(Thread first, const Thread& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

Thread ld(Place word, Place result) { return {{Op::Load, word, 0, result}}; }
Thread st(Place word, Word value) { return {{Op::Store, word, value}}; }
Thread swap(Place word, Word value, Place result) { return {{Op::Swap, word, value, result}}; }
Thread cas(Place word, Word value, Place result) { return {{Op::Cas, word, value, result}}; }
Thread increment(Place word, Place result) { return {{Op::FetchAdd, word, 1, result}}; }
Thread ll(Place word, Place result) { return {{Op::LoadLinked, word, 0, result}}; }
Thread sc(Place word, Word value, Place result) {
  return {{Op::StoreConditional, word, value, result}};
}
Thread membar() { return {{Op::Membar}}; }
Thread tx(const Thread& body) { return Thread{{Op::Begin}} + body + Thread{{Op::End}}; }
Thread cancelled(const Thread& body) { return Thread{{Op::Begin}} + body + Thread{{Op::Cancel}}; }

Thread when(Equals condition, Thread body) {
  for (Instruction& instruction : body) instruction.only_if.push_back(condition);
  return body;
}

// clang-format off
/// A load passes an earlier store, so total store order allows these and a fence forbids them.
std::vector<Shape> store_buffering() {
  return {
    {"SB", {st(x, 1) + ld(y, r0), st(y, 1) + ld(x, r1)}, {{r0, 0}, {r1, 0}}},
    {"SB+fence", {st(x, 1) + membar() + ld(y, r0), st(y, 1) + ld(x, r1)}, {{r0, 0}, {r1, 0}}},
    {"SB+fences", {st(x, 1) + membar() + ld(y, r0), st(y, 1) + membar() + ld(x, r1)},
     {{r0, 0}, {r1, 0}}},
    {"SB+forwarding", {st(x, 1) + ld(x, r0) + ld(y, r1), st(y, 1) + ld(y, r2) + ld(x, r3)},
     {{r0, 1}, {r1, 0}, {r2, 1}, {r3, 0}}},
    {"3.SB", {st(x, 1) + ld(y, r0), st(y, 1) + ld(z, r1), st(z, 1) + ld(x, r2)},
     {{r0, 0}, {r1, 0}, {r2, 0}}},
    {"R", {st(x, 1) + st(y, 1), st(y, 2) + ld(x, r0)}, {{r0, 0}, {y, 2}}},
    {"R+fence", {st(x, 1) + st(y, 1), st(y, 2) + membar() + ld(x, r0)}, {{r0, 0}, {y, 2}}},
    {"RWC", {st(x, 1), ld(x, r0) + ld(y, r1), st(y, 1) + ld(x, r2)}, {{r0, 1}, {r1, 0}, {r2, 0}}},
    {"RWC+fence", {st(x, 1), ld(x, r0) + ld(y, r1), st(y, 1) + membar() + ld(x, r2)},
     {{r0, 1}, {r1, 0}, {r2, 0}}},
  };
}

/// No other pair of accesses is reordered, and a store reaches all other cores at once.
std::vector<Shape> order() {
  return {
    {"MP", {st(x, 1) + st(y, 1), ld(y, r0) + ld(x, r1)}, {{r0, 1}, {r1, 0}}},
    {"LB", {ld(x, r0) + st(y, 1), ld(y, r1) + st(x, 1)}, {{r0, 1}, {r1, 1}}},
    {"S", {st(x, 2) + st(y, 1), ld(y, r0) + st(x, 1)}, {{r0, 1}, {x, 2}}},
    {"2+2W", {st(x, 1) + st(y, 2), st(y, 1) + st(x, 2)}, {{x, 1}, {y, 1}}},
    {"WRC", {st(x, 1), ld(x, r0) + st(y, 1), ld(y, r1) + ld(x, r2)}, {{r0, 1}, {r1, 1}, {r2, 0}}},
    {"ISA2", {st(x, 1) + st(y, 1), ld(y, r0) + st(z, 1), ld(z, r1) + ld(x, r2)},
     {{r0, 1}, {r1, 1}, {r2, 0}}},
    {"IRIW", {st(x, 1), st(y, 1), ld(x, r0) + ld(y, r1), ld(y, r2) + ld(x, r3)},
     {{r0, 1}, {r1, 0}, {r2, 1}, {r3, 0}}},
  };
}

/// All cores agree on the order of the stores to one word.
std::vector<Shape> coherence() {
  return {
    {"CoWW", {st(x, 1) + st(x, 2) + ld(x, r0)}, {{r0, 1}}},
    {"CoRR", {st(x, 1), ld(x, r0) + ld(x, r1)}, {{r0, 1}, {r1, 0}}},
    {"CoWR", {st(x, 1) + ld(x, r0), st(x, 2)}, {{r0, 2}, {x, 1}}},
    {"CoRW", {ld(x, r0) + st(x, 1), st(x, 2)}, {{r0, 2}, {x, 2}}},
    {"CoRR2", {st(x, 1), st(x, 2), ld(x, r0) + ld(x, r1), ld(x, r2) + ld(x, r3)},
     {{r0, 1}, {r1, 2}, {r2, 2}, {r3, 1}}},
  };
}

/// An atomic is one step, and a fence.
std::vector<Shape> atomics() {
  return {
    {"swap+swap", {swap(x, 1, r0), swap(x, 2, r1)}, {{r0, 0}, {r1, 0}}},
    {"swap+store", {swap(x, 1, r0), st(x, 2)}, {{r0, 0}, {x, 1}}},
    {"cas+cas", {cas(x, 1, r0), cas(x, 2, r1)}, {{r0, 0}, {r1, 0}}},
    {"fetchadd+fetchadd", {increment(x, r0), increment(x, r1)}, {{x, 1}}},
    {"llsc+llsc", {ll(x, r0) + sc(x, 1, r1), ll(x, r2) + sc(x, 2, r3)},
     {{r0, 0}, {r1, 0}, {r2, 0}, {r3, 0}}},
    {"SB+swaps", {swap(x, 1, r0) + ld(y, r1), swap(y, 1, r2) + ld(x, r3)}, {{r1, 0}, {r3, 0}}},
    {"MP+swap", {st(x, 1) + swap(y, 1, r0), ld(y, r1) + ld(x, r2)}, {{r1, 1}, {r2, 0}}},
  };
}

/// Transactions among themselves. A doomed reader's outcome is that of an attempt that aborts.
std::vector<Shape> serializability() {
  return {
    {"SB+txs", {tx(st(x, 1) + ld(y, r0)), tx(st(y, 1) + ld(x, r1))}, {{r0, 0}, {r1, 0}}},
    {"MP+txs", {tx(st(x, 1) + st(y, 1)), tx(ld(x, r0) + ld(y, r1))}, {{r0, 0}, {r1, 1}}},
    {"LB+txs", {tx(ld(x, r0) + st(y, 1)), tx(ld(y, r1) + st(x, 1))}, {{r0, 0}, {r1, 0}}},
    {"2+2W+txs", {tx(st(x, 1) + st(y, 2)), tx(st(y, 1) + st(x, 2))}, {{x, 2}, {y, 2}}},
    {"IRIW+txs", {tx(st(x, 1)), tx(st(y, 1)), tx(ld(x, r0) + ld(y, r1)), tx(ld(y, r2) + ld(x, r3))},
     {{r0, 1}, {r1, 0}, {r2, 1}, {r3, 0}}},
    {"write-skew", {tx(ld(y, r0) + when({r0, 0}, st(x, 1))), tx(ld(x, r1) + when({r1, 0}, st(y, 1)))},
     {{x, 1}, {y, 1}}},
    {"lost-update", {tx(ld(x, r0) + st(x, 1)), tx(ld(x, r1) + st(x, 2))}, {{r0, 0}, {r1, 0}}},
    {"doomed-reader", {tx(st(x, 1) + st(y, 1)), tx(ld(x, r0) + ld(y, r1) + ld(x, r2) + st(z, 1))},
     {{r0, 0}, {r1, 1}}},
  };
}

/// Transactions and plain accesses: isolation is strong, and `begin` and `end` are fences.
std::vector<Shape> mixed() {
  return {
    {"SB+empty-txs", {st(x, 1) + tx({}) + ld(y, r0), st(y, 1) + tx({}) + ld(x, r1)},
     {{r0, 0}, {r1, 0}}},
    {"SB+tx", {tx(st(x, 1)) + ld(y, r0), st(y, 1) + ld(x, r1)}, {{r0, 0}, {r1, 0}}},
    {"MP+tx", {tx(st(x, 1) + st(y, 1)), ld(x, r0) + ld(y, r1)}, {{r0, 1}, {r1, 0}}},
    {"containment", {tx(st(x, 1) + st(x, 2)), ld(x, r0)}, {{r0, 1}}},
    {"non-interference", {tx(ld(x, r0) + ld(x, r1)), st(x, 1)}, {{r0, 0}, {r1, 1}}},
    {"dirty-read", {cancelled(st(x, 1)), ld(x, r0)}, {{r0, 1}}},
    {"lost-store", {cancelled(st(x, 1)), st(x, 2)}, {{x, 0}}},
    {"lost-neighbour", {cancelled(st(x, 1)), st(y, 1)}, {{y, 0}}},
    {"tx+swap", {tx(ld(x, r0) + st(x, 1)), swap(x, 2, r1)}, {{r0, 0}, {r1, 0}}},
    {"privatization", {tx(st(y, 1)) + st(x, 1) + ld(x, r0), tx(ld(y, r1) + when({r1, 0}, st(x, 2)))},
     {{x, 2}}},
    {"publication", {st(x, 1) + tx(st(y, 1)), tx(ld(x, r0) + ld(y, r1))}, {{r0, 0}, {r1, 1}}},
  };
}
// clang-format on

}  // namespace

const std::vector<Shape>& shapes() {
  static const std::vector<Shape> suite = [] {
    std::vector<Shape> all;
    for (const auto group : {store_buffering, order, coherence, atomics, serializability, mixed}) {
      for (Shape& shape : group()) all.push_back(std::move(shape));
    }
    return all;
  }();
  return suite;
}

}  // namespace atomesh::sim::litmus
