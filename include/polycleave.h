/*
 * polycleave cuts polygons with holes into the fewest monotone, rectangular or convex pieces.
 * Licence: MIT OR Apache-2.0. This header is generated from src/ffi: refresh it with `make header`.
 *
 * - Counts and capacities are in points unless stated, and `xy` holds x, y pairs.
 * - NULL, an unknown number or an index out of range gives a status, 0 from a count and NULL from a pointer.
 *   An array of no items may be NULL. Every `_free` takes NULL.
 * - A call that fails sets the handle that it would have made to NULL, and writes to no buffer.
 * - A call that fills a buffer always sets `*count`. With a NULL buffer it only reports that size.
 * - One variable may stand for several outputs that are not wanted. No output may lie in an input of its call.
 * - A solver belongs to one thread at a time. Many threads may read any other handle at once.
 * - The library never prints, exits or unwinds into its host, and no thread outlives the call that started it.
 * - Floating-point traps, flags and modes may be set in any way. Results do not depend on them, and they stay.
 */

#ifndef POLYCLEAVE_H
#define POLYCLEAVE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Marks what the libraries export. On Windows, a user of the DLL may define PCV_DLL to save a jump in each call. */
#if defined(_WIN32) && defined(PCV_DLL)
#define PCV_API __declspec(dllimport)
#elif defined(__GNUC__) && !defined(_WIN32) && !defined(__CYGWIN__)
#define PCV_API __attribute__((visibility("default")))
#else
#define PCV_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* ---------------------------------------------------------------------------------------------------------
 * Version, statuses and limits
 * --------------------------------------------------------------------------------------------------------- */

/** The release of this header. Within one major version the ABI only grows. */
#define PCV_VERSION_MAJOR 1

#define PCV_VERSION_MINOR 0

#define PCV_VERSION_PATCH 0

/** The points of one polygon, in all its rings. */
#define PCV_MAX_POLYGON_POINTS 134217728

/** The rings of one polygon. */
#define PCV_MAX_POLYGON_RINGS 33554432

/** The polygons of one batch, and also its rings and its points. */
#define PCV_MAX_BATCH_ITEMS 2147483648

/** The points of one layer, and also its rings, its shapes and the points of its merged outlines. */
#define PCV_MAX_LAYER_ITEMS 1073741824

/** The threads of one solver. */
#define PCV_MAX_THREADS 1024

/** The parentheses that WKT may have open at once. */
#define PCV_MAX_WKT_NESTING 32

/** The arrays and objects that GeoJSON may have open at once, and the collections that WKB may. */
#define PCV_MAX_NESTING 64

/** The bytes of a file that is read. */
#define PCV_MAX_FILE_BYTES 17179869184

/** How a call ended: `PCV_OK` or one of the failures below. */
typedef int32_t pcv_status;

#define PCV_OK 0

/** NULL, an unknown number, an index out of range, an option that cannot be met, or a file with broken syntax. */
#define PCV_INVALID_ARGUMENT 1

/** The rings do not bound a region, or a coordinate is NaN, infinite or out of range. */
#define PCV_INVALID_POLYGON 2

/** The method takes only axis-parallel edges. */
#define PCV_NOT_RECTILINEAR 3

/** The input passes a stated limit, or doubles cannot hold the result. */
#define PCV_LIMIT_EXCEEDED 4

/** The progress callback asked to stop. */
#define PCV_CANCELLED 5

/** Nothing was written, and `*count` says how much room is needed. */
#define PCV_BUFFER_TOO_SMALL 6

/** The integer type cannot hold a point, or the input is off the grid. Nothing was written or rounded. */
#define PCV_OFF_GRID 7

/** Memory ran out. Every handle can still be used. */
#define PCV_OUT_OF_MEMORY 8

/** A fault of the library. Please report the input. */
#define PCV_INTERNAL_ERROR 9

/** The release of the loaded library, such as "1.0.0". */
PCV_API const char *pcv_version(void);

/** A status as it is spelled here, such as "PCV_OFF_GRID", or "unknown status". Never NULL. */
PCV_API const char *pcv_status_name(pcv_status status);

/* ---------------------------------------------------------------------------------------------------------
 * Methods
 * --------------------------------------------------------------------------------------------------------- */

/** A way to cut a polygon: one of those below. Every method takes holes. */
typedef uint32_t pcv_method;

/**
 * The name that hosts and bindings use, such as "monotone-min", or NULL for an unknown method.
 * Methods are numbered from 1 without gaps, so counting up until NULL lists them all.
 */
PCV_API const char *pcv_method_name(pcv_method method);

/** The method of this name, or 0 when there is none. */
PCV_API pcv_method pcv_method_from_name(const char *name);

/** Triangles on every boundary vertex, without T-junctions. */
#define PCV_TRIANGLES 1

/** The constrained Delaunay triangulation. */
#define PCV_DELAUNAY 2

/** Trapezoids between scan lines, each as long as it can be. */
#define PCV_TRAPEZOIDS 3

/** Few monotone pieces, without added points. */
#define PCV_MONOTONE 4

/** The fewest pieces that are monotone along the scan direction. */
#define PCV_MONOTONE_MIN 5

/** The fewest monotone pieces over all scan directions. */
#define PCV_MONOTONE_MIN_ANY_DIRECTION 6

/** The fewest axis-parallel rectangles. */
#define PCV_RECTANGLES_MIN 7

/** Few convex pieces, by merging triangles. */
#define PCV_CONVEX 8

/** Few convex pieces, by Greene's sweep. */
#define PCV_CONVEX_SWEEP 9

