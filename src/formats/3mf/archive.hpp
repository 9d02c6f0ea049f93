#pragma once

#include <functional>
#include <string>

#include "model/mesh_output.hpp"

namespace tenon::threemf {

/// A ZIP file, made in memory because its headers are filled in afterwards. Its bytes do not depend on the date.
class Archive {
 public:
  /// The name is for messages.
  explicit Archive(std::string file_name);
  Archive(const Archive&) = delete;
  Archive& operator=(const Archive&) = delete;
  ~Archive();

  /// `large` allows more than 4 GiB, which not every reader understands.
  void add(const char* name, const std::function<void(Spool&)>& write, bool large = false);
  /// The bytes of the file.
  std::string finish();

 private:
  void check(bool succeeded) const;

  std::string file_name_, bytes_;
  std::size_t position_ = 0;
  void* zip_ = nullptr;
};

}  // namespace tenon::threemf
