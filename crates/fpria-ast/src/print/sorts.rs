//! Declares sorts under names of our own. Each instance of a parametric sort is a sort of its own.

use crate::sort::Head;
use crate::{Constructor, Op, Sort};
use rustc_hash::FxHashMap;
use std::fmt::Write;

#[derive(Default)]
pub(crate) struct SortNames {
    numbers: FxHashMap<Sort, usize>,
}

fn needs_declaration(sort: Sort) -> bool {
    sort.shape().is_some_and(|shape| matches!(shape.head, Head::Declared(_) | Head::Data(..)))
}

impl SortNames {
    /// Appends the declarations that `sort` needs.
    pub fn declare(&mut self, sort: Sort, script: &mut String) {
        if sort.is_scalar() || self.numbers.contains_key(&sort) {
            return;
        }
        // A sort reaches more sorts than any that it is made of, unless they reach each other.
        let reach = |sort: Sort| [sort.all_parts().unwrap_or_default(), vec![sort]].concat();
        let mut missing: Vec<(Sort, Vec<Sort>)> = Vec::new();
        for each in reach(sort) {
            let number = self.numbers.len();
            if *self.numbers.entry(each).or_insert(number) == number && needs_declaration(each) {
                missing.push((each, reach(each)));
            }
        }
        missing.sort_by_key(|(each, parts)| parts.len() - usize::from(each.is_recursive()));
        while let Some((_, parts)) = missing.first().cloned() {
            let group = missing.extract_if(.., |entry| parts.contains(&entry.0));
            self.declare_group(&group.map(|entry| entry.0).collect::<Vec<_>>(), script);
        }
    }

    fn declare_group(&self, group: &[Sort], script: &mut String) {
        if group[0].constructors().is_empty() {
            let _ = writeln!(script, "(declare-sort {} 0)", self.name(group[0]));
            return;
        }
        let constructor = |each: Constructor| {
            let fields = each.fields.iter().map(|it| format!(" ({} {})", it.0, self.name(it.1)));
            format!("({}{})", each.name, fields.collect::<String>())
        };
        let body = |&sort: &Sort| {
            format!(
                "({})",
                self.constructors(sort).into_iter().map(constructor).collect::<String>()
            )
        };
        let heads: String = group.iter().map(|&sort| format!("({} 0)", self.name(sort))).collect();
        let bodies: String = group.iter().map(body).collect();
        let _ = writeln!(script, "(declare-datatypes ({heads}) ({bodies}))");
    }

    pub fn name(&self, sort: Sort) -> String {
        match (sort, self.numbers.get(&sort)) {
            (_, Some(number)) if needs_declaration(sort) => format!("s!{number}"),
            (Sort::Compound(compound), Some(_)) if !compound.shape().arguments.is_empty() => {
                let arguments = compound.shape().arguments.iter();
                let names: String =
                    arguments.map(|&each| format!(" {}", self.name(each))).collect();
                format!("({}{names})", compound.name())
            }
            _ => sort.to_string(),
        }
    }

    /// The name of one of `sort`'s constructors, or of one of its fields.
    fn member(&self, sort: Sort, constructor: u32, field: Option<u32>) -> String {
        let original = &sort.constructors()[constructor as usize];
        let name = match (self.numbers.get(&sort), field) {
            (Some(number), None) => format!("c!{number}!{constructor}"),
            (Some(number), Some(field)) => format!("f!{number}!{constructor}!{field}"),
            (None, None) => original.name.clone(),
            (None, Some(field)) => original.fields[field as usize].0.clone(),
        };
        fpria_smtlib::quote_symbol(&name).into_owned()
    }

    /// `op` as it is written on a first argument of the sort `first`.
    pub fn operator(&self, op: Op, first: Sort, result: Sort) -> String {
        match op {
            Op::ConstArray(_) => format!("(as const {})", self.name(result)),
            Op::Construct(_, index) if self.numbers.contains_key(&result) => {
                self.member(result, index, None)
            }
            Op::Test(index) => format!("(_ is {})", self.member(first, index, None)),
            Op::Field(index, field) => self.member(first, index, Some(field)),
            Op::Other(it) if it.name() == "seq.empty" => {
                format!("(as seq.empty {})", self.name(result))
            }
            _ => op.to_string(),
        }
    }

    fn constructors(&self, sort: Sort) -> Vec<Constructor> {
        let renamed = |(each, index): (&Constructor, u32)| Constructor {
            name: self.member(sort, index, None),
            fields: (each.fields.iter().zip(0..))
                .map(|(field, place)| (self.member(sort, index, Some(place)), field.1))
                .collect(),
        };
        sort.constructors().iter().zip(0..).map(renamed).collect()
    }

    /// Each declared sort, with its printed name and constructors.
    pub fn declarations(&self) -> impl Iterator<Item = (Sort, String, Vec<Constructor>)> {
        let declared = self.numbers.keys().copied().filter(|&sort| needs_declaration(sort));
        declared.map(|sort| (sort, self.name(sort), self.constructors(sort)))
    }
}