/** The fewest convex pieces without added points. Past the work limit, a good partition and a lower bound. */
#define PCV_CONVEX_MIN 10

/** Convex pieces by one cut per notch. */
#define PCV_CONVEX_STEINER 11

/** The fewest convex pieces with added points, by a published theorem. With holes, a good partition and a bound. */
#define PCV_CONVEX_MIN_STEINER 12

/** Few axis-parallel rectangles that may overlap. */
#define PCV_RECTANGLES_COVER 13

/** Every axis-parallel rectangle inside that lies in no larger one. The lower bound is a cover's. */
#define PCV_RECTANGLES_MAXIMAL 14

/** Few rectangles and trapezoids, each along either axis. On rectilinear input, the fewest. */
#define PCV_FRACTURE 15

/* ---------------------------------------------------------------------------------------------------------
 * Solvers
 *
 * After any failure a solver works as before.
 * --------------------------------------------------------------------------------------------------------- */

/** Options, reusable scratch memory and the last error. One thread at a time. */
typedef struct pcv_solver pcv_solver;

/**
 * Told that `done` of `total` input points belong to finished polygons. Returns 0 to go on, and anything else
 * to end the call with `PCV_CANCELLED`. It must return normally, and must not use the solver.
 */
typedef int32_t (*pcv_progress)(void *context, size_t done, size_t total);

/** A solver with the default options, or NULL when memory has run out. */
PCV_API struct pcv_solver *pcv_solver_new(void);

/** Frees a solver. What it has made stays valid. */
PCV_API void pcv_solver_free(struct pcv_solver *solver);

/** Why the solver's last call failed, or "" if it did not. Never NULL, and valid until its next call. */
PCV_API const char *pcv_solver_error(const struct pcv_solver *solver);

/**
 * Whether the solver's last error has a place in the input. If so, sets each output that is not NULL:
 * the ring (0 is the shell), the edge (which leaves the ring's point of that index) and the place itself.
 */
PCV_API
bool pcv_solver_error_location(const struct pcv_solver *solver,
                               size_t *ring,
                               size_t *edge,
                               double *x,
                               double *y);

/**
 * Whether the solver's last error lies in a shape of a layer. If so, sets `shape`, unless that is NULL, to its
 * index: boxes and polygons of both roles are counted together, from 0, in the order in which they were added.
 */
PCV_API
bool pcv_solver_error_shape(const struct pcv_solver *solver,
                            size_t *shape);

/**
 * Calls `callback` with `context` as a solve starts, every few milliseconds while it runs, and as it ends,
 * always on the caller's thread. A NULL callback removes it.
 */
PCV_API pcv_status pcv_solver_set_progress(struct pcv_solver *solver, pcv_progress callback, void *context);

/* ---------------------------------------------------------------------------------------------------------
 * Options
 *
 * Every option has a name and a value that can be written as text. They are numbered from 0 without gaps, so
 * counting up until NULL lists them all. A setter that fails leaves the solver as it was.
 * --------------------------------------------------------------------------------------------------------- */

/** Invalid polygons are refused. */
#define PCV_REPAIR_OFF 0

/** The region is where the winding number is not zero. */
#define PCV_REPAIR_NON_ZERO 1

/** The region is where the winding number is odd. */
#define PCV_REPAIR_EVEN_ODD 2

/** The region is the shell less the union of the holes. This is what most drawings mean. */
#define PCV_REPAIR_SUBTRACT 3

/** Pieces come as the method finds them, which is the same on every run. */
#define PCV_ORDER_AS_FOUND 0

/** Pieces come along a short tour through their centroids. */
#define PCV_ORDER_TOUR 1

/** Vertices on a straight run of the boundary are corners of the pieces, other than of trapezoids and rectangles. */
#define PCV_STRAIGHT_VERTICES_KEEP 0

/** They are in no piece, unless a cut ends there. */
#define PCV_STRAIGHT_VERTICES_DROP 1

/**
 * Sets an option from text, such as "0.5", "3,4" or "non-zero". Numbers do not depend on the locale.
 * An unknown name, or a value outside the option's range, is an invalid argument.
 */
PCV_API pcv_status pcv_solver_set_option(pcv_solver *solver, const char *name, const char *value);

/** An option's name, such as "max-vertices", or NULL past the last option. */
PCV_API const char *pcv_option_name(size_t option);

/** How its value is written: "integer", "number", "vector" (as in "3,4") or "choice". */
PCV_API const char *pcv_option_kind(size_t option);

/** The value that a new solver has. */
PCV_API const char *pcv_option_default(size_t option);

/** The values that it takes, in words. For a choice they are listed, with a comma and a space between. */
PCV_API const char *pcv_option_range(size_t option);

/** One line on what it does. */
PCV_API const char *pcv_option_help(size_t option);

/** Whether an option has an effect on a method. Under a tolerance, the direction has one on all. */
PCV_API bool pcv_method_heeds(pcv_method method, size_t option);

/**
 * The scan direction of monotone pieces and trapezoids: finite, not zero, of any length.
 * One within 1e-15 radians of an axis or a diagonal is taken as that.
 */
PCV_API pcv_status pcv_solver_set_direction(pcv_solver *solver, double dx, double dy);

/** Sets the direction in degrees, counter-clockwise from the x axis. It must be finite. Multiples of 45 are exact. */
PCV_API
pcv_status pcv_solver_set_angle(pcv_solver *solver,
                                double degrees);

/**
 * Coordinates that differ by at most `length` along or across the direction tie, and a corner that close to the
 * line between its neighbours is straight. Rectangles then follow the direction. Pieces keep the polygon's own
 * vertices, and have their shape within this length. It must be finite and not negative. 0 is no tolerance.
 */
