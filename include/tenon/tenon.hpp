// The whole of tenon's interface. docs/library.md is its manual.
#pragma once

#include "tenon/analysis.hpp"
#include "tenon/compare.hpp"
#include "tenon/digest.hpp"
#include "tenon/document.hpp"
#include "tenon/files.hpp"
#include "tenon/iges.hpp"
#include "tenon/mesh.hpp"
#include "tenon/page.hpp"
#include "tenon/progress.hpp"
#include "tenon/render.hpp"
#include "tenon/settings.hpp"
#include "tenon/threads.hpp"
#include "tenon/topology.hpp"
#include "tenon/tracer.hpp"
#include "tenon/version.hpp"
