//! Reads text as people really save it.

use std::io::{Error, ErrorKind, Read, Result};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Larger than any instance that could be solved, and small enough to refuse a wrong file quickly.
const MAX_FILE_BYTES: u64 = 256 << 20;

/// Reads a file and [`decode`]s it.
pub(crate) fn read_file(path: &Path) -> Result<String> {
    let file = std::fs::File::open(path)?;
    let mut bytes = Vec::new();
    if file.metadata()?.len() > MAX_FILE_BYTES
        || file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)? as u64 > MAX_FILE_BYTES
    {
        return Err(Error::new(ErrorKind::FileTooLarge, format!("larger than {} MB", MAX_FILE_BYTES >> 20)));
    }
    decode(&bytes)
}

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark, or else Windows-1252. Lines end in `\n`.
pub(crate) fn decode(bytes: &[u8]) -> Result<String> {
    let (encoding, mark_length) = Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked_encoding(bytes), 0));
    encoding
        .decode_without_bom_handling_and_without_replacement(&bytes[mark_length..])
        .filter(|text| !text.contains('\0'))
        .map(|text| text.replace("\r\n", "\n").replace('\r', "\n"))
        .ok_or_else(|| Error::new(ErrorKind::InvalidData, "not text in a known encoding; save it as UTF-8"))
}

/// All of our formats begin with an ASCII character, which gives UTF-16 away.
fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    match bytes {
        [1..=255, 0, ..] => UTF_16LE,
        [0, 1..=255, ..] => UTF_16BE,
        _ if std::str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    }
}

#[cfg(test)]
mod tests {
    use super::decode;

    #[test]
    fn every_usual_encoding_reads_alike() {
        let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
        for saved in [
            "a = \"é\"\n".into(),
            "\u{feff}a = \"é\"\r\n".into(),
            b"a = \"\xe9\"\r".to_vec(),
            utf16("\u{feff}a = \"é\"\r\n", u16::to_le_bytes),
            utf16("a = \"é\"\n", u16::to_be_bytes),
        ] {
            assert_eq!(decode(&saved).unwrap(), "a = \"é\"\n");
        }
    }

    #[test]
    fn binary_data_is_refused() {
        assert!(decode(&[1, 2, 0, 0, 200]).is_err());
    }
}
