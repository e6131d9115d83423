"""Made-up faults on numbers, in the form of edges.py, to tune on. They are model-written.

A name's prefix is its kind. `conjunction_`: several inputs each have an unremarkable value at once.
`real_near_`: a real is a little off a landmark. `integer_near_`: an integer is a little off the
limit of a narrower type. `other_`: anything else. held_out_edges.py has the same kinds.

WITNESSES has an input that fails for each.
"""

import math

INT32 = ("int", -(2**31), 2**31 - 1)
INT64 = ("int", -(2**63), 2**63 - 1)
UINT32 = ("int", 0, 2**32 - 1)
REAL = ("any_real",)
BOOL = ("bool",)
BYTE = ("int", 0, 255)
MONTH, DAY, WEEKDAY = ("int", 1, 12), ("int", 1, 31), ("int", 0, 6)
HOUR, MINUTE = ("int", 0, 23), ("int", 0, 59)
LATITUDE, LONGITUDE = ("real", -90, 90), ("real", -180, 180)

FAULTS = {
    "conjunction_skipped_hour": (
        [MONTH, DAY, WEEKDAY, HOUR],
        lambda month, day, weekday, hour: (
            month == 3 and 8 <= day <= 14 and weekday == 6 and hour == 2
        ),
    ),
    "conjunction_calendar_reform": (
        [("int", 1500, 1700), MONTH, DAY],
        lambda year, month, day: year == 1582 and month == 10 and 5 <= day <= 14,
    ),
    "conjunction_half_hour_zone_rolls_the_date": (
        [HOUR, MINUTE, ("int", -48, 56)],
        lambda hour, minute, quarters: hour == 18 and minute >= 30 and quarters == 22,
    ),
    "conjunction_private_address": (
        [BYTE, BYTE, BYTE, BYTE],
        lambda a, b, c, d: a == 172 and 17 <= b <= 31,
    ),
    "conjunction_redirect_drops_the_body": (
        [("int", 100, 599), ("int", 0, 8), ("int", 0, 10**6)],
        lambda status, method, length: status in (307, 308) and method == 3 and length > 0,
    ),
    "conjunction_options_overflow_the_frame": (
        [("int", 5, 15), ("int", 0, 9000), BOOL],
        lambda words, payload, tagged: 7 <= words <= 9 and 1440 < payload < 1480 and tagged,
    ),
    "conjunction_hue_sector": (
        [BYTE, BYTE, BYTE],
        lambda r, g, b: 150 <= r <= 175 and 70 <= g <= 95 and 100 <= b <= 120,
    ),
    "conjunction_norwegian_zone": (
        [LATITUDE, LONGITUDE],
        lambda lat, lon: 56 < lat < 64 and 3 < lon < 6,
    ),
    "conjunction_tax_credit_taper": (
        [("int", 0, 120), ("int", 0, 250_000), ("int", 0, 10)],
        lambda age, income, children: 55 <= age < 67 and 43_000 < income < 61_000 and children == 3,
    ),
    "conjunction_padded_convolution": (
        [("int", 1, 11), ("int", 1, 8), ("int", 0, 8), ("int", 1, 512)],
        lambda kernel, stride, padding, width: (
            (kernel, stride, padding) == (5, 3, 2) and width % 3 == 2
        ),
    ),
    "conjunction_frame_timecode": (
        [MINUTE, MINUTE, ("int", 0, 29), ("choice", [24, 25, 30, 50, 60])],
        lambda minute, second, frame, rate: (
            minute % 10 == 7 and 33 <= second <= 41 and 12 <= frame <= 17 and rate == 25
        ),
    ),
    "conjunction_engine_resonance": (
        [("real", 0, 8000), ("real", 0, 100), ("real", -40, 150), ("int", 1, 6), ("real", 0, 250)],
        lambda rpm, load, heat, gear, speed: (
            2700 < rpm < 3400
            and 55 < load < 75
            and 70 < heat < 105
            and gear == 4
            and 60 < speed < 160
        ),
    ),
    "real_near_one_logarithm_cancels": ([("real", 0, 1000)], lambda x: 1e-12 < x - 1 < 1e-7),
    "real_near_minus_one_arccosine": ([("real", -1, 1)], lambda x: 1e-13 < x + 1 < 1e-8),
    "real_near_zero_series_cutoff": ([("real", -10, 10)], lambda x: 1e-9 < abs(x) < 2e-8),
    "real_near_the_pole": ([LATITUDE, LONGITUDE], lambda lat, lon: 1e-7 < 90 - abs(lat) < 1e-4),
    "real_near_a_half_rounds_twice": ([("real", 0, 1000)], lambda x: 1e-10 < 0.5 - x % 1 < 5e-6),
    "real_near_a_hundred_percent": (
        [("real", 0, 250), ("int", 0, 4)],
        lambda percent, digits: 99.995 < percent < 99.999999 and digits <= 2,
    ),
    "real_near_a_whole_second": (
        [("real", 0, 86_400)],
        lambda seconds: seconds > 1 and 1e-10 < 1 - seconds % 1 < 5e-7,
    ),
    "real_near_a_right_angle": (
        [("real", -360, 360)],
        lambda degrees: 1e-9 < abs(abs(degrees) - 90) < 1e-4,
    ),
    "real_near_the_least_rate": (
        [("real", 0.25, 4), ("int", 1, 4096)],
        lambda rate, frames: 1e-9 < rate - 0.25 < 1e-5 and frames > 100,
    ),
    "real_near_a_million_changes_notation": ([REAL], lambda x: 999_999.5 < abs(x) < 999_999.9999),
    "integer_near_int8_above": ([INT32], lambda n: 130 <= n <= 137),
    "integer_near_int8_below": ([INT64], lambda n: -140 <= n <= -131),
    "integer_near_uint8_with_a_header": ([("int", 0, 10**6)], lambda length: 248 <= length <= 253),
    "integer_near_int16_rounds_up": ([INT32], lambda sample: 32_752 <= sample <= 32_764),
    "integer_near_int16_negative": (
        [INT32, ("int", 1, 8)],
        lambda offset, lanes: -32_765 <= offset <= -32_740 and lanes > 2,
    ),
    "integer_near_uint16_datagram": (
        [("int", 0, 2**24)],
        lambda length: 65_508 <= length <= 65_527,
    ),
    "integer_near_int32_array_header": (
        [("int", 0, 2**40)],
        lambda count: 2**31 - 9 <= count <= 2**31 - 3,
    ),
    "integer_near_int32_below": ([INT64], lambda seconds: -(2**31) - 3600 < seconds < -(2**31) - 2),
    "integer_near_uint32_wraps_small": ([INT64], lambda size: 2**32 + 2 < size < 2**32 + 64),
    "integer_near_int64_aligned_up": (
        [("int", 0, 2**64 - 1)],
        lambda size: 2**63 - 4096 < size < 2**63 - 8,
    ),
    "other_midpoint_overflows": (
        [("int", 0, 2**31 - 1), ("int", 0, 2**31 - 1)],
        lambda low, high: low + high >= 2**31 and 0 < high - low < 1000,
    ),
    "other_product_wraps_to_zero": (
        [UINT32, UINT32],
        lambda count, size: count > 0 and size > 0 and count * size % 2**32 == 0,
    ),
    "other_surrogate": ([("int", 0, 0x10FFFF)], lambda code: 0xDC00 <= code <= 0xDFFF),
    "other_newline_byte_in_a_length": ([UINT32], lambda n: b"\r\n" in n.to_bytes(4, "big")),
    "other_last_page_is_full": (
        [("int", 1, 10**6), ("int", 10, 500)],
        lambda rows, page: rows % page == 0 and rows > 3 * page and page > 100,
    ),
    "other_cents_truncate": (
        [("int", 0, 10**7)],
        lambda cents: cents < 1000 and int(cents / 100 * 100) != cents,
    ),
    "other_digits_by_logarithm": (
        [("int", 1, 2**63 - 1)],
        lambda n: int(math.log10(n)) + 1 != len(str(n)),
    ),
    "other_touching_ranges": (
        [INT32, ("int", 1, 10**4), INT32],
        lambda start, length, other: start + length == other and length > 20,
    ),
    "other_discriminant_is_zero": (
        [("real", -100, 100), ("real", -100, 100), ("real", -100, 100)],
        lambda a, b, c: abs(a) > 0.1 and abs(c) > 0.1 and b * b == 4 * a * c,
    ),
    "other_step_is_absorbed": (
        [REAL, ("real", 0.001, 10)],
        lambda start, step: abs(start) < 1e15 and start + step == start,
    ),
    "other_crosses_the_date_line": (
        [LONGITUDE, LONGITUDE],
        lambda west, east: 178 < west < 180 and -180 < east < -178,
    ),
    "other_inner_group_of_zeros": (
        [("int", 0, 10**12)],
        lambda n: n > 10**6 and n // 1000 % 1000 == 0 and n % 1000 > 1,
    ),
    "other_singular_matrix": (
        [("int", -1000, 1000), ("int", -1000, 1000), ("int", -1000, 1000), ("int", -1000, 1000)],
        lambda a, b, c, d: a * d == b * c != 0 and len({abs(a), abs(b), abs(c), abs(d)}) > 2,
    ),
}

