// What can only be said of an entity by looking at the whole file.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "iges/read/attributes.hpp"
#include "iges/read/family.hpp"

namespace tenon::iges {

/// What an entity points to from its directory entry, its parameters and its properties, each once.
Indices references_of(const File& file, std::size_t i);

/// The file must outlive it, unchanged.
class Catalog {
 public:
  /// Throws LimitExceeded, which starts with `file_name`.
  Catalog(const File& file, const ReadLimits& limits, std::string_view file_name);

  const File& file() const { return file_; }
  const Entity& entity(std::size_t i) const { return file_.entities[i]; }
  std::size_t size() const { return file_.entities.size(); }
  const Family& family() const { return family_; }

  const Indices& references(std::size_t i) const { return references_[i]; }
  const Indices& referrers(std::size_t i) const { return referrers_[i]; }

  /// Its own, with the line width in the file's unit; what is damaged is left out.
  const Attributes& attributes(std::size_t i) const { return attributes_[i]; }
  const std::map<int, std::string>& level_names() const { return reader_.level_names(); }

  /// The one entity in whose space it is defined.
  std::optional<std::size_t> parent(std::size_t i) const;

 private:
  const File& file_;
  Budget budget_;
  MeteredFile metered_;
  Family family_;
  AttributeReader reader_;
  std::vector<Attributes> attributes_;
  std::vector<Indices> references_, referrers_;
};

}  // namespace tenon::iges
