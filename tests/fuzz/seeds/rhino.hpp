// 3DM files that are put together field by field.
#pragma once

#include <string>
#include <vector>

#include "opennurbs/write/archive.hpp"

namespace tenon::test {

using Fields = std::function<void(opennurbs::Encoder&)>;

/// The record of an object with the id serial_id(serial).
std::string rhino_record(opennurbs::Class type, const Fields& fields, std::uint64_t serial = 1, std::string name = {});
std::string rhino_file(std::vector<std::string> records, std::vector<opennurbs::Block> blocks = {});

/// The fields of a polyline that zigzags along x.
void write_polyline(opennurbs::Encoder& out, int corners);
/// The fields of a polycurve that has `depth` others within it, and a line in the last.
void write_polycurves(opennurbs::Encoder& out, int depth);
/// The fields of a sum of two such polylines.
void write_sum(opennurbs::Encoder& out, int corners);
void write_block_use(opennurbs::Encoder& out, std::uint64_t serial);

/// The archives in the bytes with their checksums put right, so that a changed number is read.
std::string with_checksums(std::string bytes);

}  // namespace tenon::test
