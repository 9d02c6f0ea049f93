#include "iges/read/line_styles.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/text.hpp"

namespace tenon::iges {
namespace {

using Font = LineStyle::Font;

constexpr Font kNumberedFonts[] = {Font::unset,   Font::solid,      Font::dashed,
                                   Font::phantom, Font::centreline, Font::dotted};

/// Whether a bit of a hexadecimal number is set, counting from the lowest.
bool has_bit(std::string_view digits, std::size_t bit) {
  if (bit / 4 >= digits.size()) return false;
  const char digit = digits[digits.size() - 1 - bit / 4];
  return ((digit <= '9' ? digit - '0' : (digit | 0x20) - 'a' + 10) >> (bit % 4) & 1) != 0;
}

/// Form 2 gives the lengths of segments and a bit for each that is drawn. Form 1 repeats a figure along the curve.
Font nearest_font(const Record& definition) {
  if (definition.form() != 2) return Font::dashed;
  Parameters in = definition.parameters();
  const std::vector<double> lengths = in.reals(in.count());
  const std::string pattern(trimmed(in.text()));
  std::vector<double> dashes;
  double gaps = 0;
  for (std::size_t i = 0; i < lengths.size(); ++i) {
    if (has_bit(pattern, lengths.size() - 1 - i)) {
      dashes.push_back(lengths[i]);
    } else {
      gaps += lengths[i];
    }
  }
  if (gaps <= 0 || dashes.empty()) return Font::solid;
  const auto [shortest, longest] = std::ranges::minmax(dashes);
  if (longest > 2 * shortest) return dashes.size() == 2 ? Font::centreline : Font::phantom;
  return 2 * longest * static_cast<double>(dashes.size()) < gaps ? Font::dotted : Font::dashed;
}

}  // namespace

double width_per_weight(const Global& global) {
  const double weights = std::max(1.0, global.number(Global::line_weights).value_or(1));
  return std::max(0.0, global.number(Global::widest_line).value_or(0)) / weights;
}

Font font_of(const Record& record, Report& report) {
  const int number = record.entity().line_font;
  if (number >= 0) return number < std::ssize(kNumberedFonts) ? kNumberedFonts[number] : Font::unset;
  const Font font = nearest_font(record.follow(-number, 304));
  inform(report, "iges-line-font", record.source(),
         fmt::format("the line font D{} is kept as the nearest standard one", -number));
  return font;
}

}  // namespace tenon::iges
