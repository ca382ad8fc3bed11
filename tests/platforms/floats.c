/* The part of tests/c/guest.c that standard C can say: the host's rounding mode and flags change nothing, and stay. */

#include <fenv.h>

#include "../c/expect.h"

static const double SLANTED[] = {.1, 0, 3, .2, 3.3, 3, 2, 3.1, 1.9, .7, 1.2, 1.1, 1, 2.9, 0, 3.7};
static int host_rounding;

static int32_t expect_host_state(void *calls, size_t done, size_t total) {
    EXPECT(fegetround() == host_rounding && !fetestexcept(FE_ALL_EXCEPT) && done <= total);
    ++*(int *)calls;
    return 0;
}

static void cut(int rounding, char *text, size_t capacity) {
    const size_t rings[] = {0, 8}, polygons[] = {0, 1};
    int calls = 0;
    size_t length;
    pcv_batch *batch;
    EXPECT(!fesetround(host_rounding = rounding) && !feclearexcept(FE_ALL_EXCEPT));
    pcv_solver *solver = pcv_solver_new();
    OK(pcv_solver_set_option(solver, "angle", "33.3"));
    OK(pcv_solver_set_progress(solver, expect_host_state, &calls));
    OK(pcv_solve_batch(solver, SLANTED, rings, polygons, 1, PCV_TRAPEZOIDS, &batch));
    EXPECT(calls > 0 && pcv_batch_piece_count(batch) > 1);
    OK(pcv_mesh_wkt(pcv_batch_mesh(batch), 0, pcv_batch_piece_count(batch), text, capacity, &length));
    pcv_batch_free(batch);
    pcv_solver_free(solver);
    expect_host_state(&calls, 0, 0);
}

int main(void) {
    static char expected[4096], found[4096];
    const int modes[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
    cut(FE_TONEAREST, expected, sizeof expected);
    for (size_t k = 0; k < sizeof modes / sizeof *modes; k++) {
        cut(modes[k], found, sizeof found);
        EXPECT(!strcmp(found, expected));
    }
    return 0;
}
