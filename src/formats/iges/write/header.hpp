// What a file says about itself: the start and global sections.
#pragma once

#include <chrono>
#include <string>

#include "iges/write/entities.hpp"
#include "iges/write/line_weights.hpp"
#include "model/model.hpp"
#include "tenon/iges_options.hpp"

namespace tenon::iges::out {

struct Header {
  std::string description;  ///< The start section.
  std::string product, file_name, author, organization;
  std::chrono::sys_seconds date;
  double resolution = 0;                  ///< Points that are nearer than this are the same.
  double largest_coordinate = 0;          ///< A bound, or zero.
  std::optional<std::string> receiver{};  ///< Its name for the product, if that is another.
  LengthUnit unit = LengthUnit::millimetre;
  bool unit_by_name = false;
  LineWeights line_weights{};
};

/// The model is in the file's unit already.
Header header_of(const Model& model, std::string file_name, std::chrono::sys_seconds date,
                 const IgesGlobalOptions& options = {});

/// From the third parameter on.
Parameters global_parameters(const Header& header);

}  // namespace tenon::iges::out
