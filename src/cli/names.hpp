// Comparing the names that a user gives.
#pragma once

#include <cctype>
#include <filesystem>
#include <string>
#include <system_error>

namespace tenon::cli {

/// False if either is missing.
inline bool is_same_file(const std::filesystem::path& a, const std::filesystem::path& b) {
  std::error_code either_is_missing;
  return std::filesystem::equivalent(a, b, either_is_missing);
}

inline std::string lower_case(std::string text) {
  for (char& c : text) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return text;
}

}  // namespace tenon::cli
