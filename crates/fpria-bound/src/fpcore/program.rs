//! From a program to its report.

use super::lower::Lowerer;
use super::numbers::Context;
use super::{Parts, Program};
use crate::domain::{enclosing_box, limits};
use crate::graph::{Id, Subject};
use crate::interval::Interval;
use crate::report::{Hazard, Profile, Report, Share};
use crate::survey::{Survey, survey};
use fpria_float::{Format, RoundingMode};
use fpria_smtlib::{Error, ErrorKind, Expr, excerpt};
use num_rational::BigRational;
use rustc_hash::FxHashMap;
use std::time::Duration;

const MAX_SHARES: usize = 32;

/// How a program is bounded.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// The inputs are reals, which are rounded on entry. Otherwise they are floats.
    pub real_inputs: bool,
    /// How long the bounds are tightened. They are sound however short this is.
    pub budget: Duration,
}

impl Default for Settings {
    fn default() -> Self {
        Self { real_inputs: false, budget: Duration::from_secs(1) }
    }
}

pub(super) struct Lowered<'a> {
    pub lowerer: Lowerer<'a>,
    names: Vec<Expr<'a>>,
    pub conditions: Vec<Id>,
    /// Why a part of the precondition is left out. No witness can be checked against it.
    omission: Option<Error>,
    pub result: Id,
}

impl Program {
    /// Bounds the program's result and its error.
    pub fn bound(&self, settings: &Settings) -> Result<Report, Error> {
        self.bound_watched(settings, &mut |_, _| true)
    }

    /// Like [`Program::bound`]. About ten times a second `watch` gets the error's lower and upper
    /// bound, and says whether to go on.
    pub fn bound_watched(
        &self,
        settings: &Settings,
        watch: &mut dyn FnMut(f64, f64) -> bool,
    ) -> Result<Report, Error> {
        let parts = Parts::of(self.tree.root())?;
        let lowered = Lowered::of(&parts, settings.real_inputs)?;
        let mut subject = Subject::new(&lowered.lowerer.graph, lowered.result, &lowered.conditions);
        let whole = enclosing_box(&subject);
        let vacuous = || {
            parts
                .property(":pre")
                .unwrap_or(parts.body)
                .error("no input satisfies this precondition")
        };
        if whole.iter().any(|side| side.low > side.high) {
            return Err(vacuous());
        } else if let Some((name, _)) =
            lowered.names.iter().zip(&whole).find(|it| it.1.most().is_infinite())
        {
            let message = format!(
                "the input `{0}` is unbounded; give it ends within Float64's range in :pre, as in (<= 0 {0} 1)",
                excerpt(name.text())
            );
            return Err(lowered.omission.unwrap_or_else(|| name.error(message)));
        }
        subject.limits = limits(&subject);
        let found = survey(&subject, &whole, settings.budget, watch);
        if found.bounds.contains(&f64::NEG_INFINITY) {
            Err(vacuous())
        } else {
            Ok(lowered.report(found, &whole))
        }
    }
}

impl<'a> Lowered<'a> {
    pub fn of(parts: &Parts<'a>, has_real_inputs: bool) -> Result<Self, Error> {
        let context = Context { format: Some(Format::FLOAT64), mode: RoundingMode::NearestEven }
            .with(&parts.properties)?;
        let (mut lowerer, mut inputs) = (Lowerer::default(), Vec::new());
        for &input in &parts.inputs {
            let (name, own) = match input.list().map(Vec::from_iter).as_deref() {
                Some([head, properties @ .., name]) if head.text() == "!" => {
                    (*name, context.with(properties)?)
                }
                _ => (input, context),
            };
            if name.symbol().is_none()
                || super::numbers::literal(name.text()).is_some()
                || lowerer.lookup(name.text()).is_some()
            {
                return Err(name.expected("a new name for a scalar input"));
            }
            let id = lowerer.graph.input(own.format.filter(|_| !has_real_inputs));
            inputs.push((name, if has_real_inputs { lowerer.round(id, own) } else { id }));
            lowerer.origins.resize(lowerer.graph.nodes.len(), name);
            lowerer.bind(name.text(), (id, false));
        }
        let (mut conditions, mut omission, mut pending) =
            (Vec::new(), None, Vec::from_iter(parts.property(":pre")));
        while let Some(part) = pending.pop() {
            match part
                .list()
                .filter(|items| items.clone().next().is_some_and(|head| head.text() == "and"))
            {
                Some(items) => pending.extend(items.skip(1)),
                None => match lowerer.condition(part, Context::REAL) {
                    Ok(condition) => conditions.push(condition),
                    Err(error) if error.kind == ErrorKind::Unsupported => omission = Some(error),
                    Err(error) => return Err(error),
                },
            }
        }
        inputs.iter().for_each(|&(name, id)| lowerer.bind(name.text(), (id, false)));
        let result = lowerer.number(parts.body, context)?;
        Ok(Self {
            lowerer,
            names: inputs.into_iter().map(|it| it.0).collect(),
            conditions,
            omission,
            result,
        })
    }

    fn report(&self, found: Survey, whole: &[Interval]) -> Report {
        let names = || self.names.iter().map(|name| name.text().to_owned());
        let witness = |values: Vec<BigRational>| {
            self.omission.is_none().then(|| names().zip(values).collect())
        };
        let [upper, relative, high, low] =
            found.bounds.map(|bound| Some(bound).filter(|it| it.is_finite()));
        let hazard = |((trouble, id), values): ((_, Id), Option<_>)| Hazard {
            trouble,
            position: self.lowerer.origins[id].position(),
            witness: values.and_then(witness),
        };
        let profile = |((name, side), errors): ((String, &Interval), &[f64; _])| Profile {
            name,
            range: [side.low, side.high],
            errors: errors.to_vec(),
        };
        Report {
            range: low.zip(high).map(|(low, high)| [0.0 - low, high + 0.0]),
            upper: upper.map(f64::abs),
            lower: found.worst.and_then(|(error, values)| Some((error, witness(values)?))),
            relative: relative.map(f64::abs),
            shares: self.shares(&found.shares),
            hazard: found.fault.map(hazard),
            profiles: names().zip(whole).zip(&found.profile).map(profile).collect(),
        }
    }

    /// An operation in a loop has one share for all its turns.
    fn shares(&self, by_node: &[(Id, f64)]) -> Vec<Share> {
        let mut by_place = FxHashMap::default();
        for &(id, amount) in by_node.iter().filter(|it| it.1 > 0.0) {
            by_place.entry(self.lowerer.origins[id].text().as_ptr()).or_insert((id, 0.0)).1 +=
                amount;
        }
        let (mut sums, total) =
            (Vec::from_iter(by_place.into_values()), by_node.iter().map(|it| it.1).sum::<f64>());
        sums.sort_by(|x, y| y.1.total_cmp(&x.1).then(x.0.cmp(&y.0)));
        let share = |(id, amount): (Id, f64)| {
            let origin = self.lowerer.origins[id];
            Share {
                position: origin.position(),
                text: excerpt(&origin.to_string()).to_string(),
                fraction: amount / total,
            }
        };
        sums.into_iter().take(MAX_SHARES).map(share).collect()
    }
}
