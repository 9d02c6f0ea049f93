// --report, which several commands have.
#pragma once

#include <initializer_list>
#include <string>
#include <string_view>

#include "cli/options.hpp"
#include "tenon/page.hpp"

namespace tenon::cli {

/// Throws an Error unless a page can be written there without replacing one of the command's other files.
void require_room_for_page(const std::string& page, std::initializer_list<std::string_view> files);

PageOptions page_options(const Settings& settings);

class ReportOption {
 public:
  ReportOption() = default;
  explicit ReportOption(const std::string& page) : page_(page) {}

  void declare(Options& options);
  /// To be called before the work, so that a refusal leaves everything as it was.
  void require_room_beside(std::initializer_list<std::string_view> files) const;
  /// Does nothing unless the option was given.
  void write(const Findings& findings, const Settings& settings) const;
  /// The same, showing the output too if its shapes differ. With that in place it is too late to refuse, so a failure
  /// is a diagnostic.
  Report write_after_conversion(Findings findings, const Settings& settings) const;

 private:
  std::optional<std::string> page_;
};

}  // namespace tenon::cli
