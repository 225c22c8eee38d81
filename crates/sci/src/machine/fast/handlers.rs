//! The handlers of the operations that compute and branch.

use sci_format::opcode::Op as Bytecode;

use super::condition::Condition;
use super::handlers_for_calls as calls;
use super::operand::{Interval, Place, Value};
use super::ops::{Op, Unary};
use super::thread::{
    Constant, Contents, Context, Element, Exit, Handler, Register, Source, Then, Thread, handler,
    with_form,
};
use crate::machine::frame::Base;
use crate::machine::memory::{FIRST_POINTER, set_word};

/// A binary instruction, as a type.
trait Operator {
    const OP: Bytecode;
}

/// Evaluates `$body` with `$operator` as the [`Operator`] for `$op`, which is among the names.
macro_rules! with_operator {
    ($op:expr, [$($name:ident)*], $operator:ident => $body:expr) => {
        match $op {
            $(Bytecode::$name => {
                struct $operator;
                impl Operator for $operator {
                    const OP: Bytecode = Bytecode::$name;
                }
                $body
            })*
            op => unreachable!("{op} has no handler"),
        }
    };
}

pub fn thread(op: Op) -> Thread {
    let simple = |handler: Handler, operands: &[Place]| Thread::new(handler, operands, 0);
    match op {
        Op::Leave => simple(handler!(|_| Then::Exit(Exit::Leave)), &[]),
        Op::Plain { .. } | Op::CallExport { .. } => simple(calls::SLOW, &[]),
        Op::Load(value) => simple(
            with_form!(value, 0, From => load::<From>(false)),
            &[value.operand()],
        ),
        Op::Store(to, value) => {
            let unused = Place::number(0);
            simple(
                with_form!(value, 0, From => store::<From>()),
                &[value.operand(), unused, to],
            )
        }
        Op::Arithmetic {
            op,
            left,
            right,
            to,
        } => {
            let handler = match (op, left, right) {
                (Bytecode::Add, Value::Place(left), Value::Constant(_)) if to == Some(left) => {
                    add_to::<Constant<1>>()
                }
                (Bytecode::Add, Value::Place(left), Value::Register) if to == Some(left) => {
                    add_to::<Register>()
                }
                _ => with_operator!(
                    op,
                    [Add Sub Mul Div Mod Shr Shl Xor And Or Eq Ne Gt Ge Lt Le Ugt Uge Ult Ule],
                    Of => arithmetic_for::<Of>(left, right, to.is_some())
                ),
            };
            simple(
                handler,
                &[left.operand(), right.operand(), to.unwrap_or(Place::SELF)],
            )
        }
        Op::Unary(unary) => unary_thread(unary),
        Op::SetPrevious => simple(SET_PREVIOUS, &[]),
        Op::StorePrevious(to) => simple(STORE_PREVIOUS, &[to]),
        Op::LoadClass(number) => simple(LOAD_CLASS, &[Place::number(number)]),
        Op::SetByte(from) => simple(SET_BYTE, &[from]),
        Op::Element { array, index, to } => simple(
            with_form!(index, 1, Index => load::<Element<Index>>(to.is_some())),
            &[array, index.operand(), to.unwrap_or(Place::SELF)],
        ),
        Op::CopyElement { array, to } => simple(store::<Element<Register>>(), &[array, array, to]),
        Op::SetElement {
            array,
            index,
            value,
        } => simple(
            with_form!(index, 1, Index => with_form!(value, 2, From => set_element::<Index, From>())),
            &[array, index.operand(), value.operand()],
        ),
        Op::AddToElement(array, amount) => simple(
            handler!(|at| at.add_at(Element::<Register>::address(at), at.number(1))),
            &[array, Place::number(amount)],
        ),
        Op::AddressOfElement(array) => simple(
            handler!(|at| at.result(Element::<Register>::address(at))),
            &[array],
        ),
        Op::Parameter(array) => simple(PARAMETER, &[array]),
        Op::Jump(target) => Thread::new(handler!(|at| at.branch(true)), &[], target),
        Op::Branch(condition, target) => branch(condition, target),
        Op::Count {
            counter,
            by,
            condition,
            target,
        } => count(counter, by, condition, target),
        Op::Switch(place, interval) => {
            let [low, span] = interval.operands();
            simple(SWITCH, &[place, place, low, span])
        }
        Op::Rest {
            first,
            offset,
            room,
        } => simple(calls::REST, &[first, offset, room].map(Place::number)),
        Op::Call(routine, arguments) => calls::call(routine, arguments, false),
        Op::CallFar(routine, arguments) => calls::call(routine, arguments, true),
        Op::Kernel {
            number,
            arguments,
            is_direct: true,
        } => calls::direct_kernel_call(number, arguments),
        Op::Kernel { .. } => Thread::new(calls::SLOW, &[], 0),
        Op::Send(receiver, selector, arguments) => calls::send(receiver, selector, arguments),
        Op::SendPart(part) => calls::send_part(part),
        Op::Return(value) => calls::leave(value),
    }
}

