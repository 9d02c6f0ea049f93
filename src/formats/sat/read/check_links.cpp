#include <fmt/core.h>

#include "sat/read/checks.hpp"

namespace tenon::sat::in {
namespace {

class LinkChecker {
 public:
  LinkChecker(const Entities& entities, Report& report)
      : all_(entities), report_(report), in_ring_(entities.file().records().size()) {}

  void check() {
    for (const Ref id : all_.ids()) {
      const Entity& own = all_[id];
      if (own.broken) continue;
      if (own.attribute) require(all_[own.attribute].owner == id, id, "list", "its attribute names another owner");
      if (own.kind == Kind::edge) check_edge(id, own);
      if (own.kind == Kind::vertex) check_vertex(id, own);
      if (own.kind == Kind::attrib) check_attribute(id, own);
    }
    for (const Ref id : all_.ids()) {
      if (all_[id].kind == Kind::coedge && !all_[id].broken && all_[id].child) check_coedge(id, all_[id]);
    }
  }

 private:
  void require(bool holds, Ref id, std::string_view code, std::string_view fault) {
    if (holds) return;
    warn(report_, fmt::format("sat-invalid-{}", code), all_.source(id),
         fmt::format("the {} is invalid: {}", name_of(all_[id].kind), fault));
  }

  void check_attribute(Ref id, const Entity& own) {
    if (!own.next || all_[own.next].broken) return;
    const Entity& next = all_[own.next];
    require(next.previous == id && next.owner == own.owner, id, "list", "the next one is not in the same list");
  }

  void check_vertex(Ref id, const Entity& own) {
    if (!own.owner || all_[own.owner].kind != Kind::edge || all_[own.owner].broken) return;
    require(all_[own.owner].start == id || all_[own.owner].end == id, id, "list", "its edge does not end at it");
  }

  void check_edge(Ref id, const Entity& own) {
    if (own.tolerant && own.start && own.end) {
      require(all_[own.start].tolerant && all_[own.end].tolerant, id, "tolerance",
              "it is tolerant, but not its vertices");
    }
    if (own.geometry && std::isfinite(own.range.min)) {
      require(own.range.width() > 0, id, "sense", "its parameters do not ascend");
    }
    if (own.owner) check_partners(id, own.owner);
  }

  /// The coedges of an edge form a ring, unless there is only one.
  void check_partners(Ref edge, Ref first) {
    int count = 0;
    Ref next = first;
    for (; next && all_[next].child == edge && !in_ring_[next]; next = all_[next].partner) {
      in_ring_[next] = true;
      ++count;
    }
    const bool is_ring = count > 0 && (next == first || (count == 1 && !next));
    require(is_ring, edge, "list", "its coedges do not form a ring of partners");
    if (!is_ring || count != 2) return;
    const Entity &one = all_[first], &other = all_[one.partner];
    require(one.reversed != other.reversed || is_two_sided(one) || is_two_sided(other), edge, "sense",
            "its two coedges run the same way");
  }

  /// Such faces need not agree on which side is which.
  bool is_two_sided(const Entity& coedge) const {
    return coedge.owner && all_[coedge.owner].owner && all_[all_[coedge.owner].owner].double_sided;
  }

  void check_coedge(Ref id, const Entity& own) {
    const Entity& edge = all_[own.child];
    require(in_ring_[id] || edge.broken, id, "list", "it is not among the partners of its edge");
    require(own.tolerant == edge.tolerant, id, "tolerance", "only one of it and its edge is tolerant");
    if (!own.owner || all_[own.owner].kind != Kind::loop || !own.next || all_[own.next].broken) return;
    if (own.tolerant) require(static_cast<bool>(own.geometry), id, "tolerance", "it is tolerant, but has no pcurve");
    const Entity& next = all_[own.next];
    // Where a wire touches a face, the way back leads into the wire.
    const bool has_wire = next.previous && all_[next.previous].owner != own.owner;
    require(next.previous == id || has_wire, id, "loop", "the next coedge does not point back to it");
    require(all_.end_of(own) == all_.start_of(next), id, "loop", "the next coedge starts at another vertex");
  }

  const Entities& all_;
  Report& report_;
  Table<Record, bool> in_ring_;
};

}  // namespace

void check_links(const Entities& entities, Report& report) { LinkChecker(entities, report).check(); }

}  // namespace tenon::sat::in
