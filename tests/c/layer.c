/* Layers through the C ABI. */

#include <math.h>

#include "expect.h"

#define REFUSED(call) EXPECT((call) == PCV_INVALID_ARGUMENT)

static const size_t ONE_QUAD[] = {0, 4}, ONE_RING[] = {0, 1};
static const double BOW_TIE[] = {0, 0, 4, 4, 4, 0, 0, 4};

/* Twice the signed area. */
static double ring_area(const pcv_batch *batch, size_t ring) {
    const size_t *starts = pcv_batch_outline_ring_starts(batch) + ring;
    const double *xy = pcv_mesh_points(pcv_batch_mesh(batch));
    double sum = 0;
    for (size_t from = starts[1] - 1, to = starts[0]; to < starts[1]; from = to++)
        sum += xy[2 * from] * xy[2 * to + 1] - xy[2 * to] * xy[2 * from + 1];
    return sum;
}

static void every_form_of_shape_is_merged(pcv_solver *solver) {
    pcv_layer *layer = pcv_layer_new();
    OK(pcv_layer_add_boxes_i64(layer, (int64_t[]){3, 2, 5, 4}, 1, PCV_ROLE_CUT_OUT));
    OK(pcv_layer_add_polygons_i32(layer, (int32_t[]){4, 2, 6, 2, 6, 4, 4, 4}, ONE_QUAD, ONE_RING, 1, PCV_ROLE_CUT_OUT));
    OK(pcv_layer_add_boxes(layer, (double[]){0, 0, 4.5, 6}, 1, PCV_ROLE_MATERIAL));
    OK(pcv_layer_add_boxes_i32(layer, (int32_t[]){7, 6, 4, 0}, 1, PCV_ROLE_MATERIAL));
    OK(pcv_layer_add_polygons_i64(layer, (int64_t[]){7, 0, 9, 0, 9, 6, 7, 6}, ONE_QUAD, ONE_RING, 1, PCV_ROLE_MATERIAL));
    OK(pcv_layer_add_polygons(layer, (double[]){9, 6, 10, 6, 10, 7.5, 9, 7.5}, ONE_QUAD, ONE_RING, 1, PCV_ROLE_MATERIAL));
    pcv_batch *batch, *again;
    OK(pcv_solve_layer(solver, layer, PCV_RECTANGLES_MIN, &batch));
    pcv_layer_free(layer);

    const size_t *rings = pcv_batch_outline_ring_starts(batch), *parts = pcv_batch_outline_polygon_starts(batch);
    EXPECT(pcv_batch_polygon_count(batch) == 2 && pcv_batch_piece_count(batch) == 5);
    EXPECT(parts[0] == 0 && parts[1] == 2 && parts[2] == 3 && rings[3] == 12);
    EXPECT(ring_area(batch, 0) == 108 && ring_area(batch, 1) == -12 && ring_area(batch, 2) == 3);

    /* The outlines are the input of a plain batch, which has none. */
    OK(pcv_solve_batch(solver, pcv_mesh_points(pcv_batch_mesh(batch)), rings, parts, 2, PCV_RECTANGLES_MIN, &again));
    EXPECT(pcv_batch_piece_count(again) == 5);
    EXPECT(!pcv_batch_outline_ring_starts(again) && !pcv_batch_outline_polygon_starts(again));
    pcv_batch_free(again);
    pcv_batch_free(batch);
}

static void maximal_rectangles_overlap(pcv_solver *solver) {
    const int64_t far = INT64_C(1) << 53, cross[] = {-far, 1, far, 2, 1, -far, 2, far};
    int64_t found[2][4];
    size_t count;
    pcv_layer *layer = pcv_layer_new();
    pcv_batch *batch;
    OK(pcv_layer_add_boxes_i64(layer, cross, 2, PCV_ROLE_MATERIAL));
    OK(pcv_solve_layer(solver, layer, PCV_RECTANGLES_MAXIMAL, &batch));
    OK(pcv_mesh_boxes_i64(pcv_batch_mesh(batch), 0, pcv_batch_piece_count(batch), found[0], 2, &count));
    const bool is_swapped = found[0][0] == 1;
    EXPECT(count == 2 && !memcmp(found[is_swapped], cross, sizeof *found) && !memcmp(found[!is_swapped], cross + 4, sizeof *found));
    pcv_batch_free(batch);
    pcv_layer_free(layer);
}

