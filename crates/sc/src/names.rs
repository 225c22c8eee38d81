//! Interned names. A name's number depends on thread timing, so it must never decide an order.

use std::sync::{Mutex, PoisonError};

use rustc_hash::FxHashMap;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Name(u32);

macro_rules! keywords {
    ($($keyword:ident $text:literal)*) => {
        /// Words with a meaning of their own in some position. Few are reserved everywhere.
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub enum Keyword { $($keyword),* }

        const KEYWORDS: &[(Keyword, &str)] = &[$((Keyword::$keyword, $text)),*];
    };
}

keywords! {
    ScriptNumberForm "script#" TextNumberForm "text#" Include "include" Use "use"
    Define "define" Enum "enum" Synonyms "synonyms" Global "global" Local "local"
    Extern "extern" Public "public" Procedure "procedure" Class "class" Instance "instance"
    Of "of" KindOf "kindof" KindOfDashed "kind-of" Properties "properties" Methods "methods"
    Method "method" RootObj "RootObj" ClassDef "classdef" ClassDefDashed "class-def"
    Selectors "selectors" Tmp "&tmp" Rest "&rest" SizeOf "&sizeof" Exists "&exists" Argc "argc"
    SelfObject "self" Super "super" ScriptNumber "scriptNumber" Asm "asm" GetPoly "&getpoly"
    If "if" Else "else" Cond "cond" Switch "switch" SwitchTo "switchto" For "for" While "while"
    ForEach "foreach" Repeat "repeat"
    Break "break" BreakIf "breakif" Continue "continue" ContIf "contif"
    Return "return" And "and" Or "or" Not "not" Bang "!" Tilde "~" Neg "neg"
    Plus "+" Minus "-" Times "*" Divide "/" Mod "mod" ShiftLeft "<<" ShiftRight ">>"
    BitXor "^" BitAnd "&" BitOr "|"
    Equal "==" NotEqual "!=" Greater ">" GreaterEqual ">=" Less "<" LessEqual "<="
    Above "u>" AboveEqual "u>=" Below "u<" BelowEqual "u<="
    Assign "=" PlusAssign "+=" MinusAssign "-=" TimesAssign "*=" DivideAssign "/="
    ModAssign "mod=" ShiftLeftAssign "<<=" ShiftRightAssign ">>=" XorAssign "^="
    AndAssign "&=" OrAssign "|=" Increment "++" Decrement "--"
}

impl Name {
    #[inline]
    pub fn keyword(self) -> Option<Keyword> {
        KEYWORDS.get(self.0 as usize).map(|entry| entry.0)
    }
}

impl Keyword {
    pub fn text(self) -> &'static str {
        KEYWORDS[self as usize].1
    }

    pub fn name(self) -> Name {
        Name(self as u32)
    }

    pub fn is_primitive(self) -> bool {
        self as usize >= Self::If as usize
    }

    /// The words that can head an expression.
    pub fn primitives() -> impl Iterator<Item = &'static str> {
        KEYWORDS[Self::If as usize..].iter().map(|entry| entry.1)
    }
}

/// A value for every name, where hashing each use of one would show in the time of a build.
#[derive(Default)]
pub struct NameTable<T>(Vec<T>);

impl<T: Copy + Default> NameTable<T> {
    #[inline]
    pub fn get(&self, name: Name) -> T {
        self.0.get(name.0 as usize).copied().unwrap_or_default()
    }

    pub fn entry(&mut self, name: Name) -> &mut T {
        let index = name.0 as usize;
        self.0.resize(self.0.len().max(index + 1), T::default());
        &mut self.0[index]
    }
}

pub struct Names {
    numbers: Mutex<FxHashMap<Box<str>, Name>>,
    texts: boxcar::Vec<Box<str>>,
}

impl Names {
    pub fn new() -> Self {
        let names = Self {
            numbers: Mutex::default(),
            texts: boxcar::Vec::new(),
        };
        for (_, text) in KEYWORDS {
            names.intern(text);
        }
        names
    }

    pub fn intern(&self, text: &str) -> Name {
        let mut numbers = self.numbers.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&name) = numbers.get(text) {
            return name;
        }
        let name = Name(self.texts.push(text.into()) as u32);
        numbers.insert(text.into(), name);
        name
    }

    pub fn text(&self, name: Name) -> &str {
        &self.texts[name.0 as usize]
    }
}

/// One thread's view of the names, which takes the lock only for a word that is new to it.
pub struct NameCache<'a> {
    names: &'a Names,
    /// Most words fit in their key, and are compared without following a pointer.
    short: FxHashMap<u128, Name>,
    long: FxHashMap<&'a str, Name>,
}

impl<'a> NameCache<'a> {
    pub fn new(names: &'a Names) -> Self {
        Self {
            names,
            short: FxHashMap::default(),
            long: FxHashMap::default(),
        }
    }

    /// Interns the first `length` bytes of `text`, which hold no NUL.
    #[inline]
    pub fn intern(&mut self, text: &str, length: usize) -> Name {
        let names = self.names;
        if let (Some(&bytes), 1..=16) = (text.as_bytes().first_chunk(), length) {
            let key = u128::from_le_bytes(bytes) & (u128::MAX >> (128 - 8 * length));
            return *self
                .short
                .entry(key)
                .or_insert_with(|| names.intern(&text[..length]));
        }
        self.long.get(&text[..length]).copied().unwrap_or_else(|| {
            let name = names.intern(&text[..length]);
            self.long.insert(names.text(name), name);
            name
        })
    }
}
