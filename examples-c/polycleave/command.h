/* The polycleave command: polygons in, pieces out. It uses nothing but the C ABI, and POSIX or Windows. */

#ifndef COMMAND_H
#define COMMAND_H

#define _POSIX_C_SOURCE 200809L
#define _FILE_OFFSET_BITS 64
#define _CRT_SECURE_NO_WARNINGS

#include <errno.h>
#include <polycleave.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#if defined(__MINGW32__)
#define PRINTS(text) __attribute__((format(__MINGW_PRINTF_FORMAT, text, text + 1)))
#elif defined(__GNUC__)
#define PRINTS(text) __attribute__((format(printf, text, text + 1)))
#else
#define PRINTS(text)
#endif

enum { SOLVED = 0, REFUSED = 1, FAILED = 2, INTERRUPTED = 128 + SIGINT };

struct settings {
    pcv_method method;
    const char *input, *cut_outs; /* "-" is standard input. */
    const char *svg, *outlines;
    uint32_t format, write_flags;
    bool counts_only, keeps_z, merges, repairs;
    bool is_answered; /* --help or --version has left nothing to do. */
};

/* It owns what has been read and solved. Without a layer, each polygon is cut alone. */
struct job {
    const struct settings *settings;
    pcv_features *polygons, *cut_outs;
    double *xyz; /* With --keep-z, the points of the polygons. */
    pcv_layer *layer;
    pcv_batch *batch;
};

struct buffer {
    char *bytes;
    size_t length, capacity;
};

/* A few words of a message or a caption. */
struct phrase {
    char text[96];
};

/* arguments.c */
bool parse_arguments(char **words, pcv_solver *solver, struct settings *settings);

/* posix.c or windows.c. A path is UTF-8 on Windows, every stream is binary, and a failure sets errno. */
enum access { READ, OVERWRITE, CREATE };
bool take_words(char ***argv);
FILE *open_file(const char *path, enum access access);
uint64_t known_size(FILE *file); /* 0 unless it is an ordinary file. */
bool is_replaceable(const char *path); /* It names an ordinary file, or nothing. */
bool replace_file(const char *draft, const char *path);
void remove_file(const char *path);
long process_number(void);
double seconds(void);
bool has_terminal(void); /* On standard error. */
void catch_first_interrupt(void (*handler)(int));

/* files.c */
bool reserve(struct buffer *buffer, size_t capacity);
bool is_standard_input(const char *path);
const char *name_of(const char *path);
bool read_polygons(pcv_solver *solver, const char *path, pcv_features **polygons);
bool write_file(const char *path, const char *text);

/* messages.c. `complain` returns false, so that a caller can fail in one statement. */
PRINTS(1) bool complain(const char *format, ...);
PRINTS(1) struct phrase phrase(const char *format, ...);
bool succeeded(pcv_status status);
const char *plural(size_t count);
struct phrase shortest(double number);
size_t row_of(const pcv_features *features, size_t polygon);
struct phrase place_in_file(const pcv_features *features, size_t polygon);
struct phrase place_of(const struct job *job, size_t polygon);
bool is_dropped(const struct job *job, size_t polygon);
struct phrase describe(const struct job *job, size_t polygon, const char *separator);

/* solve.c */
extern volatile sig_atomic_t interrupted;
int load(pcv_solver *solver, struct job *job);
int solve(pcv_solver *solver, struct job *job);

/* report.c */
int report(const struct job *job);

/* draw.c */
bool draw(const struct job *job, const char *path);

#endif
