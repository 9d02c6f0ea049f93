#include "iges/read/budget.hpp"

#include <algorithm>
#include <span>

namespace tenon::iges {
namespace {

constexpr std::uint32_t kFreeReadings = 4;
constexpr double kAllowedMultiple = 8;
/// More than any memory holds, and far from overflowing a sum.
constexpr double kDearest = 1e15;

}  // namespace

void Budget::allow(const File& file) {
  const std::size_t lines = 2 * file.entities.size() + file.parameter_lines.size();
  excess_ -= static_cast<std::int64_t>(kAllowedMultiple * cost::kLine * static_cast<double>(lines));
}

void Budget::spend(double amount) {
  const auto whole = static_cast<std::int64_t>(std::min(amount, kDearest));
  const std::int64_t excess = excess_.fetch_add(whole, std::memory_order_relaxed) + whole;
  if (excess > 0) require_within(limits_, &ReadLimits::expansion, excess, file_name_);
}

void Budget::require(Limit limit, std::uint64_t amount, const Source& source) const {
  if (amount <= limits_.*limit) return;
  const std::string label = source.label();
  require_within(limits_, limit, amount, label.empty() ? file_name_ : file_name_ + ": " + label);
}

MeteredFile::MeteredFile(const File& file, Budget& budget)
    : file_(file), budget_(budget), readings_(size()), fitted_(size()) {
  budget.require(&ReadLimits::entities, size(), {.file = file.name});
  budget.allow(file);
}

void MeteredFile::count_reading(std::size_t i) const {
  if (readings_[i].fetch_add(1, std::memory_order_relaxed) < kFreeReadings) return;
  double bytes = 0;
  for (const DataLine& line : std::span(file_.parameter_lines).subspan(entity(i).first_line, entity(i).line_count)) {
    bytes += std::max<double>(line.size, cost::kLine);
  }
  budget_.spend(bytes);
}

void MeteredFile::count_fit(std::size_t i, std::size_t control_points) const {
  if (fitted_[i].exchange(true)) budget_.spend(cost::kControlPoint * static_cast<double>(control_points));
}

}  // namespace tenon::iges
