#pragma once

#include <initializer_list>
#include <optional>
#include <string>
#include <vector>

#include "iges/read/budget.hpp"

namespace tenon::iges {

/// A handle on one entity of a file. Whatever finds the entity unusable throws a BadEntity.
class Record {
 public:
  Record(const MeteredFile& file, std::size_t index) : file_(&file.records()), meter_(&file), index_(index) {}
  /// No limit holds for it, or for what is reached from it, so it is not for reading geometry.
  Record(const File& file, std::size_t index) : file_(&file), index_(index) {}

  const File& file() const { return *file_; }
  std::size_t index() const { return index_; }
  int number() const { return static_cast<int>(2 * index_ + 1); }
  Source source() const { return {'D', static_cast<std::uint32_t>(number()), file_->name}; }
  const Entity& entity() const { return file_->entities[index_]; }
  int type() const { return entity().type; }
  int form() const { return entity().form; }

  /// A cursor at parameter 1. It counts as a reading.
  Parameters parameters() const;

  /// The entity that a pointer of this one refers to, if there is one.
  std::optional<Record> find(int pointer) const;
  /// The same where there must be one, and of `type` unless that is zero.
  Record follow(int pointer, int type = 0) const;

  /// From the entity's definition space to its parent's: its matrix, then that matrix's own, and so on.
  Transform matrix() const { return matrix_at(entity().matrix); }
  /// The same for a pointer among its parameters, which may be zero.
  Transform matrix_at(int pointer) const;

  [[noreturn]] void reject(const std::string& fault) const { throw BadEntity(number(), fault); }

  // What is done for the entity counts towards the limits, so these may throw LimitExceeded.
  void count_reading() const;
  void count_fit(std::size_t control_points) const;
  /// Before making so many things, each at one of the costs in budget.hpp.
  void spend(double each, std::uint64_t count = 1) const;
  void require(Limit limit, std::uint64_t amount) const;

 private:
  const File* file_;
  const MeteredFile* meter_ = nullptr;
  std::size_t index_;
};

/// All that have one of these types, in the order of the file.
std::vector<Record> records_of(const MeteredFile& file, std::initializer_list<int> types);

/// A clause such as "D7 (B-spline curve) has a weight that is not positive", or "it has ..." if that is `subject`.
/// It is paid for from the budget, since one fault may be met any number of times.
std::string explain(const Record& subject, const BadEntity& fault);

/// Reports that `lost` is left out because of a fault in it or in something that it is made of.
void report_loss(Report& report, const Record& lost, const BadEntity& fault);

}  // namespace tenon::iges
