// Placements that IGES cannot hold.
#pragma once

#include <optional>

#include "model/model.hpp"

namespace tenon::iges::out {

/// The factor by which a placement scales, if a subfigure instance can hold it: a rigid motion, a mirror and one scale.
/// Matrices from files have few digits, so one that is rigid to those digits counts as rigid, with the factor 1.
std::optional<double> instance_scale(const Transform& placement);

/// The same shapes, placed only in ways that IGES can hold: a part or a subtree that is stretched or sheared is copied,
/// once for each distinct stretch, and the stretch is applied to the copy's faces or handed down to its primitives.
/// Only a subfigure instance can scale, so elsewhere that is a stretch too. None if the model has no stretch.
std::optional<Model> without_stretches(const Model& model, bool as_subfigures, Report& report);

}  // namespace tenon::iges::out
