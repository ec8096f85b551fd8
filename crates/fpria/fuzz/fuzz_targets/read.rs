//! No input makes the reader panic, and whatever it accepts prints as text that it accepts again.
#![no_main]

use fpria::Query;
use fpria_smtlib::{Command, Reader};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // Unlike `read_all`, this goes on after an error.
    for tree in Reader::new(bytes).flatten() {
        let _ = Command::parse(tree.root());
    }
    for query in Query::read_all(bytes).unwrap_or_default() {
        let printed = query.to_string();
        if let Err(error) = Query::read_all(printed.as_bytes()) {
            // A short exponent can stand for more digits than a literal may have.
            assert!(error.to_string().contains("digits"), "{error} in {printed}");
        }
    }
});
