//! No transfer function, forward, backward or affine, ever loses a value that the evaluator gives.

use fastrand::Rng;
use fpria_ast::{Class, Op, Problem, Sort, Term, Terms, Value, operate, simplify};
use fpria_float::{Carrier, Float, Format, RoundingMode};
use fpria_range::{Choices, FloatRange, Range, Ranges};

fn operators() -> Vec<(Op, usize)> {
    use Class::*;
    use Op::*;
    let conversions =
        [(2, 2), (3, 2), (2, 5), (4, 6)].map(|(eb, sb)| FpFromFloat(Format::new(eb, sb).unwrap()));
    let classes = [Normal, Subnormal, Zero, Infinite, NaN, Negative, Positive].map(FpIs);
    let unary = [FpNeg, FpAbs, FpSqrt, FpRoundToIntegral, FpToReal, FpToUbv(2), FpToSbv(2)]
        .into_iter()
        .chain(conversions)
        .chain(classes);
    let binary = [FpAdd, FpMul, FpDiv, FpRem, FpMin, FpMax, FpLt, FpLeq, FpEq, Eq];
    unary.map(|op| (op, 1)).chain(binary.map(|op| (op, 2))).chain([(FpFma, 3)]).collect()
}

/// One operator on variables, and its result for every choice of their values.
struct Subject<C> {
    problem: Problem,
    term: Term,
    variables: Vec<Term>,
    /// Each variable's values, as ranges.
    domains: Vec<Vec<Range<C>>>,
    /// The results, with the last variable counting fastest. Unspecified ones are left out.
    results: Vec<Option<Range<C>>>,
}

impl<C: Carrier> Subject<C> {
    /// `operands` gives each operand's variable, so `[0, 0]` is the operator on one float twice.
    fn new(op: Op, format: Format, operands: &[usize]) -> Option<Self> {
        let mut terms = Terms::default();
        let mut domains =
            Vec::from_iter(op.takes_mode().then(|| RoundingMode::ALL.map(Value::Mode).to_vec()));
        let places: Vec<usize> =
            (0..domains.len()).chain(operands.iter().map(|each| each + domains.len())).collect();
        domains.resize(places.iter().max()? + 1, Float::all(format).map(Value::Float).collect());
        let variables: Vec<Term> =
            domains.iter().map(|values| terms.variable("v", values[0].sort())).collect();
        let term = terms
            .apply(op, &places.iter().map(|&place| variables[place]).collect::<Vec<_>>())
            .unwrap();
        // Nothing is assumed of this assertion. It only keeps the term in the problem.
        let [other, guard] =
            [terms.sort(term), Sort::Bool].map(|sort| terms.variable("other", sort));
        let equation = terms.apply(Op::Eq, &[term, other]).unwrap();
        let assertion = terms.apply(Op::Or, &[equation, guard]).unwrap();
        let problem = simplify(&terms, &[assertion], &|| false)?.0;
        let term = problem.terms.iter().find(|&each| problem.terms.op(each) == op)?;
        let variables: Vec<Term> =
            problem.variables().filter(|&each| problem.terms.name(each) == Some("v")).collect();
        let points = domains.iter().fold(vec![Vec::new()], |points: Vec<Vec<&Value>>, values| {
            points
                .iter()
                .flat_map(|point| values.iter().map(|value| [&point[..], &[value]].concat()))
                .collect()
        });
        let result = |point: &Vec<&Value>| {
            operate(op, &places.iter().map(|&place| point[place]).collect::<Vec<_>>()).ok()
        };
        let results = points.iter().map(|point| result(point).as_ref().map(Range::of)).collect();
        let domains: Vec<_> =
            domains.iter().map(|values| values.iter().map(Range::of).collect()).collect();
        (variables.len() == domains.len()).then_some(Self {
            problem,
            term,
            variables,
            domains,
            results,
        })
    }

