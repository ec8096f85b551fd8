//! What a survey found, in the program's own names and places.

use super::meaning::Meaning;
use crate::graph::Id;
use crate::report::{Hazard, Profile, Report, Share};
use crate::survey::Survey;
use fpria_real::Interval;
use fpria_smtlib::excerpt;
use num_rational::BigRational;
use rustc_hash::FxHashMap;

const MAX_SHARES: usize = 32;

/// A share's place and text each take a scan of the source, so a huge program gets fewer shares.
const MAX_SCANNED_BYTES: usize = 32 << 20;

pub fn report(meaning: &Meaning, found: Survey, whole: &[Interval]) -> Report {
    let names = || meaning.names.iter().map(|name| name.text().to_owned());
    let witness = |values: Vec<BigRational>| names().zip(values).collect();
    let [upper, relative, high, low] =
        found.bounds.map(|bound| Some(bound).filter(|it| it.is_finite()));
    let hazard = |((trouble, id), values): ((_, Id), Option<_>)| Hazard {
        trouble,
        position: meaning.origins[id].position(),
        witness: values.map(witness),
    };
    let profile = |((name, side), errors): ((String, &Interval), &[f64; _])| Profile {
        name,
        range: [side.low, side.high],
        errors: errors.to_vec(),
    };
    Report {
        range: low.zip(high).map(|(low, high)| [0.0 - low, high + 0.0]),
        upper: upper.map(f64::abs),
        lower: found.worst.map(|(error, values)| (error, witness(values))),
        relative: relative.map(f64::abs),
        shares: shares(meaning, &found.shares),
        hazard: found.fault.map(hazard),
        profiles: names().zip(whole).zip(&found.profile).map(profile).collect(),
        notes: meaning.notes(),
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