static void expect_no_region(pcv_solver *solver, const pcv_layer *layer) {
    pcv_batch *batch;
    OK(pcv_solve_layer(solver, layer, PCV_CONVEX, &batch));
    EXPECT(pcv_batch_polygon_count(batch) == 0 && pcv_batch_piece_count(batch) == 0);
    EXPECT(pcv_batch_outline_ring_starts(batch)[0] == 0 && pcv_batch_outline_polygon_starts(batch)[0] == 0);
    pcv_batch_free(batch);
}

static void a_layer_may_have_no_region(pcv_solver *solver) {
    pcv_layer *layer = pcv_layer_new();
    expect_no_region(solver, layer);
    OK(pcv_layer_add_boxes(layer, NULL, 0, PCV_ROLE_MATERIAL));
    OK(pcv_layer_add_polygons(layer, NULL, (size_t[]){0}, (size_t[]){0}, 0, PCV_ROLE_MATERIAL));
    OK(pcv_layer_add_boxes(layer, (double[]){0, 0, 0, 5}, 1, PCV_ROLE_MATERIAL));
    expect_no_region(solver, layer);
    OK(pcv_layer_add_boxes(layer, (double[]){0, 0, 2, 2}, 1, PCV_ROLE_MATERIAL));
    OK(pcv_layer_add_boxes(layer, (double[]){0, 0, 2, 3}, 1, PCV_ROLE_CUT_OUT));
    expect_no_region(solver, layer);
    pcv_layer_free(layer);
}

static void a_refused_call_adds_nothing(pcv_solver *solver) {
    pcv_layer *layer = pcv_layer_new();
    REFUSED(pcv_layer_add_boxes(NULL, FRAME, 1, PCV_ROLE_MATERIAL));
    REFUSED(pcv_layer_add_boxes(layer, NULL, 1, PCV_ROLE_MATERIAL));
    REFUSED(pcv_layer_add_boxes_i32(layer, NULL, 1, PCV_ROLE_MATERIAL));
    REFUSED(pcv_layer_add_boxes_i64(layer, NULL, 1, PCV_ROLE_MATERIAL));
    REFUSED(pcv_layer_add_boxes(layer, BOW_TIE, 1, 2));
    EXPECT(pcv_layer_add_boxes(layer, BOW_TIE, SIZE_MAX, PCV_ROLE_MATERIAL) == PCV_LIMIT_EXCEEDED);
    REFUSED(pcv_layer_add_polygons(NULL, FRAME, ONE_QUAD, ONE_RING, 1, PCV_ROLE_MATERIAL));
    REFUSED(pcv_layer_add_polygons(layer, NULL, ONE_QUAD, ONE_RING, 1, PCV_ROLE_MATERIAL));
    REFUSED(pcv_layer_add_polygons_i32(layer, NULL, ONE_QUAD, ONE_RING, 1, PCV_ROLE_MATERIAL));
    REFUSED(pcv_layer_add_polygons_i64(layer, NULL, ONE_QUAD, ONE_RING, 1, PCV_ROLE_MATERIAL));
    REFUSED(pcv_layer_add_polygons(layer, FRAME, NULL, ONE_RING, 1, PCV_ROLE_MATERIAL));
    REFUSED(pcv_layer_add_polygons(layer, FRAME, ONE_QUAD, NULL, 1, PCV_ROLE_MATERIAL));
    REFUSED(pcv_layer_add_polygons(layer, FRAME, ONE_QUAD, ONE_RING, 1, UINT32_MAX));
    REFUSED(pcv_layer_add_polygons(layer, FRAME, (size_t[]){0, 8, 4}, (size_t[]){0, 2}, 1, PCV_ROLE_MATERIAL));
    REFUSED(pcv_layer_add_polygons(layer, FRAME, (size_t[]){0, 4, 8}, (size_t[]){0, 2, 1}, 2, PCV_ROLE_MATERIAL));
    expect_no_region(solver, layer);

    pcv_batch *batch;
    REFUSED(pcv_solve_layer(NULL, layer, PCV_CONVEX, &batch));
    REFUSED(pcv_solve_layer(solver, layer, PCV_CONVEX, NULL));
    REFUSED(pcv_solve_layer(solver, layer, 0, &batch));
    REFUSED(pcv_solve_layer(solver, NULL, PCV_CONVEX, &batch));
    EXPECT(!batch && !pcv_solver_error_shape(solver, NULL) && !pcv_solver_error_shape(NULL, NULL));
    EXPECT(!pcv_batch_outline_ring_starts(NULL) && !pcv_batch_outline_polygon_starts(NULL));
    pcv_layer_free(layer);
    pcv_layer_free(NULL);
}

