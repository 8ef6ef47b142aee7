//! Enough of a class to tell, of a later version, which methods have changed and where the others' lines have gone.

use super::read::read_class;
use super::{Class, Method};
use crate::model::key::{Key, key_of};
use serde::{Deserialize, Serialize};

#[derive(Deserialize, Serialize)]
pub struct Outline {
    /// As [`Class::digest`].
    pub digest: u128,
    /// Of all that can act without a method of the class being entered.
    head: Key,
    /// The digest and the lines of each.
    methods: Vec<(u64, Vec<u16>)>,
}

/// How a class differs from its earlier version, by the lines that it had then.
#[derive(Default)]
pub struct Revision {
    /// Those of the methods whose code has changed.
    pub changed: Vec<u16>,
    /// Each of the others, with the line that it is now.
    pub moved: Vec<(u16, u16)>,
}

impl Outline {
    pub fn read(bytes: &[u8]) -> Option<Outline> {
        let class = read_class(bytes, true).ok()?;
        let Class { superclass, interfaces, flags, annotations, fields, constants, methods, .. } = &class;
        let head_of = |method: &Method| {
            let Method {
                name, descriptor, flags, annotations, parameter_annotations, parameter_names, ..
            } = method;
            let initializer = (name == "<clinit>").then_some(method.digest);
            format!(
                "{:?}",
                (name, descriptor, flags, annotations, parameter_annotations, parameter_names, initializer)
            )
        };
        let own = format!("{:?}", (superclass, interfaces, flags, annotations, fields, constants));
        Some(Outline {
            digest: class.digest,
            head: key_of(&(own, Vec::from_iter(methods.iter().map(head_of)))),
            methods: class.methods.into_iter().map(|method| (method.digest, method.lines)).collect(),
        })
    }

    /// Nothing if more than the code of methods has changed, or no lines tell whether one of those has run.
    pub fn revision_to(&self, later: &Outline) -> Option<Revision> {
        let mut revision = (self.head == later.head).then(Revision::default)?;
        for ((digest, lines), (later_digest, later_lines)) in self.methods.iter().zip(&later.methods) {
            if digest == later_digest && lines.len() == later_lines.len() {
                revision.moved.extend(lines.iter().copied().zip(later_lines.iter().copied()));
            } else if lines.is_empty() {
                return None;
            } else {
                revision.changed.extend(lines);
            }
        }
        Some(revision)
    }
}
