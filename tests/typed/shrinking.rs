use std::collections::{BTreeMap, HashSet};

use vppart::{Outcome, assume, input::*};

use crate::{failure, report, seeded};

/// Every seed must end at `expected`, and run no input twice but the first and the last.
#[track_caller]
fn assert_shrinks<I: Inputs, O: Into<Outcome>>(
    inputs: I,
    expected: &str,
    property: impl Fn(I::Values) -> O,
) {
    for seed in 1..=20 {
        let mut runs = BTreeMap::<String, u32>::new();
        let report = report(seeded(seed).set_max_tests(20_000).unwrap(), &inputs, |values| {
            *runs.entry(format!("{values:?}")).or_default() += 1;
            property(values)
        });
        assert_eq!(format!("{:?}", failure(&report, &inputs)), expected, "{report}");
        runs.retain(|_, count| *count > 1);
        assert!(runs.len() <= 2, "{runs:?}");
    }
}

fn integers() -> Input<Vec<i64>> {
    any("xs")
}

#[test]
fn lists_lose_elements_and_values() {
    assert_shrinks(integers(), "[0, 1]", |xs| xs.iter().eq(xs.iter().rev()));
    assert_shrinks(any::<Vec<u32>>("xs"), "[1, 0]", |xs| xs.is_sorted());
    assert_shrinks(integers(), "[0, 1, -1]", |xs| xs.iter().collect::<HashSet<_>>().len() < 3);
    assert_shrinks(integers(), "[4242]", |xs| xs.iter().all(|&x| x < 4242));
    assert_shrinks(integers(), "[-17]", |xs| xs.iter().all(|&x| x > -17));
    assert_shrinks(integers(), "[5]", |xs| xs.iter().all(|&x| x % 7 != 5));
    assert_shrinks(integers(), "[100, 100]", |xs| {
        xs.windows(2).all(|pair| pair[0] != pair[1] || pair[0] < 100)
    });
    assert_shrinks(any::<Vec<f64>>("xs"), "[2.0]", |xs| xs.iter().all(|&x| x < 1.5));
}

#[test]
fn values_move_between_elements() {
    assert_shrinks(vec_of("xs", integer("x", 100..=200), ..), "[100, 156]", |xs| {
        xs.iter().sum::<i32>() < 256
    });
    assert_shrinks(vec_of("xs", integer("x", 0..=100), ..), "[50, 100, 100]", |xs| {
        xs.iter().sum::<i32>() < 250
    });
    let pair = tuple_of("pair", (integer("a", 1..), integer("b", 1..)));
    assert_shrinks(pair, "(10, 9)", |(a, b): (i64, i64)| a < 10 || (a - b).abs() != 1);
}

#[test]
fn inner_lists_are_merged() {
    let lists = any::<Vec<Vec<i64>>>("lists");
    assert_shrinks(lists.clone(), "[[0, 1, -1, 2, -2]]", |lists| {
        lists.iter().flatten().collect::<HashSet<_>>().len() < 5
    });
    assert_shrinks(lists, "[[0, 0, 0, 0, 0, 0]]", |lists| lists.iter().flatten().count() < 6);
}

#[test]
fn a_drawn_size_falls_with_its_list() {
    let sized = composite("xs", |draw| {
        let n = draw.take(&integer("n", 1..=100))?;
        draw.take(&vec_of("xs", integer("x", 0..=1000), n..=n))
    });
    assert_shrinks(sized, "[900]", |xs| xs.iter().all(|&x| x < 900));
    let looped = composite("xs", |draw| {
        (0..draw.take(&integer("n", 0..=30))?)
            .map(|_| draw.take(&integer("x", 0..=1000)))
            .collect::<Option<Vec<_>>>()
    });
    assert_shrinks(looped, "[900]", |xs| xs.iter().all(|&x| x < 900));
}

#[test]
fn a_drawn_size_falls_with_all_that_it_counts() {
    let grey = |len: usize| vec_of("xs", integer("x", 0..=255), len..=len);
    let columns = composite("columns", move |draw| {
        let rows = draw.take(&integer("rows", 1..=30))?;
        Some((draw.take(&grey(rows))?, draw.take(&grey(rows))?))
    });
    assert_shrinks(columns, "([201], [101])", |(a, b)| {
        a.iter().zip(&b).all(|(&a, &b)| a <= 200 || b <= 100)
    });
    let image = composite("image", move |draw| {
        let (width, height) =
            (draw.take(&integer("width", 1..=9))?, draw.take(&integer("height", 1..=9))?);
        Some((width, height, draw.take(&grey(width * height))?))
    });
    assert_shrinks(&image, "(1, 1, [240])", |(_, _, pixels)| pixels.iter().all(|&x| x < 240));
    assert_shrinks(&image, "(1, 2, [0, 201])", |(width, _, pixels)| {
        pixels.iter().zip(&pixels[width..]).all(|(above, below)| below - above <= 200)
    });
    let posts = composite("posts", move |draw| {
        let fields = draw.take(&integer("fields", 1..=6_usize))?;
        draw.take(&grey(3 * fields + 1))
    });
    assert_shrinks(posts, "[0, 0, 0, 240]", |xs| xs.iter().all(|&x| x < 240));
}

