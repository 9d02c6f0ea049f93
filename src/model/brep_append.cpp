#include "model/brep_append.hpp"

#include <utility>

namespace tenon {
namespace {

/// Makes an id count from the end of the table.
template <class T>
void shift(Id<T>& id, const Table<T>& table) {
  if (id) id = Id<T>(id.index + table.size());
}

template <class T>
void move_all(Table<T>& from, Table<T>& to) {
  if (to.empty()) {
    to = std::move(from);
    return;
  }
  to.make_room(from.size());
  for (T& item : from) to.add(std::move(item));
}

}  // namespace

void append(Brep& brep, Brep more) {
  for (Edge& edge : more.edges) {
    shift(edge.curve, brep.curves);
    shift(edge.start, brep.vertices);
    shift(edge.end, brep.vertices);
  }
  for (Face& face : more.faces) {
    for (Loop& loop : face.loops) {
      for (Coedge& use : loop) {
        shift(use.edge, brep.edges);
        shift(use.pcurve, brep.curves);
      }
    }
  }
  for (Body& body : more.bodies) {
    for (Shell& shell : body.shells) {
      for (Id<Face>& face : shell.faces) shift(face, brep.faces);
    }
  }
  move_all(more.curves, brep.curves);
  move_all(more.vertices, brep.vertices);
  move_all(more.edges, brep.edges);
  move_all(more.faces, brep.faces);
  move_all(more.bodies, brep.bodies);
  for (Wire& wire : more.wires) brep.wires.push_back(std::move(wire));
  for (Point& point : more.points) brep.points.push_back(std::move(point));
}

}  // namespace tenon
