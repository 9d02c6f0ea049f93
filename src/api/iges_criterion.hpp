// What stands in the brackets after a signature.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "iges/model/signatures.hpp"

namespace tenon {

/// Clauses from left to right: one after "|" lets in what it matches, and one after "!" rules it out.
class Criterion {
 public:
  /// Throws Error if it has no clause, or compares with what is no number.
  Criterion(const iges::Signature& signature, std::string_view text);

  /// Whether it starts from everything and rules some out.
  bool excluding() const { return clauses_.front().excludes; }
  bool accepts(const iges::Catalog& catalog, std::size_t entity) const;

 private:
  struct Clause {
    bool excludes = false, equal = false, less = false, greater = false, quoted = false;
    std::string text{};
  };

  bool matches(const Clause& clause, std::string_view value) const;

  const iges::Signature& signature_;
  std::vector<Clause> clauses_;
};

}  // namespace tenon
