/* How the command names a polygon and its outcome. */

#include "command.h"

#include <stdarg.h>

bool complain(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fputs("polycleave: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    return false;
}

struct phrase phrase(const char *format, ...) {
    struct phrase made;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(made.text, sizeof made.text, format, arguments);
    va_end(arguments);
    return made;
}

bool succeeded(pcv_status status) { return status == PCV_OK || complain("%s", pcv_status_name(status)); }

const char *plural(size_t count) { return count == 1 ? "" : "s"; }

/* Fifteen digits keep a decimal as it was typed, and seventeen keep every bit. */
struct phrase shortest(double number) {
    struct phrase written;
    int digits = 15;
    do written = phrase("%.*g", digits, number);
    while (digits++ < 17 && strtod(written.text, NULL) != number);
    return written;
}

size_t row_of(const pcv_features *features, size_t polygon) {
    const size_t *starts = pcv_features_row_starts(features);
    size_t low = 0, high = pcv_features_row_count(features);
    while (high - low > 1) {
        size_t middle = low + (high - low) / 2;
        *(starts[middle] <= polygon ? &low : &high) = middle;
    }
    return low;
}

/* A line tells the rows of WKT apart, but GeoJSON often has only one. */
struct phrase place_in_file(const pcv_features *features, size_t polygon) {
    if (pcv_features_format(features) == PCV_FORMAT_WKT) return phrase("line %zu", pcv_features_lines(features)[polygon]);
    return phrase("row %zu", row_of(features, polygon) + 1);
}

struct phrase place_of(const struct job *job, size_t polygon) {
    if (job->layer) return phrase("part %zu", polygon + 1);
    if (job->settings->write_flags & PCV_WRITE_ROWS) return phrase("row %zu", row_of(job->polygons, polygon) + 1);
    return place_in_file(job->polygons, polygon);
}

/* Repair drops a part without area from a row that has pieces. */
bool is_dropped(const struct job *job, size_t polygon) {
    if (job->layer || !job->settings->repairs || !pcv_batch_lacks_area(job->batch, polygon)) return false;
    const size_t *row = pcv_features_row_starts(job->polygons) + row_of(job->polygons, polygon);
    const uint32_t *starts = pcv_batch_polygon_starts(job->batch);
    return starts[row[0]] < starts[row[1]];
}

struct phrase describe(const struct job *job, size_t polygon, const char *separator) {
    const uint32_t *starts = pcv_batch_polygon_starts(job->batch);
    size_t count = starts[polygon + 1] - starts[polygon], bound = pcv_batch_lower_bounds(job->batch)[polygon];
    if (!count) return phrase("%s", is_dropped(job, polygon) ? "dropped" : "refused");
    const char *repaired = pcv_batch_repaired(job->batch)[polygon] ? ", repaired" : "";
    return phrase("%zu piece%s%slower bound %zu%s", count, plural(count), separator, bound, repaired);
}
