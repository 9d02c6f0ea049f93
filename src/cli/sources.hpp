// Keeping what a command writes away from the files that it reads.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "tenon/iges.hpp"

namespace tenon::cli {

using Sources = std::vector<std::filesystem::path>;

/// A refusal that must not itself be logged.
class LogIsInput : public Error {
 public:
  explicit LogIsInput(const std::string& log) : Error(log + ": the log would spoil an input") {}
};

/// Throws LogIsInput if it is one of the files, under whatever name or link.
void require_separate_log(const std::string& log, const Sources& sources);

/// The same for an output, with a plain Error.
void require_separate_output(const std::string& output, const Sources& sources);

/// The files that a transfer of the model would read, if it refers to any and `target` exists and so could be one.
Sources sources_at_risk(const IgesModel& model, LoadOptions options, const std::string& target);

}  // namespace tenon::cli
