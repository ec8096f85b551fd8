//! A report as text and as JSON.

use crate::describe::plain;
use fpria::bound::{Error, Inputs, Measure, Report, Trouble, exact_text};
use num_rational::BigRational;
use num_traits::Pow;
use serde_json::{Value as Json, json};

const SHOWN_SHARES: usize = 5;

/// Seven digits that are at least `value`.
pub fn up(value: f64) -> String {
    let nearest = format!("{value:.6e}");
    let parts = nearest.split_once('e').and_then(|(digits, power)| {
        Some((digits.replace('.', "").parse::<i64>().ok()?, power.parse::<i32>().ok()?))
    });
    let (Some((digits, power)), Some(exact)) = (parts, BigRational::from_float(value)) else {
        return nearest;
    };
    let printed = BigRational::from_integer(10.into()).pow(power - 6)
        * BigRational::from_integer(digits.into());
    let digits = digits + i64::from(printed < exact);
    let text = digits.abs().to_string();
    let (sign, (first, rest)) = (if digits < 0 { "-" } else { "" }, text.split_at(1));
    let rest = format!(".{rest}");
    let rest = rest.trim_end_matches('0').trim_end_matches('.');
    match power + text.len() as i32 - 7 {
        _ if digits == 0 => "0".to_owned(),
        0 => format!("{sign}{first}{rest}"),
        power => format!("{sign}{first}{rest}e{power}"),
    }
}

pub fn down(value: f64) -> String {
    match up(-value) {
        zero if zero == "0" => zero,
        text => text.strip_prefix('-').map_or_else(|| format!("-{text}"), str::to_owned),
    }
}

fn at(inputs: &Inputs) -> String {
    let values: Vec<String> =
        inputs.iter().map(|(name, value)| format!("{name} = {}", exact_text(value))).collect();
    if values.is_empty() { String::new() } else { format!(" at {}", values.join(", ")) }
}

fn label(measure: Measure) -> &'static str {
    match measure {
        Measure::Relative => "relative",
        Measure::Ulps => "ulps",
        _ => "error",
    }
}

fn short(value: f64) -> String {
    if (1e-3..1e7).contains(&value) || value == 0.0 {
        value.to_string()
    } else {
        format!("{value:e}")
    }
}

pub fn assumption(ulps: f64) -> String {
    match ulps {
        0.5 => "functions are correctly rounded".to_owned(),
        1.0 => "functions are within 1 ulp".to_owned(),
        _ => format!("functions are within {} ulps", short(ulps)),
    }
}

pub fn as_text(name: Option<&str>, outcome: &Result<Report, Error>, file: &str) -> String {
    let mut rows = Vec::new();
    match outcome {
        Err(error) => rows.push(("no bound", format!("{file}:{error}"))),
        Ok(report) => {
            rows.extend(
                report.range.map(|[low, high]| ("range", format!("[{}, {}]", down(low), up(high)))),
            );
            rows.extend(report.upper.map(|upper| ("error", format!("at most {}", up(upper)))));
            match &report.hazard {
                Some(hazard) if hazard.trouble == Trouble::NoInvariant => rows.push((
                    "no bound",
                    format!(
                        "{file}:{}: no invariant was found for this loop, and its turns may pass the limit on work or time",
                        hazard.position
                    ),
                )),
                Some(hazard) => {
                    let (certainty, place) =
                        hazard.witness.as_ref().map_or(
                            ("possible ", ", though no input was found".to_owned()),
                            |it| ("", at(it)),
                        );
                    rows.push((
                        "no bound",
                        format!("{file}:{}: {certainty}{}{place}", hazard.position, hazard.trouble),
                    ));
                }
                None if report.upper.is_none() => {
                    rows.push(("no bound", "none was found within Float64's range".to_owned()))
                }
                None => {}
            }
            rows.extend(
                report.lower.iter().map(|(lower, inputs)| ("found", down(*lower) + &at(inputs))),
            );
            rows.extend(
                report.relative.map(|relative| ("relative", format!("at most {}", up(relative)))),
            );
            if let Some(ulps) = report.ulps {
                rows.push(("ulps", format!("at most {}", up(ulps))));
                rows.extend(report.lower_ulps.iter().map(|(lower, inputs)| {
                    ("", format!("reached {}{}", down(*lower), at(inputs)))
                }));
            }
            for (place, share) in report.shares.iter().take(SHOWN_SHARES).enumerate() {
                let text = format!(
                    "{:3.0}%  {:<7} {}",
                    share.fraction * 100.0,
                    share.position.to_string(),
                    share.text
                );
                rows.push((if place == 0 { "from" } else { "" }, text));
            }
            rows.extend(report.function_ulps.map(|ulps| ("assumes", assumption(ulps))));
            rows.extend(report.checks.iter().map(|it| {
                (
                    "check",
                    format!(
                        "{} at most {}: {}{}",
                        label(it.measure),
                        short(it.limit),
                        it.verdict,
                        it.witness.as_ref().map(at).unwrap_or_default()
                    ),
                )
            }));
            rows.extend(report.notes.iter().map(|note| ("note", format!("{file}:{note}"))));
        }
    }
    let lines = rows.iter().map(|(label, text)| format!("  {label:<9} {}\n", plain(text)));
    format!("{}\n{}", plain(name.unwrap_or(file)), lines.collect::<String>())
}

/// One line of `bound --json`.
pub fn as_json(name: Option<&str>, outcome: &Result<Report, Error>, file: &str) -> Json {
    let nothing = Report::default();
    let report = outcome.as_ref().unwrap_or(&nothing);
    // Just below the largest double, seven digits would be infinite.
    let number = |value: Option<f64>, text: fn(f64) -> String| {
        value.map(|it| text(it).parse().ok().filter(|it: &f64| it.is_finite()).unwrap_or(it))
    };
    let witness = |inputs: &Inputs| {
        inputs.iter().map(|(name, value)| (name.clone(), exact_text(value))).collect::<Json>()
    };
    let shares = report.shares.iter().map(|it| json!({ "line": it.position.line, "column": it.position.column, "text": it.text, "share": it.fraction }));
    let (lower, inputs) =
        report.lower.as_ref().map(|(lower, inputs)| (*lower, witness(inputs))).unzip();
    let (lower_ulps, ulps_inputs) =
        report.lower_ulps.as_ref().map(|(lower, inputs)| (*lower, witness(inputs))).unzip();
    let checks = report.checks.iter().map(|it| json!({ "measure": label(it.measure), "limit": it.limit, "verdict": it.verdict.to_string(), "witness": it.witness.as_ref().map(witness) }));
    json!({
        "name": name,
        "range": { "low": number(report.range.map(|it| it[0]), down), "high": number(report.range.map(|it| it[1]), up) },
        "error": { "upper": number(report.upper, up), "lower": number(lower, down), "witness": inputs, "relative": number(report.relative, up),
            "ulps": number(report.ulps, up), "ulps_lower": number(lower_ulps, down), "ulps_witness": ulps_inputs },
        "function_ulps": report.function_ulps,
        "checks": checks.collect::<Json>(),
        "contributions": shares.collect::<Json>(),
        "hazard": report.hazard.as_ref().map(|it| {
            json!({ "kind": it.trouble.to_string(), "line": it.position.line, "column": it.position.column, "witness": it.witness.as_ref().map(witness) })
        }),
        "notes": report.notes.iter().map(|it| json!({ "line": it.position.line, "column": it.position.column, "message": it.message })).collect::<Json>(),
        "failure": outcome.as_ref().err().map(|it| json!({ "file": file, "line": it.position.line, "column": it.position.column, "message": it.message })),
    })
}
