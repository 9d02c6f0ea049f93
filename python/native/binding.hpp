// What the parts of the extension module share. It hands plain tuples, dicts and arrays to the package's Python code.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include <functional>
#include <memory>
#include <utility>
#include <vector>

#include "tenon/diagnostic.hpp"
#include "tenon/space.hpp"

namespace tenon::python {

namespace nb = nanobind;

/// Runs `work` with the GIL released. Ctrl-C cancels it, and raises KeyboardInterrupt.
void interruptibly(const std::function<void()>& work);

template <class Work>
auto result_of(const Work& work) {
  std::optional<decltype(work())> result;
  interruptibly([&] { result.emplace(work()); });
  return std::move(*result);
}

/// Bytes that are not UTF-8 are kept as Python keeps them in file names.
nb::str text_of(std::string_view bytes);
nb::tuple tuple_of(const Vec3& v);
nb::list list_of(const Report& report);

/// A NumPy array that takes over the items, each of which is a row of `Scalar`s, or just one.
template <class Scalar, class Item>
nb::object array_of(std::vector<Item> items) {
  auto kept = std::make_unique<std::vector<Item>>(std::move(items));
  constexpr std::size_t kColumns = sizeof(Item) / sizeof(Scalar);
  const std::size_t shape[] = {kept->size(), kColumns};
  void* const data = kept->data();
  const nb::capsule owner(kept.release(), [](void* all) noexcept { delete static_cast<std::vector<Item>*>(all); });
  return nb::cast(nb::ndarray<nb::numpy, Scalar>(data, kColumns > 1 ? 2 : 1, shape, owner));
}

void bind_files(nb::module_& module);
void bind_analysis(nb::module_& module);
void bind_rays(nb::module_& module);

}  // namespace tenon::python
