#pragma once

#include <string>
#include <vector>

#include "cli/options.hpp"

namespace tenon::cli {

/// Declares options as `inner` does, and adds each that is given to `words`, so that it can be passed on.
class RecordedOptions final : public Options {
 public:
  RecordedOptions(Options& inner, std::vector<std::string>& words) : inner_(inner), words_(words) {}

  void value(std::string_view name, std::string_view placeholder, Take take, std::string_view help,
             Need need) override {
    inner_.value(name, placeholder, recording(name, std::move(take)), help, need);
  }
  void repeatable(std::string_view name, std::string_view placeholder, Take take, std::string_view help) override {
    inner_.repeatable(name, placeholder, recording(name, std::move(take)), help);
  }
  void before_others(std::string_view name, std::string_view placeholder, Take take, std::string_view help) override {
    inner_.before_others(name, placeholder, recording(name, std::move(take)), help);
  }
  void action(std::string_view name, std::function<void()> act, std::string_view help) override {
    const auto record = [&words = words_, word = long_form(name), act = std::move(act)] {
      act();
      words.push_back(word);
    };
    inner_.action(name, record, help);
  }
  void heading(std::string_view title) override { inner_.heading(title); }
  void footer(std::string text) override { inner_.footer(std::move(text)); }

 private:
  static std::string long_form(std::string_view name) { return std::string(name.substr(name.rfind(',') + 1)); }

  Take recording(std::string_view name, Take take) {
    return [&words = words_, word = long_form(name), take = std::move(take)](const std::string& given) {
      take(given);
      words.insert(words.end(), {word, given});
    };
  }

  Options& inner_;
  std::vector<std::string>& words_;
};

}  // namespace tenon::cli
