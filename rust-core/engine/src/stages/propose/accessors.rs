//! Which results a test may pin, going by the name of the method that gives them.

use heck::ToSnakeCase;

/// A method that starts with one of these acts, even where that leaves its object as it was.
const ACTS: &str = "next poll pop read take remove delete clear reset close start stop run call execute flush \
    save load send init new create build clone copy open";
/// No reviewer wants a value pinned whose name has one of these.
const ACCIDENTAL: [&str; 5] = ["hash_code", "identity", "absolute", "canonical", "directory"];

/// An accessor is one that only the check calls, and so must not act.
pub fn may_be_pinned(method: &str, is_accessor: bool) -> bool {
    let name = method.to_snake_case();
    let acts = || ACTS.split_whitespace().any(|verb| name.split('_').next() == Some(verb));
    !(ACCIDENTAL.iter().any(|word| name.contains(word)) || is_accessor && acts())
}
