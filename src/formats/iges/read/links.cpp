#include "iges/read/links.hpp"

#include <algorithm>
#include <string_view>

namespace tenon::iges {
namespace {

/// The parameters of a type whose only lists are plain: 'p' is a child, '.' any other field, 'n' a count, and the
/// fields in the brackets stand that many times.
struct Layout {
  int type;
  Kind kind;
  std::string_view fields = "?";  ///< "?" where code has to walk them, or nothing does.
};

constexpr Layout kLayouts[] = {
    {0, Kind::auxiliary},
    {100, Kind::curve, "......."},
    {102, Kind::curve, "n[p]"},
    {104, Kind::curve, "..........."},
    {106, Kind::curve},
    {108, Kind::face, "....p...."},
    {110, Kind::curve, "......"},
    {112, Kind::curve, "...n.[.............]............"},
    {114, Kind::face},
    {116, Kind::point, "...p"},
    {118, Kind::face, "pp.."},
    {120, Kind::face, "pp.."},
    {122, Kind::face, "p..."},
    {123, Kind::auxiliary},
    {124, Kind::auxiliary},
    {126, Kind::curve},
    {128, Kind::face},
    {130, Kind::curve, "p.p..........."},
    {140, Kind::face, "....p"},
    {141, Kind::curve},
    {142, Kind::curve, "..pp."},
    {143, Kind::face, ".pn[p]"},
    {144, Kind::face, "p.np[p]"},
    {150, Kind::solid, "............"},
    {152, Kind::solid, "............."},
    {154, Kind::solid, "........"},
    {156, Kind::solid, "........."},
    {158, Kind::solid, "...."},
    {160, Kind::solid, "........"},
    {162, Kind::solid, "p......."},
    {164, Kind::solid, "p...."},
    {168, Kind::solid, "............"},
    {180, Kind::solid},
    {182, Kind::solid, "p..."},
    {184, Kind::assembly, "n[p][.]"},
    {186, Kind::shell, "p.n[p.]"},
    {190, Kind::unbounded, "p"},
    {192, Kind::unbounded, "p"},
    {194, Kind::unbounded, "p"},
    {196, Kind::face},
    {198, Kind::face},
    {308, Kind::definition, "..n[p]"},
    {314, Kind::auxiliary},
    {320, Kind::definition, "..n[p]...n[.]"},
    {402, Kind::group, "n[p]"},
    {406, Kind::auxiliary},
    {408, Kind::instance, "p...."},
    {412, Kind::instance, "p.........n.[.]"},
    {414, Kind::instance, "p.......n.[.]"},
    {416, Kind::external},
    {420, Kind::instance, "p.........n[.]"},
    {430, Kind::instance, "p"},
    {502, Kind::auxiliary},
    {504, Kind::auxiliary, "n[p....]"},
    {508, Kind::auxiliary},
    {510, Kind::face, "pn.[p]"},
    {514, Kind::shell, "n[p.]"},
};

Layout layout_of(int type) {
  const Layout* found = std::ranges::lower_bound(kLayouts, type, {}, &Layout::type);
  return found != std::end(kLayouts) && found->type == type ? *found : Layout{type, Kind::other};
}

constexpr bool is_group_form(int form) { return form == 1 || form == 7 || form == 14 || form == 15; }

/// Passes over an entity's own parameters and notes its children.
class Walk {
 public:
  explicit Walk(const Record& record) : in_(record.parameters()) {}

  /// Whether it knew the way to their end.
  bool over(const Record& record, std::vector<int>& children);
  Parameters& rest() { return in_; }

 private:
  void fields(std::string_view layout, std::vector<int>& children);
  void repeated(std::string_view head, std::string_view item, std::vector<int>& children);
  void skip_spline(std::size_t dimensions);

