// A run's aborts, added up by the source line of each transaction and by the data that they
// conflict on. Every list is ranked by lost cycles, most first. Its strings are users' text.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "analysis/recording/recording.hpp"

namespace atomesh::analysis {

/// Some aborts.
struct Cost {
  std::uint64_t aborts = 0;
  Cycle lost = 0;
  AbortNumber costliest = 0;
  Cycle most_lost = 0;  ///< By that one.

  void add(const Abort& abort);
};

/// The size of a transaction's read set or write set, in lines.
struct SetSize {
  double mean = 0;            ///< Over the attempts that committed.
  std::uint32_t largest = 0;  ///< Over all attempts that ended.
};

/// The outermost transactions that begin at one site. Their children's aborts count as theirs.
struct TransactionProfile {
  struct Rival {
    std::string site;    ///< Of its `begin`, or of a plain access.
    bool plain = false;  ///< It was outside any transaction.
    Cost cost;
  };

  std::string site;
  std::uint64_t commits = 0;
  Cost cost;
  Cycle stalled = 0;
  std::map<tb::Status, std::uint64_t> causes;
  SetSize read_set;
  SetSize write_set;
  std::vector<Rival> rivals;
};

/// Aborts that have the same data, the same two source lines, and the same kind of sharing.
struct Collision {
  struct Side {
    Site site;
    bool writes = false;
    ObjectId object = 0;
    Address lowest_offset = ~Address{0};
    Address highest_offset = 0;
  };

  Side victim;
  Side rival;
  Sharing sharing = Sharing::True;
  Cost cost;
  std::vector<AbortNumber> aborts;
};

/// The aborts whose victims had accessed one object.
struct DataProfile {
  ObjectId object = 0;
  Cost cost;
  std::vector<Collision> collisions;
};

/// Aborts that have the same transaction, the same cause, and the same request of the victim.
struct AbortGroup {
  std::string transaction;
  tb::Status cause = tb::Status::AbortConflict;
  Site request;
  Cost cost;
};

struct Profile {
  Cycle lost = 0;
  std::vector<TransactionProfile> transactions;
  std::vector<DataProfile> data;
  std::vector<AbortGroup> groups;
};

Profile profile_of(const Recording& recording);

/// The site of the `begin` of the outermost transaction that had the abort.
const std::string& transaction_site(const Recording& recording, const Abort& abort);

}  // namespace atomesh::analysis
