//! Days of the Gregorian calendar, counted from 1 January 1970.

/// The calendar repeats after 400 years, of so many days.
const DAYS_OF_AN_ERA: i64 = 146_097;
/// From 1 March of the year 0. Years that begin in March have their leap day last.
const DAYS_TO_1970: i64 = 719_468;
pub(crate) const FIRST_YEAR: i64 = 1970;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Date {
    pub year: i64,
    pub month: i64,
    pub day: i64,
}

/// From the start of an era to that of one of its years.
fn days_before_year(year: i64) -> i64 {
    365 * year + year / 4 - year / 100 + year / 400
}

/// From 1 March. Every five months from then on have 153 days.
fn days_before_month(month: i64) -> i64 {
    (153 * month + 2) / 5
}

impl Date {
    pub fn of(days: i64) -> Self {
        let days = days + DAYS_TO_1970;
        let (era, in_era) = (days.div_euclid(DAYS_OF_AN_ERA), days.rem_euclid(DAYS_OF_AN_ERA));
        let year = in_era / 365 - i64::from(days_before_year(in_era / 365) > in_era);
        let in_year = in_era - days_before_year(year);
        let month = (5 * in_year + 2) / 153;
        let day = in_year - days_before_month(month) + 1;
        Self { year: 400 * era + year + i64::from(month >= 10), month: (month + 2) % 12 + 1, day }
    }

    /// A month or a day past its end runs on into the next, and day 0 is the last of the month before.
    pub fn days(self) -> i64 {
        let months = 12 * self.year + self.month - 3;
        let (year, month) = (months.div_euclid(12), months.rem_euclid(12));
        let in_era =
            days_before_year(year.rem_euclid(400)) + days_before_month(month) + self.day - 1;
        year.div_euclid(400) * DAYS_OF_AN_ERA + in_era - DAYS_TO_1970
    }

    pub fn exists(self) -> bool {
        Self::of(self.days()) == self
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_agrees_with_counting_day_by_day() {
        let mut days = Date { year: -801, month: 1, day: 1 }.days();
        for year in -801..2500_i64 {
            let is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
            let lengths = [31, 28 + i64::from(is_leap), 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
            for (month, day) in
                (1..).zip(lengths).flat_map(|(month, len)| (1..=len).map(move |day| (month, day)))
            {
                let date = Date { year, month, day };
                assert_eq!((Date::of(days), date.days()), (date, days));
                days += 1;
            }
        }
        assert_eq!(Date::of(0), Date { year: 1970, month: 1, day: 1 });
    }
}
