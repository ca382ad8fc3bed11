/* What the command needs from Windows. The C runtime's own paths are in a code page that cannot spell every name, and
   its streams change line ends and stop at the byte 26. */

#include "command.h"

#ifdef _WIN32

#include <fcntl.h>
#include <io.h>
#include <sys/stat.h>
#include <windows.h>

#include <shellapi.h>

/* Windows allows no longer path. */
struct wide_path {
    wchar_t text[32768];
};

static bool widen(const char *path, struct wide_path *wide) {
    if (MultiByteToWideChar(CP_UTF8, 0, path, -1, wide->text, ARRAYSIZE(wide->text))) return true;
    errno = ENAMETOOLONG;
    return false;
}

static UINT console_code_page;

static void restore_console(void) { SetConsoleOutputCP(console_code_page); }

bool take_words(char ***argv) {
    /* A command line has at most 32,767 units, each of which takes at most three bytes. */
    static char text[3 * 32768], *words[32768 / 2 + 1];
    for (int stream = 0; stream < 3; stream++) _setmode(stream, _O_BINARY);
    console_code_page = GetConsoleOutputCP();
    if (console_code_page && !atexit(restore_console)) SetConsoleOutputCP(CP_UTF8);

    int count, used = 0, size = 1;
    wchar_t **wide = CommandLineToArgvW(GetCommandLineW(), &count);
    if (!wide) return complain("out of memory");
    for (int k = 0; size && k < count; k++, used += size) {
        words[k] = text + used;
        size = WideCharToMultiByte(CP_UTF8, WC_ERR_INVALID_CHARS, wide[k], -1, words[k], (int)sizeof text - used, NULL, NULL);
        if (!size) complain("argument %d is not valid Unicode", k);
    }
    LocalFree(wide);
    *argv = words;
    return size != 0;
}

FILE *open_file(const char *path, enum access access) {
    struct wide_path wide;
    int flags = access == READ ? _O_RDONLY : _O_WRONLY | _O_CREAT | (access == CREATE ? _O_EXCL : _O_TRUNC);
    int descriptor = widen(path, &wide) ? _wopen(wide.text, flags | _O_BINARY, _S_IREAD | _S_IWRITE) : -1;
    if (descriptor < 0) return NULL;
    FILE *file = _fdopen(descriptor, access == READ ? "rb" : "wb");
    if (!file) _close(descriptor);
    return file;
}

uint64_t known_size(FILE *file) {
    struct _stat64 status;
    return !_fstat64(_fileno(file), &status) && (status.st_mode & _S_IFMT) == _S_IFREG ? (uint64_t)status.st_size : 0;
}

bool is_replaceable(const char *path) {
    struct wide_path wide, full;
    if (!widen(path, &wide)) return false;
    /* The full name of a device or a pipe, such as NUL, starts like this. */
    if (GetFullPathNameW(wide.text, ARRAYSIZE(full.text), full.text, NULL) && !wcsncmp(full.text, L"\\\\.\\", 4)) return false;
    DWORD attributes = GetFileAttributesW(wide.text);
    return attributes == INVALID_FILE_ATTRIBUTES || !(attributes & (FILE_ATTRIBUTE_DIRECTORY | FILE_ATTRIBUTE_REPARSE_POINT));
}

bool replace_file(const char *draft, const char *path) {
    struct wide_path from, to;
    if (!widen(draft, &from) || !widen(path, &to)) return false;
    if (MoveFileExW(from.text, to.text, MOVEFILE_REPLACE_EXISTING)) return true;
    DWORD cause = GetLastError();
    errno = cause == ERROR_ACCESS_DENIED || cause == ERROR_SHARING_VIOLATION ? EACCES : EIO;
    return false;
}

void remove_file(const char *path) {
    struct wide_path wide;
    if (widen(path, &wide)) DeleteFileW(wide.text);
}

long process_number(void) { return (long)GetCurrentProcessId(); }

double seconds(void) { return 1e-3 * (double)GetTickCount64(); }

/* One that takes escape sequences, as consoles do since Windows 10. */
bool has_terminal(void) {
    HANDLE console = GetStdHandle(STD_ERROR_HANDLE);
    DWORD mode;
    return GetConsoleMode(console, &mode) && SetConsoleMode(console, mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
}

/* The runtime puts the default handler back before it calls this one. */
void catch_first_interrupt(void (*handler)(int)) { signal(SIGINT, handler); }

#endif
