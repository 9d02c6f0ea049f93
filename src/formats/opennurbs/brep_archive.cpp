#include "opennurbs/brep_archive.hpp"
