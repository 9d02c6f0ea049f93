// Declaring a command's options. CLI11 does the parsing, and only arguments.cpp has to compile it.
#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "tenon/settings.hpp"

namespace tenon::cli {

inline constexpr std::string_view kSharedHeading = "Options of every command";

/// A name without a leading dash, such as "FILE", is positional, and has no placeholder.
class Options {
 public:
  /// It throws an Error if the value is wrong.
  using Take = std::function<void(const std::string&)>;
  enum Need { optional, required };

  /// If it is given several times, the last counts.
  virtual void value(std::string_view name, std::string_view placeholder, Take take, std::string_view help,
                     Need need = optional) = 0;
  /// Takes each that is given, in order.
  virtual void repeatable(std::string_view name, std::string_view placeholder, Take take, std::string_view help) = 0;
  /// The same, but before any other option is taken, wherever it stands.
  virtual void before_others(std::string_view name, std::string_view placeholder, Take take, std::string_view help) = 0;
  virtual void action(std::string_view name, std::function<void()> act, std::string_view help) = 0;
  /// The heading in the help of the options that follow.
  virtual void heading(std::string_view title) = 0;
  virtual void footer(std::string text) = 0;

  void text(std::string_view name, std::string_view placeholder, std::string& text, std::string_view help,
            Need need = optional);
  void flag(std::string_view name, bool& given, std::string_view help);
  /// An option that is short for --set KEY=VALUE.
  void setting(std::string_view name, std::string_view key, Settings& settings);

 protected:
  ~Options() = default;
};

}  // namespace tenon::cli
