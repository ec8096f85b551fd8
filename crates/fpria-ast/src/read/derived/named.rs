//! Operators by name, for a pool that keeps terms [as written](Terms::as_written).
//!
//! There a derived operator is an [`Op::Other`] without a signature, whose indices come first among
//! its arguments.

use super::{Built, INDEXED, Speller};
use crate::sort::Head;
use crate::terms::Arguments;
use crate::{BvOp, Compound, Op, Sort, SortError, Term, TermMap, Terms, Value};
use fpria_float::Format;
use num_bigint::BigInt;
use num_traits::ToPrimitive;

/// The operators whose names in SMT-LIB depend on a sort, or that have none.
#[rustfmt::skip]
const STRUCTURAL: [(&str, Op); 6] = [
    ("neg", Op::Neg), ("apply", Op::Apply), ("pattern", Op::Pattern),
    ("forall", Op::Forall), ("exists", Op::Exists), ("lambda", Op::Lambda),
];

fn operator(name: &str, indices: &[BigInt], result: Option<Sort>) -> Option<Op> {
    let indices: Vec<u32> = indices.iter().map(BigInt::to_u32).collect::<Option<_>>()?;
    Some(match (name, &indices[..], result) {
        ("const", [], Some(Sort::Compound(sort))) => Op::ConstArray(sort),
        ("construct", &[place], Some(Sort::Compound(sort))) => Op::Construct(sort, place),
        ("is", &[place], _) => Op::Test(place),
        ("field", &[constructor, place], _) => Op::Field(constructor, place),
        ("to_fp", &[eb, sb], _) => Op::ToFp(Format::new(eb, sb).ok()?),
        ("to_fp_unsigned", &[eb, sb], _) => Op::FpFromUnsigned(Format::new(eb, sb).ok()?),
        ("fp.to_ubv", &[width], _) => Op::FpToUbv(width),
        ("fp.to_sbv", &[width], _) => Op::FpToSbv(width),
        ("extract", &[high, low], _) => Op::Bv(BvOp::Extract(high, low)),
        ("repeat", &[count], _) => Op::Bv(BvOp::Repeat(count)),
        ("zero_extend", &[count], _) => Op::Bv(BvOp::ZeroExtend(count)),
        ("sign_extend", &[count], _) => Op::Bv(BvOp::SignExtend(count)),
        ("rotate_left", &[count], _) => Op::Bv(BvOp::RotateLeft(count)),
        ("rotate_right", &[count], _) => Op::Bv(BvOp::RotateRight(count)),
        ("int2bv", &[width], _) => Op::Bv(BvOp::FromInt(width)),
        (_, [], _) => {
            let structural = || Some(STRUCTURAL.iter().find(|it| it.0 == name)?.1);
            Op::from_name(name).or_else(structural).or_else(|| Op::from_real_name(name))?
        }
        _ => return None,
    })
}

fn derived_name(op: Op) -> Option<&'static str> {
    let Op::Other(signature) = op else { return None };
    signature.shape().arguments.is_empty().then(|| signature.name())
}

impl Terms {
    /// Applies the operator of this name. A constructor or a constant array needs its `result`.
    #[doc(hidden)]
    pub fn apply_named(
        &mut self,
        name: &str,
        indices: &[BigInt],
        result: Option<Sort>,
        arguments: &[Term],
    ) -> Result<Term, SortError> {
        if let Some(op) = operator(name, indices, result) {
            return self.apply(op, arguments);
        }
        let spell = |terms: &mut Self, given: &[Term]| Speller(terms).z3py(name, indices, given);
        let sort = self.sort_by_trial(arguments, spell)?;
        let mut all =
            Vec::from_iter(indices.iter().map(|it| self.constant(Value::Int(it.clone()))));
        all.extend(arguments);
        let op = Op::Other(Compound::new(Head::Operator(name.into()), Vec::new()));
        Ok(self.intern(op, &all, sort))
    }

