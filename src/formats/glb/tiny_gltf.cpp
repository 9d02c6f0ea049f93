// The code of tinygltf, from its header. Its shared library would bring image decoders, and delay every start.
#define TINYGLTF_IMPLEMENTATION
#include <tiny_gltf.h>
