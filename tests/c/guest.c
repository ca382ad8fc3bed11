/* The library under a host with habits of its own: floating-point modes, much thread-local storage, a heap that
   runs out. It is linked with --wrap, to fail allocations. Valgrind does not model floating-point state. */

#define _GNU_SOURCE

#include <fenv.h>
#include <malloc.h>
#include <math.h>
#ifdef __SSE__
#include <xmmintrin.h>
#endif

#include "expect.h"

/* glibc takes this out of the stack of every thread. */
static _Thread_local volatile char ballast[2036 << 10];

/* The allocation that brings this to zero fails, and with `stays_empty` so do all that follow. */
static _Atomic long countdown = -1;
static bool stays_empty;

static bool is_refused(void) {
    if (countdown <= 0) return countdown == 0 && stays_empty;
    return --countdown == 0;
}

void *__real_malloc(size_t), *__real_calloc(size_t, size_t), *__real_realloc(void *, size_t);
void *__wrap_malloc(size_t size) { return is_refused() ? NULL : __real_malloc(size); }
void *__wrap_calloc(size_t count, size_t size) { return is_refused() ? NULL : __real_calloc(count, size); }
void *__wrap_realloc(void *block, size_t size) { return is_refused() ? NULL : __real_realloc(block, size); }

enum { COPIES = 120, CORNERS = 8 };

/* A U, the same with slanted sides, and a bow tie. */
static const double SHAPES[3][2 * CORNERS] = {{0, 0, 3, 0, 3, 3, 2, 3, 2, 1, 1, 1, 1, 3, 0, 3},
                                              {.1, 0, 3, .2, 3.3, 3, 2, 3.1, 1.9, .7, 1.2, 1.1, 1, 2.9, 0, 3.7},
                                              {0, 0, .1, .1, 3, 3.1, 3, 1, 3, 0, 1, 2.1, 0, 3, 0, 1}};
static double xy[COPIES * 2 * CORNERS];
static size_t starts[COPIES + 1], polygon_starts[COPIES + 1];

static void lay_out_shapes(void) {
    for (size_t i = 0; i < COPIES; i++) memcpy(xy + 2 * CORNERS * i, SHAPES[i % 3], sizeof SHAPES[0]);
    for (size_t i = 0; i <= COPIES; i++) starts[i] = CORNERS * i, polygon_starts[i] = i;
}

/* Without arithmetic on doubles, so that it sets no flag itself. */
static void digest(uint64_t *hash, const void *bytes, size_t count) {
    for (size_t i = 0; i < count; i++) *hash = (*hash ^ ((const unsigned char *)bytes)[i]) * 0x100000001b3;
}

