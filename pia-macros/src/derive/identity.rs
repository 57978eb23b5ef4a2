//! The number that tells one derived alphabet from another.

use pia_core::Role;

/// The `ID` of an enum's letter type, from its name and each variant's name, spelling, role
/// and named keys.
///
/// It is FNV-1a, which unlike the standard hasher is the same with every compiler.
pub(super) fn identity(
    name: &str,
    letters: impl IntoIterator<Item = (String, String, Role, Vec<[String; 2]>)>,
) -> u64 {
    let mut hash = 0xcbf2_9ce4_8422_2325_u64;
    let mut add = |text: &str| {
        // The byte 0xff separates the texts, since UTF-8 never contains it.
        for byte in text.bytes().chain([0xff]) {
            hash = (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        }
    };
    add(name);
    for (name, spelling, role, keys) in letters {
        add(&name);
        add(&spelling);
        add(match role {
            Role::Keyless => "keyless",
            Role::Reset => "resets",
            _ => "keyed",
        });
        for [key, domain] in keys {
            // No variant has such a name.
            add(&format!("{key}: {domain}"));
        }
    }
    hash
}
