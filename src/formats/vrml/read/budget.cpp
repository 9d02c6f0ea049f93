#include "vrml/read/budget.hpp"

#include <algorithm>

#include "vrml/syntax/bounds.hpp"

namespace tenon::vrml {

void Budget::require(Limit limit, std::uint64_t amount, const Source& source) const {
  require_at(options_.limits, limit, amount, source.file ? *source.file : options_.file_name, source.number);
}

void Budget::draw(const void* list, std::uint64_t size, std::uint64_t taken, std::uint64_t each, const Source& source) {
  std::uint64_t& unused = unused_.try_emplace(list, size).first->second;
  const std::uint64_t spelled = std::min(taken, unused);
  unused -= spelled;
  spend((taken - spelled) * each, source);
}

void Budget::spend_on_text(std::string_view text, std::uint64_t times, const Source& source) {
  constexpr std::size_t kOrdinary = 256;
  if (text.size() > kOrdinary) spend(text.size() / 4 * times, source);
}

}  // namespace tenon::vrml
