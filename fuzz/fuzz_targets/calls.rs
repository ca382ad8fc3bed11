//! Sequences of C calls that keep the header's rules on pointers, with any values and with NULL anywhere.
//! No call may crash, report an internal error, or write past a buffer.

#![no_main]

use std::ffi::{CStr, c_char, c_void};
use std::ptr::{null, null_mut};

use polycleave_fuzz::bytes::Bytes;

type Handle = *mut c_void;
type Free = unsafe extern "C" fn(Handle);
type Progress = Option<unsafe extern "C" fn(Handle, usize, usize) -> i32>;

/// `pcv_fault` has five fields and a message of 256 bytes.
const FAULT_WORDS: usize = 5 + 256 / 8;

const OK: i32 = 0;
const BUFFER_TOO_SMALL: i32 = 6;
const OUT_OF_MEMORY: i32 = 8;

#[rustfmt::skip]
unsafe extern "C" {
    fn pcv_solver_new() -> Handle;
    fn pcv_solver_free(solver: Handle);
    fn pcv_solver_error(solver: Handle) -> *const c_char;
    fn pcv_option_name(option: usize) -> *const c_char;
    fn pcv_solver_set_option(solver: Handle, name: *const c_char, value: *const c_char) -> i32;
    fn pcv_solver_set_direction(solver: Handle, dx: f64, dy: f64) -> i32;
    fn pcv_solver_set_threads(solver: Handle, threads: usize) -> i32;
    fn pcv_solver_set_fairing(solver: Handle, passes: u32) -> i32;
    fn pcv_solver_set_repair(solver: Handle, fill: u32) -> i32;
    fn pcv_solver_set_max_vertices(solver: Handle, most: usize) -> i32;
    fn pcv_solver_set_sliver_width(solver: Handle, width: f64) -> i32;
    fn pcv_solver_set_order(solver: Handle, order: u32) -> i32;
    fn pcv_solver_set_work_limit(solver: Handle, steps: u64) -> i32;
    fn pcv_solver_set_progress(solver: Handle, callback: Progress, context: Handle) -> i32;
    fn pcv_polygon_new(xy: *const f64, count: usize, out: *mut Handle) -> i32;
    fn pcv_polygon_new_i64(xy: *const i64, count: usize, out: *mut Handle) -> i32;
    fn pcv_polygon_add_hole(polygon: Handle, xy: *const f64, count: usize) -> i32;
    fn pcv_polygon_add_hole_i32(polygon: Handle, xy: *const i32, count: usize) -> i32;
    fn pcv_polygon_free(polygon: Handle);
    fn pcv_solve(solver: Handle, polygon: Handle, method: u32, out: *mut Handle) -> i32;
    fn pcv_place_guards(solver: Handle, polygon: Handle, xy: Handle, capacity: usize, count: *mut usize) -> i32;
    fn pcv_check(solver: Handle, polygon: Handle, xy: *const f64, starts: *const usize, count: usize, shape: u32,
                 may_add_points: bool, fault: Handle) -> i32;
    fn pcv_partition_count(partition: Handle) -> usize;
    fn pcv_partition_lower_bound(partition: Handle) -> usize;
    fn pcv_partition_piece(partition: Handle, index: usize, xy: Handle, capacity: usize, count: *mut usize) -> i32;
    fn pcv_partition_piece_i32(partition: Handle, index: usize, xy: Handle, capacity: usize, count: *mut usize) -> i32;
    fn pcv_partition_adjacency(partition: Handle, contacts: Handle, capacity: usize, count: *mut usize) -> i32;
    fn pcv_partition_mesh(partition: Handle, out: *mut Handle) -> i32;
    fn pcv_partition_free(partition: Handle);
    fn pcv_solve_batch(solver: Handle, xy: *const f64, ring_starts: *const usize, polygon_starts: *const usize,
                       count: usize, method: u32, out: *mut Handle) -> i32;
    fn pcv_solve_batch_i64(solver: Handle, xy: *const i64, ring_starts: *const usize, polygon_starts: *const usize,
                           count: usize, method: u32, out: *mut Handle) -> i32;
    fn pcv_batch_piece_count(batch: Handle) -> usize;
    fn pcv_batch_status(batch: Handle, polygon: usize) -> i32;
    fn pcv_batch_error(batch: Handle, polygon: usize) -> *const c_char;
    fn pcv_batch_mesh(batch: Handle) -> Handle;
    fn pcv_batch_free(batch: Handle);
    fn pcv_mesh_piece_count(mesh: Handle) -> usize;
    fn pcv_mesh_corners_i64(mesh: Handle, first: usize, end: usize, xy: Handle, capacity: usize, count: *mut usize) -> i32;
    fn pcv_mesh_boxes(mesh: Handle, first: usize, end: usize, boxes: Handle, capacity: usize, count: *mut usize) -> i32;
    fn pcv_mesh_wkt(mesh: Handle, first: usize, end: usize, text: Handle, capacity: usize, count: *mut usize) -> i32;
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let owned = |free| Owned { handle: null_mut(), free };
    let mut host = Host {
        bytes: Bytes(bytes),
        solver: owned(pcv_solver_free),
        polygon: owned(pcv_polygon_free),
        partition: owned(pcv_partition_free),
        batch: owned(pcv_batch_free),
    };
    // SAFETY: every handle is NULL or alive, and every array is as long as its call is told.
    unsafe {
        host.renew_solver();
        while !host.bytes.0.is_empty() {
            let step = host.bytes.pick(&[Host::set, Host::build, Host::solve, Host::read, Host::free]);
            let status = step(&mut host);
            assert!((OK..OUT_OF_MEMORY).contains(&status), "status {status}");
            let message = pcv_solver_error(host.solver.handle);
            assert!(!message.is_null() && CStr::from_ptr(message).to_str().is_ok());
        }
    }
});

