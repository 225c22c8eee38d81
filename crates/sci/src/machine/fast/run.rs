//! The inner loop. It handles the common case of each operation, and hands the rest back.

use super::operand::{Context, Place, Source};
use super::ops::{Arguments, Op, Outcome};
use super::{Entry, Tables, Target};
use crate::machine::frame::{Base, Frame};
use crate::machine::memory::{Bytes, FIRST_POINTER, SLACK, element, set_word, word};
use crate::machine::program::{RoutineId, ShapeId};

/// What the loop keeps in machine registers.
pub struct Registers {
    pub accumulator: u16,
    pub depth: usize,
    pub fuel: u32,
}

/// Unless the exit is `Leave`, the current frame's `operation` is the one to go on with.
pub enum Exit {
    /// A routine has returned to a frame that is not on the fast path.
    Leave,
    /// The operation before has had no effect yet, and needs the whole machine.
    Slow,
    Heartbeat,
    DivisionByZero,
}

/// The addresses of `argc` and of the end of the arguments, `&rest` included.
#[inline(always)]
pub fn locate(frame: &Frame, arguments: Arguments) -> (u16, u16) {
    let start = frame.base(Base::Operands).wrapping_add(arguments.offset);
    let end = start.wrapping_add(2 + 2 * u16::from(arguments.count));
    (start.wrapping_sub(frame.rest), end)
}

/// A call that is about to be made.
struct Callee<'a> {
    routine: RoutineId,
    entry: &'a Entry,
    script: u16,
    locals: u16,
    object: u16,
}

/// As `Machine::enter`. Has no effect, and gives `false`, if the stack may be too small.
#[inline(always)]
fn enter(
    callee: Callee,
    (start, end): (u16, u16),
    frame: &mut Frame,
    memory: &mut Bytes,
    stack_end: u32,
) -> bool {
    let entry = callee.entry;
    let temporaries = end.max(start.wrapping_add(entry.parameter_bytes));
    if u32::from(temporaries) + entry.room > stack_end {
        return false;
    }
    let operands = temporaries.wrapping_add(entry.temporary_bytes);
    set_word(memory, start, end.wrapping_sub(start).wrapping_sub(2) / 2);
    // Most frames are cleared by this one store, which the room allows for.
    memory[usize::from(end)..][..SLACK].fill(0);
    if usize::from(operands.wrapping_sub(end)) > SLACK {
        clear(memory, end, operands);
    }
    frame.set_base(Base::Script, callee.script);
    frame.set_base(Base::Locals, callee.locals);
    frame.set_base(Base::Object, callee.object);
    frame.set_base(Base::Parameters, start);
    frame.set_base(Base::Temporaries, temporaries);
    frame.set_base(Base::Operands, operands);
    frame.routine = callee.routine;
    true
}

#[inline(never)]
fn clear(memory: &mut Bytes, start: u16, end: u16) {
    memory[start.into()..end.into()].fill(0);
}

#[inline(never)]
fn copy(memory: &mut Bytes, start: u16, end: u16, to: u16) {
    memory.copy_within(usize::from(start)..end.into(), to.into());
}

