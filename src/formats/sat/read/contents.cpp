#include "sat/read/contents.hpp"

#include <fmt/core.h>

#include <utility>

namespace tenon::sat::in {
namespace {

class Walker {
 public:
  Walker(const Entities& entities, Report& report)
      : all_(entities), report_(report), taken_(entities.file().records().size()) {}

  Contents walk() {
    for (const Ref id : all_.ids()) {
      if (all_[id].kind == Kind::body) add_body(id);
    }
    for (const Ref id : all_.ids()) add_if_loose(id);
    return std::move(contents_);
  }

 private:
  void fault(Ref id, std::string_view code, const std::string& message) {
    warn(report_, fmt::format("sat-invalid-{}", code), all_.source(id), message);
  }

  std::string label(Ref id) const { return id ? all_.source(id).label() : "null"; }

  /// `owner` is what it should name as such, if that is known.
  bool take(Ref id, Ref owner) {
    const std::string_view kind = name_of(all_[id].kind);
    if (taken_[id]) {
      fault(id, "list", fmt::format("the {} is in two lists, or twice in one", kind));
      return false;
    }
    if (owner && all_[id].owner != owner) {
      fault(id, "list", fmt::format("the {} belongs to {}, but names {}", kind, label(owner), label(all_[id].owner)));
    }
    return taken_[id] = true;
  }

  std::vector<Ref> take_list(Ref first, Ref owner) {
    std::vector<Ref> members;
    for (Ref id = first; id && take(id, owner); id = all_[id].next) members.push_back(id);
    return members;
  }

  int last_lump() const { return static_cast<int>(contents_.lumps.size()) - 1; }

  void add_body(Ref body) {
    for (const Ref lump : take_list(all_[body].child, body)) {
      contents_.lumps.push_back({lump, body});
      if (!all_[lump].child) fault(lump, "list", "the lump has no shell");
      for (const Ref shell : take_list(all_[lump].child, lump)) add_shell(shell);
    }
    if (!all_[body].wire) return;
    contents_.lumps.push_back({{}, body});
    for (const Ref wire : take_list(all_[body].wire, body)) add_wire(wire);
  }

  /// Subshells only sort a shell's faces by place.
  void add_shell(Ref shell) {
    for (std::vector<Ref> parts{shell}; !parts.empty();) {
      const Entity& part = all_[parts.back()];
      parts.pop_back();
      for (const Ref face : take_list(part.child, shell)) add_face(face, last_lump());
      for (const Ref wire : take_list(part.wire, part.kind == Kind::shell ? shell : Ref{})) add_wire(wire);
      for (const Ref subshell : take_list(part.subshell, {})) parts.push_back(subshell);
    }
  }

  void add_face(Ref id, int lump) {
    Contents::Face face{id, {}, !all_[id].broken, lump};
    Ref unread = all_[id].child;
    for (const Ref loop : take_list(unread, id)) {
      unread = all_[loop].next;
      std::vector<Ref>& coedges = face.loops.emplace_back();
      const Ref first = all_[loop].child;
      Ref next = first;
      while (next && (coedges.empty() || next != first) && take(next, loop)) {
        coedges.push_back(next);
        face.whole = face.whole && !all_[next].broken;
        next = all_[next].next;
      }
      const bool closes = !coedges.empty() && next == first;
      if (!closes) fault(loop, "loop", "the loop's coedges do not lead back to the first");
      face.whole = face.whole && closes && !all_[loop].broken;
    }
    face.whole = face.whole && !unread;
    contents_.faces.push_back(std::move(face));
  }

  /// The coedges of a wire are linked in a ring around each vertex, so where it branches both pointers lead to more.
  void add_wire(Ref id) {
    Contents::Wire wire{id, {}, last_lump()};
    for (std::vector<Ref> pending{all_[id].child}; !pending.empty();) {
      const Ref coedge = pending.back();
      pending.pop_back();
      if (!coedge || taken_[coedge]) continue;
      if (const Ref owner = all_[coedge].owner; owner && all_[owner].kind == Kind::loop) continue;
      take(coedge, id);
      wire.coedges.push_back(coedge);
      pending.insert(pending.end(), {all_[coedge].previous, all_[coedge].next});
    }
    contents_.wires.push_back(std::move(wire));
  }

  /// Faces, edges, vertices and points can be saved without a body.
  void add_if_loose(Ref id) {
    const Entity& own = all_[id];
    const bool at_top = id.index < all_.file().header().top_entities;
    if (own.kind == Kind::face && !taken_[id]) {
      if (own.owner) fault(id, "list", "the face is in the list of no body's shell");
      add_face(id, -1);
    }
    if (own.kind == Kind::edge && !own.owner && at_top) contents_.wires.push_back({id, {}, -1});
    if ((own.kind == Kind::vertex || own.kind == Kind::point) && !own.owner && at_top) contents_.points.push_back(id);
  }

  const Entities& all_;
  Report& report_;
  Table<Record, bool> taken_;
  Contents contents_;
};

}  // namespace

Contents contents_of(const Entities& entities, Report& report) { return Walker(entities, report).walk(); }

}  // namespace tenon::sat::in
