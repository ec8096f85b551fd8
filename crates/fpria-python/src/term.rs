//! Terms, as Python sees them.

use crate::error::error;
use crate::excerpt::Excerpt;
use crate::interrupt::interruptibly;
use crate::pool::{Handle, Snapshot, with_pool};
use crate::sort::PySort;
use crate::{simplify, value};
use fpria_ast::{Function, Op, Term, TermMap, Terms, Value};
use num_bigint::BigInt;
use num_rational::BigRational;
use pyo3::prelude::*;

#[pyclass(name = "Term", module = "fpria._native", frozen, from_py_object)]
#[derive(Clone)]
pub struct PyTerm(pub Handle);

pub fn handles(terms: Vec<PyTerm>) -> Vec<Handle> {
    terms.into_iter().map(|term| term.0).collect()
}

impl PyTerm {
    pub fn constant(value: Value) -> Self {
        with_pool(|pool| {
            let term = pool.terms_mut().constant(value);
            Self(pool.hold(term))
        })
    }

    pub fn snapshot(&self, python: Python<'_>, landmarks: &[Handle]) -> Snapshot {
        Snapshot::new(python, std::slice::from_ref(&self.0), landmarks)
    }

    /// A term of another pool, whose variables stand for the symbols of their names.
    pub fn adopt(source: &Terms, term: Term) -> Self {
        Self(with_pool(|pool| pool.adopt(source, &[term], |it| source.name(it))).remove(0))
    }
}

#[pymethods]
impl PyTerm {
    #[staticmethod]
    pub fn symbol(name: &str, sort: PySort) -> Self {
        with_pool(|pool| {
            let term = pool.symbol(name, sort.0);
            Self(pool.hold(term))
        })
    }

    #[staticmethod]
    #[pyo3(signature = (sort, above, below = BigInt::from(1)))]
    fn literal(sort: PySort, above: BigInt, below: BigInt) -> PyResult<Self> {
        let value = value::from_numbers(sort.0, above, below);
        value.map(Self::constant).ok_or_else(|| error(format!("{} has no such value", sort.0)))
    }

    /// A constructor or a constant array needs the sort of its `result`.
    #[staticmethod]
    #[pyo3(signature = (operator, arguments, indices = Vec::new(), result = None))]
    fn apply(
        operator: &str,
        arguments: Vec<Self>,
        indices: Vec<BigInt>,
        result: Option<PySort>,
    ) -> PyResult<Self> {
        let result = result.map(|sort| sort.0);
        let applied = with_pool(|pool| {
            let arguments = Vec::from_iter(arguments.iter().map(|it| pool.find(&it.0)));
            let term = pool.terms_mut().apply_named(operator, &indices, result, &arguments);
            term.map(|term| Self(pool.hold(term)))
        });
        applied.map_err(error)
    }

    /// A function of floats, as a library may compute it that is `ulps` off.
    #[staticmethod]
    fn library_call(name: &str, ulps: f64, arguments: Vec<Self>) -> PyResult<Self> {
        let function = Function::from_name(name)
            .ok_or_else(|| error(format!("no function is called {name}")))?;
        with_pool(|pool| {
            let floats = Vec::from_iter(arguments.iter().map(|it| pool.find(&it.0)));
            let sort = pool.terms().drift_sort(function, ulps, &floats).map_err(error)?;
            let widths = pool
                .terms()
                .sort(floats[0])
                .format()
                .map(|it| (it.exponent_bits(), it.significand_bits()));
            let (eb, sb) = widths.unwrap_or_default();
            let drift = pool.symbol(&format!("{name}!drift!{ulps}!{eb}!{sb}"), sort);
            let ulps = pool.terms_mut().constant(BigRational::from_float(ulps).unwrap_or_default());
            let all = [&[drift, ulps], &floats[..]].concat();
            let call = pool.terms_mut().apply_named(&format!("library.{name}"), &[], None, &all);
            Ok(Self(pool.hold(call.map_err(error)?)))
        })
    }

    /// What `split` gives first.
    #[getter]
    fn operator(&self) -> String {
        match self.0.op {
            Op::Variable => "symbol".to_owned(),
            Op::Constant => "value".to_owned(),
            _ => with_pool(|pool| pool.terms().as_named(pool.find(&self.0)).0),
        }
    }

    /// The operator, its indices and its arguments, as `apply` takes them.
    fn split(&self) -> (String, Vec<BigInt>, Vec<Self>) {
        if matches!(self.0.op, Op::Variable | Op::Constant) {
            return (self.operator(), Vec::new(), Vec::new());
        }
        with_pool(|pool| {
            let (name, indices, arguments) = pool.terms().as_named(pool.find(&self.0));
            let arguments = arguments.to_vec();
            (name, indices, arguments.into_iter().map(|it| Self(pool.hold(it))).collect())
        })
    }

    fn substitute(&self, rules: Vec<(Self, Self)>) -> PyResult<Self> {
        if let Some((old, new)) = rules.iter().find(|(old, new)| old.0.sort != new.0.sort) {
            let (old, new) = (old.0.sort, new.0.sort);
            return Err(error(format!("a term of the sort {new} cannot replace one of {old}")));
        }
        Ok(with_pool(|pool| {
            // The first rule for a term wins.
            let images =
                rules.iter().rev().map(|(old, new)| (pool.find(&old.0), pool.find(&new.0)));
            let (images, root) = (TermMap::from_iter(images), pool.find(&self.0));
            let term = pool.terms_mut().replace_parts(root, images);
            Self(pool.hold(term))
        }))
    }

    fn simplify(&self, python: Python<'_>) -> PyResult<Self> {
        let snapshot = self.snapshot(python, &[]);
        let (terms, root) = interruptibly(python, |watch| {
            let Excerpt { mut terms, roots, .. } = Excerpt::for_rewrites(snapshot, watch)?;
            simplify::simplify(&mut terms, roots[0]).map(|root| (terms, root))
        })?;
        Ok(Self::adopt(&terms, root))
    }

    #[getter]
    fn id(&self) -> u64 {
        self.0.id
    }

    #[getter]
    fn sort(&self) -> PySort {
        PySort(self.0.sort)
    }

    #[getter]
    fn is_value(&self) -> bool {
        self.0.op == Op::Constant
    }

    #[getter]
    fn is_binder(&self) -> bool {
        self.0.op.is_binder()
    }

    #[getter]
    pub fn name(&self) -> Option<String> {
        with_pool(|pool| pool.terms().name(pool.find(&self.0)).map(str::to_owned))
    }

    #[getter]
    fn value(&self, python: Python<'_>) -> PyResult<Py<PyAny>> {
        value::to_python(python, with_pool(|pool| pool.terms().value(pool.find(&self.0)).cloned()))
    }

    fn __eq__(&self, other: &Self) -> bool {
        self.0.id == other.0.id
    }

    fn __hash__(&self) -> u64 {
        self.0.id
    }
}

/// The constants and functions that occur free, from left to right.
#[pyfunction]
pub fn free_symbols(roots: Vec<PyTerm>) -> Vec<PyTerm> {
    with_pool(|pool| {
        let roots = Vec::from_iter(roots.iter().map(|it| pool.find(&it.0)));
        pool.terms().free_variables(&roots).into_iter().map(|it| PyTerm(pool.hold(it))).collect()
    })
}

/// How many terms the pool has, in use or not.
#[pyfunction]
pub fn pool_size() -> usize {
    with_pool(|pool| pool.terms().len())
}
