#!/usr/bin/env bash
# Mistakes that must not compile, and what the compiler must say of each.
# Usage: check_misuse.sh COMPILER [FLAG...]
set -euo pipefail

refused() {
    local output
    if output=$("${compiler[@]}" -fsyntax-only -include "${3:-vppart/drawn.hpp}" \
        -x c++ - 2>&1 <<<"using namespace vppart; auto result = $1;") || [[ $output != *"$2"* ]]; then
        printf '%s should fail with "%s", but gave:\n%s\n' "$1" "$2" "$output" >&2
        exit 1
    fi
}

compiler=("$@")
for header in vppart.hpp vppart/{drawn,flags,fuzz,gtest,this_test}.hpp; do
    output=$("${compiler[@]}" -std=c++14 -fsyntax-only -include "$header" -x c++ /dev/null 2>&1) || true
    if [[ $(grep -c 'error:' <<<"$output") != 1 || $output != *"needs C++17"* ]]; then
        printf '%s should give one error in C++14, but gave:\n%s\n' "$header" "$output" >&2
        exit 1
    fi
done
refused 'check(real("x", 0, 1), [](int) {})' "an integer parameter cannot take"
refused 'check(boolean("b"), [](bool, bool) {})' "one parameter for each axis"
refused 'check(boolean("b"), Options(), [](bool) {})' "the order is"
refused 'check([](int) {})' include_vppart_drawn_hpp vppart.hpp
refused 'check([](int *) {})' "cannot be inferred"
refused 'Domain(drawn::string("s")).where([](auto) { return true; })' "where takes only axes"
