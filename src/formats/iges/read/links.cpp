#include "iges/read/links.hpp"

#include <algorithm>

#include "iges/syntax/pointers.hpp"

namespace tenon::iges {
namespace {

struct TypeKind {
  int type;
  Kind kind;
};

constexpr TypeKind kKinds[] = {
    {0, Kind::auxiliary},   {100, Kind::curve},      {102, Kind::curve},     {104, Kind::curve},
    {106, Kind::curve},     {108, Kind::face},       {110, Kind::curve},     {112, Kind::curve},
    {114, Kind::face},      {116, Kind::point},      {118, Kind::face},      {120, Kind::face},
    {122, Kind::face},      {123, Kind::auxiliary},  {124, Kind::auxiliary}, {126, Kind::curve},
    {128, Kind::face},      {130, Kind::curve},      {140, Kind::face},      {141, Kind::curve},
    {142, Kind::curve},     {143, Kind::face},       {144, Kind::face},      {150, Kind::solid},
    {152, Kind::solid},     {154, Kind::solid},      {156, Kind::solid},     {158, Kind::solid},
    {160, Kind::solid},     {162, Kind::solid},      {164, Kind::solid},     {168, Kind::solid},
    {180, Kind::solid},     {182, Kind::solid},      {184, Kind::assembly},  {186, Kind::shell},
    {190, Kind::unbounded}, {192, Kind::unbounded},  {194, Kind::unbounded}, {196, Kind::face},
    {198, Kind::face},      {308, Kind::definition}, {314, Kind::auxiliary}, {320, Kind::definition},
    {402, Kind::group},     {406, Kind::auxiliary},  {408, Kind::instance},  {412, Kind::instance},
    {414, Kind::instance},  {416, Kind::external},   {420, Kind::instance},  {430, Kind::instance},
    {502, Kind::auxiliary}, {504, Kind::auxiliary},  {508, Kind::auxiliary}, {510, Kind::face},
    {514, Kind::shell}};

constexpr bool is_group_form(int form) { return form == 1 || form == 7 || form == 14 || form == 15; }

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
  const TypeKind* found = std::ranges::lower_bound(kKinds, type, {}, &TypeKind::type);
  return found != std::end(kKinds) && found->type == type ? found->kind : Kind::other;
}

std::vector<int> children_of(const Record& record) {
  record.count_reading();
  return child_pointers(record.file(), record.index());
}

std::vector<int> properties_of(const Record& record) {
  record.count_reading();
  std::vector<int> properties;
  for (const Link& link : anatomy_of(record.file(), record.index()).links) {
    if (link.role == Role::property) properties.push_back(link.pointer);
  }
  return properties;
}

}  // namespace tenon::iges
