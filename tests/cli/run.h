/* Running the real fluxlens-cli, which FLUXLENS_CLI names, in the C locale. */
#pragma once

#include "export/folder.h"

#include <json-glib/json-glib.h>

typedef struct {
    const char *folder;     /* to run in; NULL for the test's own */
    int output;             /* a descriptor for its standard output; 0 to capture that */
    size_t file_size_limit; /* bytes; 0 for none */
} Setting;

typedef struct {
    int status;
    char *out;
    char *err;
    JsonNode *json; /* parsed when first asked for */
} Run;

/* Stands for exit status 0 or 1. */
enum { DONE_EITHER_WAY = 10 };

GSubprocess *start_cli(const Setting *setting, const char *const *arguments);

/* Fails the test unless it exits with `status`, and all that it prints is harmless UTF-8. */
Run *run_cli(const Setting *setting, int status, const char *const *arguments);
void run_free(Run *run);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Run, run_free)

#define ARGUMENTS(...) ((const char *const[]){__VA_ARGS__, NULL})
#define RUN(in, status, ...) run_cli(&(Setting){.folder = (in)}, status, ARGUMENTS(__VA_ARGS__))

/* Each runs it, and looks for a text in standard output or, after exit status 2, in standard
 * error. */
#define assert_prints(in, status, text, ...)                                                       \
    do {                                                                                           \
        g_autoptr(Run) printed = RUN(in, status, __VA_ARGS__);                                     \
        assert_contains((status) == 2 ? printed->err : printed->out, text);                        \
    } while (0)
#define assert_refuses(in, text, ...) assert_prints(in, 2, text, __VA_ARGS__)

/* What a JSONPath finds in standard output, as a compact JSON array. */
char *query(Run *run, const char *path);

#define assert_query(run, path, expected)                                                          \
    do {                                                                                           \
        g_autofree char *found = query(run, path);                                                 \
        assert_string_equal(found, expected);                                                      \
    } while (0)
