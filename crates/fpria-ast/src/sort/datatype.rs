//! Datatypes: their declarations, and the constructors of each instance.

use super::compound::Head;
use crate::Sort;

/// Datatypes that were declared together, and so may refer to each other.
pub(crate) type Family = Vec<Declaration>;

/// A datatype whose fields' sorts are templates.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Declaration {
    pub name: String,
    pub constructors: Vec<Constructor>,
}

/// One way to make a value of a datatype.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Constructor {
    /// Its name in the script.
    pub name: String,
    /// Each field's selector and sort.
    pub fields: Vec<(String, Sort)>,
}

impl Sort {
    /// A datatype's constructors. Any other sort has none.
    pub fn constructors(self) -> &'static [Constructor] {
        let Some(shape) = self.shape() else { return &[] };
        let Head::Data(family, member) = &shape.head else { return &[] };
        shape.constructors.get_or_init(|| {
            let mut constructors = family[*member].constructors.clone();
            for field in constructors.iter_mut().flat_map(|each| &mut each.fields) {
                field.1 = field.1.filled(&shape.arguments, Some(family));
            }
            constructors
        })
    }

    /// The sorts that a value of this one is directly made of.
    pub(crate) fn parts(self) -> Vec<Self> {
        match self.shape() {
            Some(shape) if !matches!(shape.head, Head::Data(..) | Head::Declared(_)) => {
                shape.arguments.clone()
            }
            _ => self.constructors().iter().flat_map(|each| &each.fields).map(|it| it.1).collect(),
        }
    }
}
