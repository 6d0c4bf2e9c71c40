//! Bytes to text: UTF-8, UTF-16 and Windows-1252, with or without a byte-order mark.

use crate::scenario::{Checked, limits};
use std::borrow::Cow;

/// How zip archives (xlsx, ods, Numbers) and the old xls format begin.
const WORKBOOKS: [&[u8]; 2] = [b"PK\x03\x04", b"\xd0\xcf\x11\xe0"];

pub fn decode_text(bytes: &[u8]) -> Checked<Cow<'_, str>> {
    if bytes.len() > limits::FILE_BYTES {
        return Err("It is larger than the limit of 50 MB.".into());
    }
    if WORKBOOKS.iter().any(|start| bytes.starts_with(start)) {
        return Err("It is a spreadsheet workbook. Save it as CSV, and open that.".into());
    }
    let text = match bytes {
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [1..=255, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0, 1..=255, ..] => utf16(bytes, u16::from_be_bytes),
        _ => {
            let bytes = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes);
            std::str::from_utf8(bytes).map_or_else(|_| yore::code_pages::CP1252.decode(bytes), Cow::Borrowed)
        }
    };
    if text.bytes().take(4096).any(|byte| byte < b'\t') {
        return Err("It is not a text file. Use CSV, TSV, or a saved scenario or lesson.".into());
    }
    Ok(text)
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Cow<'static, str> {
    let units = bytes.as_chunks().0.iter().map(|&pair| unit(pair));
    char::decode_utf16(units).map(|letter| letter.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}
