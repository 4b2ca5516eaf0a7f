//! `explain --witness` in a build without the evaluator, which could not confirm a witness.

use std::io::{self, Write};

use super::explanation::Explanation;

pub fn entry(_: &Explanation, _details: bool) -> Option<serde_json::Value> {
    None
}

pub fn write(_: &Explanation, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "\nNo witness was found: this build cannot evaluate queries. The query may still be safe.")
}
