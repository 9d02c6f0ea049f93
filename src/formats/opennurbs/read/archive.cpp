#include "opennurbs/read/archive.hpp"

#include <set>

namespace tenon::opennurbs {
namespace {

constexpr int kLinked = 3;

std::vector<Decoder> records_of(Decoder table, std::optional<Code> kind = {}) {
  std::vector<Decoder> records;
  while (table.next_code() != Code::end_of_table) {
    table.budget().add_entities(1);
    records.push_back(kind ? table.chunk(*kind) : table.chunk());
  }
  table.chunk();
  table.require(table.at_end(), "a table ends early");
  return records;
}

Decoder data_of(Decoder& record, Class expected) {
  const Object object = record.object();
  record.require(object.type == expected, "a table holds an object of the wrong class");
  return object.data;
}

Block read_old_block(Decoder& in) {
  in.version(1);
  Block block{.id = in.uuid()};
  block.members = in.uuids();
  block.name = in.text();
  for (int i = 0; i < 3; ++i) in.text();
  in.skip_box();
  block.is_linked = in.integer() == kLinked;
  in.finish();
  return block;
}

/// A byte before each field says whether it is there.
Block read_identity(Decoder in) {
  in.long_version();
  Block block;
  if (in.byte() == 1) in.raw(12);
  if (in.byte() == 1) block.id = in.uuid();
  for (int i = 0; i < 2; ++i) {
    if (in.byte() == 1) in.integer();  // its type and its index
  }
  if (in.byte() == 1) block.name = in.text();
  in.finish();
  return block;
}

void read_fixed_attributes(Decoder& in, ObjectAttributes& attributes) {
  in.integer();  // the material
  attributes.color = in.color();
  in.raw(24);  // the line style and the density of the wire frame
  attributes.in_block = in.byte() % 16 == kBlockMember;
  attributes.color_source = static_cast<ColorSource>(in.byte());
  in.raw(2);
  attributes.name = in.text();
}

/// Returns whether there may be more that tenon uses.
bool read_item(Decoder& in, ObjectAttributes& attributes) {
  switch (static_cast<Item>(in.byte())) {
    case Item::name:
      attributes.name = in.text();
      break;
    case Item::color:
      attributes.color = in.color();
      break;
    case Item::mode:
      attributes.in_block = in.byte() % 16 == kBlockMember;
      break;
    case Item::color_source:
      attributes.color_source = static_cast<ColorSource>(in.byte());
      break;
    case Item::url:
      in.text();
      break;
    case Item::rendering:
      in.chunk();
      break;
    case Item::plot_weight:
      in.raw(8);
      break;
    case Item::line_type:
    case Item::material:
    case Item::plot_color:
    case Item::wire_density:
      in.raw(4);
      break;
    case Item::decoration:
    case Item::visible:
      in.raw(1);
      break;
    default:
      return false;
  }
  return true;
}

ObjectAttributes read_attributes(Decoder in) {
  const int major = in.byte() / 16;
  in.require(major == 1 || major == 2, "an object's attributes have an unknown layout");
  ObjectAttributes attributes{.id = in.uuid()};
  attributes.layer = in.integer();
  if (major == 1) read_fixed_attributes(in, attributes);
  for (bool more = major == 2; more;) more = read_item(in, attributes);
  in.finish();
  return attributes;
}

bool is_annotation(std::uint64_t object_type) {
  constexpr std::uint64_t kText = 0x200, kDot = 0x2000, kDetail = 0x8000, kHatch = 0x10000, kClipping = 0x20000000;
  return (object_type & (kText | kDot | kDetail | kHatch | kClipping)) != 0;
}

}  // namespace

Archive read_archive(std::string_view bytes, ReadBudget& budget) {
  Decoder in = Decoder::of_archive(bytes, budget);
  Archive archive{.version = in.archive_version()};
  in.chunk(Code::comment);
  std::set<Code> seen;
  while (in.next_code() != Code::end_of_file) {
    const Code code = in.next_code();
    in.require(static_cast<std::uint32_t>(code) >> 8 == 0x100000, "a table should start here");
    const Decoder table = in.chunk();
    if (!seen.insert(code).second) continue;
    if (code == Code::properties) archive.properties = records_of(table);
    if (code == Code::settings) archive.settings = records_of(table);
    if (code == Code::layers) archive.layers = records_of(table, Code::layer);
    if (code == Code::blocks) archive.blocks = records_of(table, Code::block);
    if (code == Code::objects) archive.objects = records_of(table, Code::object);
  }
  in.chunk();
  for (const Code needed : {Code::settings, Code::layers, Code::objects}) {
    in.require(seen.contains(needed), "the archive lacks its table of settings, layers or objects");
  }
  return archive;
}

Layer read_layer(Decoder record) {
  Decoder in = data_of(record, Class::layer);
  in.version(1);
  in.integer();  // whether it is hidden or locked
  Layer layer{.index = in.integer(), .iges_level = in.integer()};
  in.raw(8);
  layer.color = in.color();
  in.raw(20);  // the line style
  layer.name = in.text();
  in.finish();
  return layer;
}

Block read_block(Decoder record) {
  Decoder data = data_of(record, Class::block);
  if (data.archive_version() < 60 || data.next_code() != Code::anonymous) return read_old_block(data);
  Decoder in = data.chunk();
  in.long_version();
  Block block = read_identity(in.chunk(Code::component));
  block.is_linked = in.integer() == kLinked;
  in.chunk();  // the units that it once had
  for (int i = 0; i < 3; ++i) in.text();
  in.skip_box();
  if (in.byte() != 0) block.members = in.uuids();
  in.finish();
  return block;
}

ObjectRecord read_record(Decoder record) {
  const std::uint64_t object_type = record.chunk(Code::object_type).value();
  ObjectRecord found{record.object(), {}};
  if (found.object.type == Class::unknown && is_annotation(object_type)) found.object.type = Class::annotation;
  if (record.next_code() == Code::object_attributes) found.attributes = read_attributes(record.chunk());
  while (record.next_code() == Code::object_user_data || record.next_code() == Code::object_history) record.chunk();
  record.chunk(Code::object_end);
  return found;
}

}  // namespace tenon::opennurbs
