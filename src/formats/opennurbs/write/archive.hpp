// The tables of an archive, in millimetres.
#pragma once

#include <string>
#include <vector>

#include "opennurbs/records.hpp"
#include "opennurbs/syntax/encoder.hpp"

namespace tenon::opennurbs {

inline constexpr int kRhino4 = 4, kRhino7 = 70;

/// An id that is the same on every run, and differs for each number.
Uuid serial_id(std::uint64_t number);

/// One record of the object table. `geometry` writes its object.
void write_record(Encoder& out, ObjectType type, const ObjectAttributes& attributes, const Encoder::Content& geometry);

struct Contents {
  std::vector<Layer> layers;
  std::vector<Block> blocks;         ///< Only for kRhino7.
  std::vector<std::string> records;  ///< From write_record(), in the same version.
  double tolerance = 0.001;          ///< For the modelling that follows.
};

std::string write_archive(int version, const Contents& contents);
/// The same in pieces, without a copy of the records.
void write_archive(int version, const Contents& contents, const std::function<void(std::string_view)>& write);

}  // namespace tenon::opennurbs
