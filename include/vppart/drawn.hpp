// Strings, containers, structs, trees and lists of calls: spelled out with vppart::drawn, or
// inferred from a property's parameters.
#pragma once

#include "../vppart.hpp"

#ifdef VPPART_HAS_CPP17
#include "drawn/alternatives.hpp"
#include "drawn/any.hpp"
#include "drawn/containers.hpp"
#include "drawn/groups.hpp"
#include "drawn/program.hpp"
#include "drawn/selections.hpp"
#include "drawn/times.hpp"
#endif
