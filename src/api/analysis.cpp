#include "tenon/analysis.hpp"

#include "analyze/measure.hpp"
#include "analyze/validate.hpp"
#include "api/access.hpp"
#include "api/words.hpp"
#include "base/progress.hpp"

namespace tenon {

Measurement measure(const Document& document, const MeasureOptions& options) {
  require_range("the accuracy", options.accuracy, 1e-15, 0.1);
  const Stage stage("measuring");
  Measurement measurement = analyze::measure(DocumentAccess::model(document), options.accuracy);
  measurement.unit = document.unit();
  return measurement;
}

Report check(const Document& document) {
  const Stage stage("checking");
  return analyze::validate(DocumentAccess::millimetre_model(document));
}

}  // namespace tenon
