//! The optional features: `#[derive(Arbitrary)]`, and the traits of older releases of `rand`.

use std::{ops::Range, time::Duration};

use vppart::{Config, Strategy, input::*};

#[derive(Arbitrary, Debug, PartialEq)]
struct Request<T> {
    #[vppart(input = matching("id", "[a-f]{2}"))]
    id: String,
    #[vppart(range = 1024..)]
    r#port: u16,
    #[vppart(range = 1..=3)]
    parts: Vec<T>,
    wait: Duration,
    span: Range<u8>,
    method: Method,
}

#[derive(Arbitrary, Debug, PartialEq)]
enum Method {
    #[vppart(weight = 9)]
    Get,
    Put {
        size: u128,
    },
}

fn config() -> Config {
    Config::new().set_seed(1).set_strategy(Strategy::Auto).clone()
}

#[test]
fn a_struct_keeps_to_its_attributes_and_shrinks() {
    let input = any::<Request<bool>>("request");
    assert!(config().tests(&input).unwrap().take(2000).map(Result::unwrap).all(|request| {
        request.id.len() == 2
            && request.port >= 1024
            && (1..=3).contains(&request.parts.len())
            && request.span.start <= request.span.end
    }));
    let report = config().check("p", &input, |request| request.method == Method::Get).unwrap();
    let least = Request {
        id: "aa".into(),
        port: 1024,
        parts: vec![false],
        wait: Duration::ZERO,
        span: 0..0,
        method: Method::Put { size: 0 },
    };
    assert_eq!(report.failures()[0].values(&input), Some(least));
}

#[test]
fn an_attribute_may_call_a_function_called_name() {
    fn name() -> Input<String> {
        text_of("name", "a", 1..=1)
    }

    #[derive(Arbitrary, Debug)]
    struct User(#[vppart(input = name())] String);

    assert!(config().check("p", any::<User>("user"), |user| user.0 == "a").unwrap().passed());
}

#[test]
fn a_variant_comes_by_its_weight() {
    // Inputs that have run are passed over, so random bits keep each one new.
    let bits = composite("bits", |draw| Some(rand::Rng::next_u64(draw)));
    let tests = config().tests((any::<Method>("method"), bits)).unwrap().take(2000);
    let puts = tests.filter(|test| test.as_ref().unwrap().0 != Method::Get).count();
    // Four standard errors of 2,000 draws at 0.1.
    assert!(puts.abs_diff(200) < 54, "{puts}");
}

#[test]
fn the_generator_serves_each_release_of_rand() {
    let bits = composite("bits", |draw| {
        Some([rand_core_06::RngCore::next_u32(draw), rand_core_09::RngCore::next_u32(draw)])
    });
    let report = config().check("p", &bits, |[old, new]| old < 5 || new < 7).unwrap();
    assert_eq!(report.failures()[0].values(&bits), Some([5, 7]));
}
