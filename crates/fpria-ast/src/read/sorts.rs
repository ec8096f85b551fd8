//! Reading sorts.

use super::{Change, Scope, foreign};
use crate::Sort;
use fpria_float::Format;
use fpria_smtlib::{Error, Expr, did_you_mean, excerpt};

const PREDEFINED: [(&str, Sort); 8] = [
    ("Bool", Sort::Bool),
    ("RoundingMode", Sort::Mode),
    ("Int", Sort::Int),
    ("Real", Sort::Real),
    ("Float16", Sort::Float(Format::FLOAT16)),
    ("Float32", Sort::Float(Format::FLOAT32)),
    ("Float64", Sort::Float(Format::FLOAT64)),
    ("Float128", Sort::Float(Format::FLOAT128)),
];

const OTHER_THEORIES: [&str; 7] = ["Array", "String", "RegLan", "Seq", "Set", "List", "Tuple"];

/// What a sort's name stands for. No sort of ours takes a sort, so this is all there can be.
#[derive(Clone, Copy, Debug)]
pub enum Alias {
    Sort(Sort),
    Parameter(usize),
    Foreign,
}

pub fn format(exponent_bits: Expr<'_>, significand_bits: Expr<'_>) -> Result<Format, Error> {
    Format::new(exponent_bits.numeral()?, significand_bits.numeral()?)
        .map_err(|error| exponent_bits.error(error.to_string()))
}

pub fn width(expr: Expr<'_>, bits: u64) -> Result<u32, Error> {
    crate::check::bit_vector(bits).map(|_| bits as u32).ok_or_else(|| {
        expr.error(format!("a bit-vector has 1 to {} bits, not {bits}", Sort::MAX_WIDTH))
    })
}

impl Scope {
    pub(super) fn sort(&self, expr: Expr<'_>) -> Result<Sort, Error> {
        match self.alias(&[], expr)? {
            Alias::Sort(sort) => Ok(sort),
            _ => Err(foreign(expr)),
        }
    }

    pub(super) fn alias(
        &self,
        parameters: &[Expr<'_>],
        mut expr: Expr<'_>,
    ) -> Result<Alias, Error> {
        loop {
            let items: Vec<Expr<'_>> = expr.list().map_or(vec![expr], Iterator::collect);
            let name = items
                .first()
                .and_then(|head| head.symbol())
                .ok_or_else(|| expr.expected("a sort"))?;
            if let Some(index) =
                parameters.iter().position(|parameter| parameter.symbol() == Some(name))
            {
                return Ok(Alias::Parameter(index));
            }
            match self.sorts.get(name) {
                Some(Alias::Parameter(index)) => {
                    expr = *items
                        .get(index + 1)
                        .ok_or_else(|| expr.error("this sort needs more arguments"))?;
                }
                Some(&alias) => return Ok(alias),
                None if name == "_" => return indexed(expr, &items[1..]).map(Alias::Sort),
                None => return self.predefined(expr, name).map(Alias::Sort),
            }
        }
    }

    fn predefined(&self, expr: Expr<'_>, name: &str) -> Result<Sort, Error> {
        let advice = match PREDEFINED.iter().find(|entry| entry.0 == name) {
            Some(&(_, sort)) if expr.list().is_none() => return Ok(sort),
            Some(_) => format!("; write `{name}` without parentheses or arguments"),
            None if OTHER_THEORIES.contains(&name) || self.mentioned.contains(name) => {
                return Err(foreign(expr));
            }
            None => match name.to_lowercase().as_str() {
                "float" | "single" | "f32" => {
                    "; write Float32, Float64 or (_ FloatingPoint eb sb)".to_owned()
                }
                "double" | "f64" => "; write Float64".to_owned(),
                "floatingpoint" => "; write (_ FloatingPoint 8 24), with the underscore".to_owned(),
                "bitvec" => "; write (_ BitVec 32), with the underscore".to_owned(),
                _ => did_you_mean(
                    name,
                    PREDEFINED
                        .iter()
                        .map(|entry| entry.0)
                        .chain(self.sorts.keys().map(String::as_str)),
                ),
            },
        };
        Err(expr.error(format!("unknown sort `{}`{advice}", excerpt(expr.text()))))
    }

    pub(super) fn bind_sort(&mut self, name: Expr<'_>, alias: Alias) -> Result<(), Error> {
        let text = name.symbol().unwrap_or_default();
        if self.sorts.contains_key(text) {
            return Err(name.error(format!("the sort `{}` is already declared", excerpt(text))));
        }
        self.sorts.insert(text.to_owned(), alias);
        self.changes.push(Change::DefinedSort(text.to_owned()));
        Ok(())
    }
}

fn indexed(expr: Expr<'_>, items: &[Expr<'_>]) -> Result<Sort, Error> {
    match *items {
        [name, eb, sb] if name.symbol() == Some("FloatingPoint") => format(eb, sb).map(Sort::Float),
        [name, bits] if name.symbol() == Some("BitVec") => {
            width(bits, bits.numeral()?).map(Sort::BitVec)
        }
        _ => Err(expr.expected("(_ FloatingPoint eb sb) or (_ BitVec width)")),
    }
}
