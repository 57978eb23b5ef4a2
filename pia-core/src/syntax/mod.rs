//! The language of the macros and of `.pia` files.
