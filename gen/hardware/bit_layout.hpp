// Named fields, packed into a vector of bits from bit 0 up.
#pragma once

#include <algorithm>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace atomesh::gen {

struct Field {
  std::string_view name;
  unsigned width = 0;
  /// The width as Verilog over instance parameters, or empty if it does not depend on them.
  std::string_view verilog_width;
  unsigned offset = 0;
};

class Layout {
 public:
  Layout(std::string_view name, std::vector<Field> fields)
      : name_(name), fields_(std::move(fields)) {
    for (Field& field : fields_) {
      field.offset = width_;
      width_ += field.width;
    }
  }

  [[nodiscard]] std::string_view name() const { return name_; }
  [[nodiscard]] unsigned width() const { return width_; }
  [[nodiscard]] const std::vector<Field>& fields() const { return fields_; }

  [[nodiscard]] const Field& operator[](std::string_view name) const {
    const auto found = std::find_if(fields_.begin(), fields_.end(),
                                    [&](const Field& field) { return field.name == name; });
    if (found == fields_.end()) throw std::out_of_range("no field " + std::string(name));
    return *found;
  }

 private:
  std::string_view name_;
  std::vector<Field> fields_;
  unsigned width_ = 0;
};

}  // namespace atomesh::gen