/* Goes through calls of every kind, on `copies` shapes. Returns the first status that is not the expected one. */
static pcv_status use_all(pcv_method method, size_t copies, pcv_progress progress, uint64_t *hash) {
    pcv_solver *solver = pcv_solver_new();
    pcv_picture *picture = pcv_picture_new(1);
    pcv_layer *layer = pcv_layer_new();
    pcv_polygon *polygon = NULL;
    pcv_partition *partition = NULL;
    pcv_batch *batch = NULL, *faces = NULL, *merged = NULL;
    pcv_fault fault;
    size_t count;
    int32_t integers[64];
    double corners[64];
    pcv_status status = solver && picture && layer ? PCV_OK : PCV_OUT_OF_MEMORY;
#define TRY(call) (status = status ? status : (call))
#define REFUSED(call, expected) (status = status ? status : (status = (call)) == (expected) ? PCV_OK : status ? status : -1)
    TRY(pcv_solver_set_progress(solver, progress, NULL));
    TRY(pcv_solver_set_threads(solver, 0));
    TRY(pcv_solver_set_option(solver, "threads", "3"));
    TRY(pcv_solver_set_option(solver, "angle", "33.3"));
    TRY(pcv_solver_set_fairing(solver, method == PCV_MONOTONE_MIN ? 0 : 2));
    REFUSED(pcv_solver_set_option(solver, "colour", "red"), PCV_INVALID_ARGUMENT);
    REFUSED(pcv_solver_set_direction(solver, NAN, 0), PCV_INVALID_ARGUMENT);
    TRY(pcv_polygon_new(SHAPES[0], CORNERS, &polygon));
    TRY(pcv_solve(solver, polygon, method, &partition));
    TRY(pcv_partition_piece(partition, 0, corners, 32, &count));
    TRY(pcv_partition_adjacency(partition, NULL, 0, &count));
    TRY(pcv_place_guards(solver, polygon, NULL, 0, &count));
    TRY(pcv_check(solver, polygon, SHAPES[1], starts, 1, PCV_SHAPE_CONVEX, true, &fault));
    TRY(pcv_solve_batch(solver, xy, starts, polygon_starts, copies, method, &batch));
    TRY(pcv_solve_faces(solver, xy, starts, polygon_starts, 2, PCV_CONVEX, &faces));
    TRY(pcv_solver_set_repair(solver, PCV_REPAIR_EVEN_ODD));
    TRY(pcv_layer_add_polygons(layer, xy, starts, polygon_starts, 3, PCV_ROLE_MATERIAL));
    TRY(pcv_solve_layer(solver, layer, PCV_TRIANGLES, &merged));
    REFUSED(pcv_mesh_corners_i32(pcv_batch_mesh(merged), 0, 9, integers, 32, &count), PCV_OFF_GRID);
    TRY(pcv_picture_add(picture, pcv_batch_mesh(merged), 0, 9, "\xff"));
    TRY(pcv_picture_svg(picture, NULL, 0, &count));
    TRY(pcv_mesh_wkt(pcv_batch_mesh(merged), 0, 9, NULL, 0, &count));
    for (int i = 0; !status && i < 2; i++) {
        const pcv_mesh *mesh = pcv_batch_mesh(i ? merged : batch);
        digest(hash, pcv_mesh_points(mesh), 2 * sizeof(double) * pcv_mesh_point_count(mesh));
        digest(hash, pcv_mesh_indices(mesh), sizeof(uint32_t) * pcv_mesh_starts(mesh)[pcv_mesh_piece_count(mesh)]);
    }
    pcv_batch_free(merged);
    pcv_batch_free(faces);
    pcv_batch_free(batch);
    pcv_partition_free(partition);
    pcv_polygon_free(polygon);
    pcv_layer_free(layer);
    pcv_picture_free(picture);
    pcv_solver_free(solver);
    return status;
}

static fenv_t host_state;

#ifdef __i386__
/* The rest tells where the last instruction was, and passing a double is one. */
enum { STATE_BYTES = offsetof(fenv_t, __cs_selector) };
#else
enum { STATE_BYTES = sizeof(fenv_t) };
#endif

static void expect_host_state(void) {
    fenv_t state = host_state;
    EXPECT(!fegetenv(&state) && !memcmp(&state, &host_state, STATE_BYTES));
}

/* It finds the host's state, and what it changes there must last. */
static int32_t change_rounding(void *context, size_t done, size_t total) {
    (void)context, (void)done, (void)total;
    expect_host_state();
    EXPECT(!fesetround(fegetround() == FE_UPWARD ? FE_TOWARDZERO : FE_UPWARD) && !fegetenv(&host_state));
    return 0;
}

static void floating_point_state_changes_no_result_and_stays(void) {
    for (pcv_method method = 1; pcv_method_name(method); method++) {
        uint64_t expected = 0, found = 0;
        EXPECT(!fesetenv(FE_DFL_ENV) && !fegetenv(&host_state));
        OK(use_all(method, COPIES, NULL, &expected));
        expect_host_state();

        EXPECT(!fesetround(FE_DOWNWARD));
        feenableexcept(FE_ALL_EXCEPT);
#ifdef __SSE__
        _mm_setcsr(_mm_getcsr() | 0x8040); /* Subnormal results and operands count as zero. */
#endif
        EXPECT(!fegetenv(&host_state));
        OK(use_all(method, COPIES, change_rounding, &found));
        expect_host_state();
        EXPECT(!fesetenv(FE_DFL_ENV) && found == expected);
    }
}

