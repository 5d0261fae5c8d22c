//! What BPF cannot do with an expression.

pub(super) type Lowered<T = ()> = Result<T, Unlowerable>;

/// Why an expression cannot become instructions.
#[derive(Debug, thiserror::Error)]
pub(super) enum Unlowerable {
    #[error("there is no register {0}: they go from 0 to 255")]
    NoSuchRegister(i64),
    #[error("{0} does not fit into a register's 32 bits")]
    TooWide(i64),
    #[error("only a register can be assigned to: declare one with `#var`, or write `$N`")]
    NotAssignable,
    #[error("only the items of an `#array` can be assigned to")]
    ItemNotAssignable,
    #[error("the code is too large")]
    TooMuchCode,
    #[error("expected a number or a register, found a list")]
    List,
    #[error("BPF has no bit operations: a register can only be shifted by a number, or masked with one below 2^30")]
    BitOperation,
    #[error("a range can only follow `for NAME in`")]
    Range,
    #[error("a list that a register indexes can hold only numbers and registers")]
    NestedItem,
    #[error("only a list has items")]
    NoList,
}

/// So that it can be a problem's message.
impl From<Unlowerable> for String {
    fn from(cause: Unlowerable) -> Self {
        cause.to_string()
    }
}
