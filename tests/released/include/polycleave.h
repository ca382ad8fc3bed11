/* The declarations of release 1.0.0, without their comments. */

#ifndef POLYCLEAVE_H
#define POLYCLEAVE_H
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#ifdef __cplusplus
extern "C" {
#endif
#define PCV_VERSION_MAJOR 1
#define PCV_VERSION_MINOR 0
#define PCV_VERSION_PATCH 0
#define PCV_MAX_POLYGON_POINTS 134217728
#define PCV_MAX_POLYGON_RINGS 33554432
#define PCV_MAX_BATCH_ITEMS 2147483648
#define PCV_MAX_THREADS 1024
#define PCV_MAX_WKT_NESTING 32
typedef int32_t pcv_status;
#define PCV_OK 0
#define PCV_INVALID_ARGUMENT 1
#define PCV_INVALID_POLYGON 2
#define PCV_NOT_RECTILINEAR 3
#define PCV_LIMIT_EXCEEDED 4
#define PCV_CANCELLED 5
#define PCV_BUFFER_TOO_SMALL 6
#define PCV_OFF_GRID 7
#define PCV_OUT_OF_MEMORY 8
#define PCV_INTERNAL_ERROR 9
const char *pcv_version(void);
const char *pcv_status_name(pcv_status status);
typedef uint32_t pcv_method;
#define PCV_TRIANGLES 1
#define PCV_DELAUNAY 2
#define PCV_TRAPEZOIDS 3
#define PCV_MONOTONE 4
#define PCV_MONOTONE_MIN 5
#define PCV_MONOTONE_MIN_ANY_DIRECTION 6
#define PCV_RECTANGLES_MIN 7
#define PCV_CONVEX 8
#define PCV_CONVEX_SWEEP 9
#define PCV_CONVEX_MIN 10
#define PCV_CONVEX_STEINER 11
#define PCV_CONVEX_MIN_STEINER 12
#define PCV_RECTANGLES_COVER 13
const char *pcv_method_name(pcv_method method);
pcv_method pcv_method_from_name(const char *name);
#define PCV_REPAIR_OFF 0
#define PCV_REPAIR_NON_ZERO 1
#define PCV_REPAIR_EVEN_ODD 2
#define PCV_ORDER_AS_FOUND 0
#define PCV_ORDER_TOUR 1
typedef struct pcv_solver pcv_solver;
typedef int32_t (*pcv_progress)(void *context, size_t done, size_t total);
struct pcv_solver *pcv_solver_new(void);
void pcv_solver_free(struct pcv_solver *solver);
const char *pcv_solver_error(const struct pcv_solver *solver);
bool pcv_solver_error_location(const struct pcv_solver *solver,
                               size_t *ring,
                               size_t *edge,
                               double *x,
                               double *y);
pcv_status pcv_solver_set_direction(struct pcv_solver *solver, double dx, double dy);
pcv_status pcv_solver_set_threads(struct pcv_solver *solver, size_t threads);
pcv_status pcv_solver_set_fairing(struct pcv_solver *solver, uint32_t passes);
pcv_status pcv_solver_set_repair(struct pcv_solver *solver, uint32_t fill);
pcv_status pcv_solver_set_max_vertices(struct pcv_solver *solver, size_t most);
pcv_status pcv_solver_set_sliver_width(struct pcv_solver *solver, double width);
pcv_status pcv_solver_set_order(struct pcv_solver *solver, uint32_t order);
pcv_status pcv_solver_set_work_limit(struct pcv_solver *solver, uint64_t steps);
pcv_status pcv_solver_set_progress(struct pcv_solver *solver, pcv_progress callback, void *context);
typedef struct pcv_polygon pcv_polygon;
pcv_status pcv_polygon_new(const double *xy, size_t count, pcv_polygon **out);
pcv_status pcv_polygon_new_i32(const int32_t *xy, size_t count, pcv_polygon **out);
pcv_status pcv_polygon_new_i64(const int64_t *xy, size_t count, pcv_polygon **out);
pcv_status pcv_polygon_add_hole(pcv_polygon *polygon, const double *xy, size_t count);
pcv_status pcv_polygon_add_hole_i32(pcv_polygon *polygon, const int32_t *xy, size_t count);
pcv_status pcv_polygon_add_hole_i64(pcv_polygon *polygon, const int64_t *xy, size_t count);
void pcv_polygon_free(pcv_polygon *polygon);
typedef struct pcv_mesh pcv_mesh;
size_t pcv_mesh_piece_count(const pcv_mesh *mesh);
size_t pcv_mesh_point_count(const pcv_mesh *mesh);
const double *pcv_mesh_points(const pcv_mesh *mesh);
const uint32_t *pcv_mesh_indices(const pcv_mesh *mesh);
const uint32_t *pcv_mesh_starts(const pcv_mesh *mesh);
pcv_status pcv_mesh_corners(const pcv_mesh *mesh,
                            size_t first,
                            size_t end,
                            double *xy,
                            size_t capacity,
                            size_t *count);
pcv_status pcv_mesh_corners_i32(const pcv_mesh *mesh,
                                size_t first,
                                size_t end,
                                int32_t *xy,
                                size_t capacity,
                                size_t *count);
pcv_status pcv_mesh_corners_i64(const pcv_mesh *mesh,
                                size_t first,
                                size_t end,
                                int64_t *xy,
                                size_t capacity,
                                size_t *count);
pcv_status pcv_mesh_boxes(const pcv_mesh *mesh,
                          size_t first,
                          size_t end,
                          double *boxes,
                          size_t capacity,
                          size_t *count);
pcv_status pcv_mesh_boxes_i32(const pcv_mesh *mesh,
                              size_t first,
                              size_t end,
                              int32_t *boxes,
                              size_t capacity,
                              size_t *count);
pcv_status pcv_mesh_boxes_i64(const pcv_mesh *mesh,
                              size_t first,
                              size_t end,
                              int64_t *boxes,
                              size_t capacity,
                              size_t *count);
typedef struct pcv_partition pcv_partition;
pcv_status pcv_solve(pcv_solver *solver, const pcv_polygon *polygon, pcv_method method, pcv_partition **out);
size_t pcv_partition_count(const pcv_partition *partition);
size_t pcv_partition_lower_bound(const pcv_partition *partition);
pcv_status pcv_partition_direction(const pcv_partition *partition, double *dx, double *dy);
bool pcv_partition_is_repaired(const pcv_partition *partition);
pcv_status pcv_partition_piece(const pcv_partition *partition,
                               size_t index,
                               double *xy,
                               size_t capacity,
                               size_t *count);
pcv_status pcv_partition_piece_i32(const pcv_partition *partition,
                                   size_t index,
                                   int32_t *xy,
                                   size_t capacity,
                                   size_t *count);
pcv_status pcv_partition_piece_i64(const pcv_partition *partition,
                                   size_t index,
                                   int64_t *xy,
                                   size_t capacity,
                                   size_t *count);
pcv_status pcv_partition_mesh(const pcv_partition *partition, const pcv_mesh **out);
void pcv_partition_free(pcv_partition *partition);
pcv_status pcv_place_guards(pcv_solver *solver,
                            const pcv_polygon *polygon,
                            double *xy,
                            size_t capacity,
                            size_t *count);
#define PCV_NO_PIECE SIZE_MAX
typedef struct pcv_contact {
  size_t piece;
  size_t edge;
  size_t neighbour;
  double x0;
  double y0;
  double x1;
  double y1;
} pcv_contact;
pcv_status pcv_partition_adjacency(const pcv_partition *partition,
                                   struct pcv_contact *contacts,
                                   size_t capacity,
                                   size_t *count);
typedef struct pcv_batch pcv_batch;
pcv_status pcv_solve_batch(pcv_solver *solver,
                           const double *xy,
                           const size_t *ring_starts,
                           const size_t *polygon_starts,
                           size_t polygon_count,
                           pcv_method method,
                           struct pcv_batch **out);
pcv_status pcv_solve_batch_i32(pcv_solver *solver,
                               const int32_t *xy,
                               const size_t *ring_starts,
                               const size_t *polygon_starts,
                               size_t polygon_count,
                               pcv_method method,
                               struct pcv_batch **out);
pcv_status pcv_solve_batch_i64(pcv_solver *solver,
                               const int64_t *xy,
                               const size_t *ring_starts,
                               const size_t *polygon_starts,
                               size_t polygon_count,
                               pcv_method method,
                               struct pcv_batch **out);
size_t pcv_batch_polygon_count(const struct pcv_batch *batch);
size_t pcv_batch_piece_count(const struct pcv_batch *batch);
size_t pcv_batch_failure_count(const struct pcv_batch *batch);
const pcv_mesh *pcv_batch_mesh(const struct pcv_batch *batch);
const uint32_t *pcv_batch_polygon_starts(const struct pcv_batch *batch);
const uint32_t *pcv_batch_lower_bounds(const struct pcv_batch *batch);
const double *pcv_batch_directions(const struct pcv_batch *batch);
const bool *pcv_batch_repaired(const struct pcv_batch *batch);
pcv_status pcv_batch_status(const struct pcv_batch *batch, size_t polygon);
const char *pcv_batch_error(const struct pcv_batch *batch, size_t polygon);
bool pcv_batch_error_location(const struct pcv_batch *batch,
                              size_t polygon,
                              size_t *ring,
                              size_t *edge,
                              double *x,
                              double *y);
void pcv_batch_free(struct pcv_batch *batch);
typedef uint32_t pcv_shape;
typedef uint32_t pcv_flaw;
typedef struct pcv_fault {
  pcv_flaw flaw;
  size_t piece;
  size_t other_piece;
  double x;
  double y;
  char message[256];
} pcv_fault;
#define PCV_SHAPE_TRIANGLE 1
#define PCV_SHAPE_DELAUNAY 2
#define PCV_SHAPE_TRAPEZOID 3
#define PCV_SHAPE_MONOTONE 4
#define PCV_SHAPE_RECTANGLE 5
#define PCV_SHAPE_CONVEX 6
#define PCV_SHAPE_RECTANGLE_COVER 7
#define PCV_FLAW_NONE 0
#define PCV_FLAW_INVALID_POLYGON 1
#define PCV_FLAW_OUT_OF_RANGE 2
#define PCV_FLAW_NOT_SIMPLE 3
#define PCV_FLAW_WRONG_SHAPE 4
#define PCV_FLAW_ADDED_POINT 5
#define PCV_FLAW_GAP 6
#define PCV_FLAW_OVERLAP 7
#define PCV_FLAW_OUTSIDE 8
#define PCV_FLAW_MISSING_VERTEX 9
#define PCV_FLAW_T_JUNCTION 10
#define PCV_FLAW_NOT_DELAUNAY 11
pcv_shape pcv_method_shape(pcv_method method);
pcv_status pcv_check(pcv_solver *solver,
                     const pcv_polygon *polygon,
                     const double *xy,
                     const size_t *piece_starts,
                     size_t piece_count,
                     pcv_shape shape,
                     bool may_add_points,
                     struct pcv_fault *fault);
typedef struct pcv_wkt pcv_wkt;
typedef struct pcv_picture pcv_picture;
pcv_status pcv_wkt_read(pcv_solver *solver,
                        const char *text,
                        size_t length,
                        pcv_wkt **out);
size_t pcv_wkt_polygon_count(const pcv_wkt *wkt);
const double *pcv_wkt_points(const pcv_wkt *wkt);
const size_t *pcv_wkt_ring_starts(const pcv_wkt *wkt);
const size_t *pcv_wkt_polygon_starts(const pcv_wkt *wkt);
const size_t *pcv_wkt_lines(const pcv_wkt *wkt);
void pcv_wkt_free(pcv_wkt *wkt);
pcv_status pcv_mesh_wkt(const pcv_mesh *mesh,
                        size_t first,
                        size_t end,
                        char *text,
                        size_t capacity,
                        size_t *count);
pcv_picture *pcv_picture_new(size_t columns);
pcv_status pcv_picture_add(pcv_picture *picture,
                           const pcv_mesh *mesh,
                           size_t first,
                           size_t end,
                           const char *caption);
pcv_status pcv_picture_svg(const pcv_picture *picture, char *text, size_t capacity, size_t *count);
void pcv_picture_free(pcv_picture *picture);
#ifdef __cplusplus
}
#endif
#endif
