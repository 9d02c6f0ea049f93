// Measuring and checking the exact geometry.
#pragma once

#include "tenon/diagnostic.hpp"
#include "tenon/document.hpp"
#include "tenon/measurement.hpp"

namespace tenon {

struct MeasureOptions {
  double accuracy = 1e-9;  ///< The relative error that the quadrature aims at, from 1e-15 to 0.1.
};

/// Counts, boxes and mass properties, for each body, each part and the whole.
Measurement measure(const Document& document, const MeasureOptions& options = {});

/// What is wrong with the geometry and topology as they stand after healing. What was wrong with the file, and what
/// was repaired, is in Loaded::report.
Report check(const Document& document);

}  // namespace tenon
