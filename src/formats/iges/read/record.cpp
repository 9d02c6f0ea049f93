#include "iges/read/record.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include "base/parallel_gather.hpp"
#include "geom/transform.hpp"
#include "iges/syntax/entity_names.hpp"

namespace tenon::iges {
namespace {

/// A matrix this near to a rotation is one that was written with few digits.
constexpr double kRounding = 1e-5;

/// Restores what rounding took from a rotation, so that circles and cylinders stay round.
Transform trued(const Transform& map) {
  if (uniform_scale(map, 1e-14)) return map;
  const std::optional<double> scale = uniform_scale(map, kRounding);
  if (!scale) return map;
  const double size = std::abs(*scale - 1) < kRounding ? 1 : *scale;
  const Frame frame = Frame::along(map.origin, map.z, map.x);
  return {frame.x * size, frame.y * std::copysign(size, map.determinant()), frame.z * size, map.origin};
}

Transform read_matrix(const Record& record) {
  Parameters in = record.parameters();
  Transform map;
  for (int row = 0; row < 3; ++row) {
    for (Vec3* column : {&map.x, &map.y, &map.z, &map.origin}) (*column)[row] = in.real();
  }
  return trued(map);
}

}  // namespace

Parameters Record::parameters() const {
  if (entity().illegible) reject("has a damaged directory entry");
  if (entity().line_count == 0) reject("has lost its parameters");
  count_reading();
  Parameters in = file_->parameters(index_);
  if (const int stated = in.integer(); stated != type()) reject(fmt::format("has the parameters of a type {}", stated));
  return in;
}

std::optional<Record> Record::find(int pointer) const {
  const std::optional<std::size_t> index = file_->index_of(pointer);
  if (!index) return {};
  return meter_ != nullptr ? Record(*meter_, *index) : Record(*file_, *index);
}

Record Record::follow(int pointer, int type) const {
  const std::optional<Record> target = find(pointer);
  if (!target) reject(fmt::format("points to D{}, which does not exist", pointer));
  if (type != 0 && target->type() != type) {
    reject(fmt::format("points to D{} ({}) instead of a {}", pointer, entity_name(target->type()), entity_name(type)));
  }
  return *target;
}

Transform Record::matrix_at(int pointer) const {
  Transform map;
  Record link = *this;
  int landmark = 0;  // Moved on at each power of two, it is met again on any cycle (Brent 1980).
  for (std::uint64_t links = 1; pointer != 0; ++links, pointer = link.entity().matrix) {
    if (pointer == landmark) reject("has a chain of matrices that does not end");
    if (std::has_single_bit(links)) landmark = pointer;
    require(&ReadLimits::nesting, links);
    link = link.follow(std::abs(pointer), 124);
    map = read_matrix(link) * map;
    if (!std::isfinite(map.determinant()) || !is_finite(map.origin)) link.reject("is too large to compute with");
  }
  return map;
}

void Record::count_reading() const {
  if (meter_ != nullptr) meter_->count_reading(index_);
}

void Record::count_fit(std::size_t control_points) const {
  if (meter_ != nullptr) meter_->count_fit(index_, control_points);
}

void Record::spend(double each, std::uint64_t count) const {
  if (meter_ != nullptr && each > 0 && count > 0) meter_->budget().spend(each * static_cast<double>(count));
}

void Record::require(Limit limit, std::uint64_t amount) const {
  if (meter_ != nullptr) meter_->budget().require(limit, amount, source());
}

std::vector<Record> records_of(const MeteredFile& file, std::initializer_list<int> types) {
  return parallel_gather<Record>(file.size(), kItemsInTask, [&](std::size_t i, std::vector<Record>& found) {
    if (std::ranges::count(types, file.entity(i).type) > 0) found.emplace_back(file, i);
  });
}

std::string explain(const Record& subject, const BadEntity& fault) {
  subject.spend(cost::kFault);
  if (fault.number() == subject.number()) return fmt::format("it {}", fault.what());
  return fmt::format("D{} ({}) {}", fault.number(), entity_name(subject.follow(fault.number()).type()), fault.what());
}

void report_loss(Report& report, const Record& lost, const BadEntity& fault) {
  fail(report, "iges-bad-entity", lost.source(),
       fmt::format("the {} is left out: {}", entity_name(lost.type()), explain(lost, fault)));
}

}  // namespace tenon::iges
