//! Arrays of numbers, as bytes in the machine's order. Python has already put shape, strides and byte order right.

use std::io::Write;

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyByteArray;
use tobs::{Number, Point};
use tobs_io::Time;

use crate::failure::{Class, Failure, Result};
use crate::values::time;

/// NumPy's "not a time".
const NOT_A_TIME: i64 = i64::MIN;

/// An array as Python hands it over.
#[derive(FromPyObject)]
pub(crate) struct Array {
    /// The argument that it came from.
    name: String,
    /// `float64`, `float32`, `int64`, or `text` for values that each end in a zero byte.
    kind: String,
    content: PyBackedBytes,
    /// What an integer counts, in steps of 10⁻¹².
    picos: i64,
    /// A time in the spelling that its integers stand for, unless they are plain numbers.
    spelling: Option<String>,
}

/// An array whose values can be had by their index, from any thread.
pub(crate) enum Column {
    Doubles(PyBackedBytes),
    Singles(PyBackedBytes),
    Integers { content: PyBackedBytes, picos: i64 },
    Parsed(Vec<Number>),
}

impl Array {
    /// The number of its values.
    pub(crate) fn len(&self) -> usize {
        match self.kind.as_str() {
            "text" => self.content.iter().filter(|&&byte| byte == 0).count(),
            "float32" => self.content.len() / size_of::<f32>(),
            _ => self.content.len() / size_of::<f64>(),
        }
    }

    /// Its values as lengths.
    pub(crate) fn lengths(self) -> Result<Column> {
        self.times(|time| Ok(time.seconds()))
    }

    /// Its values as times. `note` is shown how they are spelt.
    pub(crate) fn times(
        self,
        mut note: impl FnMut(Time) -> std::result::Result<Number, tobs_io::Error>,
    ) -> Result<Column> {
        let Array { name, kind, content, picos, spelling } = self;
        spelling.map(|text| Ok::<_, Failure>(note(time(&name, &text)?)?)).transpose()?;
        let read = |(index, text): (usize, &str)| match text {
            "" => Ok(f64::NAN.into()),
            _ => Ok(note(time(format_args!("{name}[{index}]"), text)?)?),
        };
        Ok(match kind.as_str() {
            "float64" => Column::Doubles(content),
            "float32" => Column::Singles(content),
            "int64" => Column::Integers { content, picos },
            _ => Column::Parsed(
                String::from_utf8_lossy(&content)
                    .split_terminator('\0')
                    .enumerate()
                    .map(read)
                    .collect::<Result<_>>()?,
            ),
        })
    }
}

impl Column {
    /// The number of its values.
    pub(crate) fn len(&self) -> usize {
        match self {
            Column::Doubles(content) | Column::Integers { content, .. } => content.len() / size_of::<f64>(),
            Column::Singles(content) => content.len() / size_of::<f32>(),
            Column::Parsed(values) => values.len(),
        }
    }

    /// The value at `index`. One that is missing is NaN.
    pub(crate) fn get(&self, index: usize) -> Number {
        let value = match self {
            Column::Doubles(content) => item(content, index).map(|bytes| f64::from_ne_bytes(bytes).into()),
            Column::Singles(content) => item(content, index).map(|bytes| f32::from_ne_bytes(bytes).into()),
            Column::Integers { content, picos } => item(content, index)
                .map(i64::from_ne_bytes)
                .filter(|&count| count != NOT_A_TIME)
                .map(|count| Number::from_picos(i128::from(count) * i128::from(*picos))),
            Column::Parsed(values) => values.get(index).copied(),
        };
        value.unwrap_or_else(|| f64::NAN.into())
    }

    /// The point in this `row` of an array with two columns.
    pub(crate) fn point(&self, row: usize) -> Point {
        Point::new(self.get(2 * row), self.get(2 * row + 1))
    }
}

fn item<const SIZE: usize>(content: &[u8], index: usize) -> Option<[u8; SIZE]> {
    content.as_chunks().0.get(index).copied()
}

/// How the numbers of an answer are written.
#[derive(Clone, Copy)]
pub(crate) enum Form {
    /// `float64`, with NaN for none.
    Float,
    /// `datetime64[us]` or `timedelta64[us]`.
    Microseconds,
    /// A line of decimal text.
    Exact,
}

impl Form {
    pub(crate) fn of(is_exact: bool, is_spelled: bool) -> Form {
        match (is_exact, is_spelled) {
            (true, _) => Form::Exact,
            (false, true) => Form::Microseconds,
            (false, false) => Form::Float,
        }
    }
}

/// The bytes of an array that goes to Python.
#[derive(Default)]
pub(crate) struct Output(pub(crate) Vec<u8>);

impl Output {
    pub(crate) fn push(&mut self, value: Option<Number>, form: Form) -> Result<()> {
        const PICOS: i128 = 1_000_000;
        match (form, value) {
            (Form::Float, _) => self.0.extend(value.map_or(f64::NAN, Number::to_f64).to_ne_bytes()),
            (Form::Microseconds, None) => self.0.extend(NOT_A_TIME.to_ne_bytes()),
            (Form::Microseconds, Some(time)) => {
                let message = "an arrival lies beyond the times that NumPy holds; give the departure as a number";
                let count = i64::try_from((time.picos() + PICOS / 2).div_euclid(PICOS));
                self.0.extend(count.map_err(|_| Failure::new(Class::QueryError, message))?.to_ne_bytes());
            }
            (Form::Exact, None) => self.0.extend(b"NaN\n"),
            (Form::Exact, Some(value)) => writeln!(self.0, "{value}").expect("a vector takes any bytes"),
        }
        Ok(())
    }
}

/// A `bytearray`, so that the array over it can be written to.
impl<'py> IntoPyObject<'py> for &Output {
    type Target = PyByteArray;
    type Output = Bound<'py, PyByteArray>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Bound<'py, PyByteArray>> {
        PyByteArray::new_with(py, self.0.len(), |bytes| {
            bytes.copy_from_slice(&self.0);
            Ok(())
        })
    }
}
