// What the shell remembers between commands.
#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>

#include "cli/trace.hpp"
#include "tenon/iges.hpp"
#include "tenon/settings.hpp"

namespace tenon::cli {

/// A named result. One that stands for an entity is transferred when it is first used, so naming thousands is cheap.
class Shape {
 public:
  explicit Shape(const IgesTransfer& transfer);
  Shape(IgesModel model, IgesRank entity, LoadOptions options);
  /// A piece of another shape, which came from these entities.
  Shape(Document document, IgesModel model, IgesRanks entities);

  const Document& document();
  const IgesModel& model() const { return model_; }
  const IgesRanks& entities() const { return entities_; }

 private:
  IgesModel model_;
  IgesRanks entities_;
  LoadOptions options_;
  std::optional<Document> document_;
};

using Arguments = std::span<const std::string>;

/// Each accessor throws an Error that says which command must come first.
struct Session {
  Settings settings;
  Trace& trace;
  std::optional<IgesModel> loaded{};
  std::optional<IgesTransfer> last_transfer{};
  LoadOptions last_options{};
  std::map<std::string, Shape> shapes{};
  bool lost_something = false, finished = false;
  int open_scripts = 0;
  std::vector<std::filesystem::path> files_read{};  ///< Models and scripts, which no log may spoil.

  IgesModel& model();
  const IgesTransfer& transfer() const;
  Shape& shape(const std::string& name);
  IgesRank entity(const std::string& rank_or_label);
  /// Of the words together, or of `otherwise` if there are none.
  IgesRanks selection(Arguments words, std::string_view otherwise);

  void load(const std::string& file_name);
  /// Throws an Error if the file is the log.
  void will_read(const std::filesystem::path& file);
  /// Traces the diagnostics, and remembers an error for the exit status.
  void tell(const Report& report, std::string_view subject);
};

std::string joined(Arguments words);

}  // namespace tenon::cli
