// Text files of rays. The six numbers of a line are parted by blanks or, as spreadsheets save them, all by commas or
// all by semicolons. Separators are never mixed, so a decimal comma is refused and not misread.

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <new>

#include "api/words.hpp"
#include "base/input.hpp"
#include "base/text.hpp"
#include "tenon/diagnostic.hpp"
#include "tenon/tracer.hpp"

namespace tenon {
namespace {

/// Removes the text up to the first separator, and that, from the front of `rest`.
template <class IsSeparator>
std::string_view take_until(std::string_view& rest, IsSeparator is_separator) {
  const std::string_view taken(rest.begin(), std::ranges::find_if(rest, is_separator));
  rest.remove_prefix(std::min(taken.size() + 1, rest.size()));
  return taken;
}

std::string_view take_line(std::string_view& rest) {
  const std::string_view line = take_until(rest, [](char c) { return c == '\n' || c == '\r'; });
  if (rest.starts_with('\n') && *(line.data() + line.size()) == '\r') rest.remove_prefix(1);
  return line;
}

Ray parse_ray(std::string_view line) {
  const auto has = [&](char c) { return line.find(c) != std::string_view::npos; };
  const char mark = has(';') ? ';' : has(',') ? ',' : ' ';
  const auto is_separator = [mark](char c) { return c == mark || (mark == ' ' && c == '\t'); };

  std::array<double, 6> numbers{};
  std::size_t count = 0;
  for (; !line.empty(); line = trimmed(line), ++count) {
    std::string_view field = trimmed(take_until(line, is_separator));
    if (field.size() > 1 && field.front() == '"' && field.back() == '"') field = field.substr(1, field.size() - 2);
    const std::optional<double> number = parse_number(field);
    if (!number) throw Error(fmt::format("'{}' is not a number", to_utf8(field.substr(0, 40))));
    if (count < numbers.size()) numbers[count] = *number;
  }
  if (count != numbers.size()) throw Error(fmt::format("it has {} number{}", count, count == 1 ? "" : "s"));

  const Ray ray{{numbers[0], numbers[1], numbers[2]}, {numbers[3], numbers[4], numbers[5]}};
  if (!std::isnormal(squared_length(ray.direction))) throw Error("the direction is zero or out of range");
  return ray;
}

}  // namespace

std::vector<Ray> load_rays(const std::filesystem::path& path, const ReadLimits& limits) try {
  const std::string text = read_input(path, limits);
  std::vector<Ray> rays;
  rays.reserve(text.size() / 100);
  std::string_view rest = text;
  for (std::size_t number = 1; !rest.empty(); ++number) {
    std::string_view line = take_line(rest);
    line = trimmed(line.substr(0, line.find('#')));
    if (line.find_first_not_of(",; \t\x1a") == std::string_view::npos) continue;
    try {
      rays.push_back(parse_ray(line));
    } catch (const Error& fault) {
      throw Error(
          fmt::format("{}: line {}: {}; a ray is 'ox oy oz dx dy dz' with decimal points, and # starts a comment",
                      path.string(), number, fault.what()));
    }
  }
  return rays;
} catch (const std::bad_alloc&) {
  throw Error(path.string() + ": out of memory");
}

}  // namespace tenon
