// An IGES file as its entities, translated or not: to inspect, select from, transfer, edit and write.
// docs/iges-model.md is the manual.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "tenon/files.hpp"

namespace tenon {

/// An entity's place in its model, counted from one; zero is no entity. Rank n has the label D(2n - 1).
using IgesRank = std::size_t;
using IgesRanks = std::vector<IgesRank>;

/// Such as "D11" for rank 6.
std::string iges_label(IgesRank rank);

/// A parameter that refers to an entity.
struct IgesPointer {
  IgesRank rank = 0;
  bool negated = false;  ///< As where the parameter could also be a plain number.
  friend bool operator==(const IgesPointer&, const IgesPointer&) = default;
};

/// A parameter that is neither a number nor a string, as it is written: a statement of a macro, or damage.
struct IgesWord {
  std::string text;
  friend bool operator==(const IgesWord&, const IgesWord&) = default;
};

/// Left out, an integer, a real, a UTF-8 string, a pointer or a word. A pointer that is zero or leads nowhere is an
/// integer. Lengths are in the file's unit.
using IgesValue = std::variant<std::monostate, std::int64_t, double, std::string, IgesPointer, IgesWord>;

/// Such as "3", "2.5", "\"bolt\"" or "D143"; empty for one that is left out.
std::string to_string(const IgesValue& value);

/// A directory field that may refer to an entity.
struct IgesField {
  int number = 0;       ///< What it holds if it refers to none.
  IgesRank entity = 0;  ///< If it is set, `number` does not count.
  friend bool operator==(const IgesField&, const IgesField&) = default;
};

/// A copy of all that the file says about one entity.
struct IgesEntity {
  int type = 0, form = 0;
  std::vector<IgesValue> parameters{};  ///< Its own; parameter 1 of the specification is the first.

  IgesField structure{}, line_font{}, level{}, view{}, matrix{}, label_display{}, color{};
  int blank = 0;        ///< 0 visible, 1 blanked.
  int subordinate = 0;  ///< 0 independent, 1 physically dependent, 2 logically dependent, 3 both.
  int use = 0;          ///< 0 geometry, 1 annotation, 2 definition, 3 other, 4 logical, 5 parametric, 6 construction.
  int hierarchy = 0;    ///< Whose attributes its members have: 0 its own, 1 theirs, 2 as a property says.
  int line_weight = 0;
  std::array<std::string, 2> reserved{};  ///< These and the label hold eight bytes each.
  std::string label{};
  std::optional<int> subscript{};

  IgesRanks associativities{};  ///< Groups, notes and the like that it points back to.
  IgesRanks properties{};
  std::vector<IgesValue> surplus{};  ///< What a sender put after those two lists.

  friend bool operator==(const IgesEntity&, const IgesEntity&) = default;
};

/// A parameter of the Global section.
struct IgesGlobal {
  int number = 0;         ///< As in the specification, from 1.
  std::string_view name;  ///< Such as "author"; empty past the 26 of IGES 5.3.
  IgesValue value;
};

/// A word of the selection language.
struct IgesTerm {
  std::string_view name, meaning;
  bool is_signature = false;  ///< It gives each entity a text, to count by, or to select by as `name(text)`.
};

std::vector<IgesTerm> iges_terms();

/// The entities that have one value of a signature.
struct IgesCount {
  std::string value;
  IgesRanks entities;
};

/// A rational B-spline curve, or a surface if it has a second direction.
struct IgesSpline {
  struct Direction {
    int degree = 1;
    std::vector<double> knots;  ///< Repeated as often as they count.
  };
  Direction u;
  std::optional<Direction> v{};
  std::vector<Vec3> points;       ///< u runs fastest.
  std::vector<double> weights{};  ///< One for each point, or none.
};

/// Something in a transferred Document.
struct IgesShape {
  enum class Kind { assembly, part, instance, solid, shell, face, wire, edge, point };
  Kind kind = Kind::part;
  std::size_t part = 0;  ///< For Document::part().
  /// Among the part's instances, bodies (for a solid or a shell), faces, wires, edges or points.
  std::size_t index = 0;
  std::optional<std::size_t> body{};  ///< Of a solid, a shell, a face or an edge.
  IgesRank entity = 0;                ///< What it came from; zero if healing made it, or it is from another file.
  friend bool operator==(const IgesShape&, const IgesShape&) = default;
};

std::string_view to_string(IgesShape::Kind kind);

struct IgesTransfer;

enum class IgesEncoding {
  fixed,  ///< The usual 80 columns.
  fnes,   ///< The same lines scrambled, as EUCLID, STRIM and Open CASCADE exchange them.
};

/// A value: copies share their data until one is edited, and any number of threads may read one at once.
/// A rank that the model lacks, an unknown name and an edit that IGES cannot hold are each an Error, and change
/// nothing.
class IgesModel {
 public:
  /// No entities, and a Global section made from the options.
  explicit IgesModel(const IgesOptions& options = {});

  /// Reads the fixed, compressed or FNES form, and translates nothing. Throws Error as tenon::load() does.
  static IgesModel load(const std::filesystem::path& path, const ReadLimits& limits = {});
  static IgesModel load_bytes(std::string bytes, std::string_view file_name, const ReadLimits& limits = {});

