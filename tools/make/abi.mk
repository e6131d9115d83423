# The C ABI is frozen: see docs/stability.md. Lines may be added to the record, never changed.

.PHONY: test-abi
test: test-abi

test-abi: $(SHARED_LIB)
	tools/abi.sh include/vppart.h $(SHARED_LIB) | diff --unified=0 tests/samples/abi.txt -
