// The days between two dates of one Gregorian year. A day past its month's end runs into the next.
// Where the mutant fails: the year 2000, across February's end.
#include "subjects/subject.hpp"

namespace subjects {
namespace {

bool is_leap(Version version, int year) {
    bool leap = year % 4 == 0 && year % 100 != 0;
    if (mutate(version, SDL, true, false)) {
        leap |= year % 400 == 0;
    }
    return leap;
}

int day_of_year(int month, int day, bool leap) {
    constexpr int lengths[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    for (int earlier = 1; earlier < month; ++earlier) {
        day += lengths[earlier - 1];
    }
    return leap && month > 2 ? day + 1 : day;
}

int cal_day(Version version, int month1, int day1, int month2, int day2, int year) {
    const bool leap = is_leap(version, year);
    return std::abs(day_of_year(month2, day2, leap) - day_of_year(month1, day1, leap));
}

void verify() {
    const int from_python_datetime[][6] = {
        {1, 1, 12, 31, 1999, 364}, {1, 1, 12, 31, 2000, 365}, {2, 28, 3, 1, 1900, 1},
        {3, 1, 2, 28, 2024, 2},    {7, 4, 7, 4, 1800, 0},     {11, 30, 4, 15, 2199, 229},
    };
    for (const auto &[month1, day1, month2, day2, year, days] : from_python_datetime) {
        expect_equal(cal_day(original, month1, day1, month2, day2, year), days);
    }
}

const auto registration = subject<cal_day>(
    "calDay",
    {{"month1", 1, 12}, {"day1", 1, 31}, {"month2", 1, 12}, {"day2", 1, 31}, {"year", 1800, 2200}},
    729e-6, {1, 1, 3, 1, 2000}, verify);

} // namespace
} // namespace subjects
