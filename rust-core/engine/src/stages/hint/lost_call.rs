//! What a lost call of the project's own code would have done, from its source and the class files.

use super::{listed, quoted, way};
use crate::java::authorship::declaration_in;
use crate::java::classes::{ClassIndex, Member};
use crate::java::code::Code;
use crate::java::syntax::{Node, declaration_of};
use crate::model::mutant::Survivor;
use heck::ToSnakeCase;
use itertools::Itertools;

/// How many calls deep a `throw` is looked for.
const DEEPEST: usize = 3;
const MOST_NAMED: usize = 2;
/// A method without a result that starts with one of these, or is of such a class, is there to throw.
const CHECKS: [&str; 6] = ["check", "validate", "verify", "assert", "require", "expect"];
const GUARDS: [&str; 3] = ["Assert", "Validate", "Preconditions"];

pub struct LostCall {
    /// Whether it, or code that it calls, makes an exception.
    pub may_refuse: bool,
    /// What its source does, as a sentence.
    deeds: Option<String>,
    /// Each field that it works on, with the accessors that read that.
    fields: Vec<(String, Vec<String>)>,
    /// Whether its name says that it empties something, which does nothing to a new object.
    pub resets: bool,
}

/// Going by the name of the method that is no longer called.
pub fn need(name: &str, call: Node) -> String {
    let (code, words) = (quoted(call.text()), name.to_snake_case());
    let stream = ["System.out", "System.err"].into_iter().find(|it| call.text().starts_with(it));
    let is_guard = |class: &str| call.text().strip_prefix(class).is_some_and(|it| it.starts_with('.'));
    match (words.split('_').next().unwrap_or_default(), stream) {
        (_, Some(stream)) => {
            let setter = if stream.ends_with("out") { "setOut" } else { "setErr" };
            format!(
                "Needs a check of what {code} prints, on a stream that the test gives to `System.{setter}`."
            )
        }
        (verb, _) if CHECKS.contains(&verb) || GUARDS.into_iter().any(is_guard) => {
            let is_caught =
                call.outwards().any(|it| it.role() == "body" && it.parent().child("catch_clause").is_some());
            let check =
                if is_caught { "what then comes of the `try`" } else { "the exception, with its message" };
            format!("Needs an input that {code} refuses, and a check of {check}.")
        }
        ("set", _) => {
            format!("Needs a check of what {code} sets, where that would otherwise be something else.")
        }
        ("close" | "flush", _) => {
            format!("Needs a check that {code} is called: on a mock, or by what is missing without it.")
        }
        _ => format!(
            "Needs a check of what {code} does: the state that it leaves, what it throws, or the call on a mock."
        ),
    }
}

impl LostCall {
    pub fn of(survivor: &Survivor, code: &Code) -> Option<LostCall> {
        let classes = &code.classes;
        let (id, (owner, name)) = (survivor.id(), survivor.mutant.lost_callee()?);
        let caller =
            classes.own.contains_key(owner).then(|| classes.with_code(&id.class.replace('.', "/")))??;
        let invokes = caller.method(&id.method, &id.descriptor)?.invokes.iter();
        let on_line = invokes.filter(|it| it.member.name == name && it.line == Some(survivor.mutant.line));
        let member = on_line.map(|it| &it.member).all_equal_value().ok()?;
        Some(LostCall {
            may_refuse: makes_exception(member, DEEPEST, classes),
            deeds: deeds_of(member, code),
            fields: fields_of(member, classes).unwrap_or_default(),
            resets: ["clear", "reset"].iter().any(|verb| name.starts_with(verb)),
        })
    }

    pub fn sentences(&self) -> Vec<String> {
        let of_field = |(field, accessors): &(String, Vec<String>)| {
            let calls = Vec::from_iter(accessors.iter().map(|it| quoted(&format!("{it}()"))));
            format!("The field {} is read by {}.", quoted(field), listed(&calls, "and"))
        };
        let reuse =
            "Fill what it empties first, for example by an earlier use of the same objects.".to_owned();
        self.deeds
            .iter()
            .cloned()
            .chain(self.fields.iter().map(of_field))
            .chain(self.resets.then_some(reuse))
            .collect()
    }
}

fn makes_exception(member: &Member, depth: usize, classes: &ClassIndex) -> bool {
    let resolved =
        classes.resolve(member).filter(|(class, _)| depth > 0 && classes.own.contains_key(&class.name));
    let with_code = resolved.and_then(|(class, at)| Some((classes.with_code(&class.name)?, at)));
    member.name == "<init>" && member.owner.ends_with("Exception")
        || with_code.is_some_and(|(class, at)| {
            class.methods[at]
                .invokes
                .iter()
                .map(|it| &it.member)
                .unique()
                .any(|it| makes_exception(it, depth - 1, classes))
        })
}

/// Its first statements that throw, or that may change more than a local, each with its conditions.
fn deeds_of(member: &Member, code: &Code) -> Option<String> {
    let (class, _) = code.classes.resolve(member)?;
    let file = code.roots.main_source(code.classes.own.get(&class.name)?)?;
    let method = declaration_in(&file.source, &class, &member.name, &member.descriptor)?;
    let is_deed = |it: &Node| {
        let stored = |it: Node<'_>| {
            it.field("left")
                .or(it.children().next())
                .is_some_and(|it| it.is_variable() && declaration_of(it).is_some())
        };
        it.is("throw_statement") || it.expression().is_some_and(|it| it.is_call() || !stored(it))
    };
    let all = method.walk().filter(|it| it.is_statement()).filter(is_deed).collect_vec();
    let told = |deed: &Node| {
        let thrown =
            deed.children().next().and_then(|it| it.field("type")).filter(|_| deed.is("throw_statement"));
        let text = thrown.map_or_else(
            || format!("runs {}", quoted(deed.text())),
            |it| format!("throws {}", quoted(it.text())),
        );
        way::conditions_of(*deed).map_or(text.clone(), |it| format!("{text} when {it}"))
    };
    let rest = if all.len() > MOST_NAMED { ", and does more" } else { "" };
    let first = all.iter().take(MOST_NAMED).map(told).join("; it ");
    (!all.is_empty()).then(|| format!("{} {first}{rest}.", quoted(&member.name)))
}

/// Those that it writes, or else the only one that it reads, as it does to fill a list.
fn fields_of(member: &Member, classes: &ClassIndex) -> Option<Vec<(String, Vec<String>)>> {
    let (class, at) = classes.resolve(member)?;
    let class = classes.with_code(&class.name)?;
    let uses = Vec::from_iter(class.methods[at].field_uses.iter().unique_by(|it| &it.0));
    let fields = uses.iter().filter(|(name, is_write)| {
        (*is_write || uses.len() == 1) && class.fields.iter().any(|it| it.name == *name && !it.is_static())
    });
    let with_accessors = |(field, _): &&(String, bool)| {
        let accessors = class.methods.iter().filter(|it| {
            it.is_public()
                && it.descriptor.starts_with("()")
                && ["get", "is", "has", field]
                    .iter()
                    .any(|start| it.name.starts_with(start) && it.name != "hashCode")
                && it.field_uses.contains(&(field.clone(), false))
        });
        let nearest = accessors.sorted_by_key(|it| (it.field_uses.len(), it.invokes.len())).take(MOST_NAMED);
        Some((field.clone(), Vec::from_iter(nearest.map(|it| it.name.clone())))).filter(|it| !it.1.is_empty())
    };
    Some(fields.filter_map(with_accessors).take(MOST_NAMED).collect())
}
