//! Joins the machine to the kernel, of which the machine itself knows nothing.

use sci_format::resource::Resources;
use sci_graphics::Screen;

use crate::host::Host;
use crate::kernel::{self, graphics, lists, parser, strings};
use crate::{Machine, Options, Result};

impl Machine {
    /// A machine with nothing loaded yet.
    pub fn new(resources: Resources, host: Box<dyn Host>, options: Options) -> Result<Self> {
        Self::with_kernel(resources, host, options, kernel::bind)
    }

    pub fn screen(&mut self) -> &mut Screen {
        graphics::screen_of(self)
    }

    /// The values in a list. Null is the empty list.
    pub fn list_values(&self, list: u16) -> Result<Vec<u16>> {
        lists::list_values(self, list)
    }

    pub fn list_nodes(&self, list: u16) -> Result<Vec<u16>> {
        lists::list_nodes(self, list)
    }

    /// 0 if the list is empty, or is no list.
    pub fn first_node(&self, list: u16) -> u16 {
        lists::first_node(self, list)
    }

    /// 0 after the last.
    pub fn next_node(&self, node: u16) -> u16 {
        lists::next_node(self, node)
    }

    pub fn node_value(&self, node: u16) -> u16 {
        lists::node_value(self, node)
    }

    pub fn is_node(&self, value: u16) -> bool {
        lists::is_node(self, value)
    }

    /// Whether a kernel call may write to this address.
    pub fn is_buffer(&self, address: u16) -> Result<bool> {
        strings::is_buffer(self, address)
    }

    /// Writes a string to a buffer that a script has passed, and gives the buffer.
    pub fn put_string(&mut self, buffer: u16, text: &[u8]) -> Result<u16> {
        strings::put_string(self, buffer, text)
    }

    /// Ends the turn of the last parsed sentence.
    pub fn end_sentence_event(&mut self) {
        parser::end_sentence_event(self);
    }

    /// Whether the word-string at `address` matches the last parsed sentence. Nothing is claimed.
    pub fn matches_word_string(&self, address: u16) -> bool {
        parser::matches_word_string(self, address)
    }

    /// The last parsed sentence in the notation of word-strings, if it was understood.
    pub fn describe_sentence(&self) -> Option<String> {
        parser::describe_sentence(self)
    }

    /// The word-string at `address` as source, in quotes, with the reason if it can never match.
    pub fn describe_word_string(&self, address: u16) -> String {
        parser::describe_word_string(self, address)
    }

    /// Whether `Said` would try a word-string now.
    pub fn sentence_is_unclaimed(&self) -> bool {
        parser::sentence_is_unclaimed(self)
    }
}
