//! The operators of arrays, functions and datatypes.

use super::Undefined::{self, IllSorted, TooLarge, Unspecified};
use crate::{Data, Op, Table, Value};

pub fn operate(op: Op, arguments: &[&Value]) -> Result<Value, Undefined> {
    let owned = |values: &[&Value]| values.iter().copied().cloned().collect::<Vec<_>>();
    let result = match (op, arguments) {
        (Op::Select | Op::Apply, [Value::Table(table), key @ ..]) => table.get(&owned(key)).clone(),
        (Op::Store, &[Value::Table(table), index, value]) => {
            let mut table = table.clone();
            table.set(vec![index.clone()], value.clone());
            Value::Table(table)
        }
        (Op::ConstArray(sort), &[default]) => Value::Table(Table::new(sort, default.clone())),
        (Op::Construct(sort, index), fields) => Value::Data(Data::new(sort, index, owned(fields))),
        (Op::Test(index), [Value::Data(data)]) => (data.constructor() == index).into(),
        (Op::Field(index, _), [Value::Data(data)]) if data.constructor() != index => {
            return Err(Unspecified);
        }
        (Op::Field(_, field), [Value::Data(data)]) => {
            data.fields().get(field as usize).ok_or(IllSorted)?.clone()
        }
        _ => return Err(IllSorted),
    };
    if result.is_too_large() { Err(TooLarge) } else { Ok(result) }
}