/// With `stores`, also to operand 2.
fn load<From: Source>(stores: bool) -> Handler {
    match stores {
        false => handler!(|at| at.result(From::read(at))),
        true => handler!(|at| stored(at, From::read(at))),
    }
}

#[inline(always)]
fn stored(at: &mut Context, result: u16) -> Then {
    at.write(2, result);
    at.result(result)
}

fn store<From: Source>() -> Handler {
    handler!(|at| {
        at.write(2, From::read(at));
        Then::Next
    })
}

fn set_element<Index: Source, From: Source>() -> Handler {
    handler!(|at| {
        let (address, value) = (Element::<Index>::address(at), From::read(at));
        set_word(at.memory(), address, value);
        at.result(value)
    })
}

fn add_to<By: Source>() -> Handler {
    handler!(|at| at.add_at(at.address(0), By::read(at)))
}

fn arithmetic_for<Of: Operator>(left: Value, right: Value, stores: bool) -> Handler {
    match (left, right) {
        (Value::Place(_), Value::Place(_)) => arithmetic::<Of, Contents<0>, Contents<1>>(stores),
        (Value::Place(_), Value::Constant(_)) => arithmetic::<Of, Contents<0>, Constant<1>>(stores),
        (Value::Place(_), Value::Register) => arithmetic::<Of, Contents<0>, Register>(stores),
        (Value::Register, Value::Place(_)) => arithmetic::<Of, Register, Contents<1>>(stores),
        (Value::Register, Value::Constant(_)) => arithmetic::<Of, Register, Constant<1>>(stores),
        _ => unreachable!("the translator leaves no other forms"),
    }
}

fn arithmetic<Of: Operator, Left: Source, Right: Source>(stores: bool) -> Handler {
    match stores {
        false => handler!(|at| match Of::OP.apply(Left::read(at), Right::read(at)) {
            Some(result) => at.result(result),
            None => Then::Exit(Exit::DivisionByZero),
        }),
        true => handler!(|at| match Of::OP.apply(Left::read(at), Right::read(at)) {
            Some(result) => stored(at, result),
            None => Then::Exit(Exit::DivisionByZero),
        }),
    }
}

fn unary_thread(unary: Unary) -> Thread {
    let handler: Handler = match unary {
        Unary::Negate => handler!(|at| at.result(at.register.wrapping_neg())),
        Unary::Not => handler!(|at| at.result((at.register == 0).into())),
        Unary::Abs => handler!(|at| at.result((at.register as i16).unsigned_abs())),
        Unary::IsObject => handler!(|at| at.result(at.machine.is_object(at.register).into())),
        Unary::Byte => handler!(|at| at.result(at.word(at.register) & 0xff)),
        Unary::NodeField(offset) => {
            let field: Handler = handler!(|at| match at.register {
                0 => Then::Next,
                node => at.result(at.word(node.wrapping_add(at.number(0)))),
            });
            return Thread::new(field, &[Place::number(offset)], 0);
        }
    };
    Thread::new(handler, &[], 0)
}

const SET_PREVIOUS: Handler = handler!(|at| {
    at.machine.frame_mut().previous = at.register;
    Then::Next
});

const STORE_PREVIOUS: Handler = handler!(|at| {
    at.write(0, at.machine.frame().previous);
    Then::Next
});

