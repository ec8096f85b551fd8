//! The reader on well-formed, malformed and oddly saved text.

use fpria_smtlib::{Command, Reader, quote_string, quote_symbol};
use std::io::Read;

/// Hands out one byte at a time, as a slow pipe might.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        self.0.read(&mut buffer[..1])
    }
}

fn read(bytes: &[u8]) -> Vec<String> {
    let show = |item: Result<fpria_smtlib::Tree, _>| match item {
        Ok(tree) => format!("{}: {}", tree.root().position(), tree.root()),
        Err(error) => format!("error {error}"),
    };
    let whole: Vec<String> = Reader::new(bytes).map(show).collect();
    assert_eq!(whole, Reader::new(Trickle(bytes)).map(show).collect::<Vec<_>>());
    whole
}

#[test]
fn parentheses_in_comments_strings_and_names_do_not_count() {
    assert_eq!(
        read(b"; (\n(a \")\"\"\" |);| ; )\n #b01 :k 1.5) sat"),
        ["2:1: (a \")\"\"\" |);| #b01 :k 1.5)", "3:15: sat"]
    );
}

#[test]
fn reading_goes_on_after_an_error() {
    assert_eq!(
        read(b"(a #b2) ) (b)\n(c"),
        [
            "error 1:4: `#b2` is no bit-vector literal: write #b0101 or #x5f",
            "error 1:9: this `)` closes nothing",
            "1:11: (b)",
            "error 2:1: the input ends before this `(` is closed",
        ]
    );
}

#[test]
fn encodings_and_line_ends_make_no_difference() {
    let text = "; café\n(a |é|)\n(b)";
    let clean = read(text.as_bytes());
    assert_eq!(clean, ["2:1: (a |é|)", "3:1: (b)"]);
    let marked = format!("\u{feff}{text}");
    let variants: [Vec<u8>; 7] = [
        marked.clone().into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        text.chars().map(|letter| letter as u8).collect(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
    ];
    for variant in variants {
        assert_eq!(read(&variant), clean);
    }
}

#[test]
fn deep_nesting_needs_no_stack() {
    let text = "(".repeat(300_000) + &")".repeat(300_000);
    let tree = Reader::new(text.as_bytes()).next().unwrap().unwrap();
    let depth = std::iter::successors(Some(tree.root()), |expr| expr.list()?.next()).count();
    assert_eq!(depth, 300_000);
}

#[test]
fn a_malformed_command_is_shown_its_form() {
    let message = |text: &str| {
        let tree = Reader::new(text.as_bytes()).next().unwrap().unwrap();
        Command::parse(tree.root()).unwrap_err().message
    };
    assert_eq!(
        message("(declare-fun x Real)"),
        "this command has the form (declare-fun NAME (SORT ...) SORT)"
    );
    assert_eq!(message("(checksat)"), "unknown command `checksat`; did you mean `check-sat`?");
}

#[test]
fn quoted_text_reads_back() {
    for text in ["plain", "two words", "1st", "let", "", "a\"b) ;"] {
        let line = format!("({} {})", quote_symbol(text), quote_string(text));
        let tree = Reader::new(line.as_bytes()).next().unwrap().unwrap();
        let [symbol, string] = tree.root().tuple().unwrap();
        assert_eq!((symbol.symbol(), string.string().as_deref()), (Some(text), Some(text)));
    }
}
