/* Unpacking an archive, and sorting what is in it into disks. The input is the archive. */
#include "exercise.h"
#include "images.h"
#include "targets.h"

#include "source/packing.h"
#include "source/source.h"

static void add_seeds(const Target *target G_GNUC_UNUSED, GPtrArray *seeds)
{
    static const char *const kinds[] = {"d.zip",    "d.tar",     "d.tar.gz", "d.tar.bz2",
                                        "d.tar.xz", "d.tar.zst", "d.v7.tar"};
    GBytes *stream = find_image("track00.0.raw")->bytes;
    GBytes *image = find_image("flux.scp")->bytes;
    g_autoptr(GBytes) link = g_bytes_new_static("-> t00.0.raw", 12);
    const Member passes[] = {{"d/000/t01.0.raw", link},
                             {"d/000/t00.0.raw", stream},
                             {"d/pass 2/t00.0.raw", stream},
                             {"d/C_S0T01.000", find_image("C_S0T00.000")->bytes},
                             {"d/d.scp", image},
                             {0}};
    const Member shelf[] = {{"Sök/a00.0.raw", stream}, {"Sök/b00.0.raw", stream}, {0}};
    for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++) {
        g_ptr_array_add(seeds, pack(kinds[i], passes));
        g_ptr_array_add(seeds, pack(kinds[i], shelf));
    }
    g_ptr_array_add(seeds, pack_raw(image));
}

static void run(const Target *target G_GNUC_UNUSED, GBytes *input)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(FlxInput) source = flx_source_read_bytes("fuzz.zip", input, &(FlxOptions){0}, &error);
    g_assert(source ? !error && source->captures->len : g_utf8_validate(error->message, -1, NULL));
    for (guint i = 0; source && i < source->captures->len; i++) {
        const FlxCapture *capture = source->captures->pdata[i];
        g_assert(g_utf8_validate(capture->name, -1, NULL));
        if (capture->has_flux)
            exercise_flux(capture);
    }
}

const Target archive_targets[] = {{"archive", NULL, add_seeds, run}, {0}};