const LOAD_CLASS: Handler =
    handler!(
        |at| match at.machine.loaded.classes.get(usize::from(at.number(0))) {
            Some(&address @ 1..) => at.result(address),
            _ => Then::Exit(Exit::Slow),
        }
    );

const SET_BYTE: Handler = handler!(|at| {
    let (address, value) = (at.register, Contents::<0>::read(at) as u8);
    let old = at.memory()[usize::from(address)];
    if address >= FIRST_POINTER {
        at.memory()[usize::from(address)] = value;
    }
    at.result(old.into())
});

const PARAMETER: Handler = handler!(|at| {
    let address = Element::<Register>::address(at);
    let is_there = address < at.base(Base::Temporaries);
    at.result(if is_there { at.word(address) } else { 0 })
});

const SWITCH: Handler = handler!(|at| {
    let case = Contents::<0>::read(at).wrapping_sub(at.number(2));
    let jump = at.next as usize + usize::from(case).min(usize::from(at.number(3)) + 1);
    (at.threads.0.get(jump)).map_or(Then::Next, |jump| Then::Jump(jump.target))
});

/// Whether a value is in the interval that operands 2 and 3 give.
#[inline(always)]
fn is_within(at: &Context, value: u16) -> bool {
    let (low, span) = (at.number(2), at.number(3));
    Interval { low, span }.contains(value)
}

fn within<From: Source>() -> Handler {
    handler!(|at| at.branch(is_within(at, From::read(at))))
}

/// The right operand is operand 2.
#[inline(always)]
fn holds<Of: Operator>(at: &Context, left: u16) -> bool {
    Of::OP.apply(left, Contents::<2>::read(at)) == Some(1)
}

fn compare<Of: Operator>(left: Value) -> Handler {
    match left {
        Value::Register => handler!(|at| at.branch(holds::<Of>(at, at.register))),
        _ => handler!(|at| at.branch(holds::<Of>(at, Contents::<0>::read(at)))),
    }
}

fn branch(condition: Condition, target: u32) -> Thread {
    let thread = |handler: Handler, operands: &[Place]| Thread::new(handler, operands, target);
    match condition {
        Condition::Within(value, interval) => {
            let [low, span] = interval.operands();
            thread(
                with_form!(value, 0, From => within::<From>()),
                &[value.operand(), low, low, span],
            )
        }
        Condition::ElementWithin(array, index, interval) => {
            let [low, span] = interval.operands();
            let handler = with_form!(index, 1, Index => within::<Element<Index>>());
            thread(handler, &[array, index.operand(), low, span])
        }
        Condition::Compare(op, left, right) => thread(
            with_operator!(op, [Eq Ne Gt Ge Lt Le Ugt Uge Ult Ule], Of => compare::<Of>(left)),
            &[left.operand(), right, right],
        ),
        Condition::Bits(place, mask, any) => {
            let handler: Handler = match any {
                true => handler!(|at| at.branch(Contents::<0>::read(at) & at.number(1) != 0)),
                false => handler!(|at| at.branch(Contents::<0>::read(at) & at.number(1) == 0)),
            };
            thread(handler, &[place, Place::number(mask)])
        }
    }
}

fn count_within<By: Source>() -> Handler {
    handler!(|at| {
        at.add_at(at.address(0), By::read(at));
        at.branch(is_within(at, at.register))
    })
}

fn count_compare<By: Source, Of: Operator>() -> Handler {
    handler!(|at| {
        at.add_at(at.address(0), By::read(at));
        at.branch(holds::<Of>(at, at.register))
    })
}

fn count(counter: Place, by: Value, condition: Condition, target: u32) -> Thread {
    let (handler, [third, fourth]) = match condition {
        Condition::Within(_, interval) => (
            with_form!(by, 1, By => count_within::<By>()),
            interval.operands(),
        ),
        Condition::Compare(op, _, limit) => (
            with_operator!(op, [Eq Ne Gt Ge Lt Le Ugt Uge Ult Ule], Of => match by {
                Value::Constant(_) => count_compare::<Constant<1>, Of>(),
                _ => count_compare::<Contents<1>, Of>(),
            }),
            [limit; 2],
        ),
        _ => unreachable!("{condition:?} is not fused with a counter"),
    };
    Thread::new(handler, &[counter, by.operand(), third, fourth], target)
}