  const std::string& file_name() const;
  /// What loading found, and then what is wrong with the Global section and with each entity as they now are.
  Report check() const;

  // The header.
  std::vector<std::string> start() const;
  std::vector<IgesGlobal> global() const;
  /// With the model's scale taken into account.
  double millimetres_per_unit() const;

  // The entities.
  std::size_t size() const;
  /// The entity that a rank ("6") or a label ("D11") names; zero if there is none.
  IgesRank find(std::string_view rank_or_label) const;
  IgesEntity entity(IgesRank rank) const;
  /// Such as "surface of revolution".
  std::string_view type_name(IgesRank rank) const;
  /// Open CASCADE's, such as "IGESGeom_SurfaceOfRevolution".
  std::string_view class_name(IgesRank rank) const;
  /// From a name property, a subfigure's own name, or the label and subscript; it may be empty.
  std::string name(IgesRank rank) const;
  /// In millimetres; none where the receiver chooses.
  std::optional<double> line_width(IgesRank rank) const;

  /// What it points to from its directory entry, parameters and properties, each once. Back pointers do not count.
  IgesRanks references(IgesRank rank) const;
  /// The entities that have it among their references, ascending.
  IgesRanks referrers(IgesRank rank) const;

  /// The one entity whose space it is defined in: the parent in its single-parent associativity (402/9), or else the
  /// only entity that it is physically a part of. Zero if there is none, or there are several.
  IgesRank parent(IgesRank rank) const;
  /// Its matrix, and that matrix's own in turn, in millimetres.
  Transform location(IgesRank rank) const;
  /// Its location, then its parent's, and so on.
  Transform compound_location(IgesRank rank) const;

  // Selections. Each list is ascending and has no repeats.
  /// In "iges-visible-roots iges-faces" each term works on the result of the one to its right. An empty expression
  /// is "xst-transferrable-roots".
  IgesRanks select(std::string_view expression) const;
  /// The last term works on `among`.
  IgesRanks select(std::string_view expression, std::span<const IgesRank> among) const;
  /// Such as "120 0" for "iges-type".
  std::string signature(std::string_view name, IgesRank rank) const;
  /// Sorted by value. An entity on several levels counts in each of them.
  std::vector<IgesCount> count(std::string_view signature, std::span<const IgesRank> among) const;

  // Transfer.
  /// What tenon::load() gives for the same file and options, but without the report of loading.
  IgesTransfer transfer(const LoadOptions& options = {}) const;
  /// These entities whatever their flags, in place of options.select.
  IgesTransfer transfer(std::span<const IgesRank> entities, const LoadOptions& options = {}) const;

  // Editing. No edit changes a rank.
  /// A line of over 72 bytes becomes several.
  void set_start(const std::vector<std::string>& lines);
  /// By name or number. The delimiters cannot be changed, and a new unit converts no length.
  void set_global(std::string_view name, const IgesValue& value);
  void replace(IgesRank rank, const IgesEntity& entity);
  /// They become null entities (type 0), and leave the groups, definitions and drawings that list them. It is an Error
  /// if an entity that stays is made of one.
  void remove(std::span<const IgesRank> entities);

  IgesRank add(const IgesEntity& entity);
  /// Entities of another model in the same unit, with all that they refer to. Returns their new ranks in turn.
  IgesRanks add(const IgesModel& other, std::span<const IgesRank> entities);
  /// Appends the entities that save() would write, in this model's unit, and says what they do not keep.
  Report add(const Document& document, const IgesOptions& options = {});

  // Bare geometry, given in millimetres.
  IgesRank add_point(const Vec3& point);
  IgesRank add_line(const Vec3& start, const Vec3& end);
  /// Counter-clockwise about the axis, by up to 360 degrees.
  IgesRank add_arc(const Vec3& center, const Vec3& axis, const Vec3& start, double degrees);
  IgesRank add_spline(const IgesSpline& spline);

  /// The same header, with these entities and all that they refer to, in their order but with new ranks.
  IgesModel subset(std::span<const IgesRank> entities) const;

  // Writing. Whatever was not edited keeps its value, and every entity its label.
  /// The file appears whole or not at all. The report names the entities that were too damaged to keep.
  Report save(const std::filesystem::path& path, IgesEncoding encoding = IgesEncoding::fixed) const;
  std::string bytes(IgesEncoding encoding = IgesEncoding::fixed) const;

 private:
  friend struct IgesTransfer;
  struct Content;
  explicit IgesModel(std::shared_ptr<Content> content);
  Content& edited();

  std::shared_ptr<Content> content_;
};

/// The shapes of a transfer, and the map between them and the entities.
struct IgesTransfer : Loaded {
  /// What was asked for or, by default, taken at the top level; each is a root of the transfer.
  IgesRanks roots;
  /// Everything in the document, by entity; so this is the map from shape to entity.
  std::vector<IgesShape> shapes;
  IgesModel model;  ///< As it was at the time.

  /// What an entity became, largest kind first. A group or a shell also has what its members became, bar the faces of
  /// its own bodies.
  std::vector<IgesShape> shapes_of(IgesRank rank) const;
};

}  // namespace tenon
