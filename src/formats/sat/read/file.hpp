// The syntax of a SAT file: a header, and records of blank-separated fields that end in "#".
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "sat/read.hpp"

namespace tenon::sat::in {

struct Header {
  int version = 0;                ///< 700 is 7.0.
  std::int64_t records = 0;       ///< Zero if they are not counted.
  std::int64_t top_entities = 0;  ///< Those that were saved on purpose; they stand first.
  std::string product, kernel, date;
  double millimetres_per_unit = -1;  ///< Not positive if it is not known.
  double resolution = 1e-6;          ///< In the file's unit.
};

struct Record {
  std::uint32_t number;   ///< What pointers call it.
  std::string_view type;  ///< Its class and then its base classes, such as "plane-surface".
  std::string_view fields;

  Source source() const { return {'$', number}; }
};

/// Views into the text, which must outlive it.
class File {
 public:
  /// Reads up to the end mark or the history.
  File(std::string_view text, const ReadOptions& options, Report& report);

  const Header& header() const { return header_; }
  const Table<Record>& records() const { return records_; }
  /// None if there is no record of that number.
  Id<Record> find(std::int64_t number) const;
  /// What stands in each pair of braces that is no reference, in the order in which they open.
  const std::vector<std::string_view>& subtypes() const { return subtypes_; }

 private:
  bool read_record(std::string_view type, std::int64_t number, std::string_view& text);

  Header header_;
  Table<Record> records_;
  std::unordered_map<std::int64_t, Id<Record>> displaced_;  ///< The records whose number is not their position.
  std::vector<std::string_view> subtypes_;
};

}  // namespace tenon::sat::in
