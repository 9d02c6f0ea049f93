// Between an entity's records and its public copy.
#pragma once

#include "iges/syntax/file.hpp"
#include "tenon/iges.hpp"

namespace tenon {

/// Never a pointer.
IgesValue value_of(const iges::Field& field);

/// The functions that take values throw iges::out::Unwritable for what IGES cannot hold, before they change anything.
iges::Field field_of(const IgesValue& value, const iges::File& file);

IgesEntity entity_of(const iges::File& file, std::size_t index);

/// Replaces an entity, or appends one if `index` is their count. What is equal to the old keeps its spelling.
void store_entity(iges::File& file, std::size_t index, const IgesEntity& entity);

}  // namespace tenon