PCV_API
pcv_status pcv_solver_set_tolerance(pcv_solver *solver,
                                    double length);

/** What becomes of the vertices on a straight run of the boundary: one of `PCV_STRAIGHT_VERTICES_`. */
PCV_API pcv_status pcv_solver_set_straight_vertices(pcv_solver *solver, uint32_t choice);

/**
 * The threads that a batch may use, the caller's included. 0 is all cores.
 * The result does not depend on it, and a thread that cannot start is done without.
 */
PCV_API pcv_status pcv_solver_set_threads(pcv_solver *solver, size_t threads);

/**
 * The passes that straighten the cuts between minimum monotone pieces.
 * With 0 a partition stays in linear space and builds each piece on request.
 */
PCV_API pcv_status pcv_solver_set_fairing(pcv_solver *solver, uint32_t passes);

/** What to do with an invalid polygon: one of `PCV_REPAIR_`. A valid polygon is never touched. */
PCV_API pcv_status pcv_solver_set_repair(pcv_solver *solver, uint32_t fill);

/**
 * Divides pieces of more vertices than `most`, keeping their shape. 0 is no limit.
 * 1 and 2 are invalid, and a solve for rectangles or trapezoids refuses 3.
 */
PCV_API pcv_status pcv_solver_set_max_vertices(pcv_solver *solver, size_t most);

/**
 * At the same count, prefers few pieces that are thinner than `width`, in the methods that heed it.
 * It must be finite and not negative. 0 is no preference.
 */
PCV_API pcv_status pcv_solver_set_sliver_width(pcv_solver *solver, double width);

/**
 * No piece is wider or higher than `size`, as a mask writer's shots must be. It must be finite and not negative,
 * and 0 is no limit. A method that does not heed it refuses to solve.
 */
PCV_API
pcv_status pcv_solver_set_max_size(pcv_solver *solver,
                                   double size);

/**
 * Every added point is a multiple of `step`, as the input must be: a whole number or a power of two. 0 is no grid.
 * Only trapezoids, figures and crossings move the outline, by at most a step: see `pcv_mesh_moved_points`.
 */
PCV_API
pcv_status pcv_solver_set_grid(pcv_solver *solver,
                               double step);

/** The order of each polygon's pieces: one of `PCV_ORDER_`. */
PCV_API pcv_status pcv_solver_set_order(pcv_solver *solver, uint32_t order);

/**
 * The steps, of roughly 10 ns each, that a search may spend on one polygon. Past them it returns its best
 * partition so far, with a lower bound that shows what is unproved. 0 allows no search,
 * and `UINT64_MAX` any.
 */
PCV_API pcv_status pcv_solver_set_work_limit(pcv_solver *solver, uint64_t steps);

/* ---------------------------------------------------------------------------------------------------------
 * Polygons
 *
 * The first ring is the shell and the others are holes, each in either orientation, closed or not. A polygon is
 * valid when, with the shell turned counter-clockwise and the holes clockwise, its winding number is 0 or 1
 * everywhere, and 1 somewhere. So repeated points, spikes, keyhole cuts and touching rings are ordinary input.
 * A coordinate is zero or has a magnitude from 2^-142 to 2^201; an integer has one of at most 2^53.
 * --------------------------------------------------------------------------------------------------------- */

/** A shell and its holes. */
typedef struct pcv_polygon pcv_polygon;

/** Copies a shell. The geometry, NaN and the range of coordinates included, is judged by `pcv_solve`. */
PCV_API pcv_status pcv_polygon_new(const double *xy, size_t count, pcv_polygon **out);

/** As `pcv_polygon_new`, with 32-bit integers. */
PCV_API pcv_status pcv_polygon_new_i32(const int32_t *xy, size_t count, pcv_polygon **out);

/** As `pcv_polygon_new`, with 64-bit integers. */
PCV_API pcv_status pcv_polygon_new_i64(const int64_t *xy, size_t count, pcv_polygon **out);

/** Copies a hole. After a failure the polygon is as it was. */
PCV_API pcv_status pcv_polygon_add_hole(pcv_polygon *polygon, const double *xy, size_t count);

/** As `pcv_polygon_add_hole`, with 32-bit integers. */
PCV_API pcv_status pcv_polygon_add_hole_i32(pcv_polygon *polygon, const int32_t *xy, size_t count);

/** As `pcv_polygon_add_hole`, with 64-bit integers. */
PCV_API pcv_status pcv_polygon_add_hole_i64(pcv_polygon *polygon, const int64_t *xy, size_t count);

/** Frees a polygon. Its partitions stay valid. */
PCV_API void pcv_polygon_free(pcv_polygon *polygon);

/* ---------------------------------------------------------------------------------------------------------
 * Meshes: all pieces of a partition or a batch, in flat arrays
 *
 * Piece i has the corners `indices[starts[i]]` to `indices[starts[i + 1] - 1]`, counter-clockwise, and corner k
 * lies at `points[2 * k], points[2 * k + 1]`. A mesh and its arrays live as long as the handle that lent them.
 * --------------------------------------------------------------------------------------------------------- */

/** Pieces as indices into the caller's own points. It is borrowed, and never freed. */
typedef struct pcv_mesh pcv_mesh;

/** The number of pieces. */
PCV_API size_t pcv_mesh_piece_count(const pcv_mesh *mesh);

/** The number of points: the input's and the added ones. */
PCV_API size_t pcv_mesh_point_count(const pcv_mesh *mesh);

/** The input points as they were given, then the added ones, as x, y pairs. */
PCV_API const double *pcv_mesh_points(const pcv_mesh *mesh);

