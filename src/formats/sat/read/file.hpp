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
  std::uint64_t words = 0;
  /// The subtype that its first braces refer to. It is past all of them if there is none.
  std::uint64_t reference = ~std::uint64_t{0};

  Source source() const { return {'$', number}; }
};

/// What stands in a pair of braces.
struct Subtype {
  std::string_view text;
  std::uint64_t words = 0;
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
  /// Those that are no references, in the order in which they open.
  const std::vector<Subtype>& subtypes() const { return subtypes_; }

 private:
  bool read_record(Record record, std::string_view& text, const ReadOptions& options);

  Header header_;
  Table<Record> records_;
  std::unordered_map<std::int64_t, Id<Record>> displaced_;  ///< The records whose number is not their position.
  std::vector<Subtype> subtypes_;
};

}  // namespace tenon::sat::in
