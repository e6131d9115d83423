//! Estimates, their intervals, and tests between two samples.

use statrs::distribution::{ContinuousCDF, Normal, StudentsT};

/// The level of every interval that the study reports.
const CONFIDENCE: f64 = 0.95;

/// How many standard errors either side of a normal estimate cover `confidence`.
pub fn normal_quantile(confidence: f64) -> f64 {
    Normal::standard().inverse_cdf((1.0 + confidence) / 2.0)
}

/// The same at the study's level, when the standard error is itself an estimate.
fn student_quantile(degrees_of_freedom: f64) -> f64 {
    // By here the two agree to four decimals, and far beyond it statrs's goes wrong.
    if degrees_of_freedom > 1e5 {
        return normal_quantile(CONFIDENCE);
    }
    StudentsT::new(0.0, 1.0, degrees_of_freedom)
        .map_or(f64::NAN, |student| student.inverse_cdf((1.0 + CONFIDENCE) / 2.0))
}

/// To five significant digits, which is more than any estimate here has.
pub fn rounded(value: f64) -> f64 {
    format!("{value:.4e}").parse().expect("it was just printed")
}

/// A sample's mean. With one value, all that describes its spread is NaN.
#[derive(Clone, Copy)]
pub struct Mean {
    pub value: f64,
    pub deviation: f64,
    pub count: usize,
}

impl Mean {
    pub fn of(sample: &[f64]) -> Self {
        let count = sample.len();
        let value = sample.iter().sum::<f64>() / count as f64;
        let squares: f64 = sample.iter().map(|x| (x - value).powi(2)).sum();
        Self { value, deviation: (squares / (count as f64 - 1.0)).sqrt(), count }
    }

    pub fn standard_error(self) -> f64 {
        self.deviation / (self.count as f64).sqrt()
    }

    /// Student's interval.
    pub fn interval(self) -> (f64, f64) {
        let margin = student_quantile(self.count as f64 - 1.0) * self.standard_error();
        (self.value - margin, self.value + margin)
    }
}

/// A ratio of means. Its interval is Welch's, on its logarithm (the delta method).
#[derive(Clone, Copy)]
pub struct Ratio {
    log: f64,
    log_variance: f64,
    /// The sum of each part of the variance, squared, over its degrees of freedom.
    satterthwaite: f64,
}

impl Ratio {
    /// The samples must be independent.
    pub fn of(top: Mean, bottom: Mean) -> Self {
        let alone = |mean: Mean| {
            let log_variance = (mean.standard_error() / mean.value).powi(2);
            let satterthwaite = log_variance.powi(2) / (mean.count as f64 - 1.0);
            Self { log: mean.value.ln(), log_variance, satterthwaite }
        };
        Self::product([alone(top), alone(bottom).power(-1.0)])
    }

    /// Its interval covers the sampling error of these ratios, not the choice of them.
    pub fn geometric_mean(ratios: &[Self]) -> Self {
        Self::product(ratios.iter().copied()).power(1.0 / ratios.len() as f64)
    }

    fn product(factors: impl IntoIterator<Item = Self>) -> Self {
        let one = Self { log: 0.0, log_variance: 0.0, satterthwaite: 0.0 };
        factors.into_iter().fold(one, |a, b| Self {
            log: a.log + b.log,
            log_variance: a.log_variance + b.log_variance,
            satterthwaite: a.satterthwaite + b.satterthwaite,
        })
    }

    fn power(self, exponent: f64) -> Self {
        Self {
            log: self.log * exponent,
            log_variance: self.log_variance * exponent.powi(2),
            satterthwaite: self.satterthwaite * exponent.powi(4),
        }
    }

    pub fn value(self) -> f64 {
        self.log.exp()
    }

    pub fn interval(self) -> (f64, f64) {
        let degrees_of_freedom = self.log_variance.powi(2) / self.satterthwaite;
        let margin = student_quantile(degrees_of_freedom) * self.log_variance.sqrt();
        ((self.log - margin).exp(), (self.log + margin).exp())
    }

    /// Whether the whole interval lies above `limit`.
    pub fn exceeds(self, limit: f64) -> bool {
        self.interval().0 > limit
    }
}

/// Wilson's interval for a proportion.
pub fn proportion_interval(successes: usize, trials: usize) -> (f64, f64) {
    let (successes, trials) = (successes as f64, trials as f64);
    let z = normal_quantile(CONFIDENCE);
    let centre = successes + z * z / 2.0;
    let margin = z * (successes * (trials - successes) / trials + z * z / 4.0).sqrt();
    let scale = trials + z * z;
    (((centre - margin) / scale).max(0.0), ((centre + margin) / scale).min(1.0))
}

#[derive(Clone, Copy)]
pub struct RankTest {
    /// Mann-Whitney, two-tailed: the normal approximation, corrected for ties and continuity.
    pub p_value: f64,
    /// Vargha-Delaney: the chance that the first sample's value is the lower, a tie counting half.
    pub effect_size: f64,
}

impl RankTest {
    pub fn between(first: &[f64], second: &[f64]) -> Self {
        let mut pooled: Vec<(f64, bool)> = first.iter().map(|&x| (x, true)).collect();
        pooled.extend(second.iter().map(|&x| (x, false)));
        pooled.sort_by(|a, b| a.0.total_cmp(&b.0));

        let (mut wins, mut firsts_below, mut ties) = (0.0, 0.0, 0.0);
        for equals in pooled.chunk_by(|a, b| a.0 == b.0) {
            let size = equals.len() as f64;
            let firsts = equals.iter().filter(|(_, is_first)| *is_first).count() as f64;
            wins += (size - firsts) * (firsts_below + firsts / 2.0);
            firsts_below += firsts;
            ties += size.powi(3) - size;
        }

        let pairs = first.len() as f64 * second.len() as f64;
        let total = pooled.len() as f64;
        let variance = pairs / 12.0 * (total + 1.0 - ties / (total * (total - 1.0)));
        let excess = (wins - pairs / 2.0).abs() - 0.5;
        let p_value =
            if excess > 0.0 { 2.0 * Normal::standard().sf(excess / variance.sqrt()) } else { 1.0 };
        Self { p_value, effect_size: wins / pairs }
    }
}

