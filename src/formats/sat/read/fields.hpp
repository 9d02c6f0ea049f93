// Taking the fields of a record in turn.
#pragma once

#include <string_view>

#include "sat/read/file.hpp"

namespace tenon::sat::in {

/// A fault that costs what depends on one record. The text names the record and gives the cause.
class BadRecord : public Error {
 public:
  using Error::Error;
};

/// Every read throws a BadRecord if the field is missing or of another kind.
class Fields {
 public:
  Fields(const File& file, Id<Record> record) : file_(&file), record_(record), rest_(file.records()[record].fields) {}

  /// The next word, which is empty at the end.
  std::string_view peek() const;
  bool at_number() const;
  /// Where the next field is in the file. It tells one subtype from another.
  const char* position() const { return rest_.data(); }
  std::size_t size() const { return rest_.size(); }

  std::string_view word();
  /// Takes the word if it is next.
  bool accept(std::string_view word);
  double number();
  std::int64_t integer();
  /// A count of things that follow, so no more than the record has room for.
  std::size_t count();
  Vec3 vector();
  std::string_view string();
  /// One of two words, or 0 or 1 as in old files.
  bool flag(std::string_view no, std::string_view yes);
  /// "I" or "F" and a number, for each end. It is infinite if there are none, as in old files.
  Interval interval();

  /// Versions differ in the flags and ids that stand before pointers, so those are passed over. The number may be
  /// that of no record, and is -1 for a null pointer.
  std::int64_t pointer();
  /// Passes over the fields that all topology and geometry starts with.
  Fields& skip_common();

  /// The content of the braces that come next, or of those that they refer to.
  Fields subtype();
  /// Passes over the next word, or the next braces with all that is in them.
  void skip();

  [[noreturn]] void reject(std::string_view cause) const;

 private:
  [[noreturn]] void expected(std::string_view what, std::string_view found) const;

  const File* file_;
  Id<Record> record_;
  std::string_view rest_;
};

}  // namespace tenon::sat::in
