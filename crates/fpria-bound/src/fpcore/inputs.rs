//! A program's inputs as nodes, with the ranges that the settings give them.

use super::lower::Lowerer;
use super::operators::relate;
use super::properties::Context;
use super::settings::Settings;
use super::source::Parameter;
use super::value::Value;
use crate::node::{Id, Input};
use fpria_smtlib::{Error, Expr, excerpt};
use num_rational::BigRational;
use num_traits::ToPrimitive;

/// The name of the input that chooses an element of a result that is an array. No program can have it.
const ELEMENT: &str = "[element]";

/// Each element of an array counts. The search keeps a profile for each.
const MAX_INPUTS: usize = 200_000;

pub struct Inputs<'a> {
    /// By the graph's input, its name and where that is declared.
    pub names: Vec<(String, Expr<'a>)>,
    /// What the settings ask of them.
    pub conditions: Vec<Id>,
    /// What the body sees. `:pre` and `:spec` see the inputs before any rounding on entry.
    pub entered: Vec<(&'a str, Value)>,
    settings: &'a Settings,
    /// The conjuncts of `:pre`.
    pre: Vec<Expr<'a>>,
}

/// Whether `name` is `whole`, or a row or an element of it.
fn is_part(name: &str, whole: &str) -> bool {
    name.strip_prefix(whole).is_some_and(|rest| rest.is_empty() || rest.starts_with('['))
}

impl<'a> Inputs<'a> {
    pub fn new(settings: &'a Settings, pre: Vec<Expr<'a>>) -> Self {
        Self { names: Vec::new(), conditions: Vec::new(), entered: Vec::new(), settings, pre }
    }

    /// Binds an input, and the names of its sizes.
    pub fn declare(
        &mut self,
        lowerer: &mut Lowerer<'a>,
        input: Expr<'a>,
        context: Context,
    ) -> Result<(), Error> {
        let Parameter { word, properties, dimensions } = Parameter::of(input)?;
        let own = context.annotated(&properties, &mut lowerer.builder.strangers)?;
        let sizes: Vec<usize> =
            dimensions.iter().map(|&it| self.size(lowerer, it)).collect::<Result<_, _>>()?;
        if lowerer.builder.lookup(word.text()).is_some() {
            return Err(word.expected("a new name for an input"));
        }
        let kind = match own.format {
            None if own.is_whole => Input::Whole,
            format => {
                format.filter(|_| !self.settings.real_inputs).map_or(Input::Real, Input::Float)
            }
        };
        let mut elements = Vec::new();
        let count = sizes.iter().fold(1_usize, |all, &size| all.saturating_mul(size));
        if count > MAX_INPUTS - self.names.len() {
            return Err(input
                .error(format!("with this, the program passes the limit of {MAX_INPUTS} inputs")));
        }
        for place in 0..count {
            lowerer.builder.step(input)?;
            let (mut indices, mut rest) = (String::new(), place);
            for size in sizes.iter().rev() {
                (indices, rest) = (format!("[{}]{indices}", rest % size), rest / size);
            }
            let (name, id) =
                (format!("{}{indices}", word.text()), lowerer.builder.graph.input(kind));
            for range in self.settings.ranges.iter().filter(|it| is_part(&name, &it.name)) {
                self.confine(lowerer, id, range.ends.clone());
            }
            self.names.push((name, word));
            // A whole input with one value may serve as a size.
            let fixed = (sizes.is_empty() && matches!(kind, Input::Whole))
                .then(|| self.fixed(lowerer, word.text()))
                .flatten();
            if let Some(value) = fixed {
                self.confine(
                    lowerer,
                    id,
                    [value; 2].map(|it| BigRational::from_integer(it.into())),
                );
            }
            elements.push(Value::Number(fixed.map_or(id, |it| lowerer.builder.whole(it))));
        }
        let own_ranges = self.settings.ranges.iter().filter(|it| is_part(&it.name, word.text()));
        if let Some(range) = own_ranges
            .filter(|it| it.name != word.text())
            .find(|it| !self.names.iter().any(|own| is_part(&own.0, &it.name)))
        {
            return Err(word.error(format!(
                "`{}` has a range, but is no element of this",
                excerpt(&range.name)
            )));
        }
        let value = lowerer.array(input, &sizes, elements)?;
        self.entered.push((word.text(), value.map(&mut |id| lowerer.builder.round(id, own))));
        lowerer.builder.bind(word.text(), value);
        lowerer.builder.attribute(word);
        Ok(())
    }

    fn confine(&mut self, lowerer: &mut Lowerer<'a>, id: Id, ends: [BigRational; 2]) {
        let graph = &mut lowerer.builder.graph;
        let [low, high] = ends.map(|it| graph.number(it));
        self.conditions.extend([relate(graph, "<=", low, id), relate(graph, "<=", id, high)]);
    }

    /// A size that has a name must be fixed, by a range or by an equation in `:pre`.
    fn size(&mut self, lowerer: &mut Lowerer<'a>, dimension: Expr<'a>) -> Result<usize, Error> {
        if let Some(size) = lowerer.builder.dimension(dimension)? {
            return Ok(size);
        }
        let name = dimension.text();
        let size = self.fixed(lowerer, name).ok_or_else(|| {
            let name = excerpt(name);
            dimension.error(format!("the size `{name}` is not fixed; say (== {name} 3) in :pre, or give --range {name}=3:3"))
        })?;
        let number = BigRational::from_integer(size.into());
        if self
            .settings
            .ranges
            .iter()
            .any(|it| it.name == name && !(&it.ends[0]..=&it.ends[1]).contains(&&number))
        {
            return Err(dimension.error(format!("this size is {size}, which is outside its range")));
        }
        let id = lowerer.builder.whole(size);
        lowerer.builder.bind(name, Value::Number(id));
        Ok(size)
    }

    /// The count that a range, or an equation with a numeral or an earlier size, gives a name.
    fn fixed(&self, lowerer: &Lowerer<'a>, name: &str) -> Option<usize> {
        let mut points =
            self.settings.ranges.iter().filter(|it| {
                it.name == name && it.ends[0] == it.ends[1] && it.ends[0].is_integer()
            });
        let by_equation = |conjunct: &Expr| match conjunct.tuple()? {
            [head, own, size] | [head, size, own] if head.text() == "==" && own.text() == name => {
                lowerer.builder.dimension(size).ok()?
            }
            _ => None,
        };
        points
            .find_map(|it| it.ends[0].to_usize())
            .or_else(|| self.pre.iter().find_map(by_equation))
    }

    /// One number for each of these results of one shape. For arrays, one more input says which.
    pub fn choose(
        &mut self,
        lowerer: &mut Lowerer<'a>,
        results: &[(Value, Expr<'a>)],
    ) -> Result<Vec<Id>, Error> {
        let mut index = None;
        let mut chosen = Vec::new();
        for (value, expr) in results {
            let mut elements = Vec::new();
            value.map(&mut |id| {
                elements.push(Value::Number(id));
                id
            });
            if elements.is_empty() {
                return Err(expr.expected("a number, or an array of numbers"));
            } else if value.sizes() != results[0].0.sizes() {
                return Err(expr.error("the body and :spec have different shapes"));
            }
            let index = *index.get_or_insert_with(|| match elements.len() {
                1 => lowerer.builder.whole(0),
                count => {
                    let id = lowerer.builder.graph.input(Input::Whole);
                    self.names.push((ELEMENT.to_owned(), *expr));
                    self.confine(
                        lowerer,
                        id,
                        [0, count - 1].map(|it| BigRational::from_integer(it.into())),
                    );
                    id
                }
            });
            lowerer.builder.attribute(*expr);
            lowerer.choose(*expr, &elements, index, 0)?.map(&mut |id| {
                chosen.push(id);
                id
            });
        }
        Ok(chosen)
    }
}
