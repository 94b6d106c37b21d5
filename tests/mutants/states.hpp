// The states of the built-in protocols, for mutants that name one. The table has their codes.
#pragma once

#include "gen/protocols/dir_symbols.hpp"
#include "gen/protocols/l1_symbols.hpp"

// NOLINTBEGIN(readability-identifier-naming): a mutant reads best in the protocol's own names.
namespace atomesh::gen::l1 {
inline constexpr State I{"I"}, S{"S"}, E{"E"}, M{"M"}, MI_A{"MI_A"}, T{"T"}, V{"V"};
}

namespace atomesh::gen::dir {
inline constexpr State I{"I"}, S{"S"}, M{"M"}, L{"L"}, V{"V"}, T{"T"}, TW{"TW"};
}
// NOLINTEND(readability-identifier-naming)
