#include "api/setting_row.hpp"

#include <fmt/core.h>

#include <cmath>
#include <utility>

#include "api/words.hpp"

namespace tenon::row {

Setting of_words(SettingInfo info, std::vector<std::string_view> words, const std::vector<std::size_t>& names,
                 std::function<void(Settings&, std::size_t)> put, std::function<std::size_t(const Settings&)> find) {
  for (const std::size_t i : names) info.values.append(i > 0 ? "|" : "").append(words[i]);
  const auto apply = [key = info.key, words, put = std::move(put)](Settings& settings, std::string_view value) {
    put(settings, choose(key, value, words));
  };
  return {std::move(info), apply, [words = std::move(words), find = std::move(find)](const Settings& settings) {
            const std::size_t i = find(settings);
            return std::string(i < words.size() ? words[i] : "other");  // only the typed option can be given that
          }};
}

Setting of_number(SettingInfo info, Range range, std::function<void(Settings&, std::optional<double>)> put,
                  std::function<std::optional<double>(const Settings&)> get) {
  const auto apply = [key = info.key, range, put = std::move(put)](Settings& settings, std::string_view value) {
    if (range.optional && is_auto(value)) return put(settings, std::nullopt);
    const std::optional<double> parsed = parse_number(value);
    if (!parsed) throw Error(fmt::format("{} must be a number such as 0.5, not '{}'", key, value));
    if (range.high == kInfinity) require_positive(key, parsed);
    require_range(key, *parsed, range.low, range.high);
    put(settings, parsed);
  };
  return {std::move(info), apply, [get = std::move(get)](const Settings& settings) {
            const std::optional<double> value = get(settings);
            return value ? fmt::format("{}", *value) : std::string(kAuto);
          }};
}

bool is_auto(std::string_view value) { return lower_case(value) == kAuto; }

std::uint64_t parse_count(std::string_view key, std::string_view value) {
  const std::string lower = lower_case(value);
  std::string_view digits = lower;
  double factor = 1;
  if (digits.size() > 3 && digits.ends_with("ib")) {
    if (const std::size_t power = std::string_view("kmgt").find(digits[digits.size() - 3]); power < 4) {
      factor = std::pow(1024.0, static_cast<double>(power + 1));
      digits.remove_suffix(digits[digits.size() - 4] == ' ' ? 4 : 3);
    }
  }
  const double amount = parse_number(digits).value_or(0) * factor;
  if (amount >= 1 && amount <= 0x1p63 && amount == std::floor(amount)) return static_cast<std::uint64_t>(amount);
  throw Error(fmt::format("{} must be a whole number above zero, such as 500, 2e9 or 64MiB, not '{}'", key, value));
}

}  // namespace tenon::row
