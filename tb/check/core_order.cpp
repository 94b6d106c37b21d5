// Follows one core's rows in program order, and turns them into effects on memory.
#include "tb/check/core_order.hpp"

#include <algorithm>
#include <utility>

namespace atomesh::tb::check {

void CoreOrder::add(const Row& row, const Origin& origin, Replay& replay) {
  if (row.issued < answered_) {
    violate("two requests outstanding", origin, " was issued in cycle ", row.issued, ", but ",
            previous_, " was not answered until cycle ", answered_);
  }
  check_depth(row, origin);
  if (!buffer_.empty() && buffer_.front().performed < row.issued) {
    const auto pending = [&](const Buffered& store) { return store.performed >= row.issued; };
    buffer_.erase(buffer_.begin(), std::find_if(buffer_.begin(), buffer_.end(), pending));
  }
  if (row.status == Status::Ok && row.uncached) {
    fence(origin);
  } else if (row.status == Status::Ok) {
    perform(row, origin, replay);
  } else if (is_abort(row.status)) {
    roll_back(row, origin, replay);
  }
  previous_ = origin;
  answered_ = row.answered;
  depth_ = row.depth;
  aborted_ = is_abort(row.status);
}

void CoreOrder::check_depth(const Row& row, const Origin& origin) const {
  if (is_abort(row.status)) {
    // An abort ends a level, unless it is a repeat, or is the response to a `begin`.
    const bool may_stay = aborted_ || is_begin(row.op) || depth_ == 0;
    const unsigned most = may_stay ? depth_ : depth_ - 1;
    if (row.depth <= most) return;
    violate("nesting", origin, " leaves depth ", row.depth, ", but must leave ", most,
            most > 0 ? " or less" : "");
  }
  unsigned expected = depth_;
  if (row.status == Status::Ok) {
    if (is_begin(row.op)) {
      ++expected;
    } else if (row.op == Op::End) {
      if (depth_ == 0) violate("nesting", origin, " was accepted outside a transaction");
      --expected;
    } else if ((row.op == Op::LogAddress || row.op == Op::LogSize) && depth_ > 0) {
      violate("nesting", origin, " was accepted inside a transaction");
    }
  }
  if (row.depth != expected) {
    violate("nesting", origin, " leaves depth ", row.depth, ", but must leave ", expected);
  }
}

void CoreOrder::roll_back(const Row& row, const Origin& origin, Replay& replay) {
  const bool asked = row.op == Op::Abort || row.op == Op::Cancel;
  if (row.status == Status::AbortExplicit && !asked && !aborted_) {
    violate("abort", origin, " was answered abort:explicit, which the core did not ask for");
  }
  if (depth_ == 0 && !aborted_ && !is_begin(row.op)) {
    violate("abort", origin, " was aborted outside a transaction");
  }
  for (unsigned level = depth_; level > row.depth; --level) {
    finish_attempt(Attempt::Result::Aborted, origin, row.answered, replay);
  }
}

void CoreOrder::perform(const Row& row, const Origin& origin, Replay& replay) {
  switch (row.op) {
    case Op::Load: load(row, origin, replay); break;
    case Op::Store: store(row, origin, replay); break;
    case Op::Swap:
    case Op::Ldstub:
    case Op::Cas:
    case Op::FetchAdd:
    case Op::LoadLinked: atomic(row, origin, replay); break;
    case Op::StoreConditional: store_conditional(row, origin, replay); break;
    case Op::Release: release(row, origin, replay); break;
    case Op::Membar: fence(origin); break;
    case Op::Begin:
    case Op::BeginOpen:
      fence(origin);
      attempt_ = &replay.attempts().start(origin, attempt_);
      break;
    case Op::End: end_level(row, origin, replay); break;
    case Op::Abort:
    case Op::Cancel: violate("abort", origin, " was answered ok, and not with an abort");
    case Op::LogAddress:
    case Op::LogSize:
    case Op::Validate: break;
  }
}

void CoreOrder::end_level(const Row& row, const Origin& origin, Replay& replay) {
  if (!row.performed) {
    attempt_->merge();
    attempt_->result = Attempt::Result::Committed;
    replay.attempts().discard(*std::exchange(attempt_, attempt_->parent));
    return;
  }
  if (row.depth > 0 && attempt_->begin.op != Op::BeginOpen) {
    violate("nesting", origin,
            " must not have `performed`: only an open child commits on its own, and ",
            attempt_->begin, " began a closed one");
  }
  attempt_->release_ancestor_reads(origin, replay.memory());
  finish_attempt(Attempt::Result::Committed, origin, row.answered, replay);
}

void CoreOrder::finish_attempt(Attempt::Result result, const Origin& origin, Cycle answered,
                               Replay& replay) {
  if (attempt_->latest_store.cycle > origin.cycle) {
    violate("fence", attempt_->latest_store, " took effect after its attempt ended with ", origin);
  }
  attempt_->result = result;
  const bool committed = result == Attempt::Result::Committed;
  replay.schedule({.row = origin,
                   .kind = committed ? Effect::Kind::Commit : Effect::Kind::Rollback,
                   .attempt = std::exchange(attempt_, attempt_->parent)},
                  answered);
}

void CoreOrder::fence(const Origin& origin) {
  for (const Buffered& store : buffer_) {
    if (store.performed <= origin.cycle) continue;
    violate("fence", origin, " did not wait for ", store.row,
            store.performed == kNever ? ", which was never performed" : "");
  }
  buffer_.clear();
}

CoreOrder::Words CoreOrder::split(const Row& row, Value value, Memory& memory) {
  const CellId first = memory.locate(row.address & ~Address{3});
  if (row.size == 8) {
    return {{{{first, kWholeWord, static_cast<Word>(value >> 32)},
              {memory.locate(row.address + 4), kWholeWord, static_cast<Word>(value)}}},
            2};
  }
  const unsigned shift = 8 * (4 - row.size - row.address % 4);
  const Word mask = kWholeWord >> (32 - 8 * row.size) << shift;
  return {{{{first, mask, static_cast<Word>(value) << shift}}}, 1};
}

void CoreOrder::load(const Row& row, const Origin& origin, Replay& replay) {
  const Words words = split(row, row.read.value_or(0), replay.memory());
  if (attempt_ != nullptr) {
    for (std::uint32_t i = 0; i < words.count; ++i) {
      read_in_attempt({words.slices[i], origin}, row.answered, replay);
    }
    return;
  }
  Effect effect{.row = origin, .count = words.count, .slices = words.slices};
  forward(effect, replay.memory());
  if ((effect.slices[0].mask | effect.slices[1].mask) != 0) replay.schedule(effect, row.answered);
}

void CoreOrder::forward(Effect& effect, const Memory& memory) const {
  const Cycle now = effect.row.cycle;
  for (auto store = buffer_.rbegin(); store != buffer_.rend() && store->performed >= now; ++store) {
    std::array<Slice, 2> rest = effect.slices;
    for (std::uint32_t i = 0; i < effect.count; ++i) {
      for (std::uint32_t j = 0; j < store->words.count; ++j) {
        const Slice& written = store->words.slices[j];
        if (written.cell != rest[i].cell) continue;
        if (!written.agrees(rest[i])) {
          // Within the cycle, the store may have left the buffer and been overwritten.
          if (store->performed == now) return;
          violate("own write not seen", effect.row, " read ", memory.describe(rest[i]), ", but ",
                  store->row, " had ", memory.describe(written), " in the write buffer");
        }
        rest[i] = rest[i].without(written.mask);
      }
    }
    effect.slices = rest;
    effect.passes_from = store->row.line;
  }
}

void CoreOrder::store(const Row& row, const Origin& origin, Replay& replay) {
  const Words words = split(row, row.written.value_or(0), replay.memory());
  for (std::uint32_t i = 0; i < words.count; ++i) {
    note_own_write(words.slices[i]);
    if (attempt_ != nullptr) attempt_->write({words.slices[i], origin});
  }
  if (attempt_ != nullptr) return;

  const Cycle performed = row.performed.value_or(kNever);
  if (!buffer_.empty() && buffer_.back().performed > performed) {
    violate("store order", origin, " took effect before the earlier ", buffer_.back().row,
            buffer_.back().performed == kNever ? ", which was never performed" : "");
  }
  buffer_.push_back({origin, performed, words});
  if (performed == kNever) return;
  replay.schedule(
      {.row = origin, .kind = Effect::Kind::Store, .count = words.count, .slices = words.slices},
      row.answered);
}

void CoreOrder::atomic(const Row& row, const Origin& origin, Replay& replay) {
  fence(origin);
  const Slice read = split(row, row.read.value_or(0), replay.memory()).slices[0];
  const Slice write = row.written ? split(row, *row.written, replay.memory()).slices[0] : Slice{};
  Slice from_memory = read;
  if (attempt_ != nullptr) {
    from_memory = read_in_attempt({read, origin}, row.answered, replay);
    if (row.written) attempt_->write({write, origin});
  } else {
    replay.schedule({.row = origin,
                     .kind = Effect::Kind::Atomic,
                     .count = row.written ? 2U : 1U,
                     .slices = {read, write}},
                    row.answered);
  }
  note_own_write(write);
  if (row.op == Op::LoadLinked) reservation_ = {origin, from_memory};
}

void CoreOrder::store_conditional(const Row& row, const Origin& origin, Replay& replay) {
  const std::optional<Reservation> reservation = std::exchange(reservation_, std::nullopt);
  if (!row.written) return;
  const Slice write = split(row, *row.written, replay.memory()).slices[0];
  if (!reservation) {
    violate("reservation", origin, " succeeded, but its core has had no ll since its last sc");
  }
  if (reservation->value.cell != write.cell) {
    violate("reservation", origin, " succeeded, but ", reservation->ll, " was for another word");
  }
  fence(origin);

  // Outside a transaction, an sc is checked as a transaction of its own.
  const bool alone = attempt_ == nullptr;
  if (alone) attempt_ = &replay.attempts().start(origin, nullptr);
  attempt_->sc_conditions.push_back({write.cell, reservation->ll, origin});
  if (alone) attempt_->read({reservation->value, origin}, replay.memory());
  attempt_->write({write, origin});
  if (alone) finish_attempt(Attempt::Result::Committed, origin, row.answered, replay);
}

void CoreOrder::release(const Row& row, const Origin& origin, Replay& replay) {
  if (attempt_ == nullptr) return;
  const std::vector<CellId> line = replay.memory().cells_within(row.address, row.size);
  for (const std::uint32_t place : attempt_->release_line(line)) {
    replay.schedule({.row = origin,
                     .kind = Effect::Kind::Release,
                     .count = place,
                     .attempt = attempt_->outermost},
                    row.answered);
  }
}

Slice CoreOrder::read_in_attempt(const Access& read, Cycle answered, Replay& replay) {
  const Slice fresh = attempt_->read(read, replay.memory());
  if (fresh.mask != 0) {
    replay.schedule({.row = read.row,
                     .kind = Effect::Kind::Snapshot,
                     .count = ++attempt_->end_of_reads,
                     .slices = {fresh},
                     .attempt = attempt_->outermost},
                    answered);
  }
  return fresh;
}

void CoreOrder::note_own_write(const Slice& write) {
  if (reservation_ && reservation_->value.cell == write.cell) {
    reservation_->value = reservation_->value.without(write.mask);
  }
}

}  // namespace atomesh::tb::check
