//! Gives an `extern alphabet` on an enum with fields one error that says what to do.
//!
//! The generated code names the variants through [`Fieldless::Same`]. Where the trait is missing,
//! that is no type, and rustc says nothing more about them.

/// Every type has it for `false`, and none for `true`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has variants with fields, so it cannot be an `extern alphabet`",
    label = "this takes only an enum without fields",
    note = "put `#[derive(Alphabet)]` on the enum, and write `use {Self};` in place of this alphabet"
)]
pub trait Fieldless<const HAS_FIELDS: bool> {
    type Same;
}

#[diagnostic::do_not_recommend]
impl<T> Fieldless<false> for T {
    type Same = T;
}

/// An enum without fields is one integer, padded to its alignment. On some targets an integer is
/// larger than its alignment. Fields that share one integer with the tag go unseen.
pub const fn has_fields<T>() -> bool {
    const fn is_laid_out_as<T, Integer>() -> bool {
        size_of::<T>() == size_of::<Integer>() && align_of::<T>() >= align_of::<Integer>()
    }
    size_of::<T>() > align_of::<T>()
        && !is_laid_out_as::<T, u128>()
        && !is_laid_out_as::<T, u64>()
        && !is_laid_out_as::<T, u32>()
        && !is_laid_out_as::<T, u16>()
}
