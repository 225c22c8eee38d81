//! A parsed sentence: a tree of phrases, each with a role in the one that contains it.

use sci_format::vocab::Words;
use sci_format::vocab::grammar::role;
use sci_format::vocab::said::{self, Operator, Token};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Sentence {
    pub(crate) content: Content,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Content {
    Word(u16),
    Phrases(Vec<Phrase>),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Phrase {
    pub role: u16,
    pub content: Content,
}

impl Sentence {
    /// The group of the direct object's main word, which a later pronoun stands for.
    pub fn direct_object(&self) -> Option<u16> {
        let mut heads = std::iter::successors(Some(&self.content), |c| c.first(role::HEAD));
        let mut object = heads.find_map(|content| content.first(role::DIRECT_OBJECT))?;
        loop {
            match object {
                Content::Word(group) => return Some(*group),
                Content::Phrases(_) => object = object.first(role::HEAD)?,
            }
        }
    }

    /// The sentence in the notation of word-strings: "put the red key in a box" is
    /// `put<in/key<red/box`.
    pub fn to_text(&self, words: &Words) -> String {
        let mut tokens = Vec::new();
        self.content.spell(&mut tokens);
        let direct = self.content.in_role(role::DIRECT_OBJECT);
        let indirect = self.content.in_role(role::INDIRECT_OBJECT);
        for (objects, needed) in [(&direct, !indirect.is_empty()), (&indirect, false)] {
            if needed || !objects.is_empty() {
                tokens.push(Token::Operator(Operator::Slash));
            }
            for (index, object) in objects.iter().enumerate() {
                tokens.extend((index > 0).then_some(Token::Operator(Operator::Comma)));
                object.spell_within(objects.len() > 1, &mut tokens);
            }
        }
        said::to_text(&tokens, words)
    }
}

impl Content {
    pub fn phrases(&self) -> &[Phrase] {
        match self {
            Content::Word(_) => &[],
            Content::Phrases(phrases) => phrases,
        }
    }

    fn first(&self, role: u16) -> Option<&Content> {
        let phrase = self.phrases().iter().find(|phrase| phrase.role == role)?;
        Some(&phrase.content)
    }

    /// The phrases of a role, here or within a head: those that a word-string can reach.
    fn in_role(&self, wanted: u16) -> Vec<&Content> {
        let phrases = self.phrases().iter();
        let found = phrases.flat_map(|phrase| match phrase.role {
            role::HEAD => phrase.content.in_role(wanted),
            role if role == wanted => vec![&phrase.content],
            _ => Vec::new(),
        });
        found.collect()
    }

    fn head_words(&self) -> Vec<u16> {
        if let Content::Word(group) = self {
            return vec![*group];
        }
        let heads = self.phrases().iter().filter(|p| p.role == role::HEAD);
        heads.flat_map(|head| head.content.head_words()).collect()
    }

    fn spell(&self, tokens: &mut Vec<Token>) {
        for (index, group) in self.head_words().into_iter().enumerate() {
            tokens.extend((index > 0).then_some(Token::Operator(Operator::Comma)));
            tokens.push(Token::Word(group));
        }
        for modifier in self.in_role(role::MODIFIER) {
            tokens.push(Token::Operator(Operator::Less));
            modifier.spell_within(true, tokens);
        }
    }

    /// In parentheses, if it stands among others and is more than a word.
    fn spell_within(&self, among_others: bool, tokens: &mut Vec<Token>) {
        let start = tokens.len();
        self.spell(tokens);
        if among_others && tokens.len() > start + 1 {
            tokens.insert(start, Token::Operator(Operator::OpenParen));
            tokens.push(Token::Operator(Operator::CloseParen));
        }
    }
}
