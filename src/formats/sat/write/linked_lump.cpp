#include "sat/write/linked_lump.hpp"

#include <algorithm>
#include <array>

#include "sat/write/attributes.hpp"
#include "sat/write/edges.hpp"
#include "sat/write/geometry.hpp"

namespace tenon::sat::out {
namespace {

constexpr Label kNull{};

/// Beside its attributes: a face, a plane, a loop and three coedges.
constexpr std::uint32_t kRecordsOfTriangle = 6;

const Attributes& attributes_of(const LinkedShell& shell, std::uint32_t triangle) {
  return std::ranges::upper_bound(shell.runs, triangle, {}, &LinkedShell::Run::first)[-1].attributes;
}

/// A free side leads too, since no side is beyond kFree.
bool leads(const LinkedShell& shell, std::uint32_t side) { return side < shell.mates[side]; }

/// Any plane through the corners, if they are in a line.
Plane plane_through(const Vec3& a, const Vec3& b, const Vec3& c) {
  const Vec3 normal = cross(b - a, c - a);
  return {Frame::along(a, length(normal) > 0 ? normal : Frame::along(a, b - a).x, b - a)};
}

}  // namespace

LinkedLump::LinkedLump(const LinkedBody& body, const Transform& stretch, Version version)
    : solid_(body.solid), mirrored_(stretch.determinant() < 0), stretch_(stretch), version_(version) {
  for (const LinkedShell& shell : body.shells) layouts_.push_back(lay_out(shell));
}

LinkedLump::Layout LinkedLump::lay_out(const LinkedShell& shell) {
  const auto sides = static_cast<std::uint32_t>(shell.corners.size());
  Layout layout{&shell, record_count_++};
  bulk_reserve(layout.faces, sides / 3 + 1);
  layout.faces.push_back(record_count_);
  for (std::size_t run = 0; run < shell.runs.size(); ++run) {
    const Attributes& attributes = shell.runs[run].attributes;
    const std::uint32_t records = kRecordsOfTriangle + AttributeChain::record_count(attributes.color, attributes.name);
    const std::uint32_t end = run + 1 < shell.runs.size() ? shell.runs[run + 1].first : sides / 3;
    while (layout.faces.size() <= end) layout.faces.push_back(layout.faces.back() + records);
  }
  bulk_resize(layout.edges, sides);
  bulk_resize(layout.leaving, shell.points.size());
  for (std::uint32_t side = 0; side < sides; ++side) {
    layout.edges[side] = leads(shell, side) ? layout.edge(layout.leaders.size()) : layout.edges[shell.mates[side]];
    if (leads(shell, side)) layout.leaders.push_back(side);
    layout.leaving[shell.corners[side]] = side;
  }
  layout.first_vertex = layout.edge(layout.leaders.size());
  record_count_ = layout.vertex(shell.points.size());
  return layout;
}

std::size_t LinkedLump::bytes() const {
  constexpr std::size_t kBytesInRecord = 100;
  return kBytesInRecord * record_count_;
}

void LinkedLump::spool_rest(const Numbering& numbering, Spool& out) const {
  // write(i, block) adds the records of item i, which start at first_of(i).
  const auto add_each = [&](std::size_t count, auto first_of, auto write) {
    out.add_ranges(count, [=, this](std::size_t begin, std::size_t end, Slip& slip) {
      Block block(version_, first_of(begin));
      for (std::size_t i = begin; i < end; ++i) write(i, block);
      block.spell_rest(numbering, slip);
    });
  };
  Block lump(version_);
  lump.begin(lump.label(), "lump");
  lump.end(kNull, lump.label_of(layouts_.front().own), kTop);
  out << lump.rest(numbering);
  for (const Layout& layout : layouts_) {
    Block shell(version_, layout.own);
    write_shell(layout, shell);
    out << shell.rest(numbering);
    add_each(
        layout.faces.size() - 1, [&layout](std::size_t i) { return layout.faces[i]; },
        [this, &layout](std::uint32_t i, Block& block) { write_triangle(layout, i, block); });
    add_each(
        layout.leaders.size(), [&layout](std::size_t i) { return layout.edge(i); },
        [this, &layout](std::size_t i, Block& block) { write_side(layout, layout.leaders[i], block); });
    add_each(
        layout.leaving.size(), [&layout](std::size_t i) { return layout.vertex(i); },
        [this, &layout](std::size_t i, Block& block) {
          const std::uint32_t side = layout.leaving[i];
          const Label vertex = block.label(), edge = block.label_of(layout.edges[side]);
          write_vertex(block, vertex, {}, edge, start_of(*layout.shell, side));
        });
  }
}

Vec3 LinkedLump::start_of(const LinkedShell& shell, std::uint32_t side) const {
  return stretch_.point(shell.points[shell.corners[side]]);
}

void LinkedLump::write_shell(const Layout& layout, Block& out) const {
  const Label next = &layout == &layouts_.back() ? kNull : out.label_of((&layout)[1].own);
  out.begin(out.label(), "shell");
  out.end(next, kNull, out.label_of(layout.faces.front()), kNull, out.label_of(0));
}

/// In a mirror the loop runs against the sides, so that it still has the face on its left.
void LinkedLump::write_triangle(const Layout& layout, std::uint32_t triangle, Block& out) const {
  const LinkedShell& shell = *layout.shell;
  const auto ahead = mirrored_ ? previous_side : next_side, behind = mirrored_ ? next_side : previous_side;
  const std::uint32_t first = 3 * triangle;
  const Attributes& own = attributes_of(shell, triangle);
  const AttributeChain attributes(out, own.color, own.name);
  const Label face = out.label(), surface = out.label(), loop = out.label();
  const std::array coedges{out.label(), out.label(), out.label()};
  const Label next = triangle + 2 < layout.faces.size() ? out.label_of(layout.faces[triangle + 1]) : kNull;
  out.begin(face, "face", attributes.first());
  out.end(next, loop, out.label_of(layout.own), kNull, surface, "forward", sidedness(solid_));
  attributes.write(face);
  write_plane(out, surface,
              plane_through(start_of(shell, first), start_of(shell, ahead(first)), start_of(shell, behind(first))));
  out.begin(loop, "loop");
  out.end(kNull, coedges[0], face);
  for (std::uint32_t side = first; side < first + 3; ++side) {
    const std::uint32_t mate = shell.mates[side];
    const Label partner = mate == LinkedShell::kFree ? kNull : out.label_of(layout.coedge(mate));
    out.begin(coedges[side % 3], "coedge");
    out.end(coedges[ahead(side) % 3], coedges[behind(side) % 3], partner, out.label_of(layout.edges[side]),
            sense(leads(shell, side) == mirrored_), loop, kNull);
  }
}

void LinkedLump::write_side(const Layout& layout, std::uint32_t side, Block& out) const {
  const LinkedShell& shell = *layout.shell;
  const Arc line = segment(start_of(shell, side), start_of(shell, next_side(side)));
  const Label edge = out.label();
  const EdgeLinks links{{},
                        out.label_of(layout.vertex(shell.corners[side])),
                        out.label_of(layout.vertex(shell.corners[next_side(side)])),
                        out.label_of(layout.coedge(side))};
  write_edge(out, edge, links, &line.curve, line.range);
}

}  // namespace tenon::sat::out
