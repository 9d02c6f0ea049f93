// What stands behind an IgesModel.
#pragma once

#include <filesystem>
#include <memory>
#include <mutex>
#include <span>
#include <string>

#include "iges/model/catalog.hpp"
#include "tenon/iges.hpp"

namespace tenon {

/// Made when it is first asked for, and not copied.
class LazyCatalog {
 public:
  LazyCatalog() = default;
  LazyCatalog(const LazyCatalog& /*other*/) {}
  LazyCatalog& operator=(const LazyCatalog&) = delete;

  const iges::Catalog& of(const iges::File& file, const ReadLimits& limits, std::string_view file_name) const;
  void forget() { catalog_.reset(); }

 private:
  mutable std::mutex mutex_;
  mutable std::unique_ptr<const iges::Catalog> catalog_;
};

struct IgesModel::Content {
  iges::File file;
  std::string file_name;
  ReadLimits limits{};             ///< Those that it was loaded with.
  std::filesystem::path folder{};  ///< Where the files that it refers to are looked for first.
  Report notes{};                  ///< Of loading and copying.
  LazyCatalog lazy{};
  std::vector<std::filesystem::path> sources{};  ///< The files that its entities came from, which save() spares.

  const iges::Catalog& catalog() const { return lazy.of(file, limits, file_name); }

  /// Throws Error if there is no such entity.
  std::size_t index(IgesRank rank) const;
  /// Ascending, and each once.
  iges::Indices indices(std::span<const IgesRank> ranks) const;
  [[noreturn]] void refuse(std::string_view cause) const;
};

IgesRanks ranks_of(iges::Indices indices);

}  // namespace tenon
