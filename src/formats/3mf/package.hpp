// Reading the XML files in a ZIP archive, as they are unpacked.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "tenon/limits.hpp"

namespace tenon::threemf {

/// The start of an element. Names have lost their prefixes.
struct Tag {
  std::string_view name;
  const char** attributes = nullptr;  ///< Names and values in turn, and then null.

  std::optional<std::string_view> operator[](std::string_view attribute) const;
};

/// What a visitor throws about the tag that it was given. It becomes an Error that names the file and the line.
struct BadTag {
  std::string fault;
};

/// The arguments must outlive it.
class Package {
 public:
  Package(std::string_view content, std::string_view file_name, const ReadLimits& limits);
  Package(const Package&) = delete;
  Package& operator=(const Package&) = delete;
  ~Package();

  /// The same for all the spellings of a member's path.
  static std::string key_of(std::string_view path);

  /// Visits each tag of a member, in order.
  void parse(std::string_view path, const std::function<void(const Tag&)>& visit);

 private:
  [[noreturn]] void refuse(std::string_view member, std::string_view fault) const;

  std::string_view content_, file_name_;
  const ReadLimits& limits_;
  std::size_t position_ = 0;
  void* zip_ = nullptr;
  std::map<std::string, std::uint64_t> offsets_;  ///< Of the members in the directory, by key.
  std::uint64_t unpacked_bytes_ = 0, tags_ = 0;
};

}  // namespace tenon::threemf