static int32_t go_on(void *context, size_t done, size_t total) { return context || done > total; }

static void any_allocation_may_fail(pcv_method method, size_t copies) {
    uint64_t expected = 0;
    OK(use_all(method, copies, go_on, &expected));
    for (long round = 2, has_failed = true; has_failed; round++) {
        uint64_t found = 0;
        stays_empty = round % 2, countdown = round / 2;
        pcv_status status = use_all(method, copies, go_on, &found);
        has_failed = countdown <= 0, countdown = -1;
        EXPECT(status == PCV_OK ? found == expected : status == PCV_OUT_OF_MEMORY && has_failed);
        EXPECT(has_failed || round > 100);
    }
}

static void solve_a_large_polygon(void) {
    enum { TEETH = 400000 };
    double *comb = malloc(sizeof(double) * (2 * TEETH + 2));
    EXPECT(comb);
    for (int i = 0; i <= TEETH; i++) comb[2 * i] = i, comb[2 * i + 1] = i == 0 || i == TEETH ? 0 : 1 + i % 2;
    pcv_solver *solver = pcv_solver_new();
    pcv_polygon *polygon;
    pcv_partition *partition;
    OK(pcv_polygon_new(comb, TEETH + 1, &polygon));
    OK(pcv_solve(solver, polygon, PCV_TRAPEZOIDS, &partition));
    pcv_partition_free(partition);
    pcv_polygon_free(polygon);
    pcv_solver_free(solver);
    free(comb);
}

/* Under an emulator, some are the emulator's. */
static int mappings_with_huge_pages(void) {
    FILE *maps = fopen("/proc/self/smaps", "r");
    EXPECT(maps);
    int count = 0;
    for (char line[512]; fgets(line, sizeof line, maps);) count += !strncmp(line, "VmFlags:", 8) && strstr(line, " hg");
    fclose(maps);
    return count;
}

static void no_advice_stays_on_the_heap(int mappings_at_start) {
    /* Large blocks then come from the heap, which stays. */
    EXPECT(mallopt(M_MMAP_MAX, 0) && mallopt(M_TRIM_THRESHOLD, 1 << 30));
    solve_a_large_polygon();
    EXPECT(mappings_with_huge_pages() == mappings_at_start);
}

static void one_variable_takes_several_outputs(void) {
    pcv_solver *solver = pcv_solver_new();
    pcv_polygon *polygon;
    pcv_partition *partition;
    size_t index;
    double coordinate;
    const double bow_tie[] = {0, 0, 4, 2, 4, 0, 0, 2};
    OK(pcv_polygon_new(bow_tie, 4, &polygon));
    EXPECT(pcv_solve(solver, polygon, PCV_TRIANGLES, &partition) == PCV_INVALID_POLYGON);
    EXPECT(pcv_solver_error_location(solver, &index, &index, &coordinate, &coordinate) && coordinate == 1);
    pcv_polygon_free(polygon);
    pcv_solver_free(solver);
}

int main(void) {
    int mappings = mappings_with_huge_pages();
    ballast[0] = 1;
    lay_out_shapes();
    floating_point_state_changes_no_result_and_stays();
    for (pcv_method method = 1; pcv_method_name(method); method++) any_allocation_may_fail(method, 3);
    any_allocation_may_fail(PCV_CONVEX, COPIES);
    no_advice_stays_on_the_heap(mappings);
    one_variable_takes_several_outputs();
    puts("floating-point state, thread-local storage and a failing heap: ok");
    return 0;
}
