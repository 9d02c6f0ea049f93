#include "iges/read/edge_lists.hpp"

#include <fmt/core.h>

#include "base/parallel.hpp"
#include "geom/closest.hpp"
#include "iges/read/computable.hpp"
#include "iges/read/curves.hpp"
#include "iges/read/path.hpp"

namespace tenon::iges {
namespace {

template <class Item>
const Item& item_of(const Record& list, const std::vector<Item>& items, int index) {
  if (index < 1 || static_cast<std::size_t>(index) > items.size())
    list.reject(fmt::format("has no legible item {}", index));
  return items[index - 1];
}

/// From `from` on through the joint of a closed curve to `to`.
Arc across_joint(const Arc& closed, double from, double to) {
  if (std::holds_alternative<Ellipse>(closed.curve)) return {closed.curve, {from, to + kTurn}};
  std::vector<NurbsCurve> parts;
  for (const Interval part : {Interval{from, closed.range.max}, Interval{closed.range.min, to}}) {
    if (part.width() > 1e-9 * closed.range.width()) parts.push_back(to_nurbs(closed.curve, part));
  }
  return parts.empty() ? closed : whole(joined(parts));
}

/// The curve may be longer than its edge, or run the other way. A mere gap at its ends is left to healing.
Arc between_vertices(const Arc& arc, const Vec3& start, const Vec3& end) {
  const Vec3 first = arc.start(), last = arc.end();
  const double forward = distance(first, start) + distance(last, end);
  const double backward = distance(first, end) + distance(last, start);
  const double miss = std::min(forward, backward), size = distance(first, arc.at(0.5)) + distance(first, last);
  const bool closed = distance(first, last) <= 1e-6 * size;
  if (miss > 1e-5 * size) {
    const CurveFoot from = closest_point(arc.curve, arc.range, start), to = closest_point(arc.curve, arc.range, end);
    if (from.distance + to.distance < miss / 4) {
      if (from.t < to.t) return {arc.curve, {from.t, to.t}};
      if (closed) return across_joint(arc, from.t, to.t);
      if (to.t < from.t) return reversed({arc.curve, {to.t, from.t}});
    }
  }
  return !closed && backward < forward / 2 ? reversed(arc) : arc;
}

}  // namespace

EdgeLists::EdgeLists(const MeteredFile& file) {
  const std::vector<Record> lists = records_of(file, {502, 504});
  for (const Record& list : lists) {
    if (list.type() == 502) vertices_[list.number()] = {};
    if (list.type() == 504) edges_[list.number()] = {};
  }
  parallel_for(lists.size(), [&](std::size_t i) {
    try {
      Parameters in = lists[i].parameters();
      const std::size_t count = in.count();
      if (lists[i].type() == 502) {
        std::vector<Vec3>& points = vertices_.at(lists[i].number());
        const Transform map = lists[i].matrix();
        while (points.size() < count && !in.ended()) points.push_back(map.point(in.point()));
      } else {
        std::vector<Entry>& entries = edges_.at(lists[i].number()).entries;
        while (entries.size() < count && !in.ended()) {
          entries.push_back({in.integer(), in.integer(), in.integer(), in.integer(), in.integer()});
        }
      }
    } catch (const BadEntity&) {
      // The faces that need the rest of the list report it.
    }
  });
  std::uint64_t key = 1;
  for (const Record& list : lists) {
    if (list.type() != 504) continue;
    Edges& edges = edges_.at(list.number());
    edges.first_key = key;
    key += edges.entries.size();
  }
}

Vec3 EdgeLists::vertex(const Record& user, int list, int index) const {
  const Record record = user.follow(list, 502);
  return item_of(record, vertices_.at(list), index);
}

std::optional<Trim> EdgeLists::edge(const Record& user, int list, int index, const Transform& map,
                                    Report& report) const {
  const Record record = user.follow(list, 504);
  const Edges& edges = edges_.at(list);
  const Entry& entry = item_of(record, edges.entries, index);
  if (entry.curve == 0) return {};
  const Record curve = record.follow(entry.curve);
  TrimLoop pieces = read_curve(curve, map, report);
  Arc arc = pieces.size() == 1 ? std::move(pieces[0].arc) : whole(Path(pieces).spline());
  if (pieces.size() > 1) require_computable(arc, curve);
  try {
    arc = between_vertices(arc, map.point(vertex(record, entry.start_list, entry.start)),
                           map.point(vertex(record, entry.end_list, entry.end)));
  } catch (const BadEntity& fault) {
    warn(report, "iges-trim-replaced", curve.source(),
         "the edge is its whole curve, for want of a vertex: " + explain(curve, fault));
  }
  return Trim{.arc = std::move(arc), .edge_key = edges.first_key + index - 1, .source = curve.source()};
}

}  // namespace tenon::iges
