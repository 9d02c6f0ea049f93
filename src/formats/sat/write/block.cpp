#include "sat/write/block.hpp"

#include <utility>

namespace tenon::sat::out {

void Block::follow(std::uint32_t records, std::uint32_t subtypes) {
  for (std::uint32_t& record : records_) record += records;
  for (const Label label : shared_begun_) shared_[label.index] += records;
  subtypes_before_ = subtypes;
}

void Block::bind(Label label) {
  if (label.index >= shared_.size()) {
    records_[label.index - shared_.size()] = record_count_;
    return;
  }
  shared_[label.index] = record_count_;
  shared_begun_.push_back(label);
}

void Block::begin_plain(Label label, std::string_view type, Label attribute) {
  in_top_ = label == kTop;
  if (!in_top_) {
    bind(label);
    ++record_count_;
  }
  add(type, attribute);
  if (version_ == Version::v7) put("-1");  // no id in a history
}

void Block::begin(Label label, std::string_view type, Label attribute) {
  begin_plain(label, type, attribute);
  if (version_ == Version::v7) put(Label{});
}

void Block::finish_record() {
  text_ << "#\n";
  if (std::exchange(in_top_, false)) top_end_ = here();
}

Subtype Block::open_subtype(std::string_view name) {
  add("{", name);
  return {subtype_count_++};
}

void Block::put(double number) {
  // Counts must not be spelled as 1e+05, nor zero as -0.
  if (std::abs(number) < 1e15 && number == std::trunc(number)) {
    text_.print(static_cast<std::int64_t>(number));
  } else {
    text_.print(number);  // The shortest digits that read back to the same value.
  }
  text_ << " ";
}

void Block::put(const Vec3& vector) { add(vector.x, vector.y, vector.z); }

void Block::put(Label pointer) {
  if (!pointer) return put("$-1");
  text_ << "$";
  blanks_.push_back({text_.size(), pointer.index, false});
  text_ << " ";
}

void Block::put(Subtype reference) {
  put("{ ref");
  blanks_.push_back({text_.size(), reference.index, true});
  put(" }");
}

void Block::put(Counted string) {
  if (version_ == Version::v7) text_ << "@";
  add(static_cast<double>(string.text.size()), string.text);
}

std::string Block::top(const Numbering& numbering) const {
  Slip out;
  spell({}, top_end_, numbering, out);
  return out.take();
}

std::string Block::rest(const Numbering& numbering) const {
  Slip out;
  spell_rest(numbering, out);
  return out.take();
}

void Block::spool_rest(const Numbering& numbering, Spool& out) const {
  const auto before_blank = [this](std::size_t i) {
    const std::size_t blank = top_end_.blank + i;
    return i == 0 ? top_end_ : blank < blanks_.size() ? Mark{blanks_[blank].position, blank} : here();
  };
  out.add_ranges(std::max<std::size_t>(blanks_.size() - top_end_.blank, 1),
                 [this, numbering, before_blank](std::size_t begin, std::size_t end, Slip& own) {
                   spell(before_blank(begin), before_blank(end), numbering, own);
                 });
}

void Block::spell(Mark from, Mark to, const Numbering& numbering, Slip& out) const {
  const std::string_view text = text_.text();
  for (; from.blank < to.blank; ++from.blank) {
    const Blank& blank = blanks_[from.blank];
    out << text.substr(from.text, blank.position - from.text);
    from.text = blank.position;
    if (blank.is_subtype) {
      out << numbering.first_subtype + subtypes_before_ + blank.index;
    } else {
      const Label label(blank.index);
      out << (label == kTop ? numbering.top : numbering.first_record + record_of(label));
    }
  }
  out << text.substr(from.text, to.text - from.text);
}

}  // namespace tenon::sat::out
