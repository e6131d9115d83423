"""Made-up faults that depend on a collection's size, in the form of edges.py.

They are model-written. WITNESSES has an input that fails for each.
"""

BYTE = ("int", 0, 255)

FAULTS = {
    "length_overflows_16_bits": ([("bytes", 0, 100_000)], lambda data: len(data) > 65_535),
    "count_overflows_a_byte": ([("list", ("bool",), 0, 1000)], lambda flags: sum(flags) > 255),
    "sum_overflows_24_bits": (
        [("list", ("int", 0, 65_535), 0, 2000)],
        lambda samples: sum(samples) >= 2**24,
    ),
    "whole_blocks": (
        [("bytes", 0, 20_000)],
        lambda data: len(data) > 4096 and len(data) % 4096 == 0,
    ),
    "no_room_for_padding": (
        [("bytes", 0, 8192)],
        lambda data: len(data) > 1024 and 56 <= len(data) % 64 < 60,
    ),
    "no_room_for_the_terminator": ([("text", 0, 5000)], lambda text: len(text) == 5000),
    "one_under_the_greatest_size": ([("list", BYTE, 1, 750)], lambda items: len(items) == 749),
    "least_size_of_a_large_input": ([("bytes", 3000, 50_000)], lambda data: len(data) == 3000),
    "gap_between_size_classes": ([("bytes", 0, 30_000)], lambda data: 9000 < len(data) < 10_500),
    "characters_fit_but_bytes_do_not": (
        [("text", 0, 3000)],
        lambda text: len(text) <= 2048 < len(text.encode()),
    ),
    "long_row_after_others": (
        [("list", ("list", BYTE, 0, 600), 0, 20)],
        lambda rows: any(len(row) > 300 for row in rows[2:]),
    ),
    "many_records_of_some_size": (
        [("list", ("bytes", 0, 200), 0, 400)],
        lambda records: sum(len(record) > 16 for record in records) > 128,
    ),
    "name_after_a_large_body": (
        [("bytes", 0, 40_000), ("text", 0, 30)],
        lambda body, name: len(body) > 16_384 and len(name) >= 5,
    ),
    "run_overflows_its_counter": (
        [("bytes", 0, 10_000)],
        lambda data: len(data) > 1000 and len(set(data)) == 1,
    ),
    "newline_late_in_a_buffer": (
        [("bytes", 0, 60_000)],
        lambda data: b"\n" in data[32_768:32_800],
    ),
    "offset_into_a_large_buffer": (
        [("bytes", 0, 50_000), ("int", 0, 50_000)],
        lambda data, offset: 2**15 <= offset < len(data),
    ),
}

WITNESSES = {
    "length_overflows_16_bits": (bytes(65_536),),
    "count_overflows_a_byte": ([True] * 256,),
    "sum_overflows_24_bits": ([65_535] * 257,),
    "whole_blocks": (bytes(8192),),
    "no_room_for_padding": (bytes(1080),),
    "no_room_for_the_terminator": ("a" * 5000,),
    "one_under_the_greatest_size": ([0] * 749,),
    "least_size_of_a_large_input": (bytes(3000),),
    "gap_between_size_classes": (bytes(9001),),
    "characters_fit_but_bytes_do_not": ("é" * 1025,),
    "long_row_after_others": ([[], [], [0] * 301],),
    "many_records_of_some_size": ([bytes(17)] * 129,),
    "name_after_a_large_body": (bytes(16_385), "a.txt"),
    "run_overflows_its_counter": (bytes(1001),),
    "newline_late_in_a_buffer": (bytes(32_768) + b"\n",),
    "offset_into_a_large_buffer": (bytes(32_769), 32_768),
}

for name, (_, fails) in FAULTS.items():
    assert fails(*WITNESSES[name]), f"the witness of {name} does not fail"
