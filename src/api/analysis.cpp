#include "tenon/analysis.hpp"

#include "analyze/measure.hpp"
#include "analyze/validate.hpp"
#include "api/access.hpp"
#include "api/words.hpp"

namespace tenon {

Measurement measure(const Document& document, const MeasureOptions& options) {
  require_range("the accuracy", options.accuracy, 1e-15, 0.1);
  return analyze::measure(DocumentAccess::model(document), options.accuracy);
}

Report check(const Document& document) { return analyze::validate(DocumentAccess::millimetre_model(document)); }

}  // namespace tenon
