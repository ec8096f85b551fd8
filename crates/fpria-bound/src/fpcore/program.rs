//! From a program to its report.

use super::lower::Library;
use super::meaning::Meaning;
use super::settings::Settings;
use super::source::{Parameter, Parts, forms};
use super::{gappa, summary};
use crate::clock::Clock;
use crate::domain::{complete_box, enclosing_box, limits};
use crate::report::Report;
use crate::subject::Subject;
use crate::survey::{Failure, survey};
use fpria_real::Interval;
use fpria_smtlib::{Error, Tree, excerpt};
use std::sync::Arc;
use std::time::Duration;

/// One `(FPCore …)` form. Its expressions are only checked by [`Program::bound`].
#[derive(Clone, Debug)]
pub struct Program {
    tree: Tree,
    name: String,
    /// The programs of its file that it may call.
    library: Arc<Library>,
}

impl Program {
    /// The programs of a file, in any encoding that SMT-LIB scripts may have. A form that cannot be
    /// read is an error in its place, and the others are still returned.
    pub fn read_all(bytes: &[u8]) -> Vec<Result<Self, Error>> {
        let forms = forms(bytes);
        let library = Arc::new(forms.iter().flatten().collect());
        let program = |tree: Tree| {
            Ok(Self { name: Parts::of(tree.root())?.name(), tree, library: Arc::clone(&library) })
        };
        forms.into_iter().map(|tree| program(tree?)).collect()
    }

    /// Its `:name`, or else its identifier, or else the line that it starts on.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Bounds the program's result and its error.
    pub fn bound(&self, settings: &Settings) -> Result<Report, Error> {
        self.bound_watched(settings, &mut |_, _| true)
    }

    /// Like [`Program::bound`]. About ten times a second `watch` gets the error's lower and upper
    /// bound, at first zero and infinity, and says whether to go on.
    pub fn bound_watched(
        &self,
        settings: &Settings,
        watch: &mut dyn FnMut(f64, f64) -> bool,
    ) -> Result<Report, Error> {
        let (clock, parts) = (Clock::start(settings.budget, watch), Parts::of(self.tree.root())?);
        if !(0.5..f64::INFINITY).contains(&settings.function_ulps) {
            return Err(self
                .tree
                .root()
                .error("a function's error must be a finite number of ulps, and at least 0.5"));
        }
        clock.allow(settings.patience);
        let meaning = Meaning::of(&parts, settings, &self.library, &clock)?;
        let vacuous = || match meaning.pre {
            Some(pre) if settings.ranges.is_empty() => {
                pre.error("no input satisfies this precondition")
            }
            pre => pre
                .unwrap_or(parts.body)
                .error("no input satisfies the precondition within its ranges"),
        };
        let whole = bounded_box(&meaning, &clock)?.ok_or_else(vacuous)?;
        let mut subject = Subject::new(&meaning.graph, meaning.result, &meaning.conditions);
        subject.limits = limits(&subject, &|| clock.is_pressing());
        (subject.format, subject.function_ulps) = (meaning.format, settings.function_ulps);
        let found =
            survey(&subject, &whole, meaning.omissions.is_empty(), settings.limits(), &clock)
                .map_err(|failure| match failure {
                    Failure::NoInput => vacuous(),
                    Failure::NoTime => parts.body.error(clock.excuse()),
                })?;
        Ok(summary::report(&meaning, settings, found, &whole))
    }

    /// Whether a [`Range`](super::Range) of this name has any effect on it.
    pub fn has_input(&self, name: &str) -> bool {
        let inputs = Parts::of(self.tree.root()).map_or(Vec::new(), |parts| parts.inputs);
        inputs.into_iter().flat_map(Parameter::of).any(|Parameter { word, dimensions, .. }| {
            let is_element = !dimensions.is_empty() && name.split('[').next() == Some(word.text());
            is_element || dimensions.iter().chain([&word]).any(|it| it.text() == name)
        })
    }

    /// Asks Gappa for the error on real inputs. There is no script for functions, branches or unbounded inputs.
    #[doc(hidden)]
    pub fn to_gappa(&self) -> Option<String> {
        let (parts, mut watch) = (Parts::of(self.tree.root()).ok()?, |_, _| true);
        let (clock, settings) = (
            Clock::start(Duration::MAX, &mut watch),
            Settings { real_inputs: true, ..Settings::default() },
        );
        gappa::script(&Meaning::of(&parts, &settings, &self.library, &clock).ok()?)
    }
}

/// A box with ends for every input that the result depends on, or `None` if no input is in it.
fn bounded_box(meaning: &Meaning, clock: &Clock) -> Result<Option<Vec<Interval>>, Error> {
    let Meaning { graph, conditions, .. } = meaning;
    let cone = graph.cone(&[meaning.result]);
    let used = Vec::from_iter(cone.into_iter().filter_map(|id| graph.input_at(id)));
    let mut whole = enclosing_box(graph, conditions);
    if !whole.iter().any(|side| side.is_empty()) {
        complete_box(graph, conditions, &mut whole, &used, clock);
    }
    if whole.iter().any(|side| side.is_empty()) {
        return Ok(None);
    }
    let Some(&place) = used.iter().find(|&&it| whole[it].most().is_infinite()) else {
        return Ok(Some(whole));
    };
    let (name, word) = (excerpt(&meaning.names[place].0), meaning.names[place].1);
    let (array, is_element) = (excerpt(word.text()), word.text() != meaning.names[place].0);
    let example = if is_element { String::new() } else { format!(", as in (<= 0 {name} 1)") };
    let message = match clock.is_overdue() {
        true => format!(
            "the time ran out before ends were found for the input `{name}`; raise the timeout, or give --range {array}=LOW:HIGH"
        ),
        false => format!(
            "the input `{name}` is unbounded; give it ends within Float64's range in :pre{example}, or with --range {array}=LOW:HIGH"
        ),
    };
    Err(meaning.omissions.first().cloned().unwrap_or_else(|| word.error(message)))
}
