/* What the command needs from a POSIX system. */

#include "command.h"

#ifndef _WIN32

#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

bool take_words(char ***argv) {
    (void)argv;
    return true;
}

FILE *open_file(const char *path, enum access access) {
    return fopen(path, access == READ ? "r" : access == CREATE ? "wx" : "w");
}

uint64_t known_size(FILE *file) {
    struct stat status;
    return !fstat(fileno(file), &status) && S_ISREG(status.st_mode) ? (uint64_t)status.st_size : 0;
}

bool is_replaceable(const char *path) {
    struct stat status;
    return lstat(path, &status) || S_ISREG(status.st_mode);
}

bool replace_file(const char *draft, const char *path) { return !rename(draft, path); }

void remove_file(const char *path) { remove(path); }

long process_number(void) { return (long)getpid(); }

double seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

bool has_terminal(void) { return isatty(STDERR_FILENO); }

void catch_first_interrupt(void (*handler)(int)) {
    struct sigaction action = {.sa_handler = handler, .sa_flags = (int)(SA_RESETHAND | SA_RESTART)};
    sigaction(SIGINT, &action, NULL);
}

#endif
