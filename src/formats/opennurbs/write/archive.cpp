#include "opennurbs/write/archive.hpp"

#include <fmt/core.h>

#include "base/bulk.hpp"

namespace tenon::opennurbs {
namespace {

constexpr int kMillimetres = 2;

/// Readers choose between layouts by the release of openNURBS that wrote the archive: a date up to Rhino 5, and later
/// bits that hold the major version and the day.
std::uint32_t library_version(int archive_version) {
  return archive_version == kRhino4 ? 200712190 : 0x80000000 | 7U << 25 | (21U * 367 + 1) << 2;
}

/// Two numbers and two sizes of a line style that nothing uses any more.
void write_line_style(Encoder& out) {
  out.zeros(12);
  out.real(1);
}

void write_fixed_attributes(Encoder& out, const ObjectAttributes& attributes) {
  out.integer(-1);  // the material
  out.color(attributes.color.value_or(Color{}));
  write_line_style(out);
  out.integer(1);  // the density of the wire frame
  out.byte(attributes.in_block ? kBlockMember : 0);
  out.byte(attributes.color_source);
  out.zeros(2);  // the line type and the material are the layer's
  out.text(attributes.name);
  out.text("");
}

void write_tagged_attributes(Encoder& out, const ObjectAttributes& attributes) {
  out.byte(Item::name);
  out.text(attributes.name);
  out.byte(Item::color);
  out.color(attributes.color.value_or(Color{}));
  out.byte(Item::mode);
  out.byte(attributes.in_block ? kBlockMember : 0);
  out.byte(Item::color_source);
  out.byte(attributes.color_source);
  out.byte(Item::end);
}

void write_layer(Encoder& out, const Layer& layer) {
  out.version(1, 5);
  for (const int field : {0, layer.index, layer.iges_level, -1, 0}) out.integer(field);  // -1 is the material
  out.color(layer.color);
  write_line_style(out);
  out.text(layer.name);
  out.byte(true);   // visible
  out.integer(-1);  // the line type
  out.color({});    // for printing
  out.real(0);
  out.byte(false);  // locked
  Uuid id = serial_id(layer.index);
  ++id.high;
  out.uuid(id);
}

void write_block(Encoder& out, const Block& block, std::size_t index) {
  out.versioned_chunk(Code::component, 0, [&] {  // a flag stands before each field
    out.byte(false);
    out.byte(true);
    out.uuid(block.id);
    out.byte(false);
    out.byte(true);
    out.integer(index);
    out.byte(true);
    out.text(block.name);
  });
  out.integer(1);  // not linked
  out.versioned_chunk(Code::anonymous, 0, [&] {
    out.integer(kMillimetres);
    out.real(0.001);
    out.text("");
  });
  for (int i = 0; i < 3; ++i) out.text("");
  out.box({});
  out.byte(true);
  out.integer(block.members.size());
  for (const Uuid& member : block.members) out.uuid(member);
  out.byte(false);
}

void write_properties(Encoder& out) {
  out.short_chunk(Code::library_version, library_version(out.archive_version()));
  out.chunk(Code::application, [&] {
    out.version(1, 0);
    for (const char* text : {"tenon", "", ""}) out.text(text);
  });
}

void write_units(Encoder& out, double tolerance) {
  out.integer(100);  // the layout
  out.integer(kMillimetres);
  out.real(tolerance);
  out.real(kPi / 180);
  out.real(0.01);  // relative
}

void write_table(Encoder& out, Code table, const Contents& contents) {
  if (table == Code::properties) {
    write_properties(out);
  } else if (table == Code::settings) {
    out.chunk(Code::units, [&] { write_units(out, contents.tolerance); });
  } else if (table == Code::layers) {
    for (const Layer& layer : contents.layers) {
      out.chunk(Code::layer, [&] { out.object(Class::layer, [&] { write_layer(out, layer); }); });
    }
  } else if (table == Code::blocks) {
    for (std::size_t i = 0; i < contents.blocks.size(); ++i) {
      const auto data = [&] {
        out.versioned_chunk(Code::anonymous, 0, [&] { write_block(out, contents.blocks[i], i); });
      };
      out.chunk(Code::block, [&] { out.object(Class::block, data); });
    }
  }
  out.short_chunk(Code::end_of_table);
}

}  // namespace

Uuid serial_id(std::uint64_t number) { return {0x74656e6f6e004000, 0x8000000000000000 | number}; }

void write_record(Encoder& out, ObjectType type, const ObjectAttributes& attributes, const Encoder::Content& geometry) {
  out.chunk(Code::object, [&] {
    out.short_chunk(Code::object_type, static_cast<std::uint64_t>(type));
    geometry();
    out.chunk(Code::object_attributes, [&] {
      const bool tagged = out.archive_version() > kRhino4;
      out.version(tagged ? 2 : 1, 0);
      out.uuid(attributes.id);
      out.integer(attributes.layer);
      (tagged ? write_tagged_attributes : write_fixed_attributes)(out, attributes);
    });
    out.short_chunk(Code::object_end);
  });
}

void write_archive(int version, const Contents& contents, const std::function<void(std::string_view)>& write) {
  Encoder head(version), tail(version);
  head.raw(fmt::format("{}{:8}", kSignature, version));
  head.chunk(Code::comment, [&] { head.raw(std::string_view("Written by tenon\n\x1a\0", 19)); });
  for (const Code table :
       {Code::properties, Code::settings, Code::bitmaps, Code::texture_mappings, Code::materials, Code::line_types,
        Code::layers, Code::groups, Code::fonts, Code::dimension_styles, Code::lights, Code::hatches, Code::blocks}) {
    head.chunk(table, [&] { write_table(head, table, contents); });
  }

  // A table has no checksum, so that of the objects is its length, the records and the end mark.
  std::size_t size = 0;
  for (const std::string& record : contents.records) size += record.size();
  tail.short_chunk(Code::end_of_table);
  head.short_chunk(Code::objects, head.checked_length(size + tail.size()));
  size += head.size();
  tail.chunk(Code::history, [&] { write_table(tail, Code::history, contents); });
  tail.chunk(Code::end_of_file, [&] { tail.bits(size + tail.size() + length_size(version), length_size(version)); });

  write(head.take());
  for (const std::string& record : contents.records) write(record);
  write(tail.take());
}

std::string write_archive(int version, const Contents& contents) {
  constexpr std::size_t kBytesOfTables = 4096;
  std::size_t size = kBytesOfTables;
  for (const std::string& record : contents.records) size += record.size();
  std::string all;
  bulk_reserve(all, size);
  write_archive(version, contents, [&](std::string_view bytes) { all += bytes; });
  return all;
}

}  // namespace tenon::opennurbs
