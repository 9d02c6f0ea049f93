#include "iges/write/entities.hpp"

#include <algorithm>
#include <utility>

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

void Parameters::move_pointers(std::size_t entities) {
  for (Value& value : values_) {
    if (auto* pointer = std::get_if<Pointer>(&value)) pointer->move(entities);
  }
}

Pointer Entities::add(const Entry& entry, const Parameters& parameters) {
  if (blocks_.empty() || blocks_.back().entries.size() == kBlock) blocks_.push_back({size_});
  Block& block = blocks_.back();
  block.entries.push_back(entry);
  block.parameters.add(entry.type, parameters);
  block.starts.push_back(block.parameters.values().size());
  return pointer_to(size_++);
}

const Entry& Entities::entry(std::size_t index) const {
  const Block& block = block_of(index);
  return block.entries[index - block.first];
}

std::span<const Parameters::Value> Entities::values(std::size_t index) const {
  const Block& block = block_of(index);
  const std::size_t* const start = &block.starts[index - block.first];
  return block.parameters.values().subspan(start[0], start[1] - start[0]);
}

void Entities::move_pointers(std::size_t before) {
  for (Block& block : blocks_) {
    for (Entry& entry : block.entries) entry.transform.move(before);
    block.parameters.move_pointers(before);
  }
}

void Entities::append(Entities more) {
  for (Block& block : more.blocks_) blocks_.emplace_back(std::move(block)).first += size_;
  size_ += more.size_;
}

const Entities::Block& Entities::block_of(std::size_t index) const {
  return std::ranges::upper_bound(blocks_, index, {}, &Block::first)[-1];
}

}  // namespace tenon::iges::out
