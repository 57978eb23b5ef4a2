//! The number that tells one derived alphabet from another.

use pia_core::Role;

/// The `ID` of an enum's letter type, from its name and each variant's name, spelling and role.
///
/// It is FNV-1a, which unlike the standard hasher is the same with every compiler.
pub(super) fn identity(
    name: &str,
    letters: impl IntoIterator<Item = (String, String, Role)>,
) -> u64 {
    let mut hash = 0xcbf2_9ce4_8422_2325_u64;
    let mut add = |text: &str| {
        // The byte 0xff separates the texts, since UTF-8 never contains it.
        for byte in text.bytes().chain([0xff]) {
            hash = (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        }
    };
    add(name);
    for (name, spelling, role) in letters {
        add(&name);
        add(&spelling);
        add(match role {
            Role::Keyless => "keyless",
            Role::Reset => "resets",
            _ => "keyed",
        });
    }
    hash
}
