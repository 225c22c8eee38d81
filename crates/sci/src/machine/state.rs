//! What the families of kernel calls keep between calls, of which the machine knows nothing.

use std::any::{Any, TypeId};
use std::cell::OnceCell;

/// One value of each type that is asked for, which starts as its default. A family keeps its type
/// private, and so owns the value.
#[derive(Default)]
pub struct State(OnceCell<Box<Link>>);

struct Link {
    id: TypeId,
    value: Box<dyn Any>,
    others: State,
}

impl State {
    fn link<T: Any + Default>(&self) -> &Link {
        self.0.get_or_init(|| {
            Box::new(Link {
                id: TypeId::of::<T>(),
                value: Box::<T>::default(),
                others: Self::default(),
            })
        })
    }

    pub(crate) fn of<T: Any + Default>(&self) -> &T {
        let link = self.link::<T>();
        match link.id == TypeId::of::<T>() {
            true => link.value.downcast_ref().expect("it is of that type"),
            false => link.others.of(),
        }
    }

    pub(crate) fn of_mut<T: Any + Default>(&mut self) -> &mut T {
        self.link::<T>();
        let link = self.0.get_mut().expect("there is a link");
        match link.id == TypeId::of::<T>() {
            true => link.value.downcast_mut().expect("it is of that type"),
            false => link.others.of_mut(),
        }
    }
}
