#include "facets/looks.hpp"

#include <utility>

namespace tenon::facets {

void Looks::start_set(Attributes attributes) {
  label_ = labels_.try_emplace({attributes.name, attributes.layers}, labels_.size()).first->second;
  sets_.push_back(std::move(attributes));
  looks_of_set_.clear();
}

Index Looks::look_of(const std::optional<Color>& color) {
  const std::optional<Color>& shown = color ? color : sets_.back().color;
  const Channels channels = shown ? Channels{shown->red, shown->green, shown->blue, shown->opacity} : Channels{-1};
  const auto [entry, is_new] = looks_of_set_.try_emplace(channels, looks_.size());
  if (is_new) {
    const Index style = styles_.try_emplace({label_, channels}, styles_.size()).first->second;
    looks_.push_back({static_cast<Index>(sets_.size() - 1), shown, style});
  }
  return entry->second;
}

Attributes Looks::of_body(std::span<const Skin> shells) const {
  Index last = shells[0].origins[0].look;
  Attributes common = of_face(last, {});
  for (const Skin& shell : shells) {
    for (const Origin& origin : shell.origins) {
      if (std::exchange(last, origin.look) == origin.look) continue;
      const Look& look = looks_[origin.look];
      if (look.color != common.color) common.color.reset();
      if (sets_[look.set].name != common.name) common.name.clear();
      if (sets_[look.set].layers != common.layers) common.layers.clear();
    }
  }
  return common;
}

Attributes Looks::of_face(Index look, const Attributes& body) const {
  const Attributes& set = sets_[looks_[look].set];
  return {.name = body.name.empty() ? set.name : "",
          .color = body.color ? std::nullopt : looks_[look].color,
          .layers = body.layers.empty() ? set.layers : std::vector<int>{},
          .source = set.source,
          .line = set.line};
}

}  // namespace tenon::facets
