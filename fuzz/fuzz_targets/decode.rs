//! Whatever decodes is written back as it was.
#![no_main]

use sparqlint::{LineIndex, Source};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(source) = Source::decode(bytes.to_vec()) {
        assert_eq!(source.encode().as_deref(), Some(bytes));
        let lines = LineIndex::new(source.text());
        assert!(source.text().char_indices().take(200).map(|(offset, _)| lines.position(offset)).is_sorted());
    }
});
