// What tenon and its kernel, the program tenon-occt, say to each other.
//
// The kernel's arguments are kProtocol and the processor seconds for each request. It answers each Request on its
// standard input with a Reply on its standard output. A message is its length in eight bytes and then its content, in
// this machine's own byte order.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "model/model.hpp"

namespace tenon::kernel {

/// Its number changes whenever the packed form of anything does.
inline constexpr std::string_view kProtocol = "protocol-2";
/// The kernel's exit status if it has another.
inline constexpr int kWrongProtocol = 3;

/// The reply has a model of Drafts.
struct ReadStep {
  std::string content;
  std::optional<double> millimetres_per_unit;
  std::uint64_t most_nesting = 0;
  std::string label{};                       ///< For its sources, if another file refers to it.
  std::map<int, std::string> layer_names{};  ///< Those of the files that were read before.
};

/// The reply has the file's text.
struct WriteStep {
  /// Its shapes are Breps and its placements rigid. Only bodies, faces, wires and points have colours and layers.
  Model model;
  bool ap242 = false;
  std::string file_name, date;
};

/// Solids and operations on them, operands first and the result last. A Brep stands for the union of its solids.
using Formula = std::vector<std::variant<Brep, csg::Boolean, csg::Component>>;

/// Ways to go about a formula. The kernel may fail in one and succeed in another.
struct Tactic {
  double fuzz = 0;          ///< Faces that are closer than this are flush.
  bool pairwise = false;    ///< One operand at a time, rather than all those of a chain at once.
  bool merge_faces = true;  ///< Neighbours of one surface and colour become one face.
};

/// The reply has a model of one Draft, with a group for each lump. Its faces have the attributes of the operands'.
struct Evaluate {
  Formula formula;
  Tactic tactic;
};

using Request = std::variant<ReadStep, WriteStep, Evaluate>;

struct Reply {
  enum class Outcome { done, refused, crashed, timed_out, missing };

  Outcome outcome = Outcome::done;
  std::string why;  ///< There is no result, as a clause such as "the kernel crashed (signal 11)".
  Report report;
  Model model;
  std::string text;
  std::map<int, std::string> references;  ///< By the index of a part, the file that is to give its content.
};

/// Of a part's shape, only a Draft or a Brep is packed.
std::string packed(const Request& request);
std::string packed(const Reply& reply);

/// Each takes the first message off `bytes`. None if it is not all there, or is damaged.
std::optional<Request> take_request(std::string_view& bytes);
std::optional<Reply> take_reply(std::string_view& bytes);

}  // namespace tenon::kernel
