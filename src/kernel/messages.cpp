#include "kernel/messages.hpp"

#include <cstring>
#include <type_traits>

namespace tenon::kernel {
namespace {

// Each function hands the fields of a value to a Packer, which reads them, or to an Unpacker, which fills them.
// Trivially copyable values need none.

void fields(auto& io, Knots& v) { io(v.degree, v.values); }
void fields(auto& io, NurbsCurve& v) { io(v.knots, v.points); }
void fields(auto& io, NurbsSurface& v) { io(v.u, v.v, v.points); }
void fields(auto& io, Arc& v) { io(v.curve, v.range); }
void fields(auto& io, Attributes& v) { io(v.name, v.color, v.layers, v.source, v.line); }
void fields(auto& io, Edge& v) { io(v.curve, v.range, v.start, v.end, v.tolerance, v.source, v.smooth); }
void fields(auto& io, Face& v) { io(v.surface, v.loops, v.reversed, v.attributes); }
void fields(auto& io, Shell& v) { io(v.faces); }
void fields(auto& io, Body& v) { io(v.solid, v.shells, v.attributes); }
void fields(auto& io, Wire& v) { io(v.arcs, v.attributes); }
void fields(auto& io, Point& v) { io(v.position, v.attributes); }
void fields(auto& io, Brep& v) { io(v.curves, v.vertices, v.edges, v.faces, v.bodies, v.wires, v.points); }
void fields(auto& io, Trim& v) { io(v.arc, v.reversed, v.sketch, v.edge_key, v.source); }
void fields(auto& io, FaceGroup& v) { io(v.solid, v.attributes); }
void fields(auto& io, Draft& v) { io(v.faces, v.groups, v.wires, v.points); }
void fields(auto& io, Instance& v) { io(v.part, v.placement, v.attributes); }
void fields(auto& io, Part& v) { io(v.shape, v.instances, v.attributes); }
void fields(auto& /*io*/, CsgTree& /*v*/) {}
void fields(auto& /*io*/, TriangleMesh& /*v*/) {}
void fields(auto& io, Provenance::EntityCount& v) { io(v.type, v.name, v.count, v.untranslated); }
void fields(auto& io, Model& v) { io(v.parts, v.layer_names, v.provenance); }
void fields(auto& io, Diagnostic& v) { io(v.severity, v.code, v.entity, v.message, v.size); }
void fields(auto& io, ReadStep& v) { io(v.content, v.millimetres_per_unit, v.most_nesting, v.label, v.layer_names); }
void fields(auto& io, WriteStep& v) { io(v.model, v.ap242, v.file_name, v.date); }
void fields(auto& io, Evaluate& v) { io(v.formula, v.tactic); }
void fields(auto& io, Reply& v) { io(v.outcome, v.why, v.report, v.model, v.text, v.references); }

void fields(auto& io, DraftFace& v) {
  io(v.surface, v.loops, v.outline, v.reversed, v.inside, v.outside, v.group, v.attributes);
}

void fields(auto& io, Provenance& v) {
  io(v.format, v.unit, v.millimetres_per_unit, v.product, v.author, v.organization, v.system, v.created, v.description,
     v.entities);
}

template <class T>
concept Plain = std::is_trivially_copyable_v<T>;

class Packer {
 public:
  void operator()(const auto&... values) { (put(values), ...); }

  std::string message(const auto& content) && {
    put(std::uint64_t{0});
    put(content);
    const std::uint64_t size = bytes_.size() - sizeof size;
    std::memcpy(bytes_.data(), &size, sizeof size);
    return std::move(bytes_);
  }

 private:
  template <class T>
  void put(const T& value) {
    if constexpr (Plain<T>) {
      bytes_.append(reinterpret_cast<const char*>(&value), sizeof value);
    } else if constexpr (requires { value.size(); }) {
      put(value.size());
      for (const auto& item : value) put(item);
    } else {
      fields(*this, const_cast<T&>(value));
    }
  }
  void put(const std::string& text) {
    put(text.size());
    bytes_ += text;
  }
  void put(const Source& source) { (*this)(source.prefix, source.number, source.file ? *source.file : std::string()); }
  void put(const std::pair<const int, std::string>& entry) { (*this)(entry.first, entry.second); }
  void put(const std::optional<Arc>& arc) {
    put(arc.has_value());
    if (arc) put(*arc);
  }
  template <class... Kinds>
  void put(const std::variant<Kinds...>& value) {
    put(value.index());
    std::visit([this](const auto& kind) { this->put(kind); }, value);
  }

  std::string bytes_;
};

/// It allocates only for what the bytes really hold.
class Unpacker {
 public:
  explicit Unpacker(std::string_view bytes) : rest_(bytes) {}

  void operator()(auto&... values) { (get(values), ...); }

  template <class T>
  static std::optional<T> message(std::string_view& bytes) {
    try {
      Unpacker all(bytes);
      Unpacker own(all.take(all.next<std::uint64_t>()));
      T content = own.next<T>();
      require(own.rest_.empty());
      bytes = all.rest_;
      return content;
    } catch (const Error&) {
      return std::nullopt;
    }
  }

 private:
  static void require(bool sound) {
    if (!sound) throw Error("the message is damaged");
  }

  std::string_view take(std::size_t size) {
    require(size <= rest_.size());
    const std::string_view taken = rest_.substr(0, size);
    rest_.remove_prefix(size);
    return taken;
  }

  template <class T>
  T next() {
    T value{};
    get(value);
    return value;
  }

  template <class T>
  void get(T& value) {
    if constexpr (Plain<T>) {
      std::memcpy(static_cast<void*>(&value), take(sizeof value).data(), sizeof value);
    } else {
      fields(*this, value);
    }
  }
  void get(std::string& text) { text = take(next<std::size_t>()); }
  void get(Source& source) {
    (*this)(source.prefix, source.number);
    if (auto file = next<std::string>(); !file.empty()) source.file = std::make_shared<std::string>(std::move(file));
  }
  void get(std::optional<Arc>& arc) {
    if (next<bool>()) arc = next<Arc>();
  }
  void get(std::map<int, std::string>& names) {
    for (auto count = next<std::size_t>(); count > 0; --count) get(names[next<int>()]);
  }
  template <class T>
  void get(std::vector<T>& items) {
    for (auto count = next<std::size_t>(); count > 0; --count) items.push_back(next<T>());
  }
  template <class T>
  void get(Table<T>& items) {
    for (auto count = next<std::size_t>(); count > 0; --count) items.add(next<T>());
  }
  template <class... Kinds>
  void get(std::variant<Kinds...>& value) {
    const auto wanted = next<std::size_t>();
    require(wanted < sizeof...(Kinds));
    std::size_t index = 0;
    ((index++ == wanted ? get(value.template emplace<Kinds>()) : void()), ...);
  }

  std::string_view rest_;
};

}  // namespace

std::string packed(const Request& request) { return Packer().message(request); }
std::string packed(const Reply& reply) { return Packer().message(reply); }
std::optional<Request> take_request(std::string_view& bytes) { return Unpacker::message<Request>(bytes); }
std::optional<Reply> take_reply(std::string_view& bytes) { return Unpacker::message<Reply>(bytes); }

}  // namespace tenon::kernel
