//! Finds an encoding by its label, however that is punctuated.

use encoding_rs::Encoding;

use crate::base::wording::shortened;
use crate::formats::log::error::Error;

pub(super) fn encoding_named(label: &str) -> Result<&'static Encoding, Error> {
    standard(label).or_else(|| respelled(label)).ok_or_else(|| {
        let label = shortened(label);
        Error::new(format!("`{label}` is not an encoding such as `utf-8` or `windows-1252`"))
    })
}

fn standard(label: &str) -> Option<&'static Encoding> {
    Encoding::for_label_no_replacement(label.as_bytes())
}

/// Knows the names in Windows, Python, Java and databases that the Encoding Standard lacks.
fn respelled(label: &str) -> Option<&'static Encoding> {
    let bare = label.to_ascii_lowercase().replace(['-', '_', ' '], "");
    let page = ["cp", "windows", "win", "ms"].iter().find_map(|prefix| bare.strip_prefix(prefix));
    match (&*bare, page) {
        ("utf8sig" | "utf8bom" | "utf8mb4", _) | (_, Some("65001")) => standard("utf-8"),
        ("latin7", _) => standard("iso-8859-13"),
        ("latin8", _) => standard("iso-8859-14"),
        ("latin9", _) => standard("iso-8859-15"),
        ("latin10" | "iso885916", _) => standard("iso-8859-16"),
        ("macroman", _) => standard("macintosh"),
        ("maccyrillic", _) => standard("x-mac-cyrillic"),
        (_, Some("932")) => standard("shift_jis"),
        (_, Some("936")) => standard("gbk"),
        (_, Some("950")) => standard("big5"),
        (_, Some(page)) => {
            standard(&format!("windows-{page}")).or_else(|| standard(&format!("cp{page}")))
        }
        // The standard label may have a hyphen after its first few letters, as `euc-jp` has.
        _ => standard(&bare).or_else(|| {
            let mut halves = (2..=5).filter_map(|at| bare.split_at_checked(at));
            halves.find_map(|(start, end)| standard(&format!("{start}-{end}")))
        }),
    }
}

#[cfg(test)]
mod tests {
    use super::encoding_named;

    #[test]
    fn labels_are_read_as_people_spell_them() {
        for (name, labels) in [
            ("windows-1252", "latin-1|Latin_1|ISO 8859-1|iso8859_1|cp-1252|WIN1252|us_ascii"),
            ("ISO-8859-2", "latin-2|iso_8859_2"),
            ("ISO-8859-15", "latin-9|iso8859_15"),
            ("UTF-8", "utf_8|utf-8-sig|UTF-8 BOM|cp65001"),
            ("UTF-16BE", "utf-16-be|utf16be"),
            ("Shift_JIS", "cp932|MS932|shiftjis|s-jis"),
            ("EUC-JP", "euc_jp|eucjp"),
            ("EUC-KR", "cp949|euc_kr"),
            ("GBK", "cp936|gb-2312"),
            ("Big5", "cp950|big-5"),
            ("windows-874", "cp874"),
            ("IBM866", "cp-866"),
            ("KOI8-R", "koi8r"),
            ("macintosh", "mac_roman"),
        ] {
            for label in labels.split('|') {
                assert_eq!(encoding_named(label).unwrap().name(), name, "{label}");
            }
        }
        for label in ["", "-", "ansi", "latin", "cp850", "utf-32", "utf-7", "ééé"] {
            assert!(encoding_named(label).is_err(), "{label}");
        }
    }
}
