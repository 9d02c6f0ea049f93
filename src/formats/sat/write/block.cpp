#include "sat/write/block.hpp"

#include <array>
#include <charconv>
#include <utility>

namespace tenon::sat::out {
namespace {

/// The shortest digits that read back to the same value.
template <class Number>
void append_number(Number number, std::string& out) {
  std::array<char, 32> digits;
  out.append(digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), number).ptr);
}

}  // namespace

void Block::begin_plain(Label label, std::string_view type, Label attribute) {
  in_top_ = label == kTop;
  if (!in_top_) records_[label] = record_count_++;
  add(type, attribute);
  if (version_ == Version::v7) put("-1");  // no id in a history
}

void Block::begin(Label label, std::string_view type, Label attribute) {
  begin_plain(label, type, attribute);
  if (version_ == Version::v7) put(Label{});
}

void Block::finish_record() {
  text_ += "#\n";
  if (std::exchange(in_top_, false)) top_end_ = here();
}

Subtype Block::open_subtype(std::string_view name) {
  add("{", name);
  return {subtype_count_++};
}

void Block::put(std::string_view words) { text_.append(words) += ' '; }

void Block::put(double number) {
  // Counts must not be spelled as 1e+05, nor zero as -0.
  if (std::abs(number) < 1e15 && number == std::trunc(number)) {
    append_number(static_cast<std::int64_t>(number), text_);
  } else {
    append_number(number, text_);
  }
  text_ += ' ';
}

void Block::put(const Vec3& vector) { add(vector.x, vector.y, vector.z); }

void Block::put(Label pointer) {
  if (!pointer) return put("$-1");
  text_ += '$';
  blanks_.push_back({text_.size(), pointer.index, false});
  text_ += ' ';
}

void Block::put(Subtype reference) {
  put("{ ref");
  blanks_.push_back({text_.size(), reference.index, true});
  put(" }");
}

void Block::put(Counted string) {
  if (version_ == Version::v7) text_ += '@';
  add(static_cast<double>(string.text.size()), string.text);
}

void Block::spell(Mark from, Mark to, const Numbering& numbering, std::string& out) const {
  for (; from.blank < to.blank; ++from.blank) {
    const Blank& blank = blanks_[from.blank];
    out.append(text_, from.text, blank.position - from.text);
    from.text = blank.position;
    if (blank.is_subtype) {
      append_number(numbering.first_subtype + blank.index, out);
    } else {
      const Label label(blank.index);
      append_number(label == kTop ? numbering.top : numbering.first_record + records_[label], out);
    }
  }
  out.append(text_, from.text, to.text - from.text);
}

}  // namespace tenon::sat::out
