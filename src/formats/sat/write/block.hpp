// Records that are spelled once and numbered later, since a shape is repeated for each of its placements.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "model/spool.hpp"
#include "sat/write.hpp"

namespace tenon::sat::out {

class Block;

/// Stands for a record, which need not be written yet. The default is the null pointer.
using Label = Id<Block>;

/// The body or vertex that all of a block belongs to. Those stand first in a file, apart from their other records.
inline constexpr Label kTop{0};

/// A definition in braces, which later records can refer to.
struct Subtype {
  std::uint32_t index;
};

/// A string that is written with its length.
struct Counted {
  std::string_view text;
};

inline std::string_view sense(bool reversed) { return reversed ? "reversed" : "forward"; }
/// Of a face of a solid or of a sheet.
inline std::string_view sidedness(bool solid) { return solid ? "single" : "double out"; }

/// Where a block stands in its file.
struct Numbering {
  std::uint64_t top = 0, first_record = 0, first_subtype = 0;
};

class Block {
 public:
  /// One that holds only a stretch of a lump's records is told how many of those come before it.
  explicit Block(Version version = Version::v7, std::uint32_t records_before = 0)
      : version_(version), record_count_(records_before) {}

  /// One of several that make up a lump, and that may be filled at the same time. Each of the first labels stands for
  /// the same record in all of them, and is begun in one. `shared` must outlive it, and has a place for each such
  /// label.
  Block(Version version, std::span<std::uint32_t> shared) : version_(version), shared_(shared), record_count_(0) {}

  /// Tells one of those, once it is full, how much comes before it in the lump.
  void follow(std::uint32_t records, std::uint32_t subtypes);

  Version version() const { return version_; }
  Label label() { return label_of(0); }
  /// Of a record of the same lump whose place is known.
  Label label_of(std::uint32_t record) {
    records_.push_back(record);
    return Label(shared_.size() + records_.size() - 1);
  }
  /// Makes the label stand for the next record, even if that is the first of the next block.
  void bind(Label label);

  /// Starts a record of topology or geometry. That of kTop must be the block's first.
  void begin(Label label, std::string_view type, Label attribute = {});
  /// Starts an attribute or a transform, which has no pattern.
  void begin_plain(Label label, std::string_view type, Label attribute = {});
  /// Adds the record's last fields.
  template <class... Fields>
  void end(const Fields&... fields) {
    add(fields...);
    finish_record();
  }

  template <class... Fields>
  void add(const Fields&... fields) {
    (put(fields), ...);
  }
  /// The same, and goes on in the next line.
  template <class... Fields>
  void line(const Fields&... fields) {
    add(fields...);
    text_ << "\n\t";
  }
  /// The caller closes it with "}".
  Subtype open_subtype(std::string_view name);

  /// Without that of kTop.
  std::uint32_t record_count() const { return record_count_; }
  std::uint32_t subtype_count() const { return subtype_count_; }
  /// About what it adds to a file.
  std::size_t bytes() const { return text_.size() + 6 * blanks_.size(); }

  /// The record of kTop, and all the others.
  std::string top(const Numbering& numbering) const;
  std::string rest(const Numbering& numbering) const;
  void spell_rest(const Numbering& numbering, Slip& out) const { spell(top_end_, here(), numbering, out); }
  /// The same as rest(), for a block that lasts until the spool is flushed.
  void spool_rest(const Numbering& numbering, Spool& out) const;

 private:
  /// A place in the text where a number is missing.
  struct Blank {
    std::size_t position;
    std::uint32_t index;
    bool is_subtype;
  };
  struct Mark {
    std::size_t text = 0, blank = 0;
  };

  Mark here() const { return {text_.size(), blanks_.size()}; }
  std::uint32_t record_of(Label label) const {
    return label.index < shared_.size() ? shared_[label.index] : records_[label.index - shared_.size()];
  }
  void finish_record();
  void spell(Mark from, Mark to, const Numbering& numbering, Slip& out) const;

  void put(std::string_view words) { text_ << words << " "; }
  void put(double number);
  void put(const Vec3& vector);
  void put(Label pointer);
  void put(Subtype reference);
  void put(Counted string);

  Version version_;
  std::span<std::uint32_t> shared_;
  std::vector<Label> shared_begun_;
  Slip text_;
  std::vector<Blank> blanks_;
  std::vector<std::uint32_t> records_{0};  ///< For each label beyond the shared ones.
  std::uint32_t record_count_, subtype_count_ = 0, subtypes_before_ = 0;
  bool in_top_ = false;
  Mark top_end_;
};

}  // namespace tenon::sat::out
