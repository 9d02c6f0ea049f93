// The kinds of row in the table of settings.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "tenon/settings.hpp"

/// Picks an option out of the Settings, whether they are const or not.
#define TENON_FIELD(path) [](auto& settings) -> auto& { return settings.path; }

namespace tenon {

struct Setting {
  SettingInfo info;
  std::function<void(Settings&, std::string_view value)> apply;
  std::function<std::string(const Settings&)> spell;
};

/// The value of an option that is not set.
inline constexpr std::string_view kAuto = "auto";

/// Words in lower case, each with the value that it stands for. Of neighbours with one value, the first is its name.
template <class T>
struct Word {
  std::string_view word;
  T value;
};

namespace row {

template <class T>
inline constexpr bool kIsOptional = false;
template <class T>
inline constexpr bool kIsOptional<std::optional<T>> = true;

/// A row whose option is reached through the index of its word. `names` are the indices of those that are listed.
Setting of_words(SettingInfo info, std::vector<std::string_view> words, const std::vector<std::size_t>& names,
                 std::function<void(Settings&, std::size_t)> put, std::function<std::size_t(const Settings&)> find);

/// A row whose option is a number, which may be unset if it is `optional`. It is above zero, or else from 0 to `high`.
struct Range {
  double low, high;
  bool optional;
};
Setting of_number(SettingInfo info, Range range, std::function<void(Settings&, std::optional<double>)> put,
                  std::function<std::optional<double>(const Settings&)> get);

bool is_auto(std::string_view value);
std::uint64_t parse_count(std::string_view key, std::string_view value);

}  // namespace row

/// A setting whose value is one of some words.
template <class T, class Field>
Setting choice(std::string_view key, Field field, std::vector<Word<T>> choices, std::string_view default_value,
               std::string_view meaning) {
  std::vector<std::string_view> words;
  std::vector<std::size_t> names;
  for (std::size_t i = 0; i < choices.size(); ++i) {
    words.push_back(choices[i].word);
    if (i == 0 || choices[i].value != choices[i - 1].value) names.push_back(i);
  }
  return row::of_words(
      {key, {}, default_value, meaning}, std::move(words), names,
      [=](Settings& settings, std::size_t i) { field(settings) = choices[i].value; },
      [=](const Settings& settings) {
        std::size_t i = 0;
        while (i < choices.size() && field(settings) != choices[i].value) ++i;
        return i;
      });
}

/// A setting that is off or on.
template <class Field>
Setting toggle(std::string_view key, Field field, std::string_view default_value, std::string_view meaning) {
  // clang-format off
  return choice<bool>(key, field, {{"off", false}, {"0", false}, {"false", false}, {"no", false},
                                   {"on", true}, {"1", true}, {"true", true}, {"yes", true}}, default_value, meaning);
  // clang-format on
}

/// A setting whose value is a positive number, or one within a range if that is given.
template <class Field>
Setting number(std::string_view key, Field field, std::string_view unit, std::string_view default_value,
               std::string_view meaning, double low = 0, double high = kInfinity) {
  constexpr bool kOptional = row::kIsOptional<std::remove_cvref_t<std::invoke_result_t<Field, Settings&>>>;
  return row::of_number(
      {key, std::string(unit), default_value, meaning}, {low, high, kOptional},
      [=](Settings& settings, std::optional<double> value) {
        if constexpr (kOptional) {
          field(settings) = value;
        } else {
          field(settings) = *value;
        }
      },
      [=](const Settings& settings) { return std::optional<double>(field(settings)); });
}

/// A setting whose value is a whole number above zero.
template <class Field>
Setting count(std::string_view key, Field field, std::string_view unit, std::string_view default_value,
              std::string_view meaning) {
  return {{key, std::string(unit), default_value, meaning},
          [=](Settings& settings, std::string_view value) { field(settings) = row::parse_count(key, value); },
          [=](const Settings& settings) { return std::to_string(field(settings)); }};
}

/// A setting whose value is any text, or is unset.
template <class Field>
Setting text(std::string_view key, Field field, std::string_view kind, std::string_view default_value,
             std::string_view meaning) {
  return {{key, std::string(kind), default_value, meaning},
          [=](Settings& settings, std::string_view value) {
            field(settings) = row::is_auto(value) ? std::nullopt : std::optional<std::string>(value);
          },
          [=](const Settings& settings) { return field(settings).value_or(std::string(kAuto)); }};
}

/// The rows that have the names of Open CASCADE's parameters.
std::vector<Setting> cascade_settings();

}  // namespace tenon
