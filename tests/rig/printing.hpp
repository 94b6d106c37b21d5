// Lets doctest show the lists and the statuses that a failed check compared.
#pragma once

#include <set>
#include <string>
#include <vector>

#include <doctest/doctest.h>

#include "tb/driver/outcome.hpp"

namespace atomesh::test {

template <typename List>
struct ListPrinter {
  static doctest::String convert(const List& list) {
    doctest::String text;
    for (const auto& element : list) {
      if (text.size() > 0) text += " | ";
      text += doctest::toString(element);
    }
    return "{" + text + "}";
  }
};

template <typename Named>
struct NamePrinter {
  static doctest::String convert(Named value) { return std::string(tb::name(value)).c_str(); }
};

}  // namespace atomesh::test

namespace doctest {

template <typename T>
struct StringMaker<std::vector<T>> : atomesh::test::ListPrinter<std::vector<T>> {};
template <typename T>
struct StringMaker<std::set<T>> : atomesh::test::ListPrinter<std::set<T>> {};
template <>
struct StringMaker<atomesh::tb::Status> : atomesh::test::NamePrinter<atomesh::tb::Status> {};
template <>
struct StringMaker<atomesh::tb::Verdict> : atomesh::test::NamePrinter<atomesh::tb::Verdict> {};

}  // namespace doctest
