//! Properties: those that change a program's meaning are obeyed or refused, and never passed over.

use super::numbers::looks_numeric;
use fpria_float::{Format, RoundingMode};
use fpria_smtlib::{Error, Expr, Kind, did_you_mean, excerpt};
use std::collections::BTreeMap;

const OBEYED: [&str; 4] = [":precision", ":round", ":pre", ":spec"];

/// These cannot change a result here. `:overflow` is for fixed point, and the settings say how exact
/// any `:math-library` is.
const INERT: [&str; 7] =
    [":name", ":description", ":cite", ":example", ":alt", ":overflow", ":math-library"];

/// A property that starts with one of these words is that tool's own.
const TOOLS: [&str; 8] =
    [":daisy", ":fpbench", ":fptaylor", ":gappa", ":herbie", ":precisa", ":rosa", ":salsa"];

/// No tool is called so: a property that starts with one of these words is meant for us.
const STEMS: [&str; 8] = [
    ":pre",
    ":precondition",
    ":prec",
    ":precision",
    ":round",
    ":rounding",
    ":spec",
    ":specification",
];

const MODES: [(&str, RoundingMode); 5] = [
    ("nearestEven", RoundingMode::NearestEven),
    ("nearestAway", RoundingMode::NearestAway),
    ("toPositive", RoundingMode::TowardPositive),
    ("toNegative", RoundingMode::TowardNegative),
    ("toZero", RoundingMode::TowardZero),
];

/// The properties that belong to neither the standard nor a tool, each at its first use.
pub type Strangers<'a> = BTreeMap<&'a str, Expr<'a>>;

/// The values of the properties that are obeyed.
pub struct Properties<'a> {
    precision: Option<Expr<'a>>,
    round: Option<Expr<'a>>,
    pub pre: Option<Expr<'a>>,
    pub spec: Option<Expr<'a>>,
}

impl<'a> Properties<'a> {
    /// Reads keywords and their values.
    pub fn read(items: &[Expr<'a>], strangers: &mut Strangers<'a>) -> Result<Self, Error> {
        let mut values = [None::<Expr>; 4];
        for pair in items.chunks(2) {
            let (key, value) = match *pair {
                [key, value] if key.kind() == Kind::Keyword => (key, value),
                _ => return Err(pair[0].expected("a property such as `:precision binary32`")),
            };
            let name = key.text();
            if OBEYED.contains(&value.text()) {
                return Err(key.error(format!("`{}` has no value", excerpt(name))));
            } else if let Some(place) = OBEYED.iter().position(|&it| it == name) {
                if values[place].replace(value).is_some_and(|it| it.text() != value.text()) {
                    return Err(key.error(format!("`{name}` is given twice")));
                }
            } else if !INERT.contains(&name) && !TOOLS.contains(&stem(name)) {
                refuse_lookalike(key, value)?;
                strangers.entry(name).or_insert(key);
            }
        }
        let [precision, round, pre, spec] = values;
        Ok(Self { precision, round, pre, spec })
    }

    pub fn has_precision(&self) -> bool {
        self.precision.is_some()
    }

    pub fn has_round(&self) -> bool {
        self.round.is_some()
    }
}

fn stem(name: &str) -> &str {
    name.split(['-', '_']).next().unwrap_or(name)
}

fn refuse_lookalike(key: Expr, value: Expr) -> Result<(), Error> {
    let (name, text) = (key.text(), value.text());
    // `:bound 1e-3` is no slip for `:round`.
    let is_plain = value.string().is_some() || looks_numeric(text);
    let hint = if is_plain { String::new() } else { did_you_mean(name, OBEYED) };
    let names_rounding = text.starts_with("binary") || MODES.iter().any(|it| it.0 == text);
    let hint = if !hint.is_empty() {
        hint
    } else if STEMS.contains(&stem(name)) || names_rounding {
        "; a program's meaning is set by :precision, :round, :pre and :spec".to_owned()
    } else {
        return Ok(());
    };
    Err(key.error(format!("unknown property `{}`{hint}", excerpt(name))))
}

/// How operations round. No format means that they are exact.
#[derive(Clone, Copy)]
pub struct Context {
    pub format: Option<Format>,
    pub mode: RoundingMode,
    /// This is `:pre` or `:spec`, where a rounding is part of what is meant, and so no error.
    pub is_meant: bool,
    /// The precision is `integer`. That rounds nothing, but an input of it is whole.
    pub is_whole: bool,
    /// This is a program that `:pre` or `:spec` calls, which is taken over the reals throughout.
    is_ideal: bool,
}

impl Context {
    /// What a program's own properties start from.
    pub const DEFAULT: Self = Self {
        format: Some(Format::FLOAT64),
        mode: RoundingMode::NearestEven,
        is_meant: false,
        is_whole: false,
        is_ideal: false,
    };

    /// What `:pre` and `:spec` start from. They inherit nothing from the program.
    pub const MEANT: Self = Self { format: None, is_meant: true, ..Self::DEFAULT };

    /// What the properties of a program that is called from here start from.
    pub fn of_callee(self) -> Self {
        if self.is_meant { Self { is_ideal: true, ..Self::MEANT } } else { Self::DEFAULT }
    }

    pub fn with(self, properties: &Properties) -> Result<Self, Error> {
        Ok(Self {
            format: properties
                .precision
                .map_or(Ok(self.format), precision)?
                .filter(|_| !self.is_ideal),
            is_whole: properties.precision.map_or(self.is_whole, |it| it.text() == "integer"),
            mode: properties.round.map_or(Ok(self.mode), mode)?,
            ..self
        })
    }

    /// The context within `(! ITEM ... _)`.
    pub fn annotated<'a>(
        self,
        items: &[Expr<'a>],
        strangers: &mut Strangers<'a>,
    ) -> Result<Self, Error> {
        let properties = Properties::read(items, strangers)?;
        for (key, value) in [(":pre", properties.pre), (":spec", properties.spec)] {
            if let Some(value) = value {
                return Err(
                    value.error(format!("`{key}` belongs to a whole program, not after `!`"))
                );
            }
        }
        self.with(&properties)
    }
}

fn precision(name: Expr) -> Result<Option<Format>, Error> {
    Ok(Some(match (name.text(), name.tuple()) {
        ("real" | "integer", _) => return Ok(None),
        ("binary16", _) => Format::FLOAT16,
        ("binary32", _) => Format::FLOAT32,
        ("binary64", _) => Format::FLOAT64,
        ("binary80", _) => Format::new(15, 64).map_err(|error| name.error(error.to_string()))?,
        ("binary128", _) => Format::FLOAT128,
        (_, Some([head, exponent, width])) if head.text() == "float" => {
            let (exponent, width): (u32, u32) = (exponent.numeral()?, width.numeral()?);
            Format::new(exponent, width.saturating_sub(exponent))
                .map_err(|error| name.error(error.to_string()))?
        }
        _ => {
            return Err(name.expected(
                "binary16, binary32, binary64, binary80, binary128, real, integer or (float e n)",
            ));
        }
    }))
}

fn mode(name: Expr) -> Result<RoundingMode, Error> {
    let known = MODES.iter().find(|it| it.0 == name.text()).map(|it| it.1);
    known.ok_or_else(|| name.expected("nearestEven, nearestAway, toPositive, toNegative or toZero"))
}
