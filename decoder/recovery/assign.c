/* Which track each capture is of. A 40-track disk in an 80-track drive lies on every other
 * cylinder, and a head that is out of line reads every track under its neighbour's number. */
#include "model/build.h"
#include "model/plural.h"
#include "recovery/track-decoder.h"

#include <string.h>

enum { MAX_OFFSET = 8 };

/* cylinder = step * track + offset */
typedef struct {
    int32_t step;
    int32_t offset;
} Stepping;

/* Captures of one sitting share a drive, and so a stepping. */
static bool same_sitting(const FlxCapture *a, const FlxCapture *b)
{
    const char *slash = strrchr(a->file->name, '/');
    const size_t folder = slash ? (size_t)(slash - a->file->name) + 1 : 0;
    return a->file->source == b->file->source && a->container == b->container &&
           strncmp(a->file->name, b->file->name, folder) == 0 &&
           !strchr(b->file->name + folder, '/');
}

static Stepping find_stepping(FlxScan *const *scans, size_t count)
{
    uint32_t fits[2][2 * MAX_OFFSET + 1] = {{0}};
    for (size_t i = 0; i < count; i++) {
        for (int32_t step = 1; step <= 2 && scans[i]->framing; step++) {
            const int32_t offset = scans[i]->capture->cylinder - step * scans[i]->track;
            if (ABS(offset) <= MAX_OFFSET)
                fits[step - 1][offset + MAX_OFFSET]++;
        }
    }
    Stepping best = {1, 0};
    for (int32_t distance = 0; distance <= 2 * MAX_OFFSET; distance++) {
        const int32_t offset = distance & 1 ? (distance + 1) / 2 : -distance / 2;
        for (int32_t step = 1; step <= 2; step++) {
            if (fits[step - 1][offset + MAX_OFFSET] > fits[best.step - 1][best.offset + MAX_OFFSET])
                best = (Stepping){step, offset};
        }
    }
    return best;
}

/* FLX_NONE for a cylinder between tracks or before the first. */
static int32_t track_under(Stepping stepping, int32_t cylinder)
{
    const int32_t steps = cylinder - stepping.offset;
    return steps >= 0 && steps % stepping.step == 0 ? steps / stepping.step : FLX_NONE;
}

static void report_stepping(FlxDisk *disk, Stepping stepping, const FlxCapture *example)
{
    if (stepping.step == 2) {
        flx_findings_add(disk->findings, FLX_SEVERITY_NOTE, "double-step", flx_place_of_disk(),
                         "In “%s” and the captures made with it, the tracks lie on every other "
                         "cylinder. They are numbered as their IDs say.",
                         example->name);
    } else if (stepping.offset) {
        flx_findings_add(disk->findings, FLX_SEVERITY_WARNING, "wrong-track", flx_place_of_disk(),
                         "In “%s” and the captures made with it, the head stood %d track%s too far "
                         "%s. The tracks are numbered as their IDs say.",
                         example->name, ABS(stepping.offset),
                         flx_plural((uint32_t)ABS(stepping.offset)),
                         stepping.offset < 0 ? "in" : "out");
    }
}

static void free_decoder(void *data)
{
    FlxTrackDecoder *decoder = data;
    g_ptr_array_unref(decoder->scans);
    g_ptr_array_unref(decoder->usable);
    g_ptr_array_unref(decoder->findings);
    g_free(decoder);
}

static FlxTrackDecoder *decoder_for(GPtrArray *decoders, FlxDisk *disk, int32_t number,
                                    int32_t side)
{
    FlxTrack *track = flx_disk_ensure_track(disk, number, side);
    for (guint i = decoders->len; i-- > 0;) {
        if (((FlxTrackDecoder *)decoders->pdata[i])->track == track)
            return decoders->pdata[i];
    }
    FlxTrackDecoder *decoder = g_new0(FlxTrackDecoder, 1);
    decoder->track = track;
    decoder->scans = g_ptr_array_new();
    decoder->usable = g_ptr_array_new();
    decoder->findings = flx_findings_new();
    g_ptr_array_add(decoders, decoder);
    return decoder;
}

static bool contradicts(const FlxScan *scan, const FlxScan *other)
{
    const FlxReading *readings[FLX_RECORD_NUMBERS] = {NULL};
    for (guint i = 0; i < other->sectors->len; i++) {
        if (flx_scan_sector(other, i)->beyond_doubt && !flx_scan_sector(other, i)->unsure)
            readings[flx_scan_sector(other, i)->number] = flx_scan_sector(other, i)->reading;
    }
    for (guint i = 0; i < scan->sectors->len; i++) {
        const FlxSector *sector = flx_scan_sector(scan, i);
        const FlxReading *theirs =
            sector->beyond_doubt && !sector->unsure ? readings[sector->number] : NULL;
        if (theirs &&
            (flx_reading_is_confirmed(theirs) || flx_reading_is_confirmed(sector->reading)) &&
            !flx_reading_same_payload(theirs, sector->reading))
            return true;
    }
    return false;
}

/* A capture whose IDs are not those of the track under the head: either the head went astray, or
 * the track was written with the wrong number. In that case the real one holds other data. */
static void assign_stray(GPtrArray *decoders, FlxDisk *disk, FlxScan *scan, int32_t expected)
{
    const int32_t side = scan->capture->side;
    FlxTrackDecoder *claimed = decoder_for(decoders, disk, scan->track, side);
    if (expected == FLX_NONE) {
        g_ptr_array_add(claimed->scans, scan);
        return;
    }
    const bool misnumbered = claimed->scans->len && contradicts(scan, claimed->scans->pdata[0]);
    FlxTrackDecoder *decoder = misnumbered ? decoder_for(decoders, disk, expected, side) : claimed;
    flx_findings_add(decoder->findings, misnumbered ? FLX_SEVERITY_ERROR : FLX_SEVERITY_WARNING,
                     "wrong-track", flx_place_of_track(decoder->track),
                     "“%s” should be of track %d, but its IDs say track %d. %s",
                     scan->capture->name, expected, scan->track,
                     misnumbered ? "That track holds other data, so these records are not trusted."
                                 : "It is used as a read of that track.");
    scan->misnumbered = misnumbered;
    g_ptr_array_add(decoder->scans, scan);
}

GPtrArray *flx_decoder_assign(FlxDisk *disk, FlxScan *const *scans, size_t count)
{
    GPtrArray *decoders = g_ptr_array_new_with_free_func(free_decoder);
    g_autofree int32_t *expected = g_new0(int32_t, count);
    Stepping reported = {1, 0};
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && same_sitting(scans[first]->capture, scans[end]->capture))
            end++;
        const Stepping stepping = find_stepping(scans + first, end - first);
        if (stepping.step != reported.step || stepping.offset != reported.offset)
            report_stepping(disk, stepping, scans[first]->capture);
        reported = stepping;
        for (size_t i = first; i < end; i++) {
            expected[i] = track_under(stepping, scans[i]->capture->cylinder);
            if (expected[i] != FLX_NONE && (!scans[i]->framing || scans[i]->track == expected[i]))
                g_ptr_array_add(
                    decoder_for(decoders, disk, expected[i], scans[i]->capture->side)->scans,
                    scans[i]);
        }
    }
    for (size_t i = 0; i < count; i++) {
        if (scans[i]->framing && scans[i]->track != expected[i])
            assign_stray(decoders, disk, scans[i], expected[i]);
    }
    return decoders;
}
