// What a file says about itself: the start and global sections.
#pragma once

#include <chrono>
#include <string>

#include "iges/write/entities.hpp"
#include "model/model.hpp"

namespace tenon::iges::out {

struct Header {
  std::string description;  ///< The start section.
  std::string product, file_name, author, organization;
  std::chrono::sys_seconds date;
  double resolution = 0;          ///< Points that are nearer than this are the same.
  double largest_coordinate = 0;  ///< A bound, or zero.
};

Header header_of(const Model& model, std::string file_name, std::chrono::sys_seconds date);

/// From the third parameter on, for lengths in millimetres.
Parameters global_parameters(const Header& header);

}  // namespace tenon::iges::out
