#include "tenon/page.hpp"

#include <fmt/core.h>

#include <map>

#include "api/access.hpp"
#include "api/page_words.hpp"
#include "api/triangles.hpp"
#include "api/words.hpp"
#include "base/ledger.hpp"
#include "base/output_file.hpp"
#include "base/progress.hpp"
#include "page/html.hpp"
#include "tenon/analysis.hpp"
#include "tenon/version.hpp"

namespace tenon {
namespace {

/// A page shows six digits.
constexpr double kAccuracy = 1e-6;

/// What meshing loses is lost only to the view, so it is no diagnostic and does not touch the verdict.
void add_file(const Loaded& file, const PageOptions& options, page::Content& content) {
  const Model& model = DocumentAccess::millimetre_model(file.document);
  const std::string name = shown_name(file.document.file_name());
  Report meshing;
  content.files.push_back({name, &model, triangles_of(model, options.mesh, meshing, options.kernel), file.report});
  std::map<std::string_view, std::vector<const Diagnostic*>> kinds;
  for (const Diagnostic& note : meshing) {
    if (note.severity != Severity::info) kinds[note.code].push_back(&note);
  }
  for (const auto& [code, notes] : kinds) {
    const std::string more = notes.size() > 1 ? fmt::format(" (and {} more alike)", notes.size() - 1) : "";
    content.omissions.push_back(fmt::format("In the view of {}, {}{}.", name, notes[0]->message, more));
  }
}

/// None for what cannot be measured, such as a solid without end.
std::optional<Measures> measures_of(const Document& document, page::Content& content) {
  try {
    return measure(document.in_unit(LengthUnit::millimetre), {kAccuracy}).total;
  } catch (const Cancelled&) {
    throw;
  } catch (const Error& refusal) {
    content.omissions.push_back(
        fmt::format("{} has no measures: {}.", shown_name(document.file_name()), refusal.what()));
    return std::nullopt;
  }
}

void require_page_name(const std::filesystem::path& path) {
  const std::string extension = lower_case(path.extension().string());
  if (extension == ".html" || extension == ".htm") return;
  throw Error(fmt::format("{}: cannot write it: the name of a report page must end in .html", path.string()));
}

}  // namespace

std::string page_html(const Findings& findings, const PageOptions& options) {
  require_range("the page's cap on triangles", options.max_triangles, 2, 5e6);
  require_range("the page's cap on placements", options.max_placements, 1, 1e6);
  const Stage stage("making the page");
  page::Content content{"tenon " + std::string(version()), subject_of(findings)};
  std::vector<std::optional<Measures>> measures;
  for (const Loaded* file : files_of(findings)) {
    add_file(*file, options, content);
    measures.push_back(measures_of(file->document, content));
  }
  content.banner = banner_of(findings, measures);
  content.facts = facts_of(findings, measures);
  if (findings.comparison) add_differences(*findings.comparison, content);
  return page::html_of(content, {options.max_triangles, options.max_placements});
}

void save_page(const Findings& findings, const std::filesystem::path& path, const PageOptions& options) {
  require_page_name(path);
  std::vector<std::filesystem::path> sources;
  for (const Loaded* shown : files_of(findings)) {
    const std::vector<std::filesystem::path>& own = shown->document.source_files();
    sources.insert(sources.end(), own.begin(), own.end());
  }
  Ledger spared(std::move(sources));
  OutputFile file(path);
  file.write(page_html(findings, options));
  file.commit();
}

void require_page_path(const std::filesystem::path& path) {
  require_page_name(path);
  if (std::error_code missing; std::filesystem::is_directory(path, missing)) {
    throw Error(fmt::format("{}: cannot write it: it is a folder", path.string()));
  }
  const OutputFile trial(path);
}

}  // namespace tenon
