//! What every writer walks: pieces as closed rings.

use std::fmt;
use std::ops::Range;

use crate::api::Mesh;
use crate::error::Error;
use crate::kernel::Point;

pub(super) struct Pieces<'a> {
    starts: &'a [u32],
    indices: &'a [u32],
    points: &'a [Point],
    xyz: Option<&'a [[f64; 3]]>,
}

impl<'a> Pieces<'a> {
    pub fn new(mesh: &'a Mesh, pieces: Range<usize>) -> Result<Self, Error> {
        Ok(Self {
            starts: mesh.starts_of(pieces)?,
            indices: mesh.indices(),
            points: mesh.points(),
            xyz: mesh.points_xyz(),
        })
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn has_z(&self) -> bool {
        self.xyz.is_some()
    }

    /// Each ring ends with its first corner.
    pub fn rings(&self) -> impl Iterator<Item: ExactSizeIterator<Item = Corner>> {
        self.starts.windows(2).map(move |piece| {
            let indices = &self.indices[piece[0] as usize..piece[1] as usize];
            (0..indices.len() + 1).map(move |place| {
                let index = *indices.get(place).unwrap_or(&indices[0]) as usize;
                match self.xyz.map(|xyz| xyz[index]) {
                    None => Corner { point: self.points[index], z: None },
                    Some([x, y, z]) => Corner { point: Point::new(x, y), z: Some(z) },
                }
            })
        })
    }
}

#[derive(Clone, Copy)]
pub(super) struct Corner {
    pub point: Point,
    pub z: Option<f64>,
}

/// A corner's numbers with a separator between them, each in the shortest digits that give the same double.
pub(super) struct Numbers(pub Corner, pub &'static str);

impl fmt::Display for Numbers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(Corner { point, z }, between) = *self;
        for (separator, value) in
            [("", point.x), (between, point.y)].into_iter().chain(z.map(|z| (between, z)))
        {
            if value == 0.0 || (1e-5..1e17).contains(&value.abs()) {
                write!(f, "{separator}{value}")?;
            } else {
                write!(f, "{separator}{value:e}")?;
            }
        }
        Ok(())
    }
}