struct Owned {
    handle: Handle,
    free: Free,
}

impl Owned {
    /// Frees the handle, and returns the place for the next one.
    fn vacate(&mut self) -> *mut Handle {
        // SAFETY: the handle is NULL or owned, and it is forgotten here.
        unsafe { (self.free)(std::mem::replace(&mut self.handle, null_mut())) };
        &raw mut self.handle
    }
}

impl Drop for Owned {
    fn drop(&mut self) {
        self.vacate();
    }
}

struct Host<'a> {
    bytes: Bytes<'a>,
    solver: Owned,
    polygon: Owned,
    partition: Owned,
    batch: Owned,
}

/// Cancels once `context` points are done.
extern "C" fn cancel_after(context: Handle, done: usize, total: usize) -> i32 {
    assert!(done <= total);
    i32::from(done >= context.addr())
}

#[expect(unsafe_op_in_unsafe_fn, reason = "nearly every line is a foreign call")]
impl Host<'_> {
    unsafe fn renew_solver(&mut self) {
        *self.solver.vacate() = pcv_solver_new();
        pcv_solver_set_work_limit(self.solver.handle, 100_000);
    }

    unsafe fn set(&mut self) -> i32 {
        let (solver, value) = (self.solver.handle, self.index());
        match self.bytes.below(11) {
            0 => pcv_solver_set_direction(solver, self.double(), self.double()),
            1 => pcv_solver_set_threads(solver, value),
            2 => pcv_solver_set_fairing(solver, value as u32),
            3 => pcv_solver_set_repair(solver, value as u32),
            4 => pcv_solver_set_max_vertices(solver, value),
            5 => pcv_solver_set_sliver_width(solver, self.double()),
            6 => pcv_solver_set_order(solver, value as u32),
            7 => pcv_solver_set_work_limit(solver, value as u64 % 100_000),
            8 => pcv_solver_set_progress(solver, Some(cancel_after), std::ptr::without_provenance_mut(value)),
            9 => {
                // Whole numbers stay small, since one may become the work limit.
                let (whole, x, y) = (value % 100_000, self.double(), self.double());
                let texts = [format!("{whole}\0"), format!("{x:e}\0"), format!("{x},{y}\0"), "tour\0".into()];
                let text = &texts[self.bytes.below(texts.len())];
                pcv_solver_set_option(solver, pcv_option_name(self.bytes.below(16)), text.as_ptr().cast())
            }
            _ => pcv_solver_set_progress(solver, None, null_mut()),
        }
    }

    unsafe fn build(&mut self) -> i32 {
        let (xy, count) = self.points();
        match self.bytes.below(5) {
            0 => pcv_polygon_new(self.array(&xy), count, self.polygon.vacate()),
            1 => pcv_polygon_new_i64(self.array(&cast(&xy, |v| v as i64)), count, self.polygon.vacate()),
            2 => pcv_polygon_add_hole(self.polygon.handle, self.array(&xy), count),
            3 => pcv_polygon_add_hole_i32(self.polygon.handle, self.array(&cast(&xy, |v| v as i32)), count),
            _ => pcv_polygon_new(xy.as_ptr(), count, null_mut()),
        }
    }

    unsafe fn solve(&mut self) -> i32 {
        let (solver, polygon, kind) = (self.solver.handle, self.polygon.handle, self.index() as u32);
        let choice = self.bytes.below(6);
        if choice < 2 {
            return pcv_solve(solver, polygon, kind, self.partition.vacate());
        } else if choice == 2 {
            return self
                .copy_out(16, |xy, capacity, count| pcv_place_guards(solver, polygon, xy, capacity, count));
        }
        let (xy, count) = self.points();
        let ring_starts = self.starts(count);
        let polygon_starts = self.starts(ring_starts.len() - 1);
        let (rings, polygons) = (self.array(&ring_starts), self.array(&polygon_starts));
        let (count, out, mut fault) = (polygon_starts.len() - 1, self.batch.vacate(), [0u64; FAULT_WORDS]);
        match choice {
            3 => pcv_solve_batch(solver, self.array(&xy), rings, polygons, count, kind, out),
            4 => pcv_solve_batch_i64(
                solver,
                cast(&xy, |v| v as i64).as_ptr(),
                rings,
                polygons,
                count,
                kind,
                out,
            ),
            _ => {
                let (xy, pieces) = (self.array(&xy), ring_starts.len() - 1);
                pcv_check(solver, polygon, xy, rings, pieces, kind % 9, kind > 8, fault.as_mut_ptr().cast())
            }
        }
    }

    unsafe fn read(&mut self) -> i32 {
        let (partition, batch) = (self.partition.handle, self.batch.handle);
        assert!(pcv_partition_lower_bound(partition) <= pcv_partition_count(partition));
        let mut mesh = pcv_batch_mesh(batch);
        assert_eq!(pcv_mesh_piece_count(mesh), pcv_batch_piece_count(batch));
        if self.bytes.below(2) == 0 && pcv_partition_mesh(partition, &raw mut mesh) == OK {
            assert_eq!(pcv_mesh_piece_count(mesh), pcv_partition_count(partition));
        }
        let (first, end) = (self.index(), self.index());
        match self.bytes.below(7) {
            0 => self.copy_out(16, |xy, room, count| pcv_partition_piece(partition, first, xy, room, count)),
            1 => {
                self.copy_out(8, |xy, room, count| pcv_partition_piece_i32(partition, first, xy, room, count))
            }
            2 => self.copy_out(56, |out, room, count| pcv_partition_adjacency(partition, out, room, count)),
            3 => self.copy_out(16, |xy, room, count| pcv_mesh_corners_i64(mesh, first, end, xy, room, count)),
            4 => self.copy_out(32, |out, room, count| pcv_mesh_boxes(mesh, first, end, out, room, count)),
            5 => self.copy_out(1, |text, room, count| pcv_mesh_wkt(mesh, first, end, text, room, count)),
            _ => {
                assert!(CStr::from_ptr(pcv_batch_error(batch, first)).to_str().is_ok());
                pcv_batch_status(batch, first)
            }
        }
    }

    unsafe fn free(&mut self) -> i32 {
        match self.bytes.below(6) {
            0 => _ = self.solver.vacate(),
            1 => _ = self.polygon.vacate(),
            2 => _ = self.partition.vacate(),
            3 => _ = self.batch.vacate(),
            _ => self.renew_solver(),
        }
        OK
    }

    /// Asks for the size, and then for items of `size` bytes in a buffer that may be too small.
    fn copy_out(&mut self, size: usize, call: impl Fn(Handle, usize, *mut usize) -> i32) -> i32 {
        const UNTOUCHED: u8 = 0xa5;
        let (mut needed, mut count) = (0, 0);
        let status = call(null_mut(), 0, &raw mut needed);
        let capacity = (needed + 1).saturating_sub(self.bytes.below(4));
        let mut words = vec![u64::from_ne_bytes([UNTOUCHED; 8]); (needed + 2) * size / 8 + 8];
        let second = call(words.as_mut_ptr().cast(), capacity, &raw mut count);
        assert!(status != OK || count == needed && (second == BUFFER_TOO_SMALL || capacity >= needed));
        assert!(
            words.iter().flat_map(|word| word.to_ne_bytes()).skip(capacity * size).all(|b| b == UNTOUCHED)
        );
        second
    }

    fn index(&mut self) -> usize {
        match self.bytes.below(18) {
            16 => usize::MAX,
            17 => 1 << 31,
            small => small,
        }
    }

    fn double(&mut self) -> f64 {
        match self.bytes.below(256) {
            255 => self.bytes.raw_double(),
            254 => self.bytes.pick(&[f64::NAN, f64::INFINITY, -0.0, -1.0, 0.1, 9007199254740994.0, 5e-324]),
            small => (small % 8) as f64,
        }
    }

    fn points(&mut self) -> (Vec<f64>, usize) {
        let count = self.bytes.below(24);
        ((0..2 * count).map(|_| self.double()).collect(), count)
    }

    /// Offsets up to `most`, in any order.
    fn starts(&mut self, most: usize) -> Vec<usize> {
        (0..=self.bytes.below(5)).map(|_| self.bytes.below(most + 1)).collect()
    }

    fn array<T>(&mut self, items: &[T]) -> *const T {
        if self.bytes.below(32) == 31 { null() } else { items.as_ptr() }
    }
}

fn cast<T>(xy: &[f64], convert: fn(f64) -> T) -> Vec<T> {
    xy.iter().copied().map(convert).collect()
}
