#include "formats/catalog.h"

#include "model/fail.h"
#include "tables.h"

#include <string.h>

#define DECLARE(name) extern const FlxContainer flx_container_##name;
#define ADDRESS(name) &flx_container_##name,

FLX_EACH_CONTAINER(DECLARE)

const FlxContainer *const flx_container_table[] = {FLX_EACH_CONTAINER(ADDRESS) NULL};

FlxMatch flx_container_match(const char *name, GBytes *bytes, const FlxContainer **best)
{
    const char *slash = strrchr(name, '/');
    size_t size = 0;
    const uint8_t *data = g_bytes_get_data(bytes, &size);

    FlxMatch best_match = FLX_MATCH_NONE;
    for (const FlxContainer *const *container = flx_container_table; *container; container++) {
        const FlxMatch match =
            (*container)->probe(slash ? slash + 1 : name, data ? data : (const uint8_t *)"", size);
        if (match > best_match && best)
            *best = *container;
        best_match = MAX(best_match, match);

        /* A disk has hundreds of track files, and searching each for an image's structure would
         * take as long as reading it. */
        if (match >= ((*container)->set_name ? FLX_MATCH_LIKELY : FLX_MATCH_SIGNATURE))
            break;
    }
    return best_match;
}

const FlxContainer *flx_container_find(const char *name, GBytes *bytes)
{
    const FlxContainer *best = NULL;
    flx_container_match(name, bytes, &best);
    return best;
}

bool flx_input_add_file(FlxInput *input, const char *name, GBytes *bytes, uint32_t source,
                        GError **error)
{
    const FlxContainer *container = flx_container_find(name, bytes);
    if (!g_bytes_get_size(bytes) && !(container && container->set_name))
        return flx_fail(name, error, FLX_ERROR_EMPTY, "is empty.");
    if (!container)
        return flx_fail_foreign(name, error);

    FlxSourceFile *file = g_new(FlxSourceFile, 1);
    *file = (FlxSourceFile){g_utf8_make_valid(name, -1), g_bytes_ref(bytes), source};
    const guint earlier = input->captures->len;
    const uint64_t earlier_transitions = input->transitions;
    if (!container->list) {
        flx_input_add_capture(input, file, container, FLX_NONE, 0);
    } else if (!container->list(file, input, error)) {
        g_ptr_array_set_size(input->captures, (gint)earlier);
        input->transitions = earlier_transitions;
        flx_source_file_free(file);
        return false;
    }
    g_ptr_array_add(input->files, file);
    return true;
}
