#include "sat/write/attributes.hpp"

#include "base/text.hpp"

namespace tenon::sat::out {

std::string safe_name(std::string_view name) {
  std::string safe(trimmed(to_utf8(name)));
  for (std::size_t i = 0; i < safe.size(); ++i) {
    const bool starts_word = i == 0 || safe[i - 1] == ' ';
    if (std::string_view(starts_word ? "#$@{}" : "#").find(safe[i]) != std::string_view::npos) safe[i] = '_';
  }
  return safe;
}

AttributeChain::AttributeChain(Block& out, const std::optional<Color>& color, std::string_view name)
    : out_(out), color_(color), name_(name.empty() ? std::string() : safe_name(name)) {
  if (color) color_label_ = out.label();
  if (!name_.empty()) name_label_ = out.label();
}

void AttributeChain::write(Label owner) const {
  if (color_) {
    out_.begin_plain(color_label_, "rgb_color-st-attrib");
    out_.end(name_label_, Label{}, owner, color_->red, color_->green, color_->blue);
  }
  if (name_.empty()) return;
  out_.begin_plain(name_label_, "name_attrib-gen-attrib");
  // What ACIS does with it when its owner is split, merged, transformed and copied.
  const std::string_view actions =
      out_.version() == Version::v7 ? "keep keep_kept ignore copy" : "keep keep_kept ignore";
  out_.end(Label{}, color_label_, owner, actions, Counted{name_});
}

}  // namespace tenon::sat::out
