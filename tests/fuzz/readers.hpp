// Every reader of untrusted bytes, with the fixtures that its fuzzing starts from.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace tenon::test {

/// The name under which bytes are read. Each refusal must give it.
inline constexpr std::string_view kFuzzedName = "fuzzed";

struct FuzzedReader {
  std::string_view name;
  std::vector<std::string> (*seeds)();
  /// Reads, heals and checks. It may throw Error, and nothing else.
  void (*read)(std::string_view bytes);
};

std::span<const FuzzedReader> fuzzed_readers();

/// Loads a model with limits so low that whatever is slow or large is a fault. Bytes of another format are an Error.
void load_as(std::string_view format, std::string_view bytes);

}  // namespace tenon::test
