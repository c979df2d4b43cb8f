//! The surface through sections: level paths, each at one z (Pizey 1974).
//!
//! A *ring* is a level polygon whose points are numbered so that those of one number, in all the
//! rings, lie on one lengthwise curve. The steps of a loft are:
//!
//! 1. [`matching`] finds the places that belong together, and puts a ring on each section.
//! 2. [`surface`] joins the rings by the splines of a [`spine`], and [`overshoot`] checks those.
//! 3. [`stack`] takes new rings from the surface, and [`untangle`] sees that none crosses itself.
//!
//! [`band`] joins two matched sections by facets, for those who need a mesh, and [`net`] gives the
//! whole surface as B-splines.

pub(crate) mod band;
mod matching;
pub(crate) mod net;
mod overshoot;
mod spine;
mod stack;
mod surface;
mod untangle;

pub(crate) use matching::{Corners, Fineness, Joint, Matching, Profile};
pub(crate) use stack::{Ring, RingStack, Spacing};
pub(crate) use surface::Surface;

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
