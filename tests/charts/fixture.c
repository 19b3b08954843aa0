#include "fixture.h"

#include "model/container.h"

#include <math.h>
#include <string.h>

typedef struct {
    FlxCapture capture;
    FlxFlux *flux;
} Stored;

static GSList *stored_captures;

FlxDisk *fixture_disk(FlxShape shape, int32_t n_tracks, int32_t n_sides, int32_t n_records)
{
    static const FlxMedium media[] = {
        {"test", "Test disk", "record", "Directory", FLX_SHAPE_TRACKS},
        {"test", "Test loop", "sector", "Directory", FLX_SHAPE_LOOP},
        {"test", "Test spiral", "block", "Directory", FLX_SHAPE_SPIRAL},
    };
    FlxDisk *disk = flx_disk_new();
    disk->name = g_strdup("fixture");
    disk->medium = &media[shape];
    for (int32_t i = 0; i < n_tracks * n_sides; i++) {
        FlxTrack *track = flx_disk_ensure_track(disk, i / n_sides, i % n_sides);
        for (int32_t number = 0; number < n_records; number++) {
            FlxRecord *record = flx_track_ensure_record(track, number, 16);
            FlxReading *reading = flx_reading_new(NULL, NULL, 16, (FlxRange){0, 16});
            reading->status = FLX_STATUS_GOOD;
            flx_record_add_reading(record, reading);
            record->position = (number + (shape == FLX_SHAPE_SPIRAL ? 0 : 0.6)) / n_records;
            record->sweep = 0.8 / n_records;
        }
    }
    flx_disk_finish(disk);
    return disk;
}

FlxRecord *fixture_record(FlxDisk *disk, int32_t track, int32_t side, int32_t number)
{
    return flx_track_ensure_record(flx_disk_ensure_track(disk, track, side), number, 16);
}

const FlxFile *fixture_file(FlxDisk *disk, const char *name, int32_t track)
{
    const GPtrArray *records = flx_disk_ensure_track(disk, track, 0)->records;
    FlxFile *file = flx_file_new(name);
    for (guint i = 0; i < records->len; i++)
        flx_file_append(file, records->pdata[i], 0, 16);
    flx_file_assemble(file);
    flx_disk_add_file(disk, file);
    return file;
}

static FlxFlux *unpack(const FlxCapture *capture)
{
    const FlxFlux *flux = ((const Stored *)capture)->flux;
    FlxFlux *copy = flx_flux_new(flux->count, flux->tick_ns);
    copy->count = flux->count;
    copy->ceiling_ns = flux->ceiling_ns;
    memcpy(copy->intervals, flux->intervals, flux->count * sizeof *flux->intervals);
    g_array_append_vals(copy->index, flux->index->data, flux->index->len);
    return copy;
}

FlxPass *fixture_pass(FlxDisk *disk, int32_t track, FlxFlux *flux)
{
    static const FlxContainer container = {.name = "Fixture", .unpack = unpack};
    Stored *stored = g_new(Stored, 1);
    *stored = (Stored){{.name = disk->name, .has_flux = true, .container = &container}, flux};
    stored_captures = g_slist_prepend(stored_captures, stored);

    FlxPass *pass = flx_pass_new(&stored->capture, flux);
    pass->cell_ns = disk->cell_ns;
    g_ptr_array_add(disk->captures, &stored->capture);
    g_ptr_array_add(flx_disk_ensure_track(disk, track, 0)->passes, pass);
    return pass;
}

static void free_stored(void *stored)
{
    flx_flux_free(((Stored *)stored)->flux);
    g_free(stored);
}

int fixture_teardown(void **state G_GNUC_UNUSED)
{
    g_slist_free_full(g_steal_pointer(&stored_captures), free_stored);
    return 0;
}

static void on_text(GMarkupParseContext *context G_GNUC_UNUSED, const char *text, gsize size,
                    void *lines, GError **error G_GNUC_UNUSED)
{
    if (size && text[0] != '\n')
        g_string_append_printf(lines, "%.*s\n", (int)size, text);
}

char *svg_text(const char *svg)
{
    static const GMarkupParser parser = {.text = on_text};
    GString *lines = g_string_new("\n");
    g_autoptr(GMarkupParseContext) context = g_markup_parse_context_new(&parser, 0, lines, NULL);
    assert_true(g_str_has_prefix(svg, "<svg xmlns="));
    assert_true(g_markup_parse_context_parse(context, svg, -1, NULL));
    assert_true(g_markup_parse_context_end_parse(context, NULL));
    return g_string_free(lines, FALSE);
}
