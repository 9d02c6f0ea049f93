// The names and colours of facets, and which of them a body or a face carries.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <tuple>
#include <vector>

#include "facets/skin.hpp"
#include "model/attributes.hpp"

namespace tenon::facets {

/// A look is a set of facets together with one colour.
class Looks {
 public:
  /// The looks that follow are of this set.
  void start_set(Attributes attributes);
  /// Without a colour, the look has that of its set.
  Index look_of(const std::optional<Color>& color);

  Index set_of(Index look) const { return looks_[look].set; }
  /// Whether one face can stand for facets of both.
  bool alike(Index a, Index b) const { return looks_[a].style == looks_[b].style; }

  /// What all the triangles of a body have in common.
  Attributes of_body(std::span<const Skin> shells) const;
  /// What a face needs beyond the attributes of its body.
  Attributes of_face(Index look, const Attributes& body) const;

 private:
  struct Look {
    Index set;
    std::optional<Color> color;
    Index style;
  };
  using Channels = std::array<double, 4>;

  std::vector<Attributes> sets_;
  std::vector<Look> looks_;
  std::map<Channels, Index> looks_of_set_;
  std::map<std::tuple<std::string, std::vector<int>>, Index> labels_;
  Index label_ = 0;  ///< Of the last set: the same for the same name and layers.
  std::map<std::tuple<Index, Channels>, Index> styles_;
};

}  // namespace tenon::facets
