//! Elementary functions, as variables that lemmas pin down. Every lemma holds of the true functions.

mod facts;
mod lines;
mod pairs;

use crate::linear::Point;
use crate::literal::Literal;
use crate::operators::Operators;
use crate::sum::Sum;
use fpria_real::{Function, Interval};
use fpria_simplex::Rational;
use num_rational::BigRational;
use rustc_hash::FxHashMap;

/// An application is compared with at most this many earlier ones.
const MAX_PARTNERS: usize = 64;

#[derive(Clone)]
struct Application {
    function: Function,
    arguments: Vec<Sum>,
    /// Whether the arguments are in the domain. Nothing is said of `value` unless they are.
    is_inside: Literal,
    value: Sum,
}

#[derive(Default)]
pub struct Functions {
    applications: Vec<Application>,
    places: FxHashMap<(Function, Vec<Sum>), usize>,
    /// For two applications, how many lemmas they have had.
    ties: FxHashMap<[usize; 2], usize>,
}

fn rational(value: f64) -> Option<Rational> {
    BigRational::from_float(value).map(|it| Rational::from(&it))
}

fn interval(value: &Rational) -> Interval {
    Interval::around(&value.into())
}

impl Application {
    /// Its arguments and its value at the point, if those are in the domain.
    fn at(&self, point: &Point) -> Option<(Vec<Rational>, Rational)> {
        self.value.variables().all(|it| point.knows(it)).then_some(())?;
        let arguments = Vec::from_iter(self.arguments.iter().map(|it| point.evaluate(it)));
        let exact = Vec::from_iter(arguments.iter().map(BigRational::from));
        self.function
            .is_defined_at(&Vec::from_iter(&exact))
            .then(|| (arguments, point.evaluate(&self.value)))
    }
}

impl Functions {
    pub fn is_empty(&self) -> bool {
        self.applications.is_empty()
    }

    /// The function's result. Outside its domain that is `fallback`, or else any number.
    pub fn apply(
        &mut self,
        operators: &mut Operators,
        function: Function,
        arguments: &[Sum],
        fallback: Option<&Sum>,
    ) -> Sum {
        let Application { is_inside, value, .. } = self.application(operators, function, arguments);
        operators.select(is_inside, &value, fallback.unwrap_or(&value))
    }

    fn application(
        &mut self,
        operators: &mut Operators,
        function: Function,
        arguments: &[Sum],
    ) -> Application {
        if let Some(&place) = self.places.get(&(function, arguments.to_vec())) {
            return self.applications[place].clone();
        }
        let is_inside = facts::domain(operators, function, arguments);
        let own = Application {
            function,
            arguments: arguments.to_vec(),
            is_inside,
            value: operators.fresh(false),
        };
        self.places.insert((function, arguments.to_vec()), self.applications.len());
        self.applications.push(own.clone());
        facts::state(operators, &own);
        self.relate_to_pi(operators, &own);
        if let (Function::Pow, [base, exponent]) = (function, arguments)
            && exponent.as_constant().is_none()
        {
            let logarithm = self.application(operators, Function::Log, std::slice::from_ref(base));
            let product = operators.multiply(exponent, &logarithm.value);
            let power = self.application(operators, Function::Exp, &[product]);
            operators.equate(&[!logarithm.is_inside], &own.value, &power.value);
        }
        own
    }

    fn pi(&mut self, operators: &mut Operators) -> Sum {
        self.application(operators, Function::Acos, &[Rational::from(-1).into()]).value
    }

    fn known_pi(&self) -> Option<&Application> {
        self.places
            .get(&(Function::Acos, vec![Rational::from(-1).into()]))
            .map(|&it| &self.applications[it])
    }

    /// An angle is within its half or whole turn, and a wave at a multiple of π is tied to those at zero.
    fn relate_to_pi(&mut self, operators: &mut Operators, own: &Application) {
        use Function::*;
        match own.function {
            Asin | Acos | Atan | Atan2 => {
                let (pi, is_half) = (self.pi(operators), matches!(own.function, Asin | Atan));
                let angle = if is_half { &own.value + &own.value } else { own.value.clone() };
                for excess in [&angle - &pi, &-&angle - &pi] {
                    let claim = match own.function {
                        Atan => !operators.system.is_not_negative(&excess),
                        _ => operators.system.is_not_positive(&excess),
                    };
                    operators.system.require(&[!own.is_inside], claim);
                }
            }
            Sin | Cos
                if self
                    .known_pi()
                    .is_some_and(|pi| own.arguments[0].variables().eq(pi.value.variables())) =>
            {
                for wave in [Sin, Cos] {
                    self.application(operators, wave, &[Sum::default()]);
                }
            }
            _ => {}
        }
    }

    /// Makes the products with constants such as π nearly linear, and returns how many lemmas that took.
    pub fn flatten_products(&self, operators: &mut Operators) -> usize {
        let flatten = |own: &Application| {
            let boxes: Vec<_> = own
                .arguments
                .iter()
                .map(|it| it.as_constant().map(interval))
                .collect::<Option<_>>()?;
            let Interval { low, high } = own.function.over(&boxes);
            Some(operators.products.flatten(
                &mut operators.system,
                &own.value,
                &[rational(low)?, rational(high)?],
            ))
        };
        self.applications.iter().filter_map(flatten).sum()
    }

    /// States lemmas against the point, and returns how many.
    pub fn refine(
        &mut self,
        operators: &mut Operators,
        point: &Point,
        stop: &dyn Fn() -> bool,
    ) -> usize {
        let (count, mut lemmas) = (self.applications.len(), 0);
        for second in (0..count).take_while(|_| !stop()) {
            for first in second.saturating_sub(MAX_PARTNERS)..second {
                lemmas += usize::from(self.tie(operators, [first, second], point));
            }
        }
        // What ties applications often settles the matter, and keeps the numbers short.
        if lemmas > 0 {
            return lemmas;
        }
        let applications = self.applications.iter().take_while(|_| !stop());
        applications.filter(|it| lines::cut(&mut operators.system, it, point)).count()
    }
}