/** The corners of all pieces, as indices of points. The last of the starts says how many there are. */
PCV_API const uint32_t *pcv_mesh_indices(const pcv_mesh *mesh);

/** Where each piece starts among the indices, and then where the last one ends. */
PCV_API const uint32_t *pcv_mesh_starts(const pcv_mesh *mesh);

/** The number of points at which the grid has moved the outline. */
PCV_API size_t pcv_mesh_moved_count(const pcv_mesh *mesh);

/** Each of those as four numbers: the x and y of its true place, and of its place on the pieces. */
PCV_API const double *pcv_mesh_moved_points(const pcv_mesh *mesh);

/** The area that moving them has added. */
PCV_API double pcv_mesh_area_gained(const pcv_mesh *mesh);

/** The area that moving them has taken away. */
PCV_API double pcv_mesh_area_lost(const pcv_mesh *mesh);

/** Copies the corners of the pieces from `first` up to `end`, one piece after the other. */
PCV_API
pcv_status pcv_mesh_corners(const pcv_mesh *mesh,
                            size_t first,
                            size_t end,
                            double *xy,
                            size_t capacity,
                            size_t *count);

/** As `pcv_mesh_corners`, with 32-bit integers. */
PCV_API
pcv_status pcv_mesh_corners_i32(const pcv_mesh *mesh,
                                size_t first,
                                size_t end,
                                int32_t *xy,
                                size_t capacity,
                                size_t *count);

/** As `pcv_mesh_corners`, with 64-bit integers. */
PCV_API
pcv_status pcv_mesh_corners_i64(const pcv_mesh *mesh,
                                size_t first,
                                size_t end,
                                int64_t *xy,
                                size_t capacity,
                                size_t *count);

/**
 * Copies the pieces from `first` up to `end` as x0, y0, x1, y1, lower left corner first.
 * `capacity` and `*count` are in boxes. A piece that is no axis-parallel rectangle is an invalid argument.
 */
PCV_API
pcv_status pcv_mesh_boxes(const pcv_mesh *mesh,
                          size_t first,
                          size_t end,
                          double *boxes,
                          size_t capacity,
                          size_t *count);

/** As `pcv_mesh_boxes`, with 32-bit integers. */
PCV_API
pcv_status pcv_mesh_boxes_i32(const pcv_mesh *mesh,
                              size_t first,
                              size_t end,
                              int32_t *boxes,
                              size_t capacity,
                              size_t *count);

/** As `pcv_mesh_boxes`, with 64-bit integers. */
PCV_API
pcv_status pcv_mesh_boxes_i64(const pcv_mesh *mesh,
                              size_t first,
                              size_t end,
                              int64_t *boxes,
                              size_t capacity,
                              size_t *count);

/* ---------------------------------------------------------------------------------------------------------
 * Solving one polygon
 *
 * Pieces are counter-clockwise, have positive area, repeat no vertex and tile the polygon. Input vertices come
 * back bit for bit. The same input and options give the same bytes.
 * --------------------------------------------------------------------------------------------------------- */

/** The pieces of one polygon. It outlives its solver and its polygon. */
typedef struct pcv_partition pcv_partition;

/** Validates a polygon and cuts it into pieces. */
PCV_API
pcv_status pcv_solve(pcv_solver *solver,
                     const pcv_polygon *polygon,
                     pcv_method method,
                     pcv_partition **out);

/** The number of pieces. */
PCV_API size_t pcv_partition_count(const pcv_partition *partition);

/**
 * No partition of the same shape, scan direction and freedom to add points has fewer pieces.
 * When this equals the count, the count is a proved minimum.
 * For `convex-min-steiner` the proof takes a published theorem as given, as its card says.
 */
PCV_API size_t pcv_partition_lower_bound(const pcv_partition *partition);

/** The scan direction: the solver's, or the one that `PCV_MONOTONE_MIN_ANY_DIRECTION` found. */
PCV_API pcv_status pcv_partition_direction(const pcv_partition *partition, double *dx, double *dy);

/** Whether the polygon was invalid, and these are the pieces of its repaired region. */
PCV_API bool pcv_partition_is_repaired(const pcv_partition *partition);

/** Copies the corners of one piece. Always sets `*count`; with `xy` NULL it only reports that size. */
PCV_API
pcv_status pcv_partition_piece(const pcv_partition *partition,
                               size_t index,
                               double *xy,
                               size_t capacity,
                               size_t *count);

/** As `pcv_partition_piece`, with 32-bit integers. */
PCV_API
pcv_status pcv_partition_piece_i32(const pcv_partition *partition,
                                   size_t index,
                                   int32_t *xy,
                                   size_t capacity,
                                   size_t *count);

/** As `pcv_partition_piece`, with 64-bit integers. */
PCV_API
pcv_status pcv_partition_piece_i64(const pcv_partition *partition,
                                   size_t index,
                                   int64_t *xy,
                                   size_t capacity,
                                   size_t *count);

/**
 * Lends all pieces as indices into the polygon's points, which are numbered ring after ring as given.
 * A monotone partition that builds its pieces on request is flattened by the first call, and gives
 * `PCV_LIMIT_EXCEEDED` if they pass both 16 points a vertex and 2^24 points.
 */
PCV_API pcv_status pcv_partition_mesh(const pcv_partition *partition, const pcv_mesh **out);

/** Frees a partition, and with it its mesh. */
PCV_API void pcv_partition_free(pcv_partition *partition);

/**
 * Copies vertices that together see the whole polygon: at most a third of them where it has no holes, and never
 * more than it has points.
 */
