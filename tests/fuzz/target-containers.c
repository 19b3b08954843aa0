/* A target for each container in the table. The input is a file. */
#include "exercise.h"
#include "formats/catalog.h"
#include "images.h"
#include "tables.h"
#include "targets.h"

static bool is_sample_of(const Image *image, const FlxContainer *container)
{
    return flx_container_find(image->name, image->bytes) == container;
}

static void add_seeds(const Target *target, GPtrArray *seeds)
{
    for (guint i = 0; i < all_images()->len; i++) {
        const Image *image = &g_array_index(all_images(), Image, i);
        if (is_sample_of(image, target->subject))
            g_ptr_array_add(seeds, g_bytes_ref(image->bytes));
    }
}

/* That of the container's first sample, since some are told by name. */
static const char *file_name(const Target *target)
{
    static const Target *known;
    static const char *name;
    for (guint i = 0; known != target && i < all_images()->len; i++) {
        const Image *image = &g_array_index(all_images(), Image, i);
        known = is_sample_of(image, target->subject) ? target : NULL;
        name = image->name;
    }
    return name;
}

/* Decoding flux is left to the flux targets, which are built to get inside it. */
static void run(const Target *target, GBytes *input)
{
    g_autoptr(FlxInput) source = flx_input_new("fuzz");
    g_autoptr(GError) error = NULL;
    if (!flx_input_add_file(source, file_name(target), input, 0, &error)) {
        g_assert(g_utf8_validate(error->message, -1, NULL));
        return;
    }
    for (guint i = 0; i < source->captures->len; i++) {
        const FlxCapture *capture = source->captures->pdata[i];
        g_autoptr(FlxDisk) disk = capture->has_flux ? NULL : decode_quietly(source);
        if (capture->has_flux)
            exercise_flux(capture);
        if (disk)
            exercise_disk(disk, input);
    }
}

#define DECLARE(name) extern const FlxContainer flx_container_##name;
#define TARGET(name) {#name, &flx_container_##name, add_seeds, run},

FLX_EACH_CONTAINER(DECLARE)

const Target container_targets[] = {FLX_EACH_CONTAINER(TARGET){0}};
