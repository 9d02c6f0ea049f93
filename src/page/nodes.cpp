#include "page/nodes.hpp"

namespace tenon::page {

std::vector<Node> nodes_of(const Model& model, std::uint32_t most) {
  struct Level {
    std::size_t node = 0, next_instance = 0;
  };
  std::vector<Node> nodes{{.part = model.root(), .color = model.parts[model.root()].attributes.color}};
  for (std::vector<Level> path(1); !path.empty();) {
    Node& parent = nodes[path.back().node];
    const std::vector<Instance>& instances = model.parts[parent.part].instances;
    if (path.back().next_instance == instances.size() || nodes.size() > most) {
      parent.end = static_cast<std::uint32_t>(nodes.size());
      path.pop_back();
      continue;
    }
    const Instance& instance = instances[path.back().next_instance++];
    Node child{instance.part, &instance, parent.placement * instance.placement, instance.attributes.color};
    if (!child.color) child.color = model.parts[instance.part].attributes.color;
    if (!child.color) child.color = parent.color;
    path.push_back({nodes.size()});
    nodes.push_back(child);
  }
  return nodes;
}

}  // namespace tenon::page
