//! Inputs on which similar libraries have failed their users, under every strategy.

#[path = "../support/c.rs"]
mod c;
mod filters;
mod nulls;
mod ranges;
mod refusals;
mod seeds;
mod sizes;
#[path = "../support/mod.rs"]
mod support;
