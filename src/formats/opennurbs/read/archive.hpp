// Taking an archive apart into its tables and records. Damage is an Error that names the byte and the cause.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "opennurbs/records.hpp"
#include "opennurbs/syntax/decoder.hpp"

namespace tenon::opennurbs {

/// The records of the tables that tenon uses, not yet decoded.
struct Archive {
  int version = 0;
  std::vector<Decoder> properties, settings, layers, blocks, objects;
};

/// The archive must be there to its end mark.
Archive read_archive(std::string_view bytes, ReadBudget& budget);

Layer read_layer(Decoder record);
Block read_block(Decoder record);

struct ObjectRecord {
  Object object;
  ObjectAttributes attributes;
};

ObjectRecord read_record(Decoder record);

}  // namespace tenon::opennurbs
