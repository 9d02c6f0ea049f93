// What the kernel can do. Each job throws an Error, whose text is a clause, if it has no result.
#pragma once

#include <functional>

#include "kernel/messages.hpp"

namespace tenon::occt {

/// How the id of a STEP product starts if we wrote it for a part that has no name.
inline constexpr std::string_view kUnnamed = "unnamed-";

kernel::Reply answer(kernel::ReadStep& request);
kernel::Reply answer(kernel::WriteStep& request);
kernel::Reply answer(kernel::Evaluate& request);

/// Runs the work, and turns what Open CASCADE throws, or a fault in it, into an Error.
void guarded(const std::function<void()>& work);

}  // namespace tenon::occt
