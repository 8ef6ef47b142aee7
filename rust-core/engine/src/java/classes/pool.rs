//! Looks up what a class file's indices mean.

use super::class::Member;
use noak::error::DecodeError;
use noak::reader::attributes::FromAttribute;
use noak::reader::cpool::{self, ConstantPool, Index, Item};
use noak::reader::{Attribute, DecodeMany};

pub type Decoded<T> = Result<T, DecodeError>;
pub type Attributes<'a> = DecodeMany<'a, Attribute<'a>, u16>;

#[derive(Clone, Copy)]
pub struct Constants<'p, 'a>(pub &'p ConstantPool<'a>);

impl<'a> Constants<'_, 'a> {
    pub fn text(self, index: Index<cpool::Utf8<'a>>) -> Decoded<String> {
        let content = self.0.get(index)?.content;
        Ok(content.to_str().map_or_else(|| content.chars_lossy().collect(), str::to_owned))
    }

    pub fn class(self, index: Index<cpool::Class<'a>>) -> Decoded<String> {
        self.text(self.0.get(index)?.name)
    }

    /// Every class that has an entry.
    pub fn classes(self) -> impl Iterator<Item = Decoded<String>> {
        self.0.iter().filter_map(move |item| match item {
            Item::Class(class) => Some(self.text(class.name)),
            _ => None,
        })
    }

    /// Nothing unless the entry is a method.
    pub fn method(self, index: u16) -> Decoded<Option<Member>> {
        let (class, what) = match self.0.get(Index::<Item>::new(index)?)? {
            Item::MethodRef(it) => (it.class, it.name_and_type),
            Item::InterfaceMethodRef(it) => (it.class, it.name_and_type),
            _ => return Ok(None),
        };
        let what = self.0.get(what)?;
        let (name, descriptor) = (self.text(what.name)?, self.text(what.descriptor)?);
        Ok(Some(Member { owner: self.class(class)?, name, descriptor }))
    }

    pub fn find<A: FromAttribute<'a>>(self, attributes: &Attributes<'a>) -> Decoded<Option<A>> {
        attributes.find_attribute(self.0)
    }
}

/// `acme/Cart` for `Lacme/Cart;`.
pub fn class_of(descriptor: &str) -> String {
    descriptor.strip_prefix('L').and_then(|name| name.strip_suffix(';')).unwrap_or(descriptor).to_owned()
}
