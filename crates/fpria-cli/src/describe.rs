//! How a verdict came about, as JSON and as a log.

use fpria::{Answer, Attempt, Float, Format, Model, Report, RoundingMode, Value};
use serde_json::{Value as Json, json};
use std::time::Duration;

/// Who decided. With no winner among the engines, simplification did.
fn engine(answer: &Answer, report: &Report) -> Option<&'static str> {
    (!matches!(answer, Answer::Unknown(_)))
        .then(|| report.winner().map_or("simplifier", |winner| winner.engine.name()))
}

fn reason(answer: &Answer) -> Option<String> {
    if let Answer::Unknown(reason) = answer { Some(reason.to_string()) } else { None }
}

fn rung(attempt: &Attempt) -> Option<[u32; 2]> {
    attempt.rung.map(|rung| [rung.exponent_bits(), rung.significand_bits()])
}

/// `elapsed` is the time since the previous verdict, or since the start.
pub fn as_json(answer: &Answer, report: &Report, elapsed: Duration, with_model: bool) -> Json {
    let attempt = |attempt: &Attempt| {
        json!({
            "engine": attempt.engine.name(),
            "mode": attempt.mode,
            "backend": attempt.backend.map(|backend| backend.name()),
            "seconds": attempt.time.as_secs_f64(),
            "stopped": attempt.stopped.as_ref().map(ToString::to_string),
        })
    };
    let winner = report.winner();
    let mut object = json!({
        "result": answer.to_string(),
        "engine": engine(answer, report),
        "mode": winner.and_then(|winner| winner.mode),
        "rung": winner.and_then(rung),
        "backend": winner.and_then(|winner| Some(winner.backend?.name())),
        "checked": report.checked,
        "reason": reason(answer),
        "seconds": {
            "read": elapsed.saturating_sub(report.time).as_secs_f64(),
            "simplify": report.simplify_time.as_secs_f64(),
            "solve": report.time.saturating_sub(report.simplify_time).as_secs_f64(),
            "total": elapsed.as_secs_f64(),
        },
        "attempts": report.attempts.iter().map(attempt).collect::<Json>(),
    });
    if let (Answer::Sat(model), true) = (answer, with_model) {
        object["model"] = model_as_json(model);
        object["freed_modes"] = model
            .freed_modes()
            .iter()
            .map(|(op, mode)| json!([op.to_string(), mode.short_name()]))
            .collect();
    }
    object
}

fn model_as_json(model: &Model) -> Json {
    let entry = |(name, value): (&str, &Value)| (name.to_owned(), value_as_json(value));
    let expression = |(name, sort, text): (&str, fpria::Sort, &str)| {
        (name.to_owned(), json!({ "sort": sort.to_string(), "value": text }))
    };
    let unknown = |(name, cause): (&str, &fpria::Error)| {
        (name.to_owned(), json!({ "value": null, "error": cause.to_string() }))
    };
    let entries = model.iter().map(entry).chain(model.expressions().map(expression));
    by_name(entries.chain(model.unknowns().map(unknown)))
}

pub fn value_as_json(value: &Value) -> Json {
    let mut entry = json!({ "sort": value.sort().to_string(), "value": value.to_string() });
    if let Value::Float(float) = value {
        entry["decimal"] = decimal(float).into();
    }
    entry
}

/// The shortest decimal. The standard library gives the same far sooner, which matters in a trace.
pub fn decimal(float: &Float) -> String {
    match (float.format(), float.to_f64(RoundingMode::NearestEven)) {
        (Format::FLOAT32, number) => format!("{:?}", number as f32),
        (Format::FLOAT64, number) => format!("{number:?}"),
        _ => float.to_decimal(),
    }
}

pub fn by_name(entries: impl Iterator<Item = (String, Json)>) -> Json {
    let mut object = serde_json::Map::new();
    for (mut name, entry) in entries {
        // Functions may share a name, and no name has a bar.
        while object.contains_key(&name) {
            name.push('|');
        }
        object.insert(name, entry);
    }
    object.into()
}

pub fn log(answer: &Answer, report: &Report, elapsed: Duration) {
    for attempt in &report.attempts {
        let (engine, backend) =
            (attempt.engine.name(), attempt.backend.map(|backend| backend.name()));
        if let Some(reason) = &attempt.stopped {
            tracing::info!(engine, mode = attempt.mode, backend, time = ?attempt.time, "stopped: {reason}");
        }
    }
    let winner = report.winner();
    tracing::info!(
        engine = engine(answer, report),
        mode = winner.and_then(|winner| winner.mode),
        rung = winner.and_then(rung).map(|[eb, sb]| format!("{eb},{sb}")),
        backend = winner.and_then(|winner| Some(winner.backend?.name())),
        checked = matches!(answer, Answer::Sat(_)).then_some(report.checked),
        reason = reason(answer),
        read = ?elapsed.saturating_sub(report.time),
        solve = ?report.time,
        "{answer}"
    );
}

/// Text without what a terminal would obey.
pub fn plain(text: &str) -> String {
    text.replace(
        |letter: char| letter.is_control() || ('\u{fffe}'..='\u{ffff}').contains(&letter),
        " ",
    )
}