#[test]
fn scattered_characters_end_at_the_first_of_them() {
    assert_shrinks(text("s", ..), r#""&""#, |s| !s.contains(['<', '>', '&', '~']));
    assert_shrinks(text("s", ..), r#"")""#, |s| !s.ends_with([')', ']', '}']));
    assert_shrinks(text("s", ..), r#""ß""#, |s| {
        s.to_uppercase().chars().count() == s.chars().count()
    });
    assert_shrinks(bytes("b", ..), "[125]", |b| {
        !b.iter().any(|byte| [0x7D, 0x7E, 0xC0].contains(byte))
    });
}

#[derive(Debug)]
enum Json {
    Null,
    Bool(bool),
    Number(i32),
    Array(Vec<Json>),
    Object(BTreeMap<String, Json>),
}

impl Json {
    fn parts(&self) -> Vec<&Self> {
        match self {
            Self::Array(parts) => parts.iter().collect(),
            Self::Object(parts) => parts.values().collect(),
            _ => Vec::new(),
        }
    }
}

#[test]
fn a_nested_value_becomes_a_simpler_alternative() {
    let null = choice("null", [()]).map(|()| Json::Null);
    let leaf =
        one_of("leaf", [null, boolean("bool").map(Json::Bool), any("number").map(Json::Number)]);
    let json = recursive("json", leaf, |json| {
        let object = map_of("object", text("key", ..), json.clone(), ..).map(Json::Object);
        one_of("branch", [vec_of("array", json, ..).map(Json::Array), object])
    });
    assert_shrinks(&json, "Array([Array([Null])])", |json| {
        json.parts().iter().all(|part| part.parts().is_empty())
    });
    assert_shrinks(&json, "Array([Bool(true)])", |json| {
        !json.parts().iter().any(|part| matches!(part, Json::Bool(true) | Json::Number(1..)))
    });
}

#[test]
fn places_follow_the_elements_that_they_point_to() {
    assert_shrinks(vec_of("xs", integer("x", 0..=10_usize), ..), "[1, 0]", |xs| {
        assume(xs.iter().all(|&x| x < xs.len()));
        (0..xs.len()).all(|i| xs[i] == i || xs[xs[i]] != i)
    });
    assert_shrinks((integers(), integer("i", 0..=10_usize)), "([7], 0)", |(xs, i)| {
        xs.get(i).is_none_or(|&x| x < 7)
    });
}

#[test]
fn texts_end_at_their_plainest_characters() {
    assert_shrinks(text("s", ..), r#""aA""#, |s| {
        !s.chars().any(|c| c.is_ascii_lowercase() && s.contains(c.to_ascii_uppercase()))
    });
    assert_shrinks(text("s", ..), r#""aaa""#, |s| s.chars().count() < 3);
    assert_shrinks(text("s", ..), r#""A""#, |s| s.to_lowercase() == s);
    assert_shrinks(text("s", ..), r#""\u{80}""#, |s| s.is_ascii());
    assert_shrinks(text("s", ..), r#""\\\"""#, |s| !s.contains("\\\""));
    assert_shrinks(text_of("s", "zyx", ..), r#""zy""#, |s| s.chars().eq(s.chars().rev()));
    assert_shrinks(bytes("b", ..), "[128]", |b| b.is_ascii());
}

#[test]
fn mapped_and_filtered_values_shrink_and_stay_valid() {
    let odd = vec_of("xs", integer("x", 0..10_000).filter(|x| x % 2 == 1).map(|x| x * 10), ..);
    assert_shrinks(odd, "[1010]", |xs| xs.iter().all(|&x| x < 1000));
    assert_shrinks(set_of("set", any::<i32>("x"), 3..), "{-1, 0, 1}", |_| false);
    assert_shrinks(any::<BTreeMap<String, Option<u8>>>("map"), r#"{"": Some(9)}"#, |map| {
        map.values().all(|&x| x < Some(9))
    });
}

#[derive(Debug)]
enum Term {
    Number(i32),
    Sum(Box<(Term, Term)>),
    Quotient(Box<(Term, Term)>),
}

fn evaluate(term: &Term) -> Option<i32> {
    match term {
        Term::Number(n) => Some(*n),
        Term::Sum(parts) => Some(evaluate(&parts.0)?.wrapping_add(evaluate(&parts.1)?)),
        Term::Quotient(parts) => {
            assume(!matches!(parts.1, Term::Number(0)));
            let divisor = evaluate(&parts.1).filter(|&n| n != 0)?;
            Some(evaluate(&parts.0)?.wrapping_div(divisor))
        }
    }
}

#[test]
fn a_tree_is_replaced_by_its_subtrees() {
    let term = recursive("term", any("number").map(Term::Number), |term| {
        let parts = |name| tuple_of(name, (term.clone(), term.clone())).map(Box::new);
        one_of("operation", [parts("sum").map(Term::Sum), parts("quotient").map(Term::Quotient)])
    });
    assert_shrinks(term, "Quotient((Number(0), Sum((Number(0), Number(0)))))", |term| {
        evaluate(&term).is_some()
    });
}

#[test]
fn a_long_list_takes_few_calls() {
    let (xs, mut calls) = (vec_of("xs", any::<i32>("x"), 10_000..), 0);
    let report = report(&seeded(1), &xs, |xs| {
        calls += 1;
        xs[7000..].iter().all(|&x| x < 3)
    });
    assert_eq!(failure(&report, &xs), [vec![0; 9999], vec![3]].concat());
    assert!(calls < 200, "{calls}");
}
