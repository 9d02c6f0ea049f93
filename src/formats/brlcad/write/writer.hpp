// Turning parts and trees into records. A record is named when it is first needed and filled in later, so nothing
// recurses, and the things nearest the top get the best names.
#pragma once

#include <array>
#include <compare>
#include <deque>
#include <functional>
#include <map>
#include <set>

#include "brlcad/syntax/combination.hpp"
#include "brlcad/write.hpp"
#include "brlcad/write/records.hpp"
#include "model/boolean_form.hpp"

namespace tenon::brlcad {

class Writer {
 public:
  Writer(const Model& model, const WriteOptions& options, Report& report);

  /// Those of the whole model.
  const Records& records();

 private:
  /// Why a thing of the model has a record: it may have one for each reason.
  enum class Role { placed, operand, shape, leaf, subtree };

  /// BRL-CAD traces rightly only under rotation, translation and uniform scale. What else a placement does is its
  /// distortion, which goes into the geometry; so a thing also has a record for each distortion.
  struct Key {
    const void* thing;
    Role role;
    std::array<double, 6> distortion;
    std::array<std::uint8_t, 4> color{};

    Key(const void* own_thing, Role own_role, const Transform& own_distortion);
    friend auto operator<=>(const Key&, const Key&) = default;
  };

  struct Shares {
    Transform matrix, distortion;  ///< The distortion applies first.
  };

  /// A tree, with what its records need to know of where it stands.
  struct Site {
    const CsgTree* tree;
    Id<Part> part;
    std::string stem;
    Transform distortion;
    bool moved;  ///< Some matrix stands above it.
  };

  struct Expression {
    std::vector<csg::Step> steps;
    std::vector<Member> members;  ///< For each step that is a leaf.

    int add(csg::Step step, Member member = {});
  };

  /// A B-rep, whose archive is made in parallel with the others.
  struct Archive {
    Record* record;
    std::function<std::string(Report&)> make;
  };

  // Parts, in writer.cpp.
  void survey();
  Shares shares_of(const void* thing, const Transform& placement);
  Member use_part(Id<Part> id, const Transform& placement, Role role, const std::optional<Color>& color = {});
  Member use_instance(const Instance& instance, const Transform& distortion, Role role);
  void fill_part(Record& record, Id<Part> id, const Transform& distortion, Role role, std::optional<Color> color);
  void fill_body(Record& record, Id<Part> id, std::size_t body, const Transform& distortion);
  void add_body_shape(Record& record, Id<Part> id, std::size_t body, const Transform& distortion);
  void make_archives();

  // Trees, in writer_trees.cpp.
  void fill_tree(Record& record, const Site& site, int top);
  Expression expression_of(const Site& site, int top);
  Member use_leaf(const Site& site, int node, const Transform& map);
  Member use_subtree(const Site& site, int node, const Transform& outer);
  Member use_cells(const Site& site, int node, const Transform& map);
  void fill_expression(Record& record, Expression expression);
  void fill_primitive(Record& record, const Site& site, const CsgNode& node, const Transform& map);
  void fill_classic(Record& record, const Site& site, const CsgNode& node, const Transform& map);

  const Model& model_;
  const WriteOptions& options_;
  Report& report_;
  Table<Part, bool> moved_, has_content_;
  Table<Part, double> magnification_;  ///< The most that any path to the part stretches it.

  Records records_;
  std::map<Key, const Record*> known_;
  std::map<std::pair<std::string, std::string>, const Record*> named_instances_;
  std::map<const void*, std::set<std::array<double, 6>>> distortions_;
  std::map<const CsgTree*, std::vector<int>> use_counts_;
  std::deque<std::function<void()>> pending_;
  std::vector<Archive> archives_;
  std::deque<CsgTree> cone_stacks_;
  std::map<Key, Brep> distorted_;
};

}  // namespace tenon::brlcad
