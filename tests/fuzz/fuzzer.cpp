// The libFuzzer targets:  tenon_fuzz --reader=NAME CORPUS_FOLDER|FILE [LIBFUZZER OPTION...]
// A corpus folder first gets the reader's fixtures. With no reader, it lists them.
#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <iostream>

#include "fuzz/mutation.hpp"
#include "fuzz/readers.hpp"
#include "tenon/diagnostic.hpp"
#include "tenon/threads.hpp"

namespace {

const tenon::test::FuzzedReader* chosen = nullptr;

void sow(const std::filesystem::path& corpus) {
  int number = 0;
  for (const std::string& seed : chosen->seeds()) {
    std::ofstream(corpus / ("fixture-" + std::to_string(++number)), std::ios::binary) << seed;
  }
}

}  // namespace

extern "C" {

std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size, std::size_t room);

int LLVMFuzzerInitialize(const int* count, char*** words) {
  const std::vector<std::string> arguments(*words + 1, *words + *count);
  for (const tenon::test::FuzzedReader& reader : tenon::test::fuzzed_readers()) {
    if (arguments.empty()) std::cout << reader.name << '\n';
    if (std::ranges::count(arguments, "--reader=" + std::string(reader.name)) > 0) chosen = &reader;
  }
  if (arguments.empty()) std::exit(0);
  if (chosen == nullptr || arguments.size() < 2) {
    std::cerr << "usage: tenon_fuzz --reader=NAME CORPUS_FOLDER|FILE [LIBFUZZER OPTION...]\n";
    std::exit(2);
  }
  if (std::filesystem::is_directory(arguments[1])) tenon::with_threads(1, [&] { sow(arguments[1]); });
  return 0;
}

/// Half of the changes are libFuzzer's own, most of which break a file's syntax.
std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size, std::size_t room, unsigned seed) {
  if (seed % 2 == 0) return LLVMFuzzerMutate(data, size, room);
  const std::string bytes = tenon::test::mutated({data, data + size}, seed);
  size = std::min(bytes.size(), room);
  std::memcpy(data, bytes.data(), size);
  return size;
}

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    tenon::with_threads(1, [&] { chosen->read({reinterpret_cast<const char*>(data), size}); });
  } catch (const tenon::Error&) {
    // A refusal is a right answer. Any other exception ends the run.
  }
  return 0;
}

}  // extern "C"
