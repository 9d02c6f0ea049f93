#include <OSD.hxx>
#include <Standard_ErrorHandler.hxx>
#include <Standard_Failure.hxx>

#include "occt/jobs.hpp"

namespace tenon::occt {

void guarded(const std::function<void()>& work) {
  // Open CASCADE counts on catching its own null pointers, as when an entity of a file lacks a part.
  if (OSD::SignalMode() == OSD_SignalMode_AsIs) OSD::SetSignal(false);
  try {
    OCC_CATCH_SIGNALS
    work();
  } catch (const Standard_Failure& failure) {
    const std::string_view text = failure.GetMessageString();
    const bool is_fault = text.starts_with("SIG");  // its text has an address, which differs from run to run
    throw Error("Open CASCADE failed: " + std::string(text.empty() || is_fault ? failure.DynamicType()->Name() : text));
  }
}

}  // namespace tenon::occt
