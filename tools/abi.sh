#!/usr/bin/env bash
# Prints the C ABI, one fact a line: the header's constants and declarations, and the symbols that
# the library exports. Usage: abi.sh HEADER SHARED_LIBRARY
set -euo pipefail
export LC_ALL=C

without_comments=$(sed '/^#include/d' "$1" | "${CC:-cc}" -E -P -dD -x c -)
{
    grep '^#define VPPART_' <<<"$without_comments" |
        grep -Ev '^#define VPPART_(H|DETAIL_.*|VERSION_(MINOR|PATCH))\b' |
        sed -E 's/^(#define \w+\([^)]*\)).*/\1/' # A macro's body may change.
    # A semicolon within braces does not end a declaration.
    grep -v '^#' <<<"$without_comments" | tr -s '[:space:]' ' ' |
        sed -E -e ':join' -e 's/(\{[^}]*);/\1,/' -e 't join' | tr ';' '\n' | sed 's/^ //; /^$/d'
    nm --dynamic --defined-only --format=just-symbols "$2" | sed 's/^/symbol /'
} | sort
