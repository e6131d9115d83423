"""Made-up faults on numbers, of the kinds in near_edges.py. They are model-written.

Nothing may be tuned on these: they measure whether a gain on near_edges.py carries over.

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
    "conjunction_repeated_hour": (
        [MONTH, DAY, HOUR, MINUTE],
        lambda month, day, hour, minute: (
            month == 10 and 25 <= day <= 30 and hour == 2 and 20 <= minute <= 35
        ),
    ),
    "conjunction_era_changes": (
        [("int", 1900, 2100), MONTH, DAY],
        lambda year, month, day: year == 2019 and month == 5 and 4 <= day <= 11,
    ),
    "conjunction_friday_the_thirteenth": (
        [DAY, WEEKDAY, HOUR],
        lambda day, weekday, hour: day == 13 and weekday == 4 and 10 <= hour <= 11,
    ),
    "conjunction_shared_address_space": (
        [BYTE, BYTE, ("int", 0, 32)],
        lambda a, b, prefix: a == 100 and 66 <= b <= 125 and 10 <= prefix <= 24,
    ),
    "conjunction_close_frame": (
        [("int", 0, 15), ("int", 0, 125), ("int", 1000, 4999)],
        lambda opcode, length, code: opcode == 8 and 27 <= length <= 32 and 3050 <= code <= 3900,
    ),
    "conjunction_drum_channel": (
        [("int", 1, 16), ("int", 0, 127), ("int", 0, 127)],
        lambda channel, note, velocity: channel == 10 and 38 <= note <= 42 and 70 <= velocity <= 90,
    ),
    "conjunction_serial_framing": (
        [("int", 5, 9), ("int", 0, 4), ("int", 300, 115_200), BOOL],
        lambda bits, parity, baud, flow: (
            bits == 7 and parity == 2 and 37_500 < baud < 39_500 and flow
        ),
    ),
    "conjunction_heat_index_correction": (
        [("real", -40, 140), ("real", 0, 100), ("real", 0, 60)],
        lambda heat, humidity, wind: 80 < heat < 87 and 85 < humidity < 95 and 12 < wind < 30,
    ),
    "conjunction_dose_table_gap": (
        [("int", 0, 110), ("real", 1, 200), ("int", 1, 6)],
        lambda age, weight, doses: 12 <= age <= 17 and 38 < weight < 42 and doses == 3,
    ),
    "conjunction_striped_rebuild": (
        [("int", 2, 24), ("int", 0, 23), ("choice", [0, 1, 5, 6, 10])],
        lambda disks, failed, level: disks == 11 and 5 <= failed <= 7 and level == 6,
    ),
    "conjunction_version_range": (
        [("int", 0, 20), ("int", 0, 30), ("int", 0, 50)],
        lambda major, minor, patch: major == 6 and minor == 13 and 17 <= patch <= 22,
    ),
    "conjunction_parcel_surcharge": (
        [("int", 1, 200), ("int", 1, 200), ("int", 1, 200), ("real", 0, 70), ("int", 1, 9), BOOL],
        lambda length, width, height, weight, zone, signed: (
            105 <= length <= 150
            and 45 <= width <= 90
            and 30 <= height <= 85
            and 18 < weight < 40
            and zone in (5, 6)
            and signed
        ),
    ),
    "real_near_one_eccentricity": (
        [("real", 0, 5), ("real", -3.2, 3.2)],
        lambda eccentricity, anomaly: 1e-10 < 1 - eccentricity < 1e-5 and abs(anomaly) > 0.01,
    ),
    "real_near_certainty_quantile": ([("real", 0, 1)], lambda p: 1e-14 < 1 - p < 1e-10),
    "real_near_zero_interest": (
        [("real", -0.1, 1), ("int", 1, 480)],
        lambda rate, months: 1e-15 < abs(rate) < 1e-12 and months > 12,
    ),
    "real_near_the_date_line": ([LATITUDE, LONGITUDE], lambda lat, lon: 1e-9 < lon + 180 < 1e-5),
    "real_near_a_half_probability": ([("real", 0, 1)], lambda p: 1e-12 < abs(p - 0.5) < 1e-7),
    "real_near_ten_gains_a_digit": (
        [("real", -1e4, 1e4), ("int", 1, 6)],
        lambda x, digits: 9.9995 < abs(x) < 9.9999999 and digits <= 3,
    ),
    "real_near_a_negative_whole_number": (
        [("real", -170, 170)],
        lambda x: x < -0.5 and 1e-12 < abs(x - round(x)) < 1e-7,
    ),
    "real_near_sixty_seconds": (
        [("real", 0, 3600)],
        lambda seconds: 59.9995 < seconds < 59.99999999,
    ),
    "real_near_absolute_zero": (
        [("real", -273.15, 5000)],
        lambda celsius: 1e-8 < celsius + 273.15 < 1e-3,
    ),
    "real_near_two_degrees_of_freedom": ([REAL], lambda freedom: 1e-11 < freedom - 2 < 1e-4),
    "integer_near_int8_short_jump": ([INT32], lambda distance: 122 <= distance <= 125),
    "integer_near_int8_backward_jump": (
        [("int", -(10**6), 10**6)],
        lambda distance: -126 <= distance <= -121,
    ),
    "integer_near_uint8_above": ([INT64], lambda index: 259 <= index <= 270),
    "integer_near_int16_above": (
        [("int", 0, 10**7), ("int", 1, 4)],
        lambda width, channels: 32_771 <= width <= 32_800 and channels >= 3,
    ),
    "integer_near_int16_below": ([INT64], lambda delta: -32_800 <= delta <= -32_772),
    "integer_near_uint16_wraps_small": ([UINT32], lambda entries: 65_539 <= entries <= 65_580),
    "integer_near_int32_deadline": ([INT64], lambda now: 2**31 - 300 <= now <= 2**31 - 4),
    "integer_near_int32_negative_bias": (
        [INT64],
        lambda exponent: -(2**31) + 3 <= exponent <= -(2**31) + 52,
    ),
    "integer_near_uint32_archive_offset": (
        [("int", 0, 2**48)],
        lambda offset: 2**32 - 30 <= offset <= 2**32 - 4,
    ),
    "integer_near_int64_above": (
        [("int", 0, 2**64 - 1)],
        lambda serial: 2**63 + 3 <= serial <= 2**63 + 1024,
    ),
    "other_difference_overflows": (
        [INT32, INT32],
        lambda a, b: 2**31 <= a - b < 2**31 + 1000 and a > 1000 and b < -1000,
    ),
    "other_area_overflows": (
        [("int", 1, 10**5), ("int", 1, 10**5)],
        lambda width, height: 0 < width * height - 2**32 < 10**6,
    ),
    "other_noncharacter": (
        [("int", 0, 0x10FFFF)],
        lambda code: 0xFFFF < code < 0x100000 and code & 0xFFFE == 0xFFFE,
    ),
    "other_escape_byte_twice": ([UINT32], lambda n: b"\x7d\x7e" in n.to_bytes(4, "little")),
    "other_one_row_left_over": (
        [("int", 1, 10**6), ("int", 2, 1024)],
        lambda rows, batch: rows % batch == 1 and rows > 2 * batch and batch > 200,
    ),
    "other_steps_miscounted": (
        [("int", 1, 10**4)],
        lambda tenths: tenths < 100 and math.ceil(tenths * 0.1 / 0.1) != tenths,
    ),
    "other_root_by_a_double": (
        [("int", 0, 2**63 - 1)],
        lambda n: int(math.sqrt(n)) != math.isqrt(n),
    ),
    "other_slice_ends_at_the_end": (
        [("int", 0, 10**6), ("int", 0, 10**6), ("int", 0, 10**6)],
        lambda size, offset, count: offset + count == size + 1 and min(offset, count) > 10,
    ),
    "other_collinear_points": (
        [("real", -100, 100), ("real", -100, 100), ("real", -100, 100), ("real", -100, 100)],
        lambda x, y, u, v: x * v == y * u and abs(x * v) > 1 and abs(x) not in (abs(y), abs(u)),
    ),
    "other_product_underflows": (
        [REAL, REAL],
        lambda a, b: a * b == 0 and min(abs(a), abs(b)) > 1e-250,
    ),
    "other_antipodes": (
        [LATITUDE, LONGITUDE, LATITUDE, LONGITUDE],
        lambda a, b, c, d: a == -c and 1 < abs(a) < 89 and abs(abs(b - d) - 180) < 1,
    ),
    "other_fraction_loses_its_zeros": (
        [("int", 0, 10**15)],
        lambda nanos: nanos > 10**9 and 1 < nanos % 10**9 < 1000,
    ),
    "other_negative_exact_quotient": (
        [INT32, ("int", 1, 10**4)],
        lambda a, b: a < -b and b > 100 and a % b == 0,
    ),
}

WITNESSES = {
    "conjunction_repeated_hour": (10, 27, 2, 30),
    "conjunction_era_changes": (2019, 5, 10),
    "conjunction_friday_the_thirteenth": (13, 4, 10),
    "conjunction_shared_address_space": (100, 70, 12),
    "conjunction_close_frame": (8, 30, 3500),
    "conjunction_drum_channel": (10, 40, 80),
    "conjunction_serial_framing": (7, 2, 38_400, True),
    "conjunction_heat_index_correction": (84.0, 90.0, 20.0),
    "conjunction_dose_table_gap": (14, 40.0, 3),
    "conjunction_striped_rebuild": (11, 6, 6),
    "conjunction_version_range": (6, 13, 20),
    "conjunction_parcel_surcharge": (120, 60, 50, 25.0, 5, True),
    "real_near_one_eccentricity": (0.999999, 1.0),
    "real_near_certainty_quantile": (1 - 1e-12,),
    "real_near_zero_interest": (1e-13, 60),
    "real_near_the_date_line": (0.0, -179.999999),
    "real_near_a_half_probability": (0.5 + 1e-9,),
    "real_near_ten_gains_a_digit": (9.9999, 3),
    "real_near_a_negative_whole_number": (-3 + 1e-9,),
    "real_near_sixty_seconds": (59.9999,),
    "real_near_absolute_zero": (-273.1499,),
    "real_near_two_degrees_of_freedom": (2.000001,),
    "integer_near_int8_short_jump": (123,),
    "integer_near_int8_backward_jump": (-124,),
    "integer_near_uint8_above": (260,),
    "integer_near_int16_above": (32_780, 3),
    "integer_near_int16_below": (-32_780,),
    "integer_near_uint16_wraps_small": (65_550,),
    "integer_near_int32_deadline": (2**31 - 60,),
    "integer_near_int32_negative_bias": (-(2**31) + 20,),
    "integer_near_uint32_archive_offset": (2**32 - 10,),
    "integer_near_int64_above": (2**63 + 100,),
    "other_difference_overflows": (2**30, -(2**30)),
    "other_area_overflows": (65_536, 65_537),
    "other_noncharacter": (0x1FFFE,),
    "other_escape_byte_twice": (0x7E7D,),
    "other_one_row_left_over": (901, 300),
    "other_steps_miscounted": (3,),
    "other_root_by_a_double": (2**62 - 1,),
    "other_slice_ends_at_the_end": (49, 20, 30),
    "other_collinear_points": (1.0, 2.0, 3.0, 6.0),
    "other_product_underflows": (1e-200, 1e-200),
    "other_antipodes": (30.0, 10.0, -30.0, -170.0),
    "other_fraction_loses_its_zeros": (10**9 + 50,),
    "other_negative_exact_quotient": (-600, 200),
}

for name, (_, fails) in FAULTS.items():
    assert fails(*WITNESSES[name]), f"the witness of {name} does not fail"
