//! A derived enum: a simplifier of expressions has one wrong rule, and the check finds it.
//!
//! Run it with `cargo run --example derived --features derive`.

use vppart::{Config, input::*};

#[derive(Arbitrary, Clone, Debug, PartialEq)]
enum Expression {
    Number(#[vppart(range = -9..=9)] i64),
    Sum(Box<Expression>, Box<Expression>),
    Difference(Box<Expression>, Box<Expression>),
}

use Expression::{Difference, Number, Sum};

fn value(expression: &Expression) -> i64 {
    match expression {
        Number(number) => *number,
        Sum(left, right) => value(left) + value(right),
        Difference(left, right) => value(left) - value(right),
    }
}

fn simplified(expression: Expression) -> Expression {
    match expression {
        // The bug: 0 - x is not x.
        Sum(left, right) | Difference(left, right) if *left == Number(0) => simplified(*right),
        Sum(left, right) => Sum(simplified(*left).into(), simplified(*right).into()),
        Difference(left, right) => Difference(simplified(*left).into(), simplified(*right).into()),
        number => number,
    }
}

fn main() -> vppart::Result<()> {
    let expression = any::<Expression>("expression");
    let report = Config::new().check("keeps the value", &expression, |expression| {
        value(&expression) == value(&simplified(expression))
    })?;
    print!("{report}");
    let least = report.failures()[0].values(&expression);
    assert_eq!(least, Some(Difference(Number(0).into(), Number(1).into())));
    Ok(())
}
