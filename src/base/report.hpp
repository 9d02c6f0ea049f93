// Adding to a Report. Parallel tasks each fill their own and append them in order.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "tenon/diagnostic.hpp"

namespace tenon {

/// The entity that something came from, as its format labels it: {'D', 143} is IGES directory entry 143.
struct Source {
  char prefix = 0;  ///< Zero where there is no source.
  std::uint32_t number = 0;
  std::shared_ptr<const std::string> file{};  ///< Set only in a file that the loaded one refers to.

  /// Such as "D143", or "wheel.igs:D143".
  std::string label() const;
  friend bool operator==(const Source&, const Source&) = default;
};

void inform(Report& report, std::string code, const Source& source, std::string message,
            std::optional<double> size = {});
void warn(Report& report, std::string code, const Source& source, std::string message, std::optional<double> size = {});
void fail(Report& report, std::string code, const Source& source, std::string message, std::optional<double> size = {});

void append(Report& report, Report more);

}  // namespace tenon
