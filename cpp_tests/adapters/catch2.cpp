#include <vppart/catch2.hpp>

#include "cases.hpp"
