//! A procedure or method, decoded: the instructions reachable from its entry, and its frame's size.

use std::cell::OnceCell;
use std::rc::Rc;

use sci_format::flow::{Flow, Node, Stack};
use sci_format::opcode::VariableKind;

use super::program::Image;

/// A frame holds at most 127 arguments, though `&rest` can add more. A higher parameter number
/// is damage, and is not worth a padded frame.
const MAX_PADDED_PARAMETER: u16 = 255;

pub struct Routine {
    pub image: Rc<Image>,
    /// In the script's code, which need not be in the heap.
    pub address: u16,
    body: OnceCell<Body>,
}

impl Routine {
    pub fn new(image: Rc<Image>, address: u16) -> Self {
        Self {
            image,
            address,
            body: OnceCell::new(),
        }
    }

    pub fn body(&self) -> &Body {
        (self.body).get_or_init(|| Body::decode(&self.image, self.address))
    }
}

pub struct Body {
    /// As in a [`Flow`].
    pub nodes: Vec<Node>,
    pub entry: u16,
    /// The bytes of `argc` and of every parameter that the code names.
    pub parameter_bytes: u16,
    /// The temporaries that the opening `link` reserves.
    pub linked: u16,
    /// The bytes of the opening `link`, or more if the code names more.
    pub temporary_bytes: usize,
    /// The most bytes that operands take; 0 if `stacks` is unknown.
    pub operand_bytes: usize,
    /// By node. Unknown if it has no bound, as when a loop leaks a word in each round.
    pub stacks: Option<Vec<Stack>>,
}

impl Body {
    fn decode(image: &Image, address: u16) -> Self {
        let flow = Flow::of(&image.module, image.debug.as_ref(), address);
        let linked = flow.linked();
        let named = (flow.highest(VariableKind::Temporary)).map_or(0, |number| number + 1);
        let parameters = flow.highest(VariableKind::Parameter).unwrap_or(0);
        let stacks = flow.stacks.filter(|_| parameters <= MAX_PADDED_PARAMETER);
        let deepest = stacks.iter().flatten().map(|stack| stack.depth).max();
        Self {
            entry: flow.entry,
            parameter_bytes: 2 * (parameters.min(MAX_PADDED_PARAMETER) + 1),
            linked,
            temporary_bytes: 2 * usize::from(linked.max(named)),
            operand_bytes: 2 * usize::from(deepest.unwrap_or(0)),
            nodes: flow.nodes,
            stacks,
        }
    }
}