/// Runs from the current frame's operation on.
pub fn run(
    ops: &[Op],
    tables: &Tables,
    memory: &mut Bytes,
    frames: &mut [Frame],
    registers: &mut Registers,
) -> Exit {
    let Registers {
        mut accumulator,
        mut depth,
        mut fuel,
    } = *registers;
    let mut frame = &mut frames[depth];
    let mut next = frame.operation as usize;
    let shape_of = |object: u16| -> ShapeId { tables.shapes[usize::from(object)] };

    // These are macros, not functions, so that the loop's state stays in machine registers.
    macro_rules! context {
        () => {
            Context {
                frame,
                memory,
                register: accumulator,
            }
        };
    }
    macro_rules! read {
        ($source:expr) => {{
            let source = $source;
            source.read(&context!())
        }};
    }
    macro_rules! write {
        ($place:expr, $value:expr) => {{
            let value = $value;
            set_word(memory, $place.address(frame), value)
        }};
    }
    macro_rules! at_index {
        ($array:expr, $index:expr) => {{
            let index = $index;
            element($array.address(frame), index)
        }};
    }
    macro_rules! load_element {
        ($array:expr, $index:expr) => {{
            let address = at_index!($array, $index);
            word(memory, address)
        }};
    }
    macro_rules! set_element {
        ($array:expr, $index:expr, $value:expr) => {{
            let address = at_index!($array, $index);
            accumulator = $value;
            set_word(memory, address, accumulator);
        }};
    }
    macro_rules! add_to {
        ($address:expr, $amount:expr) => {{
            let (address, amount) = ($address, $amount);
            accumulator = word(memory, address).wrapping_add(amount);
            set_word(memory, address, accumulator);
        }};
    }
    macro_rules! branch {
        ($condition:expr, $target:expr) => {
            if $condition {
                next = $target as usize;
                fuel -= 1;
                if fuel == 0 {
                    rarely();
                    break Exit::Heartbeat;
                }
            }
        };
    }
    macro_rules! slow {
        () => {{
            rarely();
            break Exit::Slow;
        }};
    }
    macro_rules! call {
        ($routine:expr, |$entry:ident| $is_ready:expr, $home:expr, $object:expr, $arguments:expr) => {{
            let (routine, object, arguments) = ($routine, $object, $arguments);
            let Some($entry) = tables
                .entries
                .get(routine as usize)
                .filter(|$entry| $is_ready)
            else {
                slow!()
            };
            let (script, locals) = $home;
            frame.operation = next as u32;
            let callee = Callee {
                routine,
                entry: $entry,
                script,
                locals,
                object,
            };
            let entered = match frames.get_mut(depth.wrapping_add(1)) {
                Some(frame) => enter(callee, arguments, frame, memory, tables.stack_end),
                None => false,
            };
            if !entered {
                frame = &mut frames[depth];
                slow!()
            }
            frames[depth].drop_rest();
            depth += 1;
            frame = &mut frames[depth];
            next = $entry.operation as usize;
        }};
    }
    macro_rules! call_far {
        ($routine:expr, $object:expr, $arguments:expr) => {
            call!(
                $routine,
                |entry| entry.script != 0,
                (entry.script, entry.locals),
                $object,
                $arguments
            )
        };
    }
    macro_rules! send {
        ($receiver:expr, $shape:expr, $selector:expr, $arguments:expr, |$place:ident| $move:expr) => {{
            let (receiver, $place): (u16, _) = ($receiver, locate(frame, $arguments));
            match tables.cache.get($shape, $selector) {
                Some(Target::Method(routine)) => call_far!(routine, receiver, $move),
                Some(Target::Property(offset)) => {
                    let (address, value) =
                        (receiver.wrapping_add(offset), $place.0.wrapping_add(2));
                    if value == $place.1 {
                        accumulator = word(memory, address);
                    } else {
                        set_word(memory, address, word(memory, value));
                        frame.drop_rest();
                    }
                }
                None => slow!(),
            }
        }};
        ($receiver:expr, $selector:expr, $arguments:expr) => {{
            let receiver: u16 = $receiver;
            send!(
                receiver,
                shape_of(receiver),
                $selector,
                $arguments,
                |place| place
            )
        }};
    }
    macro_rules! leave {
        ($value:expr) => {{
            accumulator = $value;
            depth = depth.wrapping_sub(1);
            frame = &mut frames[depth];
            next = frame.operation as usize;
        }};
    }

    let exit = loop {
        let op = &ops[next];
        next += 1;
        match op {
            Op::Leave => {
                next = 0;
                break Exit::Leave;
            }
            Op::Plain { .. } | Op::CallExport { .. } | Op::Kernel(..) => break Exit::Slow,

            Op::LoadP(from) => accumulator = read!(from),
            Op::LoadC(value) => accumulator = *value,
            Op::LoadA(address) => accumulator = read!(address),
            Op::StoreR(to) => write!(to, accumulator),
            Op::StoreP(to, from) => write!(to, read!(from)),
            Op::StoreC(to, value) => write!(to, *value),
            Op::StoreA(to, address) => write!(to, read!(address)),
            Op::AddTo(place, amount) => add_to!(place.address(frame), *amount),
            Op::Negate => accumulator = accumulator.wrapping_neg(),
            Op::Not => accumulator = (accumulator == 0).into(),
            Op::Compare(op, left) => accumulator = compare(*op, read!(left), accumulator),
            Op::SetPrevious => frame.previous = accumulator,
            Op::StorePrevious(to) => write!(to, frame.previous),
            Op::LoadClass(number) => match tables.classes.get(usize::from(*number)) {
                Some(&address @ 1..) => accumulator = address,
                _ => slow!(),
            },

            Op::ElementP(array, index) => accumulator = load_element!(array, read!(index)),
            Op::ElementR(array) => accumulator = load_element!(array, accumulator),
            Op::ElementPTo(array, index, to) => {
                accumulator = load_element!(array, read!(index));
                write!(to, accumulator);
            }
            Op::ElementRTo(array, to) => {
                accumulator = load_element!(array, accumulator);
                write!(to, accumulator);
            }
            Op::StoreElement(to, array) => write!(to, load_element!(array, accumulator)),
            Op::SetElementPP(array, index, from) => set_element!(array, read!(index), read!(from)),
            Op::SetElementPC(array, index, value) => set_element!(array, read!(index), *value),
            Op::SetElementPR(array, index) => {
                let address = at_index!(array, read!(index));
                set_word(memory, address, accumulator);
            }
            Op::SetElementRP(array, from) => set_element!(array, accumulator, read!(from)),
            Op::SetElementRC(array, value) => set_element!(array, accumulator, *value),
            Op::AddToElement(array, amount) => add_to!(at_index!(array, accumulator), *amount),
            Op::AddressOfElement(array) => accumulator = at_index!(array, accumulator),
            Op::Parameter(array) => {
                let address = at_index!(array, accumulator);
                let is_there = address < frame.base(Base::Temporaries);
                accumulator = if is_there { word(memory, address) } else { 0 };
            }

            Op::Jump(target) => branch!(true, *target),
            Op::IfWithinP(place, range, target) => branch!(range.contains(read!(place)), *target),
            Op::IfWithinR(range, target) => branch!(range.contains(accumulator), *target),
            Op::IfAnyBit(place, mask, target) => branch!(read!(place) & mask != 0, *target),
            Op::IfNoBit(place, mask, target) => branch!(read!(place) & mask == 0, *target),
            Op::IfElementWithin(array, index, range, target) => {
                branch!(range.contains(load_element!(array, read!(index))), *target);
            }
            Op::StepCWithin(counter, by, range, target) => {
                add_to!(counter.address(frame), *by);
                branch!(range.contains(accumulator), *target);
            }
            Op::StepPWithin(counter, by, range, target) => {
                add_to!(counter.address(frame), read!(by));
                branch!(range.contains(accumulator), *target);
            }
            Op::Switch(place, range) => {
                let case = usize::from(read!(place).wrapping_sub(range.low));
                next += case.min(usize::from(range.span) + 1);
                if let Op::Jump(target) = ops[next] {
                    branch!(true, target);
                }
            }

            &Op::Rest {
                first,
                offset,
                room,
            } => {
                let rest = frame.parameters_from(first, memory);
                let (operands, bytes) = (frame.base(Base::Operands), rest.end - rest.start);
                if u32::from(operands) + u32::from(bytes) + u32::from(room) > tables.stack_end {
                    slow!()
                }
                if bytes > 0 {
                    copy(memory, rest.start, rest.end, operands + offset);
                    frame.add_rest(bytes);
                }
            }
            Op::Call(routine, arguments) => call!(
                *routine,
                |entry| entry.operation != 0,
                (frame.base(Base::Script), frame.base(Base::Locals)),
                frame.base(Base::Object),
                locate(frame, *arguments)
            ),
            Op::CallFar(routine, arguments) => {
                call_far!(
                    *routine,
                    frame.base(Base::Object),
                    locate(frame, *arguments)
                );
            }
            Op::SendR(selector, arguments) => send!(accumulator, *selector, *arguments),
            Op::SendP(receiver, selector, arguments) => {
                accumulator = read!(receiver);
                send!(accumulator, *selector, *arguments);
            }
            Op::SendA(receiver, selector, arguments) => {
                accumulator = read!(receiver);
                send!(accumulator, *selector, *arguments);
            }
            Op::SendSelf(selector, arguments) => {
                send!(frame.base(Base::Object), *selector, *arguments);
            }
            Op::SendSuper(class, selector, arguments) => {
                send!(
                    frame.base(Base::Object),
                    *class,
                    *selector,
                    *arguments,
                    |place| place
                );
            }
            Op::SendSelector(to_self, arguments) => {
                let receiver = if *to_self {
                    frame.base(Base::Object)
                } else {
                    accumulator
                };
                let selector = word(memory, locate(frame, *arguments).0.wrapping_sub(2));
                send!(receiver, selector, *arguments);
            }
            Op::SendPart(part) => {
                let receiver = read!(&part.receiver);
                let shape = if part.class == 0 {
                    shape_of(receiver)
                } else {
                    part.class
                };
                let send_end = Place::new(Base::Operands, part.end).address(frame);
                send!(receiver, shape, part.selector, part.arguments, |place| {
                    let moved_end = send_end.wrapping_add(place.1 - place.0);
                    if place.1 == send_end {
                        place
                    } else if u32::from(moved_end) <= tables.stack_end {
                        copy(memory, place.0, place.1, send_end);
                        (send_end, moved_end)
                    } else {
                        slow!()
                    }
                });
            }
            Op::ReturnR => {
                depth = depth.wrapping_sub(1);
                frame = &mut frames[depth];
                next = frame.operation as usize;
            }
            Op::ReturnP(from) => leave!(read!(from)),
            Op::ReturnC(value) => leave!(*value),

            Op::Abs => accumulator = (accumulator as i16).unsigned_abs(),
            Op::IsObject => accumulator = (shape_of(accumulator) != 0).into(),
            Op::NodeField(_) if accumulator == 0 => {}
            Op::NodeField(offset) => accumulator = word(memory, accumulator.wrapping_add(*offset)),
            Op::Byte => accumulator = memory[usize::from(accumulator)].into(),
            Op::SetByte(from) => {
                let (address, value) = (accumulator, read!(from) as u8);
                accumulator = memory[usize::from(address)].into();
                if address >= FIRST_POINTER {
                    memory[usize::from(address)] = value;
                }
            }

            regular => {
                let mut context = context!();
                match regular.run_regular(&mut context) {
                    Outcome::Result(result) => accumulator = result,
                    Outcome::DivisionByZero => break Exit::DivisionByZero,
                    Outcome::Branch(taken, target) => {
                        accumulator = context.register;
                        branch!(taken, target);
                    }
                }
            }
        }
    };
    frame.operation = next as u32;
    *registers = Registers {
        accumulator,
        depth,
        fuel,
    };
    exit
}

#[inline(never)]
fn compare(op: sci_format::opcode::Op, left: u16, right: u16) -> u16 {
    op.apply(left, right).unwrap_or(0)
}

/// Tells the compiler that the way on which it is called is seldom taken.
#[cold]
fn rarely() {}
