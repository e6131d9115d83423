#!/usr/bin/env bash
# Checks what a framework's user sees of the tests in cases.hpp, or of their like in gtest.cpp.
# Usage: check_output.sh PROGRAM, whose file is named after its framework.
set -euo pipefail
program=$1
framework=${program##*/}
case $framework in
gtest) selector=--gtest_filter=Adapter. ;;
doctest) selector=--test-case= ;;
*) selector= ;;
esac

complain() {
    printf '%s: %s. It printed:\n%s\n' "$program" "$1" "$output" >&2
    exit 1
}

# Catch2 3 has another status for a failure than 1, but a crash of the program is never right.
run() {
    local status=0
    output=$("$program" "$selector$1" 2>&1) || status=$?
    ((status < 128 && (status != 0) == $2)) || complain "\"$1\" exited with $status"
}

# A framework may wrap its lines anywhere.
shows_once() {
    local count
    count=$(tr -s ' \n' ' ' <<<"$output" | grep -oF -- "$1" | wc -l) || true
    ((count == 1)) || complain "\"$1\" appears $count times"
}

shows() {
    tr -s ' \n' ' ' <<<"$output" | grep -F -- "$1" >/dev/null || complain "\"$1\" is missing"
}

run holds 0
run names 0

run fails 1
shows_once "n = 4242 (fails from 4242 to 10000)"
shows_once "too large"
shows_once "VPPART_REPLAY="
line=$(grep -o 'VPPART_REPLAY=.*' <<<"$output")
(
    export "${line?}"
    run fails 1
    shows_once "failed on the input in VPPART_REPLAY"
    shows_once "n = 4242"
)

run crashes 1
shows_once "n = 4242"
shows_once "SIGSEGV"

run discards 1
shows_once "discarded every input"

for test in asserts isolated threaded unchecked workers processes; do
    run "$test" 1
    shows_once "n = 4242 (fails from 4242 to 10000)"
    compared=$(tr -s ' \n' ' ' <<<"$output" | grep -oE '[0-9]+ (\(0x\w+\) )?(<|vs) 4242' | cut -d' ' -f1) || true
    [[ $compared == 4242 ]] || complain "the assertion is shown for \"$compared\""
done

VPPART_SEED=1 run inferred 1
shows_once "x0 = {0, 0}"

run several 1
for n in 2000 4000 6000 8000; do
    grep -q "VPPART_REPLAY=v1:.*:$n\$" <<<"$output" || complain "the failure at $n is missing"
done
shows_once "not 6000"

run prints 1
shows_once "price = Money(5005)"
shows "Money(5)"

if [[ $framework == gtest ]]; then
    output=$("$program" --gtest_filter='-Adapter.*' 2>&1) || complain "a test of its own failed"
    exit
fi

run workers 1
shows_once "twice 8484"
shows_once "n := 4242"

for test in complains throws elsewhere; do
    run "$test" 1
    shows_once "n = 4242 (fails from 4242 to 10000)"
done

for test in sections sections_elsewhere generates; do
    run "$test" 1
    shows_once "cannot be used within a property"
done

if [[ $framework == catch2 ]]; then
    run generates_in_process 1
    shows_once "n = 4242 (fails from 4242 to 10000)"
    run captures 1
    shows_once "failed with expansion: 4242"
    shows_once "with of the next with std::pair(n, ',').first := 4242"
    shows_once "with n + 1 := 4243"
    [[ $output != *"of a pass"* ]] || complain "a message has outlived its assertion"
fi