PCV_API
pcv_status pcv_place_guards(pcv_solver *solver,
                            const pcv_polygon *polygon,
                            double *xy,
                            size_t capacity,
                            size_t *count);

/* ---------------------------------------------------------------------------------------------------------
 * Adjacency
 * --------------------------------------------------------------------------------------------------------- */

/** Stands where there is no piece. */
#define PCV_NO_PIECE SIZE_MAX

/** A stretch of one piece's edge, and what lies across it. A shared stretch is listed from both sides. */
typedef struct pcv_contact {
  /** The piece on the left of the stretch. */
  size_t piece;
  /** The edge that leaves the piece's corner of this index. */
  size_t edge;
  /** The piece on the right, or `PCV_NO_PIECE` on the polygon's boundary. */
  size_t neighbour;
  /** Where the stretch begins. */
  double x0;
  double y0;
  /** Where it ends. */
  double x1;
  double y1;
} pcv_contact;

/**
 * Copies which pieces meet and where: ordered by piece, then by edge, then along the edge. `capacity` and
 * `*count` are in contacts. The first call computes them, and can fail as `pcv_partition_mesh` does.
 * In a cover, a stretch that is buried inside another rectangle has no contact.
 */
PCV_API
pcv_status pcv_partition_adjacency(const pcv_partition *partition,
                                   struct pcv_contact *contacts,
                                   size_t capacity,
                                   size_t *count);

/* ---------------------------------------------------------------------------------------------------------
 * Solving many polygons
 *
 * The arrays that a batch lends have one entry for each polygon, and live as long as the batch.
 * --------------------------------------------------------------------------------------------------------- */

/** The pieces of many polygons, and how each polygon fared. It outlives its solver and its input. */
typedef struct pcv_batch pcv_batch;

/**
 * Cuts many polygons: polygon p owns the rings from `polygon_starts[p]` up to `polygon_starts[p + 1]`, and ring r
 * the points from `ring_starts[r]` up to `ring_starts[r + 1]`. GeoArrow's offsets mean the same, but have 32 bits
 * and must be copied into size_t; its coordinates serve as they are where they are interleaved x, y.
 * A bad polygon fails alone. Offsets that decrease, a cancel and a lack of memory fail the whole call.
 */
PCV_API
pcv_status pcv_solve_batch(pcv_solver *solver,
                           const double *xy,
                           const size_t *ring_starts,
                           const size_t *polygon_starts,
                           size_t polygon_count,
                           pcv_method method,
                           struct pcv_batch **out);

/** As `pcv_solve_batch`, with 32-bit integers. */
PCV_API
pcv_status pcv_solve_batch_i32(pcv_solver *solver,
                               const int32_t *xy,
                               const size_t *ring_starts,
                               const size_t *polygon_starts,
                               size_t polygon_count,
                               pcv_method method,
                               struct pcv_batch **out);

/** As `pcv_solve_batch`, with 64-bit integers. */
PCV_API
pcv_status pcv_solve_batch_i64(pcv_solver *solver,
                               const int64_t *xy,
                               const size_t *ring_starts,
                               const size_t *polygon_starts,
                               size_t polygon_count,
                               pcv_method method,
                               struct pcv_batch **out);

/** The number of polygons, solved or not. */
PCV_API size_t pcv_batch_polygon_count(const struct pcv_batch *batch);

/** The number of pieces of all polygons together. */
PCV_API size_t pcv_batch_piece_count(const struct pcv_batch *batch);

/** The number of refused polygons. */
PCV_API size_t pcv_batch_failure_count(const struct pcv_batch *batch);

/** Lends the pieces of all polygons, in order, as indices into the points of `xy`. */
PCV_API const pcv_mesh *pcv_batch_mesh(const struct pcv_batch *batch);

/**
 * Where each polygon's pieces start in the mesh, and then where the last one's end.
 * A refused polygon has none.
 */
PCV_API const uint32_t *pcv_batch_polygon_starts(const struct pcv_batch *batch);

/** Each polygon's lower bound, as `pcv_partition_lower_bound`. It is 0 exactly for the refused ones. */
PCV_API const uint32_t *pcv_batch_lower_bounds(const struct pcv_batch *batch);

/** Each polygon's scan direction, as dx, dy pairs. */
PCV_API const double *pcv_batch_directions(const struct pcv_batch *batch);

/** Whether each polygon was repaired. */
PCV_API const bool *pcv_batch_repaired(const struct pcv_batch *batch);

/** One polygon's own status. */
PCV_API pcv_status pcv_batch_status(const struct pcv_batch *batch, size_t polygon);

/** Why one polygon was refused, or "" if it was not. Never NULL. */
PCV_API const char *pcv_batch_error(const struct pcv_batch *batch, size_t polygon);

/** As `pcv_solver_error_location`, for one polygon. Its rings count from its own shell. */
PCV_API
bool pcv_batch_error_location(const struct pcv_batch *batch,
                              size_t polygon,
                              size_t *ring,
                              size_t *edge,
                              double *x,
                              double *y);

/** Whether one polygon was refused only for having no area, as an islet that has collapsed to a line. */
PCV_API bool pcv_batch_lacks_area(const struct pcv_batch *batch, size_t polygon);

/** Frees a batch, and with it all that it has lent. */
PCV_API void pcv_batch_free(struct pcv_batch *batch);

/* ---------------------------------------------------------------------------------------------------------
 * Layers
 *
 * A layer holds shapes that may overlap and abut. Its region is the union of the material, less the union of the
 * cut-outs, in whatever order they were added. Shapes are copied, and numbered from 0 as they come. Their geometry
 * is judged by `pcv_solve_layer`. After a failure a layer is as it was.
 * --------------------------------------------------------------------------------------------------------- */

