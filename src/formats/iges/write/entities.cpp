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
  entries_.push_back(entry);
  parameters_.add(entry.type, parameters);
  starts_.push_back(parameters_.values().size());
  return pointer_to(entries_.size() - 1);
}

std::span<const Parameters::Value> Entities::values(std::size_t index) const {
  return parameters_.values().subspan(starts_[index], starts_[index + 1] - starts_[index]);
}

}  // namespace tenon::iges::out
