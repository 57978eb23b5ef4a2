//! Gives an `extern alphabet` on an enum with fields one error that says what to do.
//!
//! The generated code names the variants through `<Op as Checked<{ fieldless::<Op>() }>>::Same`.
//! If the constant panics, that is no type, and rustc says nothing more about them.

/// Makes a type depend on a constant.
pub trait Checked<const PASSED: bool> {
    type Same;
}

impl<T, const PASSED: bool> Checked<PASSED> for T {
    type Same = T;
}

/// # Panics
/// If the enum surely has fields.
#[track_caller]
pub const fn fieldless<T>() -> bool {
    assert!(
        !has_fields::<T>(),
        "an `extern alphabet` cannot have fields: put `#[derive(Alphabet)]` on the enum, and write \
         `use TheEnum;` here"
    );
    true
}

/// An enum without fields is one integer, padded to its alignment. On some targets an integer is
/// larger than its alignment. Fields that share one integer with the tag go unseen.
const fn has_fields<T>() -> bool {
    const fn is_laid_out_as<T, Integer>() -> bool {
        size_of::<T>() == size_of::<Integer>() && align_of::<T>() >= align_of::<Integer>()
    }
    size_of::<T>() > align_of::<T>()
        && !is_laid_out_as::<T, u128>()
        && !is_laid_out_as::<T, u64>()
        && !is_laid_out_as::<T, u32>()
        && !is_laid_out_as::<T, u16>()
}
