// Colours and names.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "sat/write/block.hpp"

namespace tenon::sat::out {

/// The name, with "_" for what readers that do not count characters would take for syntax: "#" anywhere, and "$", "@"
/// or a brace at the start of a word.
std::string safe_name(std::string_view name);

/// The attributes of one entity.
class AttributeChain {
 public:
  AttributeChain(Block& out, const std::optional<Color>& color, std::string_view name);

  /// How many one with these would write.
  static std::uint32_t record_count(const std::optional<Color>& color, std::string_view name) {
    return (color ? 1 : 0) + (safe_name(name).empty() ? 0 : 1);
  }

  /// For the owner's record.
  Label first() const { return color_label_ ? color_label_ : name_label_; }
  void write(Label owner) const;

 private:
  Block& out_;
  std::optional<Color> color_;
  std::string name_;
  Label color_label_, name_label_;
};

}  // namespace tenon::sat::out
