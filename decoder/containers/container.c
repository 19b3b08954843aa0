#include "containers/container.h"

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

FlxFlux *flx_capture_unpack(const FlxCapture *capture)
{
    g_return_val_if_fail(capture != NULL, NULL);
    return capture->has_flux ? capture->container->unpack(capture) : NULL;
}
