//! What a survey found, in the program's own names and places.

use super::meaning::Meaning;
use super::settings::Settings;
use crate::measure::Measure;
use crate::node::Id;
use crate::report::{Check, Hazard, Inputs, Profile, Report, Share, Verdict};
use crate::survey::Survey;
use crate::witness::Point;
use fpria_real::Interval;
use fpria_smtlib::excerpt;
use rustc_hash::FxHashMap;

const MAX_SHARES: usize = 32;

/// A share's place and text each take a scan of the source, so a huge program gets fewer shares.
const MAX_SCANNED_BYTES: usize = 32 << 20;

pub fn report(meaning: &Meaning, settings: &Settings, found: Survey, whole: &[Interval]) -> Report {
    let names = || meaning.names.iter().map(|name| name.0.clone());
    let witness = |values: Point| -> Inputs { names().zip(values).collect() };
    let finite = |bound: f64| Some(bound).filter(|it| it.is_finite());
    let hazard = found.fault.map(|((trouble, id), values)| Hazard {
        trouble,
        position: meaning.origins[id].position(),
        witness: values.map(witness),
    });
    let uppers = found.errors.map(|it| finite(it.abs()));
    let lowers = found.worst.map(|it| it.map(|(error, values)| (error, witness(values))));
    let check = |(place, limit): (usize, Option<f64>)| {
        let limit = limit?;
        let by_error = lowers[place].clone().filter(|it| it.0 > limit).map(|it| it.1);
        let witness = hazard.as_ref().and_then(|it| it.witness.clone()).or(by_error);
        let verdict = match uppers[place] {
            _ if witness.is_some() => Verdict::Exceeded,
            Some(upper) if upper <= limit => Verdict::Proved,
            _ => Verdict::Undecided,
        };
        Some(Check { measure: Measure::ALL[place], limit, verdict, witness })
    };
    let checks = settings.limits().into_iter().enumerate().filter_map(check).collect();
    let ([errors, _, ulps], [lower, _, lower_ulps]) = (found.profiles, lowers);
    let profile = |(place, name): (usize, String)| Profile {
        name,
        range: [whole[place].low, whole[place].high],
        errors: errors[place].to_vec(),
        ulps: ulps[place].to_vec(),
    };
    Report {
        range: finite(found.range.low + 0.0).zip(finite(found.range.high + 0.0)).map(Into::into),
        upper: uppers[0],
        lower,
        relative: uppers[1],
        ulps: uppers[2],
        lower_ulps: lower_ulps.filter(|_| meaning.format.is_some()),
        function_ulps: meaning.calls_library.then_some(settings.function_ulps),
        checks,
        shares: shares(meaning, &found.shares),
        hazard,
        profiles: names()
            .enumerate()
            .filter(|it| whole[it.0].most().is_finite())
            .map(profile)
            .collect(),
        notes: meaning.notes.clone(),
    }
}

/// An operation in a loop has one share for all its turns.
fn shares(meaning: &Meaning, by_node: &[(Id, f64)]) -> Vec<Share> {
    let mut by_place = FxHashMap::default();
    for &(id, amount) in by_node.iter().filter(|it| it.1 > 0.0) {
        by_place.entry(meaning.origins[id].text().as_ptr()).or_insert((id, 0.0)).1 += amount;
    }
    let (mut sums, total) =
        (Vec::from_iter(by_place.into_values()), by_node.iter().map(|it| it.1).sum::<f64>());
    sums.sort_by(|x, y| y.1.total_cmp(&x.1).then(x.0.cmp(&y.0)));
    let share = |(id, amount): (Id, f64)| {
        let origin = meaning.origins[id];
        Share {
            position: origin.position(),
            text: excerpt(&origin.to_string()).to_string(),
            fraction: amount / total,
        }
    };
    let length = meaning.origins[meaning.result].root().text().len();
    sums.into_iter().take((MAX_SCANNED_BYTES / length).clamp(1, MAX_SHARES)).map(share).collect()
}