static size_t invalid_shape(pcv_solver *solver, const pcv_layer *layer) {
    pcv_batch *batch;
    size_t shape;
    EXPECT(pcv_solve_layer(solver, layer, PCV_CONVEX, &batch) == PCV_INVALID_POLYGON && !batch);
    EXPECT(pcv_solver_error_shape(solver, NULL) && pcv_solver_error_shape(solver, &shape));
    return shape;
}

static void an_invalid_shape_is_named_or_repaired(pcv_solver *solver) {
    pcv_layer *layer = pcv_layer_new(), *wide = pcv_layer_new();
    OK(pcv_layer_add_boxes(layer, (double[]){20, 0, 21, 1, 30, 0, 31, 1}, 2, PCV_ROLE_CUT_OUT));
    OK(pcv_layer_add_polygons(layer, BOW_TIE, ONE_QUAD, ONE_RING, 1, PCV_ROLE_MATERIAL));
    double x, y;
    EXPECT(invalid_shape(solver, layer) == 2 && pcv_solver_error_location(solver, NULL, NULL, &x, &y) && x == 2 && y == 2);

    pcv_batch *batch;
    OK(pcv_solver_set_repair(solver, PCV_REPAIR_SUBTRACT));
    OK(pcv_solve_layer(solver, layer, PCV_RECTANGLES_MIN, &batch));
    EXPECT(!pcv_solver_error_shape(solver, NULL) && pcv_batch_failure_count(batch) == 2);
    EXPECT(pcv_batch_status(batch, 1) == PCV_NOT_RECTILINEAR && ring_area(batch, 1) == 8);
    pcv_batch_free(batch);

    OK(pcv_layer_add_boxes(layer, (double[]){0, 0, NAN, 1}, 1, PCV_ROLE_MATERIAL));
    EXPECT(invalid_shape(solver, layer) == 3);
    OK(pcv_layer_add_boxes_i64(wide, (int64_t[]){0, 0, 1, 1, 0, 0, 1, (INT64_C(1) << 53) + 1}, 2, PCV_ROLE_MATERIAL));
    EXPECT(invalid_shape(solver, wide) == 1);
    pcv_layer_free(wide);
    pcv_layer_free(layer);
}

int main(void) {
    pcv_solver *solver = pcv_solver_new();
    every_form_of_shape_is_merged(solver);
    maximal_rectangles_overlap(solver);
    a_layer_may_have_no_region(solver);
    a_refused_call_adds_nothing(solver);
    an_invalid_shape_is_named_or_repaired(solver);
    pcv_solver_free(solver);
    puts("layers: ok");
    return 0;
}