    /// Assumes these ranges of the variables, and a random one of the result.
    fn check(&self, blank: &mut Ranges<C>, assumed: &[Range<C>], random: &mut Rng) {
        let inside = |(domain, range): (&Vec<Range<C>>, &Range<C>)| {
            (0..domain.len()).filter(|&index| domain[index].is_within(range)).collect::<Vec<_>>()
        };
        let members: Vec<Vec<usize>> = self.domains.iter().zip(assumed).map(inside).collect();
        let places =
            members.iter().zip(&self.domains).fold(vec![0], |places, (members, domain)| {
                places
                    .iter()
                    .flat_map(|place| {
                        members.iter().map(move |member| place * domain.len() + member)
                    })
                    .collect()
            });
        let mut some_result = || self.results[places[random.usize(..places.len())]].clone();
        let wanted = match (some_result(), some_result()) {
            (Some(Range::Float(first)), Some(Range::Float(second))) => first
                .numbers
                .zip(second.numbers)
                .map(|(low, high)| FloatRange::between(low.0, high.0).with_nan(random.u8(..4) == 0))
                .filter(|range| range.numbers.is_some())
                .map(Range::Float),
            (first, _) => first.filter(|_| random.bool()),
        };
        let start = blank.checkpoint();
        let mut narrow = || {
            self.variables
                .iter()
                .zip(assumed)
                .try_for_each(|(&variable, range)| blank.assume(variable, range))?;
            wanted.iter().try_for_each(|range| blank.assume(self.term, range))?;
            blank.propagate()?;
            blank.relax(&|| false)
        };
        let is_consistent = narrow().is_ok();
        for place in places {
            let Some(result) = self.results[place]
                .as_ref()
                .filter(|result| wanted.as_ref().is_none_or(|range| result.is_within(range)))
            else {
                continue;
            };
            let mut rest = place;
            let keeps_operands =
                self.variables.iter().zip(&self.domains).rev().all(|(&variable, domain)| {
                    let value = &domain[rest % domain.len()];
                    rest /= domain.len();
                    value.is_within(blank.get(variable))
                });
            let op = self.problem.terms.op(self.term);
            assert!(
                is_consistent && keeps_operands && result.is_within(blank.get(self.term)),
                "{op} of {assumed:?} in {wanted:?} loses {result:?}"
            );
        }
        assert!(blank.restore(start));
    }

    fn blank(&self) -> Ranges<'_, C> {
        Ranges::assuming(&self.problem, &[]).unwrap()
    }
}

fn all_ranges<C: Carrier>(format: Format) -> Vec<Range<C>> {
    let numbers: Vec<C> = Float::all(format)
        .filter(|value| !value.is_nan())
        .map(|value| C::from_float(&value))
        .collect();
    let spans = numbers.iter().enumerate().flat_map(|(index, low)| {
        numbers[index..].iter().map(|high| FloatRange::between(low.clone(), high.clone()))
    });
    let only_nan = FloatRange { numbers: None, nan: true };
    spans
        .flat_map(|span| [span.clone().with_nan(true), span])
        .chain([only_nan])
        .map(Range::Float)
        .collect()
}

/// Each mode by itself, all of them, and two sets without both extremes.
fn mode_sets<C: Carrier>() -> Vec<Range<C>> {
    let all = Range::<C>::full(Sort::Mode).choices();
    (0..5)
        .map(Choices::only)
        .chain([all, all.without(2), all.without(3).without(0)])
        .map(Range::Choices)
        .collect()
}

fn subjects<C: Carrier>(format: Format) -> impl Iterator<Item = Subject<C>> {
    let shapes = |arity: usize| {
        [vec![0, 1, 2][..arity].to_vec(), vec![0, 0, 1][..arity].to_vec()].into_iter().take(arity)
    };
    operators().into_iter().flat_map(move |(op, arity)| {
        shapes(arity).filter_map(move |operands| Subject::new(op, format, &operands))
    })
}

#[test]
fn every_pair_of_ranges_of_the_smallest_format() {
    let (format, mut random) = (Format::new(2, 2).unwrap(), Rng::with_seed(1));
    let (floats, modes) = (all_ranges::<f64>(format), mode_sets());
    for subject in subjects::<f64>(format).filter(|subject| subject.variables.len() <= 3) {
        let mut blank = subject.blank();
        let options =
            |domain: &Vec<Range<f64>>| if domain.len() == 5 { &modes[..6] } else { &floats[..] };
        let mut counters = vec![0; subject.domains.len()];
        loop {
            let assumed: Vec<_> = subject
                .domains
                .iter()
                .zip(&counters)
                .map(|(domain, &counter)| options(domain)[counter].clone())
                .collect();
            subject.check(&mut blank, &assumed, &mut random);
            let Some(digit) = (0..counters.len())
                .find(|&digit| counters[digit] + 1 < options(&subject.domains[digit]).len())
            else {
                break;
            };
            counters[..digit].fill(0);
            counters[digit] += 1;
        }
    }
}

fn random_ranges<C: Carrier>(format: Format, rounds: usize) {
    let (floats, modes, mut random) = (all_ranges::<C>(format), mode_sets(), Rng::with_seed(2));
    let sort = Sort::Float(format);
    let narrow: Vec<_> = floats.iter().filter(|range| range.size(sort) < 7.0).cloned().collect();
    for subject in subjects::<C>(format) {
        let mut blank = subject.blank();
        for round in 0..rounds {
            let pick = |domain: &Vec<Range<C>>| {
                random
                    .choice(if domain.len() == 5 {
                        &modes
                    } else if round % 8 == 0 {
                        &floats
                    } else {
                        &narrow
                    })
                    .unwrap()
                    .clone()
            };
            let assumed: Vec<_> = subject.domains.iter().map(pick).collect();
            subject.check(&mut blank, &assumed, &mut random);
        }
    }
}

#[test]
fn random_ranges_of_larger_formats() {
    random_ranges::<f64>(Format::new(2, 2).unwrap(), 3000);
    random_ranges::<f64>(Format::new(3, 3).unwrap(), 3000);
    random_ranges::<Float>(Format::new(2, 3).unwrap(), 500);
}