  Parameters in_;
};

void Walk::fields(std::string_view layout, std::vector<int>& children) {
  std::size_t count = 0;
  for (std::size_t at = 0; at < layout.size(); ++at) {
    if (layout[at] == 'n') {
      count = in_.count();
    } else if (layout[at] == '[') {
      const std::string_view item = layout.substr(at + 1, layout.find(']', at) - at - 1);
      for (std::size_t i = 0; i < count && !in_.ended(); ++i) fields(item, children);
      at += item.size() + 1;
    } else if (layout[at] == '.') {
      in_.skip();
    } else if (const int pointer = in_.integer()) {
      children.push_back(pointer);
    }
  }
}

/// A list whose items hold lists.
void Walk::repeated(std::string_view head, std::string_view item, std::vector<int>& children) {
  fields(head, children);
  for (std::size_t i = in_.count(); i > 0 && !in_.ended(); --i) fields(item, children);
}

void Walk::skip_spline(std::size_t dimensions) {
  std::size_t points = 1, knots = 0;
  for (std::size_t i = 0; i < dimensions; ++i) {
    const std::size_t count = in_.count() + 1;
    points *= count;
    knots += count;
  }
  for (std::size_t i = 0; i < dimensions; ++i) knots += in_.count() + 1;
  // Flags, knots, weighted points and the range; a curve ends with its plane's normal.
  in_.skip((dimensions == 1 ? 4 : 5) + knots + 4 * points + (dimensions == 1 ? 5 : 4));
}

bool Walk::over(const Record& record, std::vector<int>& children) {
  switch (record.type()) {
    case 106: {
      const int shape = in_.integer();
      const std::size_t count = in_.count();
      in_.skip(shape == 1 ? 1 + 2 * count : shape == 2 ? 3 * count : 6 * count);
      return true;
    }
    case 114: {
      in_.skip(2);
      const std::size_t rows = in_.count() + 1, columns = in_.count() + 1;
      in_.skip(rows + columns + 48 * rows * columns);
      return true;
    }
    case 126:
    case 128:
      skip_spline(record.type() == 126 ? 1 : 2);
      return true;
    case 141:
      repeated("...", "p.n[p]", children);
      return true;
    case 180:
      for (std::size_t i = in_.count(); i > 0; --i) {
        if (const int term = in_.integer(); term < 0) children.push_back(-term);
      }
      return true;
    case 184:
      if (!names_its_items(record)) break;
      fields("n[p][.][.]", children);
      return true;
    case 196:
      fields(record.form() == 0 ? "p." : "p...", children);
      return true;
    case 198:
      fields(record.form() == 0 ? "p..." : "p....", children);
      return true;
    case 402:
      if (record.form() != 9) break;
      fields(".np[p]", children);
      return true;
    case 416:
      in_.skip(record.form() == 1 || record.form() == 3 ? 1 : 2);
      return true;
    case 508:
      repeated("", "....n[.p]", children);
      return true;
    default:
      break;
  }
  const std::string_view layout = layout_of(record.type()).fields;
  if (layout == "?") return false;
  fields(layout, children);
  return true;
}

/// A 402 of form 9 whose parent is a plane stands for that plane with holes.
bool is_perforated_plane(const Record& record) {
  const std::vector<int> children = children_of(record);
  const std::optional<Record> parent = children.empty() ? std::nullopt : record.find(children[0]);
  return parent && parent->type() == 108;
}

}  // namespace

Kind kind_of(const Record& record) {
  const int type = record.type(), form = record.form();
  if (type == 106 && form >= 20 && form <= 40) return Kind::other;  // centre, section and witness lines
  if (type == 106 && form >= 1 && form <= 3) return Kind::point;
  if (type == 108 && form == 0 && children_of(record).empty()) return Kind::unbounded;
  if (type == 402 && form == 12) return Kind::auxiliary;  // the index for external references
  if (type == 402 && !is_group_form(form)) return form == 9 && is_perforated_plane(record) ? Kind::face : Kind::other;
  if (type == 406 && form != 1 && form != 3 && form != 15) return Kind::other;
  return layout_of(type).kind;
}

std::vector<int> children_of(const Record& record) {
  std::vector<int> children;
  const int type = record.type();
  const bool walked_by_code = type == 141 || type == 180 || type == 196 || type == 198 || type == 508;
  if (type == 402 && record.form() == 12) return children;
  if (!walked_by_code && layout_of(type).fields.find('p') == std::string_view::npos) return children;
  try {
    Walk(record).over(record, children);
  } catch (const BadEntity&) {
    // Translating the entity reports the fault.
  }
  return children;
}

std::vector<int> properties_of(const Record& record) {
  std::vector<int> properties;
  try {
    Walk walk(record);
    if (std::vector<int> children; !walk.over(record, children)) return properties;
    Parameters& in = walk.rest();
    in.skip(in.count());
    for (std::size_t i = in.count(); i > 0; --i) properties.push_back(in.integer());
  } catch (const BadEntity&) {
    // Senders put all sorts of things after the parameters.
  }
  return properties;
}

}  // namespace tenon::iges
