#include <vppart/catch2.hpp>
#include <vppart/drawn.hpp>

#include "cases.hpp"
