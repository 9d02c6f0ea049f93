#include "iges/write/apart.hpp"

#include <utility>

#include "base/parallel.hpp"
#include "iges/write/deck.hpp"

namespace tenon::iges::out {
namespace {

constexpr std::size_t kFacesInTask = 256;

/// Consecutive things that are worth a task, and their entities.
struct Share {
  std::size_t begin, end;
  Entities entities{};
  std::vector<Entity> tops{};
};

std::vector<Share> shares_of(const Batch& batch) {
  std::vector<Share> shares;
  for (std::size_t end = 0; end < batch.count;) {
    const std::size_t begin = end;
    for (std::size_t faces = 0; end < batch.count && faces < kFacesInTask; ++end) faces += batch.faces_in(end);
    shares.push_back({begin, end});
  }
  return shares;
}

}  // namespace

void make_all(const Batch& batch, Entities& entities, Styles& styles,
              const std::function<void(std::size_t, Entity)>& take) {
  std::vector<Share> shares = shares_of(batch);
  if (shares.size() <= 1) {
    for (std::size_t i = 0; i < batch.count; ++i) take(i, batch.make(i, entities, styles));
    return;
  }
  if (batch.define_styles) batch.define_styles();
  parallel_for(shares.size(), [&](std::size_t task) {
    Share own = std::move(shares[task]);  // Neighbours in the list would share a line of the cache.
    Styles defined(own.entities, styles);
    for (std::size_t i = own.begin; i < own.end; ++i) own.tops.push_back(batch.make(i, own.entities, defined));
    shares[task] = std::move(own);
  });
  std::vector<std::size_t> before{entities.size()};
  for (const Share& share : shares) before.push_back(before.back() + share.entities.size());
  require_numberable(2 * before.back());
  parallel_for(shares.size(), [&](std::size_t task) {
    shares[task].entities.move_pointers(before[task]);
    for (Entity& top : shares[task].tops) {
      top.entry.transform.move(before[task]);
      top.parameters.move_pointers(before[task]);
    }
  });
  for (Share& share : shares) entities.append(std::move(share.entities));
  for (Share& share : shares) {
    for (std::size_t i = share.begin; i < share.end; ++i) take(i, std::move(share.tops[i - share.begin]));
  }
}

}  // namespace tenon::iges::out
