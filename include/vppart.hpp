// vppart for C++17: from a function to a small, reproducible failing input.
// SPDX-License-Identifier: MIT OR Apache-2.0
//
//     auto result = vppart::check(vppart::integer("n", -1000, 1000), vppart::real("x", 0.0, 1.0),
//                                 [](int n, double x) { return f(n, x) >= 0; });
//     if (!result.passed()) std::cerr << result.message();
//
// Strings, containers and structs need vppart/drawn.hpp. That, flags.hpp, this_test.hpp and
// fuzz.hpp stand apart, since a name added here could clash after `using namespace vppart`.
//
// What the library refuses is thrown as a vppart::Error. The rules of vppart.h on threads and seeds
// hold here too. For a test framework, include vppart/gtest.hpp, catch2.hpp or doctest.hpp instead.
#pragma once

#include "vppart/language.hpp"

#ifdef VPPART_HAS_CPP17
#include <iostream>

#include "vppart/axes.hpp"
#include "vppart/check.hpp"
#include "vppart/choice.hpp"
#include "vppart/generator.hpp"
#include "vppart/picker.hpp"
#include "vppart/ubsan.hpp"

// The assertions of a framework that has been included count under a plain `check` too.
#include "vppart/assertions/all.hpp"
#endif
