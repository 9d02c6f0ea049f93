#include <chrono>
#include <future>

#include "binding.hpp"
#include "tenon/progress.hpp"
#include "tenon/version.hpp"

namespace tenon::python {

void interruptibly(const std::function<void()>& work) {
  const Progress progress;
  std::future<void> running = std::async(std::launch::async, [&] { with_progress(progress, work); });
  const auto is_over = [&] {
    const nb::gil_scoped_release released;
    return running.wait_for(std::chrono::milliseconds(100)) == std::future_status::ready;
  };
  while (!is_over()) {
    if (PyErr_CheckSignals() == 0) continue;
    const nb::python_error interruption;
    progress.cancel();
    while (!is_over()) continue;
    throw nb::python_error(interruption);
  }
  running.get();
}

nb::str text_of(std::string_view bytes) {
  return nb::steal<nb::str>(PyUnicode_DecodeUTF8(bytes.data(), std::ssize(bytes), "surrogateescape"));
}

nb::tuple tuple_of(const Vec3& v) { return nb::make_tuple(v.x, v.y, v.z); }

nb::list list_of(const Report& report) {
  nb::list notes;
  for (const Diagnostic& note : report) {
    notes.append(
        nb::make_tuple(to_string(note.severity), note.code, text_of(note.entity), text_of(note.message), note.size));
  }
  return notes;
}

}  // namespace tenon::python

NB_MODULE(_native, module) {
  using namespace tenon::python;
  const nb::object error = nb::steal(PyErr_NewExceptionWithDoc(
      "tenon.Error", "A refusal: nothing could be read, or nothing was written.", nullptr, nullptr));
  module.attr("Error") = error;
  nb::register_exception_translator(
      [](const std::exception_ptr& thrown, void* type) {
        try {
          std::rethrow_exception(thrown);
        } catch (const tenon::Error& refusal) {
          PyErr_SetObject(static_cast<PyObject*>(type), text_of(refusal.what()).ptr());
        }
      },
      error.ptr());
  module.def("version", tenon::version);
  bind_files(module);
  bind_analysis(module);
  bind_rays(module);
}
