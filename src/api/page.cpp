#include "tenon/page.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "api/access.hpp"
#include "api/page_words.hpp"
#include "api/triangles.hpp"
#include "api/words.hpp"
#include "base/output_file.hpp"
#include "base/progress.hpp"
#include "page/html.hpp"
#include "page/wording.hpp"
#include "tenon/analysis.hpp"
#include "tenon/version.hpp"

namespace tenon {
namespace {

/// A page shows six digits.
constexpr double kAccuracy = 1e-6;

/// What meshing loses is lost only to the view, so it is no diagnostic and does not touch the verdict.
void add_file(const Loaded& file, const MeshOptions& options, page::Content& content) {
  const Model& model = DocumentAccess::millimetre_model(file.document);
  const std::string name = shown_name(file.document.file_name());
  Report meshing;
  content.files.push_back({name, &model, triangles_of(model, options, meshing), file.report});
  std::erase_if(meshing, [](const Diagnostic& note) { return note.severity != Severity::error; });
  if (meshing.empty()) return;
  content.omissions.push_back(fmt::format("The view lacks {} of {}: {}{}.", page::counted(meshing.size(), "shape"),
                                          name, meshing[0].message, meshing.size() > 1 ? "; and so on" : ""));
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
  std::vector<Measures> measures;
  for (const Loaded* file : files_of(findings)) {
    add_file(*file, options.mesh, content);
    measures.push_back(measure(file->document.in_unit(LengthUnit::millimetre), {kAccuracy}).total);
  }
  content.banner = banner_of(findings, measures);
  content.facts = facts_of(findings, measures);
  if (findings.comparison) add_differences(*findings.comparison, content);
  return page::html_of(content, {options.max_triangles, options.max_placements});
}

void save_page(const Findings& findings, const std::filesystem::path& path, const PageOptions& options) {
  require_page_name(path);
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
