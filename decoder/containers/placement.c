#include "containers/placement.h"

#include "model/build.h"
#include "model/container.h"

#include <string.h>

/* Captures of a side that are tried before it is taken to hold nothing. */
enum { SAMPLES = 4 };

typedef struct {
    FlxInput *input;
    const FlxFormat *const *formats;
    const FlxOptions *options;
    const FlxFormat *likeliest; /* the last that was found */
} Placer;

bool flx_captures_are_of_one_run(const FlxCapture *a, const FlxCapture *b)
{
    const char *slash = strrchr(a->file->name, '/');
    const size_t folder = slash ? (size_t)(slash - a->file->name) + 1 : 0;
    return a->file->source == b->file->source && a->container == b->container &&
           strncmp(a->file->name, b->file->name, folder) == 0 &&
           !strchr(b->file->name + folder, '/') && (a->container->set_name || a->file == b->file);
}

static bool shows_format(Placer *placer, const FlxFlux *flux)
{
    if (placer->likeliest && placer->likeliest->probe(flux, placer->options) >= FLX_PROBE_SURE)
        return true;
    for (const FlxFormat *const *format = placer->formats; *format; format++) {
        if (*format != placer->likeliest && (*format)->probe &&
            (*format)->probe(flux, placer->options) >= FLX_PROBE_SURE) {
            placer->likeliest = *format;
            return true;
        }
    }
    return false;
}

/* Spread over the side, and track 0 last: it is the one most often wiped. */
static FlxCapture *sample(const GPtrArray *captures, guint number)
{
    const guint count = MIN(captures->len, SAMPLES);
    return captures->pdata[(size_t)((number + 1) % count) * captures->len / count];
}

/* A disk that was written on its back, turned over in a one-sided drive, runs backwards under the
 * second head of a two-sided one. */
static bool is_reversed(Placer *placer, const GPtrArray *captures)
{
    for (guint i = 0; i < MIN(captures->len, SAMPLES); i++) {
        if (g_cancellable_is_cancelled(placer->options->cancellable))
            break;
        g_autoptr(FlxFlux) flux = flx_capture_unpack(sample(captures, i));
        if (shows_format(placer, flux))
            break;
        flx_flux_reverse(flux);
        if (shows_format(placer, flux))
            return placer->likeliest->medium.shape == FLX_SHAPE_TRACKS;
    }
    return false;
}

static void orient_side(Placer *placer, const GPtrArray *run, int32_t side)
{
    g_autoptr(GPtrArray) captures = g_ptr_array_new();
    for (guint i = 0; i < run->len; i++) {
        if (((const FlxCapture *)run->pdata[i])->side == side)
            g_ptr_array_add(captures, run->pdata[i]);
    }
    if (!is_reversed(placer, captures))
        return;
    for (guint i = 0; i < captures->len; i++)
        ((FlxCapture *)captures->pdata[i])->reversed = true;
    flx_findings_add(placer->input->findings, FLX_SEVERITY_NOTE, "reversed-flux",
                     flx_place_of_disk(),
                     "In “%s” and the captures made with it, the flux of side %d runs backwards, "
                     "and is read in reverse. That side was written with the disk flipped over, "
                     "so it is likely to be a volume of its own.",
                     ((const FlxCapture *)captures->pdata[0])->name, side);
}

/* The track that a capture's IDs name, or FLX_NONE. */
static int32_t named_track(Placer *placer, FlxCapture *capture)
{
    g_autoptr(FlxFlux) flux = flx_capture_unpack(capture);
    if (!shows_format(placer, flux))
        return FLX_NONE;
    g_autoptr(FlxDisk) disk = flx_disk_new();
    g_autoptr(GPtrArray) alone = g_ptr_array_new();
    g_ptr_array_add(alone, capture);
    const FlxOptions options = {.threads = 1};
    placer->likeliest->decode(disk, alone, &options, NULL);
    for (guint i = 0; i < disk->tracks->len; i++) {
        const GPtrArray *records = ((const FlxTrack *)disk->tracks->pdata[i])->records;
        for (guint j = 0; j < records->len; j++) {
            const FlxRecord *record = records->pdata[j];
            if (record->has_id)
                return record->id.track;
        }
    }
    return FLX_NONE;
}

/* With both sides in turn, no ID can name a track past half its slot. */
static bool has_sides_in_turn(Placer *placer, const GPtrArray *run)
{
    g_autoptr(GPtrArray) telling = g_ptr_array_new();
    for (guint i = 0; i < run->len; i++) {
        const FlxCapture *capture = run->pdata[i];
        if (capture->cylinder > 0 && (capture->cylinder % 2 == 0 || run->len == 2))
            g_ptr_array_add(telling, run->pdata[i]);
    }
    int32_t balance = 0;
    for (guint i = 0; i < MIN(telling->len, SAMPLES); i++) {
        FlxCapture *capture = sample(telling, i);
        const int32_t track = named_track(placer, capture);
        if (track != FLX_NONE)
            balance += track <= capture->cylinder / 2 ? 1 : -1;
    }
    return balance > 0;
}

static void part_sides(Placer *placer, const GPtrArray *run)
{
    const FlxCapture *first = run->pdata[0];
    if (!first->is_slot || !has_sides_in_turn(placer, run))
        return;
    for (guint i = 0; i < run->len; i++) {
        FlxCapture *capture = run->pdata[i];
        const char *colon = strrchr(capture->name, ':');
        capture->side = capture->cylinder % 2;
        capture->cylinder /= 2;
        char *name = g_strdup_printf("%.*s:%02d.%d", (int)(colon - capture->name), capture->name,
                                     capture->cylinder, capture->side);
        g_free(capture->name);
        capture->name = name;
    }
    flx_findings_add(placer->input->findings, FLX_SEVERITY_NOTE, "container-header",
                     flx_place_of_disk(),
                     "The header of “%s” says that it has one side, but its tracks are of two. "
                     "The tracks are believed.",
                     first->file->name);
}

void flx_place_captures(FlxInput *input, const FlxFormat *const *formats, const FlxOptions *options)
{
    Placer placer = {input, formats, options, NULL};
    FlxCapture *const *captures = (FlxCapture *const *)input->captures->pdata;
    for (guint first = 0, end = 0; first < input->captures->len; first = end) {
        g_autoptr(GPtrArray) run = g_ptr_array_new();
        do
            g_ptr_array_add(run, captures[end++]);
        while (end < input->captures->len &&
               flx_captures_are_of_one_run(captures[first], captures[end]));
        if (!captures[first]->has_flux || captures[first]->cylinder == FLX_NONE)
            continue;
        part_sides(&placer, run);
        for (int32_t side = 0; side < 2; side++)
            orient_side(&placer, run, side);
    }
}
