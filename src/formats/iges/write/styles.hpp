// Names, colours, levels and line styles.
#pragma once

#include <array>
#include <map>
#include <string>
#include <vector>

#include "iges/write/entities.hpp"
#include "iges/write/line_weights.hpp"
#include "model/attributes.hpp"

namespace tenon::iges::out {

/// An entity that has not been added yet, so that it can still be given attributes.
struct Entity {
  Entry entry;
  Parameters parameters;
};

/// Whether there is no name, colour or layer, and no line style but the plain one.
bool is_blank(const Attributes& attributes);

/// Adds entities together with their attributes. Each colour and each list of levels is defined once.
class Styles {
 public:
  Styles(Entities& entities, const LineWeights& weights, Report& report)
      : entities_(entities), weights_(weights), report_(report) {}

  /// For entities that are made apart, on any thread, and later appended to those of `whole`. That must already define
  /// all the styles that they use.
  Styles(Entities& entities, const Styles& whole)
      : entities_(entities),
        weights_(whole.weights_),
        report_(whole.report_),
        whole_(whole.whole_ != nullptr ? whole.whole_ : &whole) {}

  Pointer add(Entity entity, const Attributes& attributes, Dependence dependence);
  void define(const Attributes& attributes);

  /// A level function property (406, form 3) for each.
  void name_levels(const std::map<int, std::string>& names);

 private:
  int color_field(const Color& color, const Source& source);
  int level_field(const std::vector<int>& layers);

  Entities& entities_;
  LineWeights weights_;
  Report& report_;
  const Styles* whole_ = nullptr;
  std::map<std::array<double, 3>, Pointer> colors_;
  std::map<std::vector<int>, Pointer> level_lists_;
  bool opacity_reported_ = false;
};

}  // namespace tenon::iges::out