/** A shape that adds its area. */
#define PCV_ROLE_MATERIAL 0

/** A shape that removes its area from all material. */
#define PCV_ROLE_CUT_OUT 1

/** Polygons and boxes, each material or a cut-out. */
typedef struct pcv_layer pcv_layer;

/** A layer without shapes, or NULL when memory has run out. */
PCV_API pcv_layer *pcv_layer_new(void);

/** Adds polygons from the arrays that `pcv_solve_batch` takes. `role` is one of `PCV_ROLE_`. */
PCV_API
pcv_status pcv_layer_add_polygons(pcv_layer *layer,
                                  const double *xy,
                                  const size_t *ring_starts,
                                  const size_t *polygon_starts,
                                  size_t polygon_count,
                                  uint32_t role);

/** As `pcv_layer_add_polygons`, with 32-bit integers. */
PCV_API
pcv_status pcv_layer_add_polygons_i32(pcv_layer *layer,
                                      const int32_t *xy,
                                      const size_t *ring_starts,
                                      const size_t *polygon_starts,
                                      size_t polygon_count,
                                      uint32_t role);

/** As `pcv_layer_add_polygons`, with 64-bit integers. */
PCV_API
pcv_status pcv_layer_add_polygons_i64(pcv_layer *layer,
                                      const int64_t *xy,
                                      const size_t *ring_starts,
                                      const size_t *polygon_starts,
                                      size_t polygon_count,
                                      uint32_t role);

/** Adds `count` axis-parallel boxes, each as x0, y0, x1, y1: any two opposite corners. */
PCV_API pcv_status pcv_layer_add_boxes(pcv_layer *layer, const double *boxes, size_t count, uint32_t role);

/** As `pcv_layer_add_boxes`, with 32-bit integers. */
PCV_API
pcv_status pcv_layer_add_boxes_i32(pcv_layer *layer,
                                   const int32_t *boxes,
                                   size_t count,
                                   uint32_t role);

/** As `pcv_layer_add_boxes`, with 64-bit integers. */
PCV_API
pcv_status pcv_layer_add_boxes_i64(pcv_layer *layer,
                                   const int64_t *boxes,
                                   size_t count,
                                   uint32_t role);

/** Frees a layer. Its batches stay valid. */
PCV_API void pcv_layer_free(pcv_layer *layer);

/**
 * Merges a layer and cuts it. The batch has a polygon for each connected part, and none for an empty region.
 * Parts that meet only at points are separate. The mesh starts with the points of the merged outlines.
 * A shape without area adds nothing. Without repair, an invalid one fails the call: see `pcv_solver_error_shape`.
 * A part that the method refuses fails alone, with a place on its outline.
 */
PCV_API
pcv_status pcv_solve_layer(pcv_solver *solver,
                           const pcv_layer *layer,
                           pcv_method method,
                           pcv_batch **out);

/**
 * Where each ring of a layer's merged outlines starts among the mesh's points, and then where the last one ends.
 * Rings are simple and not closed, and may touch each other at points. NULL for a batch that is not a layer's.
 */
PCV_API
const size_t *pcv_batch_outline_ring_starts(const pcv_batch *batch);

/**
 * Where each part starts among those rings, and then where the last one ends. A part is its shell,
 * counter-clockwise, and then its holes, clockwise. This is the layout that `pcv_solve_batch` takes.
 */
PCV_API const size_t *pcv_batch_outline_polygon_starts(const pcv_batch *batch);

/* ---------------------------------------------------------------------------------------------------------
 * Faces in space
 *
 * A face is a polygon whose points are x, y, z triples, such as a wall or a roof. It is cut as it is seen along
 * the axis nearest to its normal, from the side on which its shell runs counter-clockwise, with z up, or y if that
 * axis is z. So its pieces wind as its shell does, and it need not be exactly planar. The options, and all calls
 * that give x, y pairs, refer to that view; an error's place has the point's own x and y, and files
 * are written with all three. A method that adds points, and repair, are invalid arguments.
 * --------------------------------------------------------------------------------------------------------- */

/** Cuts one face. Its ring r has the points from `ring_starts[r]` up to `ring_starts[r + 1]`. */
PCV_API
pcv_status pcv_solve_face(pcv_solver *solver,
                          const double *xyz,
                          const size_t *ring_starts,
                          size_t ring_count,
                          pcv_method method,
                          pcv_partition **out);

/** As `pcv_solve_batch`, with faces. Each has a view of its own. */
PCV_API
pcv_status pcv_solve_faces(pcv_solver *solver,
                           const double *xyz,
                           const size_t *ring_starts,
                           const size_t *polygon_starts,
                           size_t polygon_count,
                           pcv_method method,
                           pcv_batch **out);

/** The points of a mesh of faces as they were given, as x, y, z triples. NULL for any other mesh. */
PCV_API const double *pcv_mesh_points_xyz(const pcv_mesh *mesh);

/** As `pcv_mesh_corners`, with x, y, z triples. A mesh that is not of faces is an invalid argument. */
PCV_API
pcv_status pcv_mesh_corners_xyz(const pcv_mesh *mesh,
                                size_t first,
                                size_t end,
                                double *xyz,
                                size_t capacity,
                                size_t *count);

/* ---------------------------------------------------------------------------------------------------------
 * The checker
 *
 * It is exact, shares only the predicates with the solvers, and takes other libraries' pieces too.
 * --------------------------------------------------------------------------------------------------------- */

