//! Reads a `module-info.class`.

use super::pool::Constants;
use noak::reader::Class;
use noak::reader::cpool::{Index, Module};

pub const DESCRIPTOR: &str = "module-info.class";

#[derive(Debug, Default, PartialEq)]
pub struct Descriptor {
    pub name: String,
    pub requires: Vec<String>,
    pub uses: Vec<String>,
    pub provides: Vec<String>,
}

impl Descriptor {
    /// The attribute is walked here, since noak refuses a `requires` that has no version.
    pub fn parse(bytes: &[u8]) -> Option<Descriptor> {
        let file = Class::new(bytes).ok()?;
        let pool = Constants(file.pool());
        let mut attributes = file.attributes().into_iter().flatten();
        let attribute = attributes.find(|it| pool.text(it.name()).is_ok_and(|name| name == "Module"))?;
        let mut words =
            attribute.content().chunks_exact(2).map(|pair| u16::from_be_bytes([pair[0], pair[1]]));
        let name = words.next()?;
        let _flags_and_version = words.nth(1)?;
        // Gives the first word of each entry, which has `more` words, and then may have a list.
        let mut table = |more: usize, has_list: bool| -> Option<Vec<u16>> {
            let entry = |words: &mut dyn Iterator<Item = u16>| {
                let first = words.next()?;
                words.take(more).for_each(drop);
                let listed = if has_list { words.next()? } else { 0 };
                words.take(listed.into()).for_each(drop);
                Some(first)
            };
            (0..words.next()?).map(|_| entry(&mut words)).collect()
        };
        let (requires, _exports, _opens) = (table(2, false)?, table(1, true)?, table(1, true)?);
        let (uses, provides) = (table(0, false)?, table(0, true)?);
        let module = |index| pool.text(pool.0.get(Index::<Module>::new(index).ok()?).ok()?.name).ok();
        let class = |index| pool.class(Index::new(index).ok()?).ok();
        Some(Descriptor {
            name: module(name)?,
            requires: requires.into_iter().map(module).collect::<Option<_>>()?,
            uses: uses.into_iter().map(class).collect::<Option<_>>()?,
            provides: provides.into_iter().map(class).collect::<Option<_>>()?,
        })
    }
}
