//! How large stacks grow. To double, as a vector does, would take twice the memory limit in
//! address space.

/// Below this many bytes, a stack may double.
const LARGE: usize = 32 << 20;

/// Makes room for `more` items, and some to spare if the stack is large.
#[inline(always)]
pub(crate) fn make_room<T>(stack: &mut Vec<T>, more: usize) {
    let wanted = stack.len() + more;
    if wanted > LARGE / size_of::<T>() && stack.capacity() < wanted + wanted / 16 {
        stack.reserve_exact(more + wanted / 8);
    }
}

/// Keeps a stack's room in proportion to its contents.
pub(crate) fn fit<T>(stack: &mut Vec<T>) {
    make_room(stack, 0);
    let enough = 4 * stack.len() + LARGE / size_of::<T>();
    if stack.capacity() > 2 * enough {
        stack.shrink_to(enough);
    }
}
