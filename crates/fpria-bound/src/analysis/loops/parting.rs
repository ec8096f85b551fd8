//! The error where the two runs may leave a loop at different turns.
//!
//! If the real run leaves at turn n and the float run at turn m, a variable's error is its error at m,
//! plus how far its real value moves from n to m. That is the difference of its distances from an
//! anchor, which may be any number that depends on the inputs alone. A late value makes the best one:
//! a run that passes a test of convergence is near it, whichever the turn.

use super::exits::NOTHING;
use crate::analysis::forms::bounds;
use crate::analysis::pass::Pass;
use crate::cycle::Cycle;
use crate::node::Runs;
use fpria_range::forms::Form;
use fpria_real::Interval;
use std::rc::Rc;

/// So many turns may wait for the anchors, with so many forms in all.
const MAX_WAITING: usize = 256;
const MAX_FORMS: usize = 50_000;

/// A turn at which some run may leave.
#[derive(Clone)]
struct Turn {
    leaves: Runs<bool>,
    /// By variable.
    reals: Vec<Rc<Form>>,
    errors: Vec<Interval>,
    /// The real run's residual, and where that is if either run leaves.
    residual: Option<(Rc<Form>, Interval)>,
}

#[derive(Clone, Default)]
pub struct Parting {
    waiting: Vec<Turn>,
    /// By variable, once they are chosen: the anchor, and how far from it each run leaves.
    anchors: Option<Vec<(Form, Runs<Interval>)>>,
}

/// The present forms of the variables' real runs.
pub fn reals(pass: &Pass, cycle: &Cycle) -> Vec<Rc<Form>> {
    cycle.variables.iter().map(|it| pass.forms.real_or_range(pass.states, it.id)).collect()
}

impl Parting {
    pub fn add(&mut self, pass: &Pass, cycle: &Cycle, leaves: Runs<bool>) {
        let states = &*pass.states;
        let residual =
            cycle.residual.filter(|it| states[it.id].fault.or(states[it.most].fault).is_none());
        let residual = residual.map(|it| {
            let most = Interval::within(states[it.most].between().high.max(0.0));
            (pass.forms.real_or_range(states, it.id), most.hull(most - states[it.id].error))
        });
        let errors = cycle.variables.iter().map(|it| states[it.id].error).collect();
        self.waiting.push(Turn { leaves, reals: reals(pass, cycle), errors, residual });
        let most = MAX_WAITING.min(MAX_FORMS / cycle.variables.len().max(1));
        if self.anchors.is_some() || self.waiting.len() >= most {
            self.measure();
        }
    }

    /// Chooses the anchors, unless there are some. This must come before adding states that stand for
    /// many turns, whose forms are not one number for each input.
    pub fn anchor_at(&mut self, reals: &[Rc<Form>]) {
        let anchor = |real: &Rc<Form>| (Form { slack: 0.0, ..Form::clone(real) }, [NOTHING; 2]);
        self.anchors.get_or_insert_with(|| reals.iter().map(anchor).collect());
    }

    fn measure(&mut self) {
        let turns = std::mem::take(&mut self.waiting);
        let Some(last) = turns.last() else { return };
        self.anchor_at(&last.reals);
        for turn in &turns {
            for (place, (anchor, distances)) in self.anchors.iter_mut().flatten().enumerate() {
                let form = Form::combine(1.0, &turn.reals[place], -1.0, anchor, 0.0);
                let real =
                    turn.residual.as_ref().map_or(bounds(&form), |it| given(&form, &it.0, it.1));
                for run in (0..2).filter(|&run| turn.leaves[run] && !real.is_empty()) {
                    distances[run] = distances[run].hull([real, real + turn.errors[place]][run]);
                }
            }
        }
    }

    /// By variable, the error where both runs leave at these turns. It is empty if they cannot.
    pub fn errors(mut self) -> Vec<Interval> {
        self.measure();
        let apart = |(_, [real, float]): (Form, Runs<Interval>)| {
            if real.is_empty() || float.is_empty() { NOTHING } else { float - real }
        };
        self.anchors.into_iter().flatten().map(apart).collect()
    }
}

/// Bounds on a form wherever another is within `values`. Any multiple of the other would be sound.
fn given(form: &Form, other: &Form, values: Interval) -> Interval {
    let own = |symbol: usize| {
        form.noise.binary_search_by_key(&symbol, |it| it.0).map_or(0.0, |it| form.noise[it].1)
    };
    let sum =
        |by: &dyn Fn(&(usize, f64)) -> f64| other.noise.iter().map(|it| it.1 * by(it)).sum::<f64>();
    let multiple = Some(sum(&|it| own(it.0)) / sum(&|it| it.1)).filter(|it| it.is_normal());
    multiple.map_or(bounds(form), |multiple| {
        let rest = bounds(&Form::combine(1.0, form, -multiple, other, 0.0));
        bounds(form).meet(rest + values * Interval::point(multiple))
    })
}
