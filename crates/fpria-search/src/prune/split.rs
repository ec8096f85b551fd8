//! Chooses what to split, and where.

use fpria_ast::{BvOp, Op, Problem, Sort, Term};
use fpria_float::RoundingMode::NearestEven;
use fpria_float::{Carrier, Format};
use fpria_range::{Choices, Enclosure, FloatRange, Range, Ranges, Relaxation};

/// Two ranges that together cover a term's own. The first is tried first.
pub struct Split<C> {
    pub term: Term,
    pub halves: [Range<C>; 2],
}

/// What is still open in a box.
pub struct Open {
    /// The variables below a binding term that have more than one value. The rest cannot matter.
    pub variables: Vec<Term>,
    /// An undecided formula that a binding term waits for, and the value to try first.
    case: Option<(Term, bool)>,
    /// The exponent field of a float. What is made of it jumps from one binade to the next.
    exponent: Option<Term>,
}

pub struct Splitter {
    /// How often each term is split on the present path.
    depths: Vec<u32>,
    matters: Vec<bool>,
}

impl Splitter {
    pub fn new(problem: &Problem) -> Self {
        Self { depths: vec![0; problem.terms.len()], matters: vec![false; problem.terms.len()] }
    }

    pub fn descend(&mut self, term: Term) {
        self.depths[term.index()] += 1;
    }

    pub fn ascend(&mut self, term: Term) {
        self.depths[term.index()] -= 1;
    }

    pub fn survey<C: Carrier>(&mut self, ranges: &Ranges<C>) -> Open {
        let terms = ranges.terms();
        let (mut open, mut fewest_options) =
            (Open { variables: Vec::new(), case: None, exponent: None }, usize::MAX);
        for term in terms.iter().rev() {
            if !std::mem::take(&mut self.matters[term.index()]) && !ranges.is_binding(term) {
                continue;
            }
            let (op, mut arguments) = (terms.op(term), ranges.operands(term));
            if op == Op::Variable
                && (terms.sort(term) == Sort::Real || ranges.get(term).size(terms.sort(term)) > 1.0)
            {
                open.variables.push(term);
            }
            if is_exponent(ranges, term) && ranges.get(term).size(terms.sort(term)) > 1.0 {
                open.exponent = Some(term);
            }
            let mut undecided = arguments.iter().filter(|&&each| {
                terms.sort(each) == Sort::Bool && ranges.get(each).decided().is_none()
            });
            if let Some(&first) = undecided.next()
                && (ranges.is_binding(term) || op == Op::Ite)
            {
                let options = undecided.count();
                if options <= fewest_options {
                    (open.case, fewest_options) = (Some((first, op != Op::And)), options);
                }
            }
            if op == Op::Ite
                && let Some(truth) = ranges.get(arguments[0]).decided()
            {
                arguments = if truth { &arguments[1..2] } else { &arguments[2..] };
            }
            arguments.iter().for_each(|argument| self.matters[argument.index()] = true);
        }
        open
    }

    pub fn choose<C: Carrier>(
        &self,
        ranges: &Ranges<C>,
        open: &Open,
        relaxation: &Relaxation,
        depth: usize,
    ) -> Option<Split<C>> {
        if let Some((term, truth)) = open.case {
            return Some(Split { term, halves: [truth, !truth].map(Range::truth) });
        }
        let halve = |term: Term| {
            Some(Split {
                term,
                halves: halves(
                    ranges.terms().sort(term),
                    ranges.get(term),
                    self.depths[term.index()],
                )?,
            })
        };
        if let Some(split) = open.exponent.and_then(halve) {
            return Some(split);
        }
        // Every other split goes by turns, so that no variable is starved by a misleading tangent.
        let influential =
            relaxation.influence.iter().filter(|entry| depth % 2 == 1 && entry.1 > 0.05);
        if let Some(split) = influential
            .max_by(|left, right| left.1.total_cmp(&right.1))
            .and_then(|entry| halve(entry.0))
        {
            return Some(split);
        }
        let mut queue = open.variables.clone();
        queue.sort_by_key(|&variable| {
            // The mode of a single operation moves one result by an ulp, and so matters last.
            let is_private_mode =
                ranges.terms().sort(variable) == Sort::Mode && ranges.parents(variable).len() == 1;
            (
                is_private_mode,
                self.depths[variable.index()],
                std::cmp::Reverse(ranges.parents(variable).len()),
            )
        });
        queue.into_iter().find_map(halve)
    }
}

/// Whether this takes no more than the sign and the exponent from the bits of a float.
fn is_exponent<C: Carrier>(ranges: &Ranges<C>, term: Term) -> bool {
    let terms = ranges.terms();
    let (Op::Bv(BvOp::Extract(_, low)), &[bits]) = (terms.op(term), terms.arguments(term)) else {
        return false;
    };
    let cast = |&it: &Term| matches!(terms.op(it), Op::FpFromBits(_)).then_some(it);
    let source = (terms.op(bits) == Op::FpToBits).then(|| terms.arguments(bits)[0]);
    let float = source.or_else(|| ranges.parents(bits).iter().find_map(cast));
    float.and_then(|it| terms.sort(it).format()).is_some_and(|it| low + 1 >= it.significand_bits())
}

fn halves<C: Carrier>(sort: Sort, range: &Range<C>, depth: u32) -> Option<[Range<C>; 2]> {
    match (range, sort) {
        (Range::Choices(choices), _) => {
            let first = choices.indices().next()?;
            Some([Choices::only(first), choices.without(first)].map(Range::Choices))
        }
        (Range::Float(range), Sort::Float(format)) => {
            float_halves(format, range, depth).map(|halves| halves.map(Range::Float))
        }
        (&Range::Number(Enclosure { low, high }), _) => {
            // Reals never run out, so splitting them must stop somewhere.
            let cut = if sort == Sort::Real || high - low > 1e15 {
                low.halfway(Format::FLOAT64, &high)
            } else {
                low.midpoint(high)
            };
            let (cut, gap) = if sort == Sort::Real {
                (cut, 0.0)
            } else {
                (cut.floor(), if cut.abs() < 1e15 { 1.0 } else { 0.0 })
            };
            (depth < 80 && low < cut + gap && cut < high).then_some(
                [Enclosure { low, high: cut }, Enclosure { low: cut + gap, high }]
                    .map(Range::Number),
            )
        }
        _ => None,
    }
}

/// Sets the special values apart first. Then it bisects, by value where errors scale with the
/// width, and now and then in the order of floats, which reaches any float in few steps.
fn float_halves<C: Carrier>(
    format: Format,
    range: &FloatRange<C>,
    depth: u32,
) -> Option<[FloatRange<C>; 2]> {
    let (low, high) = range.numbers.clone()?;
    if range.nan {
        return Some([range.clone().with_nan(false), FloatRange { numbers: None, nan: true }]);
    }
    let (from, to) = (low.to_double(NearestEven), high.to_double(NearestEven));
    let by_value = C::from_double(format, NearestEven, from.midpoint(to));
    let cut = match () {
        () if low.order(&high).is_eq() => return None,
        () if high.infinite() => high.step(format, -1),
        () if low.infinite() => low.clone(),
        () if to - from < 1e12
            && depth % 4 != 3
            && range.contains(&by_value)
            && by_value.order(&high).is_lt() =>
        {
            by_value
        }
        () => low.halfway(format, &high),
    };
    Some([FloatRange::between(low, cut.clone()), FloatRange::between(cut.step(format, 1), high)])
}
