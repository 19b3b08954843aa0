/* One libFuzzer program for all the targets. libFuzzer passes over flags with two dashes:
 *
 *     fuzzer --list
 *     fuzzer --target=NAME --seeds=FOLDER     writes the seeds, and ends
 *     fuzzer --target=NAME [libFuzzer's arguments]
 */
#include "targets.h"

#include <stdlib.h>
#include <string.h>

/* The signatures are libFuzzer's. */
int LLVMFuzzerInitialize(int *count, char ***arguments);
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static const Target *chosen;

static const char *find_flag(char *const *arguments, const char *prefix)
{
    for (; *arguments; arguments++) {
        if (g_str_has_prefix(*arguments, prefix))
            return *arguments + strlen(prefix);
    }
    return NULL;
}

static bool write_seeds(const char *folder)
{
    g_autoptr(GPtrArray) seeds = make_seeds(chosen);
    bool is_written = seeds->len > 0;
    for (guint i = 0; i < seeds->len; i++) {
        g_autofree char *path = g_strdup_printf("%s/seed-%u", folder, i);
        size_t size = 0;
        const char *bytes = g_bytes_get_data(seeds->pdata[i], &size);
        is_written &= g_file_set_contents(path, bytes, (gssize)size, NULL);
    }
    return is_written;
}

/* NOLINTNEXTLINE(readability-non-const-parameter) */
int LLVMFuzzerInitialize(int *count G_GNUC_UNUSED, char ***arguments)
{
    g_log_set_always_fatal(G_LOG_LEVEL_WARNING | G_LOG_LEVEL_CRITICAL);
    const bool is_listing = find_flag(*arguments, "--list") != NULL;
    g_autoptr(GPtrArray) targets = all_targets();
    for (guint i = 0; i < targets->len; i++) {
        const Target *target = targets->pdata[i];
        if (is_listing)
            g_print("%s\n", target->name);
        if (g_strcmp0(target->name, find_flag(*arguments, "--target=")) == 0)
            chosen = target;
    }
    if (is_listing)
        exit(EXIT_SUCCESS);
    if (!chosen) {
        g_printerr("Give --target=NAME, with a name from --list.\n");
        exit(EXIT_FAILURE);
    }
    const char *folder = find_flag(*arguments, "--seeds=");
    if (folder)
        exit(write_seeds(folder) ? EXIT_SUCCESS : EXIT_FAILURE);
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    g_autoptr(GBytes) input = g_bytes_new_static(bytes, size);
    chosen->run(chosen, input);
    return 0;
}
