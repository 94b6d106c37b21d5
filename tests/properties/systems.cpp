#include "tests/properties/systems.hpp"

#include <bit>

#include "gen/config/keys.hpp"
#include "gen/config/settings.hpp"
#include "tests/properties/property.hpp"

namespace atomesh::test {
namespace {

unsigned any_in(const gen::Range& range) {
  const auto number = static_cast<unsigned>(between(range.least, range.most));
  return range.powers_of_two ? std::bit_floor(number) : number;
}

bool any_value(const gen::Switch&) { return one_in(2); }
std::string any_value(const gen::Choice& choice) { return any_of(choice.available).name; }
unsigned any_value(const gen::Count& count) { return any_in(count.range); }
gen::Bytes any_value(const gen::Size& size) { return {any_in(size.range)}; }
gen::BusBytes any_value(const gen::BusSize&) { return {between(0, gen::kBusBytes)}; }
gen::BusAddress any_value(const gen::PageAddress&) {
  return {any_in({0, gen::kBusBytes / gen::kBusPage - 1}) * gen::kBusPage};
}
gen::ProtocolFile any_value(const gen::ProtocolChoice&) { return any_of(gen::protocols()).name; }
gen::Policy any_value(const gen::PolicyChoice&) { return {.name = any_of(gen::policies()).name}; }
gen::MemoryImage any_value(const gen::ImageFile&) { return {}; }

gen::MeshShape any_value(const gen::Grid& grid) {
  const unsigned width = any_in({1, grid.most_nodes});
  return {width, any_in({1, grid.most_nodes / width})};
}

std::string any_value(const gen::Identifier& identifier) {
  std::string name = any_text({"x", "Left", "atomesh", "ATOMESH"});
  while (one_in(2)) name += any_text({"_", "2", "A", "atomesh_"});
  return name.substr(0, identifier.longest);
}

}  // namespace

Flags any_flags() {
  Flags flags;
  const gen::System defaults;
  gen::for_each_key(defaults, [&](const auto& key, const auto&) {
    if (one_in(3)) flags.emplace(key.name, gen::flag_text(any_value(key.domain)));
  });
  return flags;
}

// A refusal opens with the flag at fault, which is then left out.
Flags any_accepted_flags() {
  for (Flags flags = any_flags();;) {
    try {
      gen::resolve({.flags = flags});
      return flags;
    } catch (const std::invalid_argument& refusal) {
      const std::string message = refusal.what();
      RC_ASSERT(flags.erase(message.substr(2, message.find(' ') - 2)) == 1U);
    }
  }
}

gen::System any_system() { return gen::resolve({.flags = any_accepted_flags()}); }

Flags flags_of(const gen::System& system) {
  Flags flags;
  gen::for_each_key(system, [&](const auto& key, const auto& member) {
    flags.emplace(key.name, gen::flag_text(member));
  });
  return flags;
}

}  // namespace atomesh::test