    /// The name, the indices and the arguments from which [`Terms::apply_named`] makes `term`.
    #[doc(hidden)]
    pub fn as_named(&self, term: Term) -> (String, Vec<BigInt>, &[Term]) {
        let (op, arguments) = (self.op(term), self.arguments(term));
        let (name, indices) = match (op, derived_name(op)) {
            (_, Some(name)) => {
                let most = match name {
                    "divisible" => 1,
                    _ if name == "update-field" || INDEXED.contains(&name) => arguments.len(),
                    _ => 0,
                };
                let index = |&each: &Term| match self.value(each) {
                    Some(Value::Int(index)) => Some(index.clone()),
                    _ => None,
                };
                let indices: Vec<BigInt> = arguments.iter().take(most).map_while(index).collect();
                let operands = &arguments[indices.len()..];
                return (name.to_owned(), indices, operands);
            }
            (Op::ConstArray(_), _) => ("const", vec![]),
            (Op::Construct(_, place), _) => ("construct", vec![place]),
            (Op::Test(place), _) => ("is", vec![place]),
            (Op::Field(constructor, place), _) => ("field", vec![constructor, place]),
            _ => match STRUCTURAL.iter().find(|entry| entry.1 == op) {
                Some(entry) => (entry.0, vec![]),
                None => {
                    let text = op.to_string();
                    let mut words = text.trim_start_matches("(_ ").trim_end_matches(')').split(' ');
                    let name = words.next().unwrap_or_default().to_owned();
                    return (name, words.flat_map(str::parse).collect(), arguments);
                }
            },
        };
        (name.to_owned(), indices.into_iter().map(BigInt::from).collect(), arguments)
    }

    /// Whether `term` applies a derived operator.
    #[doc(hidden)]
    pub fn is_derived(&self, term: Term) -> bool {
        derived_name(self.op(term)).is_some()
    }

    /// A derived operator's application in plain operators. Any other term stays as it is.
    #[doc(hidden)]
    pub fn spell_derived(&mut self, term: Term) -> Result<Term, SortError> {
        if !self.is_derived(term) {
            return Ok(term);
        }
        let (name, indices, arguments) = self.as_named(term);
        let arguments = arguments.to_vec();
        Speller(self).z3py(&name, &indices, &arguments)
    }

    /// Copies the roots from a pool that keeps terms as written, as [`Terms::apply`] makes them
    /// here, and gives binders variables of their own. Adds to `copies`, and follows those it finds.
    #[doc(hidden)]
    pub fn import_spelt(
        &mut self,
        source: &Self,
        roots: &[Term],
        keeps_derived: bool,
        copies: &mut TermMap<Term>,
    ) -> Result<(), SortError> {
        for term in source.in_written_order(roots) {
            if self.is_stopped() {
                return Err(SortError::new("this was stopped".to_owned()));
            }
            if !copies.contains_key(&term) {
                let copy = match self.import_leaf(source, term) {
                    Some(leaf) => leaf,
                    None => self.spell_like(source, term, copies)?,
                };
                let is_kept = keeps_derived || !source.is_derived(term);
                copies.insert(term, if is_kept { copy } else { self.spell_derived(copy)? });
            }
        }
        Ok(())
    }

    fn spell_like(&mut self, source: &Self, term: Term, copies: &TermMap<Term>) -> Built {
        let arguments: Arguments = source.arguments(term).iter().map(|it| copies[it]).collect();
        match (source.op(term), &arguments[..]) {
            (op @ (Op::And | Op::Or), []) => Ok(self.constant(op == Op::And)),
            (op, [before @ .., body]) if op.is_binder() => self
                .bind(op, before, *body)
                .ok_or_else(|| SortError::new(format!("`{op}` binds one or more variables"))),
            (op, _) if source.is_derived(term) => {
                Ok(self.intern(op, &arguments, source.sort(term)))
            }
            (op, _) => self.apply(op, &arguments),
        }
    }
}