/// The expected values are SciPy 1.17's: `mannwhitneyu(method="asymptotic")`, `t.interval`,
/// `binomtest(...).proportion_ci(method="wilson")` and, for a ratio, the interval of
/// `ttest_ind(equal_var=False)` between the samples each divided by its mean.
#[cfg(test)]
mod tests {
    use super::*;
    use crate::seed::Random;

    #[track_caller]
    fn assert_close(actual: (f64, f64), expected: (f64, f64)) {
        let close =
            |a: f64, b: f64| (a - b).abs() <= 1e-8 * b.abs().max(1e-7 * f64::from(b == 0.0));
        assert!(close(actual.0, expected.0) && close(actual.1, expected.1), "{actual:?}");
    }

    fn sample(values: impl IntoIterator<Item = i32>) -> Vec<f64> {
        values.into_iter().map(f64::from).collect()
    }

    #[test]
    fn rank_test_agrees_with_scipy() {
        let cases = [
            (
                sample([1, 4, 2, 8, 5, 7, 12, 3]),
                sample([9, 6, 15, 11, 10, 13]),
                (0.02386844216457435, 0.875),
            ),
            (
                sample([1, 2, 2, 3, 3, 3, 7, 7]),
                sample([2, 3, 3, 4, 7, 7, 7, 9, 9, 9]),
                (0.0500573772865219, 0.775),
            ),
            (
                sample((0..300).map(|i| i * i % 17)),
                sample((0..200).map(|i| i * 7 % 19)),
                (0.054742617270925845, 0.5505166666666667),
            ),
            (sample(0..100), sample(80..200), (5.750656146770397e-35, 0.9833333333333333)),
            (sample([1, 2, 3]), sample([3, 2, 1]), (1.0, 0.5)),
        ];
        for (first, second, (p_value, effect_size)) in cases {
            let test = RankTest::between(&first, &second);
            assert_close((test.p_value, test.effect_size), (p_value, effect_size));
            let test = RankTest::between(&second, &first);
            assert_close((test.p_value, test.effect_size), (p_value, 1.0 - effect_size));
        }
    }

    #[test]
    fn constant_samples_do_not_differ() {
        let test = RankTest::between(&[4.0; 5], &[4.0; 3]);
        assert_eq!((test.p_value, test.effect_size), (1.0, 0.5));
    }

    #[test]
    fn intervals_agree_with_scipy() {
        let small = Mean::of(&sample([1, 4, 2, 8, 5, 7, 12, 3]));
        assert_close(small.interval(), (2.227413954944798, 8.272586045055203));
        let other = Mean::of(&sample([9, 6, 15, 11, 10, 13]));
        assert_close(Ratio::of(small, other).interval(), (0.26875757528676036, 0.9013644913925656));
        let large = Mean::of(&sample((0..3000).map(|i| i * i % 17)));
        assert_close(large.interval(), (7.794436069340077, 8.199563930659922));
        assert_close(proportion_interval(7, 20), (0.1811918241010821, 0.5671457233147637));
        assert_close(proportion_interval(0, 10), (0.0, 0.27753279986288926));
        assert_close(proportion_interval(1900, 3000), (0.615928953290462, 0.650396687049451));
    }

    #[test]
    fn a_ratio_exceeds_a_limit_only_if_its_interval_does() {
        let mean = |value| Mean { value, deviation: value, count: 200 };
        // 1.5 × exp(−1.966 × √(2/200)) = 1.2323
        let ratio = Ratio::of(mean(300.0), mean(200.0));
        assert!(ratio.exceeds(1.232) && !ratio.exceeds(1.233));
    }

    #[test]
    fn a_great_many_runs_give_the_normal_interval() {
        for count in [100_000, 10_000_000, 400_000_000] {
            let quantile = student_quantile(f64::from(count));
            assert!((quantile - 1.95996).abs() < 1e-4, "{count}: {quantile}");
        }
    }

    #[test]
    fn one_value_has_no_interval() {
        let mean = Mean::of(&[3.0]);
        assert!(mean.value == 3.0 && mean.interval().0.is_nan());
    }

    #[test]
    fn a_geometric_means_interval_covers_the_truth_as_often_as_it_claims() {
        const TRIALS: usize = 1000;
        let mut random = Random::named("coverage");
        let mut exponential = |mean: f64| {
            let sample = [(); 100].map(|()| -mean * (1.0 - random.between(0.0, 1.0)).ln());
            Mean::of(&sample)
        };
        let covered = (0..TRIALS).filter(|_| {
            let ratios = [0.5, 0.8, 2.5].map(|top| Ratio::of(exponential(top), exponential(1.0)));
            let (low, high) = Ratio::geometric_mean(&ratios).interval();
            (low..high).contains(&1.0)
        });
        let share = covered.count() as f64 / TRIALS as f64;
        let error = (CONFIDENCE * (1.0 - CONFIDENCE) / TRIALS as f64).sqrt();
        assert!((share - CONFIDENCE).abs() < 4.0 * error, "{share}");
    }
}