/** A kind of piece: one of `PCV_SHAPE_`. */
typedef uint32_t pcv_shape;

/** What is wrong with a partition: one of `PCV_FLAW_`. */
typedef uint32_t pcv_flaw;

/** The checker's verdict. */
typedef struct pcv_fault {
  pcv_flaw flaw;
  /** The piece at fault, or `PCV_NO_PIECE`. */
  size_t piece;
  /** The second piece of an overlap, a T-junction or an edge that is not Delaunay, or `PCV_NO_PIECE`. */
  size_t other_piece;
  /** A point at the fault, or on its rim. */
  double x;
  double y;
  /** All this in words, or "". */
  char message[256];
} pcv_fault;

/** Triangles on every boundary vertex, without T-junctions. */
#define PCV_SHAPE_TRIANGLE 1

/** The same, and constrained Delaunay. */
#define PCV_SHAPE_DELAUNAY 2

/** Two sides on scan lines, one of which may be a point. */
#define PCV_SHAPE_TRAPEZOID 3

/** Every scan line meets the piece in one segment, one point or not at all. */
#define PCV_SHAPE_MONOTONE 4

/** Axis-parallel rectangles. */
#define PCV_SHAPE_RECTANGLE 5

/** No reflex corner. */
#define PCV_SHAPE_CONVEX 6

/** Axis-parallel rectangles that may overlap. */
#define PCV_SHAPE_RECTANGLE_COVER 7

/** At most four corners, all on two lines that are parallel to one axis. */
#define PCV_SHAPE_FIGURE 8

/** The pieces are the partition that they are said to be. */
#define PCV_FLAW_NONE 0

/** The polygon itself is not valid, so nothing partitions it. */
#define PCV_FLAW_INVALID_POLYGON 1

/** A coordinate of a piece is NaN, infinite, or far outside the range of valid polygons. */
#define PCV_FLAW_OUT_OF_RANGE 2

/** A piece has no area, or touches or crosses itself. */
#define PCV_FLAW_NOT_SIMPLE 3

/** A piece is not of the claimed shape. */
#define PCV_FLAW_WRONG_SHAPE 4

/** A piece has a vertex that the polygon lacks, and added points are not allowed. */
#define PCV_FLAW_ADDED_POINT 5

/** A part of the polygon is in no piece. */
#define PCV_FLAW_GAP 6

/** Two pieces overlap. */
#define PCV_FLAW_OVERLAP 7

/** A piece reaches outside the polygon. */
#define PCV_FLAW_OUTSIDE 8

/** No piece has a corner of the polygon as a vertex, or no triangle has a straight boundary vertex. */
#define PCV_FLAW_MISSING_VERTEX 9

/** A vertex of one triangle lies inside an edge of another. */
#define PCV_FLAW_T_JUNCTION 10

/** A triangle's circumcircle holds the far vertex of its neighbour. */
#define PCV_FLAW_NOT_DELAUNAY 11

/** The kind of piece that a method makes, or 0 for an unknown method. */
PCV_API pcv_shape pcv_method_shape(pcv_method method);

/** Whether a method's pieces may have corners that are no vertices of the polygon. */
PCV_API bool pcv_method_adds_points(pcv_method method);

/**
 * Checks whether some pieces partition a polygon into a shape. Piece i owns the points from `piece_starts[i]`
 * up to `piece_starts[i + 1]`, in either orientation, closed or not. Monotone pieces and trapezoids are judged
 * along the solver's direction. With `may_add_points`, an added point may be rounded as the solvers round it.
 * The solver's tolerance and its choice for straight vertices are heeded.
 * `PCV_OK` means that a verdict was reached: `fault->flaw` tells which.
 */
PCV_API
pcv_status pcv_check(pcv_solver *solver,
                     const pcv_polygon *polygon,
                     const double *xy,
                     const size_t *piece_starts,
                     size_t piece_count,
                     pcv_shape shape,
                     bool may_add_points,
                     struct pcv_fault *fault);

/* ---------------------------------------------------------------------------------------------------------
 * Files in WKT, GeoJSON and WKB
 *
 * A row is one geometry or feature of a file. Each of its parts is a polygon of its own. A row that has none, or
 * is refused, has one polygon without points, which fails alone in a batch. No call depends on the locale.
 * --------------------------------------------------------------------------------------------------------- */

/** Well-known text. */
#define PCV_FORMAT_WKT 1

/** A geometry, a feature or a collection of features, or any number of those. */
#define PCV_FORMAT_GEOJSON 2

/** Well-known binary, with the extensions of PostGIS. It is read raw or in hexadecimal, and written in the latter. */
#define PCV_FORMAT_WKB 3

/**
 * Say which row, counted from 1, each piece came from: before a tab at the start of its line, or in the
 * property "source_row".
 */
#define PCV_WRITE_ROWS 1

/** The polygons of a file, in the arrays that `pcv_solve_batch` takes. All that it lends lives as long as it does. */
typedef struct pcv_features pcv_features;

/**
 * Reads `length` bytes of any format, told apart by content: in UTF-8, UTF-16 or UTF-32, over any lines, with an
 * SRID, Z, M and unclosed rings. Of a collection it takes the polygons. WKT and hexadecimal WKB may be a column of
 * a table, whose other columns become properties. Broken syntax fails the call, and the
 * message gives the line or the byte and the cause.
 */
PCV_API
pcv_status pcv_features_read(pcv_solver *solver,
                             const char *bytes,
                             size_t length,
                             pcv_features **out);

/** The format that the file had. */
PCV_API uint32_t pcv_features_format(const pcv_features *features);

/** The number of rows. */
PCV_API size_t pcv_features_row_count(const pcv_features *features);

