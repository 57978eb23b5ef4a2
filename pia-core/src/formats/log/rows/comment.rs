//! Lines of comment, which logs in JSON and logfmt may have.

use super::tally::Remark;
use crate::base::wording::counted;

pub(super) static COMMENT: Remark = Remark {
    wording: |count, line| format!("skipped {}, first on line {line}", counted(count, "comment")),
    loses_row: false,
};

pub(super) fn is_comment(line: &[u8]) -> bool {
    [&b"#"[..], b"//", b"```"].iter().any(|mark| line.trim_ascii_start().starts_with(mark))
}