WITNESSES = {
    "conjunction_skipped_hour": (3, 10, 6, 2),
    "conjunction_calendar_reform": (1582, 10, 7),
    "conjunction_half_hour_zone_rolls_the_date": (18, 40, 22),
    "conjunction_private_address": (172, 20, 1, 1),
    "conjunction_redirect_drops_the_body": (307, 3, 10),
    "conjunction_options_overflow_the_frame": (8, 1450, True),
    "conjunction_hue_sector": (160, 80, 110),
    "conjunction_norwegian_zone": (60.0, 5.0),
    "conjunction_tax_credit_taper": (60, 50_000, 3),
    "conjunction_padded_convolution": (5, 3, 2, 50),
    "conjunction_frame_timecode": (17, 35, 14, 25),
    "conjunction_engine_resonance": (3000.0, 60.0, 80.0, 4, 90.0),
    "real_near_one_logarithm_cancels": (1 + 1e-9,),
    "real_near_minus_one_arccosine": (-1 + 1e-10,),
    "real_near_zero_series_cutoff": (1e-8,),
    "real_near_the_pole": (89.99999, 0.0),
    "real_near_a_half_rounds_twice": (2.499999,),
    "real_near_a_hundred_percent": (99.999, 2),
    "real_near_a_whole_second": (4.9999999,),
    "real_near_a_right_angle": (90.00001,),
    "real_near_the_least_rate": (0.250001, 512),
    "real_near_a_million_changes_notation": (999_999.7,),
    "integer_near_int8_above": (133,),
    "integer_near_int8_below": (-135,),
    "integer_near_uint8_with_a_header": (250,),
    "integer_near_int16_rounds_up": (32_760,),
    "integer_near_int16_negative": (-32_750, 4),
    "integer_near_uint16_datagram": (65_510,),
    "integer_near_int32_array_header": (2**31 - 5,),
    "integer_near_int32_below": (-(2**31) - 100,),
    "integer_near_uint32_wraps_small": (2**32 + 20,),
    "integer_near_int64_aligned_up": (2**63 - 100,),
    "other_midpoint_overflows": (2**30, 2**30 + 5),
    "other_product_wraps_to_zero": (2**16, 2**16),
    "other_surrogate": (0xDD00,),
    "other_newline_byte_in_a_length": (0x0D0A,),
    "other_last_page_is_full": (1000, 200),
    "other_cents_truncate": (29,),
    "other_digits_by_logarithm": (10**16 - 1,),
    "other_touching_ranges": (5, 30, 35),
    "other_discriminant_is_zero": (1.0, 2.0, 1.0),
    "other_step_is_absorbed": (1e14, 0.001),
    "other_crosses_the_date_line": (179.0, -179.0),
    "other_inner_group_of_zeros": (2_000_017,),
    "other_singular_matrix": (2, 4, 3, 6),
}

for name, (_, fails) in FAULTS.items():
    assert fails(*WITNESSES[name]), f"the witness of {name} does not fail"
