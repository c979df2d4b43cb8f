//! The surface of a solid that is given as sections: closed paths, each at one z (Pizey 1974).
//!
//! A *ring* is a level polygon whose points are numbered so that those of one number, in all the
//! rings, lie on one lengthwise curve. The steps of a loft are:
//!
//! 1. [`ring`] puts a ring on each section.
//! 2. [`surface`] joins the rings by splines along z, and [`bulge`] checks those.
//! 3. [`stack`] takes new rings from the surface.
//!
//! [`band`] joins two polygons by triangles, for those who need a mesh.

pub(crate) mod band;
mod bulge;
mod ring;
mod stack;
mod surface;

pub(crate) use ring::Corners;
pub(crate) use stack::{RingStack, Spacing};
pub(crate) use surface::{Profile, Surface};

/// The volume between two parallel sections with these areas, as if they were those of a cone.
pub(crate) fn frustum(height: f64, [lower, upper]: [f64; 2]) -> f64 {
    height * (lower + upper + lower.sqrt() * upper.sqrt()) / 3.0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cone_is_a_third_of_its_prism() {
        assert_eq!(frustum(6.0, [4.0, 4.0]), 24.0);
        assert_eq!(frustum(6.0, [4.0, 0.0]), 8.0);
    }
}
