//! Every method under every option, against the checker. The seed is fixed; `PROPTEST_CASES` sets the number.

use std::cell::RefCell;

use polycleave::{Method, Solver};
use proptest::collection::vec;
use proptest::prelude::any;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

use crate::case::Case;
use crate::draw;
use crate::oracle::assert_sound;

fn assert_method_sound(method: Method) {
    // A failing case is minimised as a polygon, which goes further than shrinking its bytes.
    let config = Config { failure_persistence: None, max_shrink_iters: 0, ..Config::default() };
    let random = TestRng::from_seed(RngAlgorithm::ChaCha, &[method as u8; 32]);
    let solver = RefCell::new(Solver::new());
    let outcome = TestRunner::new_with_rng(config, random).run(&vec(any::<u8>(), 20..200), |bytes| {
        for case in [draw::on_grid(&bytes), draw::on_doubles(&bytes)] {
            assert_sound(&Case { method, ..case }, &mut solver.borrow_mut());
        }
        Ok(())
    });
    assert!(outcome.is_ok(), "{method} is not sound: see above");
}

macro_rules! sound_methods {
    ($($name:ident: $method:ident,)*) => {
        const _: () = assert!([$(Method::$method),*].len() == Method::ALL.len());
        $(
            #[test]
            fn $name() {
                assert_method_sound(Method::$method);
            }
        )*
    };
}

sound_methods! {
    triangles: Triangles,
    delaunay: Delaunay,
    trapezoids: Trapezoids,
    monotone: Monotone,
    monotone_min: MonotoneMin,
    monotone_min_any_direction: MonotoneMinAnyDirection,
    rectangles_min: RectanglesMin,
    convex: Convex,
    convex_sweep: ConvexSweep,
    convex_min: ConvexMin,
    convex_steiner: ConvexSteiner,
    convex_min_steiner: ConvexMinSteiner,
    rectangles_cover: RectanglesCover,
    rectangles_maximal: RectanglesMaximal,
    fracture: Fracture,
}
