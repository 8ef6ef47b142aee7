//! Finds the target that a row means, however its writer spelled it.

use crate::model::names::simple_name;
use crate::model::reason::CaptureFault;
use crate::model::target::Target;
use regex::Regex;
use std::collections::HashMap;
use std::sync::LazyLock;

static TYPE_ARGUMENTS: LazyLock<Regex> = LazyLock::new(|| Regex::new("<[^<>]*>").expect("a valid pattern"));

#[derive(Default)]
pub struct TargetNames<'a> {
    pub targets: Vec<&'a Target>,
    by_id: HashMap<&'a str, usize>,
}

impl<'a> TargetNames<'a> {
    pub fn new(targets: &'a [Target]) -> TargetNames<'a> {
        let mut targets: Vec<&Target> = targets.iter().collect();
        targets.sort_by_key(|target| &target.id);
        targets.dedup_by_key(|target| &target.id);
        TargetNames { by_id: targets.iter().map(|target| target.id.as_str()).zip(0..).collect(), targets }
    }

    /// A position in `targets`. Nothing if it names none.
    pub fn find(&self, name: &str) -> Result<Option<usize>, CaptureFault> {
        match self.by_id.get(name) {
            Some(position) => Ok(Some(*position)),
            None => {
                let spelled = Spelled::of(name);
                self.only(name, |target| spelled.fits(target))
            }
        }
    }

    /// The one target that `fits`. One that tests reach only indirectly, or not at all, counts where no other does.
    pub fn only(&self, name: &str, fits: impl Fn(&Target) -> bool) -> Result<Option<usize>, CaptureFault> {
        let mut found: Vec<usize> = (0..self.targets.len()).filter(|at| fits(self.targets[*at])).collect();
        let rank = |at: &usize| (self.targets[*at].is_uncalled, self.targets[*at].indirect.is_some());
        let best = found.iter().map(rank).min();
        found.retain(|at| Some(rank(at)) == best);
        match found[..] {
            [] | [_] => Ok(found.pop()),
            _ => Err(CaptureFault::AmbiguousTarget {
                name: name.to_owned(),
                matches: found.iter().map(|at| self.targets[*at].id.clone()).collect(),
            }),
        }
    }
}

/// A name such as `Cart#add`, `acme.Cart.add(String item, int count)` or `new Cart(String)`.
struct Spelled {
    /// May be empty, or lack its package.
    class: String,
    method: String,
    types: Option<Vec<String>>,
}

impl Spelled {
    fn of(name: &str) -> Spelled {
        let (head, list) = name.split_once('(').map_or((name, None), |(head, rest)| (head, Some(rest)));
        let head = head.trim().replace("::", "#").replace(['/', '$'], ".");
        let (class, method) = match head.strip_prefix("new ") {
            Some(class) => (class, "<init>"),
            None => head.rsplit_once('#').or(head.rsplit_once('.')).unwrap_or(("", &head)),
        };
        let types = list.map(|list| {
            let mut list =
                list.split(')').next().unwrap_or_default().replace("...", "[] ").replace(" [", "[");
            while TYPE_ARGUMENTS.is_match(&list) {
                list = TYPE_ARGUMENTS.replace_all(&list, "").into_owned();
            }
            let erased = |parameter: &str| {
                parameter.split_whitespace().find(|it| *it != "final").map(|it| it.replace('$', "."))
            };
            list.split(',').filter_map(erased).collect()
        });
        Spelled { class: class.trim().to_owned(), method: method.trim().to_owned(), types }
    }

    fn fits(&self, target: &Target) -> bool {
        let is_constructor =
            target.name == "<init>" && ["new", simple_name(&target.owner)].contains(&&*self.method);
        let is_in_class = |class: &String| self.class.is_empty() || ends_in(class, &self.class);
        let has_types = |types: &Vec<String>| {
            let declared: Vec<&str> =
                target.id.split(['(', ')']).nth(1).unwrap_or_default().split(',').collect();
            declared.len() == types.len() && declared.iter().zip(types).all(|(full, end)| ends_in(full, end))
        };
        (target.name == self.method || is_constructor)
            && [&target.owner].into_iter().chain(&target.implementations).any(is_in_class)
            && self.types.as_ref().is_none_or(has_types)
    }
}

fn ends_in(class: &str, end: &str) -> bool {
    class
        .replace(['/', '$'], ".")
        .strip_suffix(end)
        .is_some_and(|start| start.is_empty() || start.ends_with('.'))
}