/** The number of polygons. */
PCV_API size_t pcv_features_polygon_count(const pcv_features *features);

/** The points of all rings, as x, y pairs. */
PCV_API const double *pcv_features_points(const pcv_features *features);

/** The Z of each point, NaN where it has none. NULL if no point has one. */
PCV_API const double *pcv_features_heights(const pcv_features *features);

/** Where each ring starts among the points, and then where the last one ends. */
PCV_API const size_t *pcv_features_ring_starts(const pcv_features *features);

/** Where each polygon starts among the rings, and then where the last one ends. */
PCV_API const size_t *pcv_features_polygon_starts(const pcv_features *features);

/** Where each row starts among the polygons, and then where the last one ends. */
PCV_API const size_t *pcv_features_row_starts(const pcv_features *features);

/** For each polygon the line, counted from 1, on which its row starts. Raw WKB counts a line a row. */
PCV_API const size_t *pcv_features_lines(const pcv_features *features);

/**
 * Why a row gave no polygon, or NULL: it is a point, a line or a curve, has an integer that doubles cannot hold,
 * or is JSON but not GeoJSON. A layer would take it for an empty shape, so ask before adding to one.
 */
PCV_API
const char *pcv_features_refusal(const pcv_features *features,
                                 size_t row);

/** A feature's id in JSON as it was written, or NULL. */
PCV_API const char *pcv_features_id(const pcv_features *features, size_t row);

/** A feature's properties in JSON as they were written but for the white space between tokens, or NULL. */
PCV_API const char *pcv_features_properties(const pcv_features *features, size_t row);

/** The member "crs" of a file in GeoJSON in the same way, or NULL. */
PCV_API const char *pcv_features_crs(const pcv_features *features);

/** Frees what was read, and with it all that it has lent. */
PCV_API void pcv_features_free(pcv_features *features);

/**
 * Writes the share of a file that the polygons from `first` up to `end` have, as UTF-8 with a final NUL, which
 * `capacity` and `*count` include. The shares of runs that follow each other make up the whole.
 *
 * WKT and WKB have a line with a GEOMETRYCOLLECTION for each polygon. GeoJSON is one FeatureCollection with a
 * feature for each piece, and one without a geometry for each row that has no piece. Faces in space have their z.
 * `source` is what the batch was solved from, or NULL. With it, GeoJSON keeps each feature's id and properties and
 * the file's crs, and WKB each SRID. `flags` is a sum of PCV_WRITE_ values.
 */
PCV_API
pcv_status pcv_batch_write(const pcv_batch *batch,
                           const pcv_features *source,
                           size_t first,
                           size_t end,
                           uint32_t format,
                           uint32_t flags,
                           char *text,
                           size_t capacity,
                           size_t *count);

/* ---------------------------------------------------------------------------------------------------------
 * WKT and SVG
 *
 * Text is written as UTF-8 with a final NUL, which `capacity` and `*count` include.
 * No call depends on the locale.
 * --------------------------------------------------------------------------------------------------------- */

/** The polygons of a text, in the arrays that `pcv_solve_batch` takes. They live as long as it does. */
typedef struct pcv_wkt pcv_wkt;

/** Partitions drawn in a grid, each scaled to its panel and with a caption. The y axis points up. */
typedef struct pcv_picture pcv_picture;

/** As `pcv_features_read`, for WKT alone. A row that would be refused there fails the whole call here. */
PCV_API pcv_status pcv_wkt_read(pcv_solver *solver, const char *text, size_t length, pcv_wkt **out);

/** The number of polygons. */
PCV_API size_t pcv_wkt_polygon_count(const pcv_wkt *wkt);

/** The points of all rings, as x, y pairs. */
PCV_API const double *pcv_wkt_points(const pcv_wkt *wkt);

/** Where each ring starts among the points, and then where the last one ends. */
PCV_API const size_t *pcv_wkt_ring_starts(const pcv_wkt *wkt);

/** Where each polygon starts among the rings, and then where the last one ends. */
PCV_API const size_t *pcv_wkt_polygon_starts(const pcv_wkt *wkt);

/** For each polygon the line, counted from 1, on which its geometry starts. */
PCV_API const size_t *pcv_wkt_lines(const pcv_wkt *wkt);

/** Frees what was read, and with it all that it has lent. */
PCV_API void pcv_wkt_free(pcv_wkt *wkt);

/**
 * Writes the pieces from `first` up to `end` as one GEOMETRYCOLLECTION on one line.
 * Every number reads back bit for bit.
 */
PCV_API
pcv_status pcv_mesh_wkt(const pcv_mesh *mesh,
                        size_t first,
                        size_t end,
                        char *text,
                        size_t capacity,
                        size_t *count);

/** An empty picture with `columns` panels in a row (at least one), or NULL when memory has run out. */
PCV_API pcv_picture *pcv_picture_new(size_t columns);

/**
 * Draws the pieces from `first` up to `end` into the next panel. The caption is UTF-8 or NULL, and is escaped.
 * It may have several lines, of which the first is bold.
 */
PCV_API
pcv_status pcv_picture_add(pcv_picture *picture,
                           const pcv_mesh *mesh,
                           size_t first,
                           size_t end,
                           const char *caption);

/** Writes the picture as a complete SVG document. */
PCV_API pcv_status pcv_picture_svg(const pcv_picture *picture, char *text, size_t capacity, size_t *count);

/** Frees a picture. */
PCV_API void pcv_picture_free(pcv_picture *picture);

#ifdef __cplusplus
}
#endif

#endif /* POLYCLEAVE_H */
