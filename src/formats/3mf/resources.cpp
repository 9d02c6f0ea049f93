#include "3mf/resources.hpp"

#include <fmt/core.h>

#include <charconv>

#include "base/text.hpp"
#include "model/mesh_output.hpp"

namespace tenon::threemf {
namespace {

[[noreturn]] void refuse(const Tag& tag, std::string_view attribute) {
  const std::optional<std::string_view> value = tag[attribute];
  throw BadTag{value
                   ? fmt::format("the {} of a {} cannot be \"{}\"", attribute, tag.name, to_utf8(value->substr(0, 80)))
                   : fmt::format("a {} has no {}", tag.name, attribute)};
}

/// The attribute must hold just so many, with blanks between them.
template <class Number, std::size_t kCount>
std::array<Number, kCount> numbers_of(const Tag& tag, std::string_view attribute) {
  std::array<Number, kCount> numbers{};
  std::string_view text = trimmed(tag[attribute].value_or(""));
  for (Number& number : numbers) {
    if (text.starts_with('+')) text.remove_prefix(1);
    const auto [end, fault] = std::from_chars(text.data(), text.data() + text.size(), number);
    if (fault != std::errc() || !std::isfinite(number)) refuse(tag, attribute);
    text = trimmed(text.substr(end - text.data()));
  }
  if (!text.empty()) refuse(tag, attribute);
  return numbers;
}

std::uint32_t index_of(const Tag& tag, std::string_view attribute) {
  return numbers_of<std::uint32_t, 1>(tag, attribute)[0];
}

/// From #RRGGBB or #RRGGBBAA.
Color color_of(const Tag& tag, std::string_view attribute) {
  const std::string_view text = trimmed(tag[attribute].value_or(""));
  std::uint32_t bits = 0;
  const char* end = text.data() + text.size();
  if ((text.size() != 7 && text.size() != 9) || std::from_chars(text.data() + 1, end, bits, 16).ptr != end)
    refuse(tag, attribute);
  if (text.size() == 7) bits = bits << 8 | 255;
  const auto channel = [&](int shift) { return (bits >> shift & 255) / 255.0; };
  return {channel(24), channel(16), channel(8), channel(0)};
}

/// The schema gives each name one place, so there is no need to follow the nesting.
class Reader {
 public:
  explicit Reader(std::optional<double> millimetres_per_unit) : given_unit_(millimetres_per_unit) {}

  void visit(const Tag& tag) {
    if (tag.name == "vertex") return add_vertex(tag);
    if (tag.name == "triangle") return add_triangle(tag);
    if (tag.name == "model") return set_unit(tag);
    if (tag.name == "object") return start_object(tag);
    if (tag.name == "component") object().components.push_back(use_of(tag));
    if (tag.name == "item") resources_.build.push_back(use_of(tag));
    if (tag.name == "beamlattice") object().has_lattice = true;
    if (tag.name == "basematerials" || tag.name == "colorgroup") palette_ = &palettes_[index_of(tag, "id")];
    if (tag.name == "base" && palette_ != nullptr) palette_->push_back(color_of(tag, "displaycolor"));
    if (tag.name == "color" && palette_ != nullptr) palette_->push_back(color_of(tag, "color"));
  }

  Resources take() { return std::move(resources_); }

 private:
  Object& object() {
    if (object_ == nullptr) throw BadTag{"this belongs in an object"};
    return *object_;
  }

  void set_unit(const Tag& tag) {
    using Row = std::tuple<std::string_view, std::string_view, double>;
    for (const auto& [name, symbol, size] :
         {Row{"micron", "um", 1e-3}, Row{"millimeter", "mm", 1}, Row{"centimeter", "cm", 10}, Row{"inch", "in", 25.4},
          Row{"foot", "ft", 304.8}, Row{"meter", "m", 1000}}) {
      if (name != tag["unit"].value_or("millimeter")) continue;
      resources_.unit = symbol;
      resources_.millimetres_per_unit = given_unit_.value_or(size);
      return;
    }
    refuse(tag, "unit");
  }

  void start_object(const Tag& tag) {
    const auto [entry, added] = resources_.objects.try_emplace(index_of(tag, "id"));
    if (!added) throw BadTag{fmt::format("two objects have the id {}", entry->first)};
    object_ = &entry->second;
    object_->name = to_utf8(tag["name"].value_or(""));
    group_ = tag["pid"] ? index_of(tag, "pid") : 0;
    if (tag["pid"] && tag["pindex"]) object_->facets.attributes.color = look_up(tag, "pindex");
  }

  std::optional<Color> look_up(const Tag& tag, std::string_view attribute) {
    const auto palette = palettes_.find(tag["pid"] ? index_of(tag, "pid") : group_);
    resources_.has_textures |= palette == palettes_.end();
    if (palette == palettes_.end()) return std::nullopt;
    const std::uint32_t index = index_of(tag, attribute);
    if (index >= palette->second.size()) refuse(tag, attribute);
    return palette->second[index];
  }

  void add_vertex(const Tag& tag) {
    const auto coordinate = [&](std::string_view name) { return numbers_of<double, 1>(tag, name)[0]; };
    const Vec3 point = Vec3{coordinate("x"), coordinate("y"), coordinate("z")} * resources_.millimetres_per_unit;
    if (!is_finite(point)) throw BadTag{"a vertex is not finite"};
    object().facets.points.push_back(point);
  }

  /// It takes the colour of its first corner.
  void add_triangle(const Tag& tag) {
    FacetSet& set = object().facets;
    for (const std::string_view corner : {"v1", "v2", "v3"}) {
      set.corners.push_back(index_of(tag, corner));
      if (set.corners.back() >= set.points.size()) refuse(tag, corner);
    }
    set.ends.push_back(set.corners.size());
    const std::optional<Color> own = tag["p1"] ? look_up(tag, "p1") : std::nullopt;
    if (!own && set.colors.empty()) return;
    set.colors.resize(set.ends.size(), set.attributes.color.value_or(kPlainColor));
    if (own) set.colors.back() = *own;
  }

  Use use_of(const Tag& tag) const {
    Use use{std::string(tag["path"].value_or("")), index_of(tag, "objectid")};
    if (!tag["transform"]) return use;
    const std::array<double, 12> m = numbers_of<double, 12>(tag, "transform");
    use.placement = {{m[0], m[1], m[2]},
                     {m[3], m[4], m[5]},
                     {m[6], m[7], m[8]},
                     Vec3{m[9], m[10], m[11]} * resources_.millimetres_per_unit};
    if (!std::isnormal(use.placement.determinant()) || !is_finite(use.placement.origin)) refuse(tag, "transform");
    return use;
  }

  std::optional<double> given_unit_;
  Resources resources_;
  std::map<std::uint32_t, std::vector<Color>> palettes_;
  std::vector<Color>* palette_ = nullptr;
  Object* object_ = nullptr;
  std::uint32_t group_ = 0;  ///< The object's palette.
};

}  // namespace

Resources read_resources(Package& package, std::string_view path, std::optional<double> millimetres_per_unit) {
  Reader reader(millimetres_per_unit);
  package.parse(path, [&](const Tag& tag) { reader.visit(tag); });
  return reader.take();
}

}  // namespace tenon::threemf
