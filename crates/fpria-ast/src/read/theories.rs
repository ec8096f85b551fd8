//! The operators of strings, sequences and regular expressions. We only know their sorts.

use super::meanings::parameter;
use crate::sort::Head;
use crate::{Compound, Op, Sort, Value};
use fpria_smtlib::{Error, Expr, excerpt};

/// A letter for each argument and then for the result: String, Regular expression, Int, Bool,
/// seQuence, Element. After `*`, the first argument may repeat.
#[rustfmt::skip]
const SIGNATURES: &[(&str, &str)] = &[
    ("str.++", "*SS"), ("str.len", "SI"), ("str.<", "*SB"), ("str.<=", "*SB"), ("str.at", "SIS"),
    ("str.substr", "SIIS"), ("str.prefixof", "SSB"), ("str.suffixof", "SSB"),
    ("str.contains", "SSB"), ("str.indexof", "SSII"), ("str.indexof", "SSI"),
    ("str.replace", "SSSS"), ("str.replace_all", "SSSS"), ("str.replace_re", "SRSS"),
    ("str.replace_re_all", "SRSS"), ("str.is_digit", "SB"), ("str.to_code", "SI"),
    ("str.from_code", "IS"), ("str.to_int", "SI"), ("str.from_int", "IS"), ("str.to_re", "SR"),
    ("str.in_re", "SRB"), ("str.to.int", "SI"), ("int.to.str", "IS"), ("str.to.re", "SR"),
    ("str.in.re", "SRB"),
    ("re.none", "R"), ("re.all", "R"), ("re.allchar", "R"), ("re.++", "*RR"), ("re.union", "*RR"),
    ("re.inter", "*RR"), ("re.diff", "*RR"), ("re.*", "RR"), ("re.+", "RR"), ("re.opt", "RR"),
    ("re.comp", "RR"), ("re.range", "SSR"), ("re.^", "RR"), ("re.loop", "RR"),
    ("seq.empty", "Q"), ("seq.unit", "EQ"), ("seq.++", "*QQ"), ("seq.len", "QI"),
    ("seq.at", "QIQ"), ("seq.nth", "QIE"), ("seq.extract", "QIIQ"), ("seq.contains", "QQB"),
    ("seq.prefixof", "QQB"), ("seq.suffixof", "QQB"), ("seq.indexof", "QQII"),
    ("seq.indexof", "QQI"), ("seq.replace", "QQQQ"), ("seq.++", "*SS"), ("seq.len", "SI"),
];

const LACKING_PREFIXES: [&str; 10] =
    ["str.", "seq.", "re.", "set.", "bag.", "rel.", "tuple.", "ff.", "real.", "sep."];

#[rustfmt::skip]
const LACKING: &[&str] = &[
    "arccsc", "arcsec", "arccot", "euler", "root-obj", "default", "union", "intersection", "setminus", 
    "subset", "complement", "tuple", "div0", "mod0", "/0", "int.pow2", "int.log2", "iand",
];

pub fn knows(name: &str) -> bool {
    SIGNATURES.iter().any(|entry| entry.0 == name)
}

/// Whether another solver has an operator of this name, and we do not.
pub fn lacks(name: &str) -> bool {
    LACKING.contains(&name) || LACKING_PREFIXES.iter().any(|prefix| name.starts_with(prefix))
}

pub fn other(name: &str, arguments: &[Sort], result: Sort) -> Op {
    Op::Other(Compound::new(Head::Operator(name.into()), [arguments, &[result]].concat()))
}

/// The operator that `head`, a name or an indexed identifier, is on these arguments.
pub fn operator(
    expr: Expr<'_>,
    head: Expr<'_>,
    arguments: &[Sort],
    wanted: Option<Sort>,
) -> Result<Op, Error> {
    let mut items = head.list().into_iter().flatten().skip(1);
    let name = items.next().unwrap_or(head).symbol().unwrap_or_default();
    let indices = items.map(|it| Ok(format!(" {}", it.numeral::<u64>()?)));
    let written = match indices.collect::<Result<String, Error>>()? {
        none if none.is_empty() => name.to_owned(),
        indices => format!("(_ {name}{indices})"),
    };
    let result = |signature: &str| {
        let (letters, result) = signature.split_at(signature.len() - 1);
        let letters = letters
            .strip_prefix('*')
            .map_or(letters.to_owned(), |it| it.repeat(arguments.len().max(1)));
        let (mut element, result) = ([None], template(result.chars().next()?));
        let fits = letters.len() == arguments.len()
            && wanted.is_none_or(|sort| result.unify(sort, &mut element))
            && letters
                .chars()
                .zip(arguments)
                .all(|(it, &sort)| template(it).unify(sort, &mut element));
        let is_determined = element[0].is_some() || !signature.contains('Q');
        (fits && is_determined).then(|| result.filled(element[0].as_slice(), None))
    };
    let found = SIGNATURES.iter().filter(|entry| entry.0 == name).find_map(|entry| result(entry.1));
    let sort = found.ok_or_else(|| {
        expr.unsupported(format!("`{}` is not supported on these arguments", excerpt(name)))
    })?;
    super::sorts::fit(expr, sort).map(|sort| other(&written, arguments, sort))
}

fn template(letter: char) -> Sort {
    match letter {
        'S' => Sort::string(),
        'R' => Sort::compound(Head::Theory("RegLan".into()), Vec::new()),
        'Q' => Sort::compound(Head::Theory("Seq".into()), vec![parameter(0)]),
        'E' => parameter(0),
        'I' => Sort::Int,
        _ => Sort::Bool,
    }
}

/// A string literal's contents, with `\u{…}` and `\u….` decoded.
pub fn text(mut rest: &str) -> Value {
    let escape = |text: &'_ str| {
        let after = text.strip_prefix("\\u")?;
        let (digits, length) = match after.strip_prefix('{') {
            Some(inside) => {
                let end = inside.bytes().take(6).position(|byte| byte == b'}')?;
                (&inside[..end], end + 4)
            }
            None => (after.get(..4)?, 6),
        };
        let code = u32::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'));
        Some((code.filter(|&code| code < 0x30000)?, length))
    };
    let mut codes = Vec::new();
    while let Some(letter) = rest.chars().next() {
        let (code, length) = escape(rest).unwrap_or((letter.into(), letter.len_utf8()));
        codes.push(code);
        rest = &rest[length..];
    }
    Value::Text(codes.into())
}
