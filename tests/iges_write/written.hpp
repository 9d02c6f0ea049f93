// Writing to a scratch file and getting the result back.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "iges/write/write.hpp"

namespace tenon::test {

/// The bytes that `fill` puts into a file named out.igs.
std::string file_content(const std::function<void(OutputFile&)>& fill);

/// The model as IGES, with a fixed date.
std::string written(const Model& model, iges::BrepMode mode, Report& report);
/// The same; the test fails if anything is reported.
std::string written(const Model& model, iges::BrepMode mode);

/// Read and healed; the test fails if anything worse than information is reported.
Model loaded(const std::string& text);

/// Without their line feeds.
std::vector<std::string> cards_of(const std::string& text, char section);

/// How many entities have this type.
int count_entities(const std::string& text, int type);

}  // namespace tenon::test
