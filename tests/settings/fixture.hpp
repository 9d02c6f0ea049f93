// Loading and saving under settings that are written as on a command line.
#pragma once

#include <algorithm>
#include <sstream>

#include "../api/sample_files.hpp"
#include "../iges/sample.hpp"

namespace tenon::test {

/// From "key=value key=value".
inline Settings settings_of(const std::string& pairs) {
  Settings settings;
  settings.save.iges.date = settings.save.sat.date = std::chrono::sys_seconds();
  std::istringstream words(pairs);
  for (std::string word; words >> word;) settings.set(word.substr(0, word.find('=')), word.substr(word.find('=') + 1));
  return settings;
}

struct Read : Loaded {
  const Model& model() const { return DocumentAccess::model(document); }
  const Brep& brep() const { return *model().parts[model().root()].brep(); }
  Measures total() const { return measure(document).total; }
  long count(std::string_view code) const { return std::ranges::count(report, code, &Diagnostic::code); }
  long count(Severity severity) const { return std::ranges::count(report, severity, &Diagnostic::severity); }
  template <class Kind>
  long faces_on() const {
    return std::ranges::count_if(std::vector(brep().faces.begin(), brep().faces.end()),
                                 [](const Face& face) { return std::holds_alternative<Kind>(face.surface); });
  }
};

inline Read read(const std::string& bytes, const std::string& pairs = "") {
  return {load_bytes(bytes, "sample.igs", settings_of(pairs).load)};
}

/// The text of the Error that it throws.
template <class Action>
std::string refusal_of(const Action& action) {
  try {
    action();
  } catch (const Error& refusal) {
    return refusal.what();
  }
  return "no refusal";
}

class Configured : public SampleFiles {
 protected:
  std::string saved(const Document& document, const std::string& pairs = "",
                    const std::string& name = "out.igs") const {
    save(document, folder / name, settings_of(pairs).save);
    return content(name);
  }
  std::string saved(Model model, const std::string& pairs = "") const {
    return saved(DocumentAccess::make(std::move(model), "model"), pairs);
  }
  /// As trimmed surfaces.
  std::string loose(Draft draft) const { return saved(healed_model(std::move(draft)), "write.iges.brep.mode=0"); }
};

}  // namespace tenon::test
