/* The steps of the command. */

#include "command.h"

static int run(pcv_solver *solver, const struct settings *settings) {
    struct job job = {.settings = settings};
    int outcome = load(solver, &job);
    if (outcome == SOLVED) outcome = solve(solver, &job);
    if (outcome == SOLVED) outcome = report(&job);
    if (outcome == FAILED && interrupted) {
        complain("interrupted");
        outcome = INTERRUPTED;
    }
    pcv_batch_free(job.batch);
    free(job.xyz);
    pcv_layer_free(job.layer);
    pcv_features_free(job.cut_outs);
    pcv_features_free(job.polygons);
    return outcome;
}

int main(int argc, char **argv) {
    struct settings settings = {.method = PCV_MONOTONE_MIN, .input = "-", .format = PCV_FORMAT_WKT};
    pcv_solver *solver = pcv_solver_new();
    int outcome = FAILED;
    if (!solver) complain("out of memory");
    else if (take_words(&argv) && parse_arguments(argv + (argc > 0), solver, &settings))
        outcome = settings.is_answered ? SOLVED : run(solver, &settings);
    pcv_solver_free(solver);
    return outcome;
}
