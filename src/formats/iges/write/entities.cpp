#include "iges/write/entities.hpp"

namespace tenon::iges::out {

void Parameters::push(std::string_view text) {
  values_.emplace_back(Text{texts_.size()});
  texts_.emplace_back(text);
}

void Parameters::push(const Parameters& more) {
  if (more.texts_.empty()) {
    values_.insert(values_.end(), more.values_.begin(), more.values_.end());
    return;
  }
  for (const Value& value : more.values_) {
    if (const Text* text = std::get_if<Text>(&value)) {
      push(more.text(*text));
    } else {
      values_.push_back(value);
    }
  }
}

Pointer Entities::add(const Entry& entry, const Parameters& parameters) {
  Block& block = size_ % kBlock == 0 ? blocks_.emplace_back() : blocks_.back();
  block.entries.push_back(entry);
  block.parameters.add(entry.type, parameters);
  block.starts.push_back(block.parameters.values().size());
  return pointer_to(size_++);
}

std::span<const Parameters::Value> Entities::values(std::size_t index) const {
  const std::size_t* const start = &blocks_[index / kBlock].starts[index % kBlock];
  return owner(index).values().subspan(start[0], start[1] - start[0]);
}

}  // namespace tenon::iges::out
