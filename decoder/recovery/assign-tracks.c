#include "recovery/assign-tracks.h"

#include "model/build.h"
#include "model/plural.h"
#include "recovery/assign-stepping.h"

#include <string.h>

typedef struct {
    FlxScan *scan;
    FlxStepping stepping;
    int32_t side;      /* that the head read, which a stuck drive makes another than was asked */
    FlxPlace expected; /* the track under the head */
} Read;

typedef struct {
    FlxDisk *disk;
    GPtrArray *decoders;
    Read *reads;
    size_t count;
    uint32_t step; /* the user's, or 0 */
    int32_t folded_tracks;
} Assigner;

/* Of the records that two scans both read beyond doubt. Any two tracks have filler in common. */
typedef struct {
    uint32_t same;
    uint32_t different;
} Agreement;

static bool is_certain(const FlxSector *sector)
{
    return sector->beyond_doubt && !sector->unsure && sector->reading;
}

static bool is_filler(const FlxReading *reading)
{
    const uint8_t *payload = flx_reading_payload(reading);
    return reading->payload_size < 2 ||
           memcmp(payload, payload + 1, reading->payload_size - 1) == 0;
}

static Agreement compare_scans(const FlxScan *scan, const FlxScan *other)
{
    const FlxReading *readings[FLX_RECORD_NUMBERS] = {NULL};
    for (guint i = 0; i < other->sectors->len; i++) {
        if (is_certain(flx_scan_sector(other, i)))
            readings[flx_scan_sector(other, i)->number] = flx_scan_sector(other, i)->reading;
    }
    Agreement agreement = {0};
    for (guint i = 0; i < scan->sectors->len; i++) {
        const FlxSector *sector = flx_scan_sector(scan, i);
        const FlxReading *theirs = is_certain(sector) ? readings[sector->number] : NULL;
        if (!theirs ||
            !(flx_reading_is_confirmed(theirs) || flx_reading_is_confirmed(sector->reading)))
            continue;
        if (!flx_reading_same_payload(theirs, sector->reading))
            agreement.different++;
        else if (!is_filler(theirs))
            agreement.same++;
    }
    return agreement;
}

/* Captures of one sitting share a drive, and so a stepping. */
static bool same_sitting(const FlxCapture *a, const FlxCapture *b)
{
    const char *slash = strrchr(a->file->name, '/');
    const size_t folder = slash ? (size_t)(slash - a->file->name) + 1 : 0;
    return a->file->source == b->file->source && a->container == b->container &&
           strncmp(a->file->name, b->file->name, folder) == 0 &&
           !strchr(b->file->name + folder, '/');
}

/* The sides */

static int32_t named_side(const FlxScan *scan)
{
    for (guint i = 0; i < scan->marks->len; i++) {
        if (flx_scan_mark(scan, i)->valid)
            return flx_scan_mark(scan, i)->id.side;
    }
    return FLX_NONE;
}

static const FlxScan *front_of(const Read *reads, size_t count, const FlxScan *back)
{
    for (size_t i = 0; i < count; i++) {
        const FlxScan *scan = reads[i].scan;
        if (scan->framing && !scan->capture->side &&
            scan->capture->cylinder == back->capture->cylinder)
            return scan;
    }
    return NULL;
}

/* A drive with one head, or with a broken side select, reads side 0 whichever is asked for. */
static void check_sides(FlxDisk *disk, Read *reads, size_t count)
{
    const uint32_t agreements_per_fluke = 50;
    Agreement total = {0};
    bool has_same_ids = true;
    for (size_t i = 0; i < count; i++) {
        const FlxScan *back = reads[i].scan;
        const FlxScan *front =
            back->framing && back->capture->side ? front_of(reads, count, back) : NULL;
        if (!front)
            continue;
        const Agreement agreement = compare_scans(back, front);
        total.same += agreement.same;
        total.different += agreement.different;
        has_same_ids &= !back->capture->reversed && named_side(back) == named_side(front);
    }
    if (total.same < 2 || total.different * agreements_per_fluke > total.same)
        return;

    for (size_t i = 0; has_same_ids && i < count; i++)
        reads[i].side = 0;
    flx_findings_add(
        disk->findings, FLX_SEVERITY_WARNING, "same-sides", flx_place_of_disk(),
        "In “%s” and the captures made with it, both sides hold the same data%s",
        reads[0].scan->capture->name,
        has_same_ids ? " and the same IDs. The drive has one head, or its side select is stuck: "
                       "side 1 was not read, and its captures count as further reads of side 0."
                     : ". Their IDs differ, so one side is a copy of the other.");
}

/* The stepping */

static void report_stepping(const Assigner *assigner, FlxStepping stepping,
                            const FlxCapture *example)
{
    GPtrArray *findings = assigner->disk->findings;
    if (stepping.step > 1 && !assigner->step) {
        flx_findings_add(findings, FLX_SEVERITY_NOTE, "double-step", flx_place_of_disk(),
                         "In “%s” and the captures made with it, the tracks lie on every other "
                         "cylinder. They are numbered as their IDs say.",
                         example->name);
    } else if (stepping.step == 1 && stepping.offset) {
        flx_findings_add(findings, FLX_SEVERITY_WARNING, "wrong-track", flx_place_of_disk(),
                         "In “%s” and the captures made with it, the head stood %d track%s too far "
                         "%s. The tracks are numbered as their IDs say.",
                         example->name, ABS(stepping.offset),
                         flx_plural((uint32_t)ABS(stepping.offset)),
                         stepping.offset < 0 ? "in" : "out");
    }
}

/* A flipped side was written under the other head, so it has a stepping of its own. */
static void locate_reads(const Assigner *assigner, Read *reads, size_t count, bool reversed,
                         FlxStepping *reported)
{
    g_autoptr(GPtrArray) scans = g_ptr_array_new();
    for (size_t i = 0; i < count; i++) {
        if (reads[i].scan->capture->reversed == reversed)
            g_ptr_array_add(scans, reads[i].scan);
    }
    if (!scans->len)
        return;
    const FlxStepping stepping = flx_stepping_find(scans, assigner->folded_tracks, assigner->step);
    if (stepping.step != reported->step || stepping.offset != reported->offset)
        report_stepping(assigner, stepping, ((const FlxScan *)scans->pdata[0])->capture);
    *reported = stepping;

    for (size_t i = 0; i < count; i++) {
        const FlxCapture *capture = reads[i].scan->capture;
        if (capture->reversed != reversed)
            continue;
        reads[i].stepping = stepping;
        reads[i].expected =
            flx_stepping_place(stepping, assigner->folded_tracks, capture->cylinder, reads[i].side);
    }
}

/* The tracks */

static void free_decoder(void *data)
{
    FlxTrackDecoder *decoder = data;
    g_ptr_array_unref(decoder->scans);
    g_ptr_array_unref(decoder->usable);
    g_ptr_array_unref(decoder->findings);
    g_free(decoder);
}

static FlxTrackDecoder *find_decoder(const Assigner *assigner, int32_t number, int32_t side)
{
    for (guint i = assigner->decoders->len; i-- > 0;) {
        FlxTrackDecoder *decoder = assigner->decoders->pdata[i];
        if (decoder->track->number == number && decoder->track->side == side)
            return decoder;
    }
    return NULL;
}

static FlxTrackDecoder *add_read(const Assigner *assigner, const Read *read, int32_t number)
{
    FlxTrackDecoder *decoder = find_decoder(assigner, number, read->expected.side);
    if (!decoder) {
        decoder = g_new0(FlxTrackDecoder, 1);
        decoder->track = flx_disk_ensure_track(assigner->disk, number, read->expected.side);
        decoder->track->cylinder = read->scan->capture->cylinder;
        decoder->track->head = read->side;
        decoder->scans = g_ptr_array_new();
        decoder->usable = g_ptr_array_new();
        decoder->findings = flx_findings_new();
        g_ptr_array_add(assigner->decoders, decoder);
    }
    g_ptr_array_add(decoder->scans, read->scan);
    return decoder;
}

/* The first scan with IDs that a track has so far, or NULL. */
static const FlxScan *scan_of(const Assigner *assigner, int32_t number, int32_t side)
{
    const FlxTrackDecoder *decoder = find_decoder(assigner, number, side);
    for (guint i = 0; decoder && i < decoder->scans->len; i++) {
        if (((const FlxScan *)decoder->scans->pdata[i])->framing)
            return decoder->scans->pdata[i];
    }
    return NULL;
}

/* With the track that its IDs name. */
static Agreement compare_with_named(const Assigner *assigner, const Read *read)
{
    const FlxScan *named = scan_of(assigner, read->scan->track, read->expected.side);
    return named ? compare_scans(read->scan, named) : (Agreement){0};
}

static bool is_stray(const Read *read)
{
    return read->scan->framing && read->expected.track != FLX_NONE &&
           read->scan->track != read->expected.track;
}

/* A head that slips lands near, and on a track that it was sent to, unless it stays out of step. */
static bool may_have_slipped(const Assigner *assigner, const Read *read)
{
    if (read->stepping.is_erratic ||
        ABS(read->scan->track - read->expected.track) > FLX_LIKELY_SLIP)
        return false;
    for (const Read *other = assigner->reads; other < assigner->reads + assigner->count; other++) {
        if (other->expected.side == read->expected.side &&
            (other->expected.track == read->scan->track ||
             (is_stray(other) && other->expected.track != read->expected.track)))
            return true;
    }
    return false;
}

/* Whether a capture's IDs were written with another number than that of the track they lie on. */
static bool was_formatted_so(const Assigner *assigner, const Read *read, Agreement agreement)
{
    const FlxScan *own = scan_of(assigner, read->expected.track, read->expected.side);
    if (!read->scan->framing->free_numbering || (own && own->track != read->scan->track))
        return false;
    return own || agreement.different || (!agreement.same && !may_have_slipped(assigner, read));
}

/* The IDs are not those of the track under the head: either the head went astray, or the track was
 * written with another number. In that case the track that they name holds other data. */
static void assign_stray(const Assigner *assigner, const Read *read, GPtrArray *renumbered)
{
    FlxScan *scan = read->scan;
    const Agreement agreement = compare_with_named(assigner, read);
    if (was_formatted_so(assigner, read, agreement)) {
        FlxTrackDecoder *decoder = add_read(assigner, read, read->expected.track);
        if (!g_ptr_array_find(renumbered, decoder, NULL))
            g_ptr_array_add(renumbered, decoder);
        return;
    }
    scan->misnumbered = agreement.different > 0;
    const FlxTrackDecoder *decoder =
        add_read(assigner, read, scan->misnumbered ? read->expected.track : scan->track);
    flx_findings_add(
        decoder->findings, scan->misnumbered ? FLX_SEVERITY_ERROR : FLX_SEVERITY_WARNING,
        "wrong-track", flx_place_of_track(decoder->track),
        "“%s” should be of track %d, but its IDs say track %d. %s", scan->capture->name,
        read->expected.track, scan->track,
        scan->misnumbered ? "That track holds other data, so these records are not trusted."
                          : "It is used as a read of that track.");
}

static void assign_strays(const Assigner *assigner)
{
    g_autoptr(GPtrArray) renumbered = g_ptr_array_new();
    for (size_t i = 0; i < assigner->count; i++) {
        if (is_stray(&assigner->reads[i]))
            assign_stray(assigner, &assigner->reads[i], renumbered);
    }
    if (!renumbered->len)
        return;
    const FlxTrackDecoder *first = renumbered->pdata[0];
    const guint more = renumbered->len - 1;
    g_autofree char *others =
        more ? g_strdup_printf(" The same goes for %u more track%s.", more, flx_plural(more))
             : g_strdup("");
    flx_findings_add(first->findings, FLX_SEVERITY_WARNING, "odd-ids",
                     flx_place_of_track(first->track),
                     "Its IDs name cylinder %d, but it is no read of that one. It is listed where "
                     "the head found it, and keeps its IDs.%s",
                     scan_of(assigner, first->track->number, first->track->side)->track, others);
}

static bool is_off_track(const Read *read)
{
    return read->scan->framing && read->expected.track == FLX_NONE;
}

/* Between two tracks a head reads one of them, or else what lay there before they were written. */
static bool shows_older_format(const Assigner *assigner, const Read *read)
{
    const FlxStepping stepping = read->stepping;
    const int32_t away =
        stepping.step * read->scan->track + stepping.offset - read->scan->capture->cylinder;
    return compare_with_named(assigner, read).different ||
           (stepping.step > 1 && !assigner->folded_tracks && ABS(away) >= stepping.step);
}

static void assign_off_track(const Assigner *assigner)
{
    const Read *example = NULL;
    uint32_t older = 0;
    for (size_t i = 0; i < assigner->count; i++) {
        const Read *read = &assigner->reads[i];
        if (is_off_track(read) && shows_older_format(assigner, read) && !older++)
            example = read;
    }
    for (size_t i = 0; i < assigner->count; i++) {
        const Read *read = &assigner->reads[i];
        if (is_off_track(read) && !shows_older_format(assigner, read) &&
            (!older || compare_with_named(assigner, read).same))
            add_read(assigner, read, read->scan->track);
    }
    if (!example)
        return;
    flx_findings_add(assigner->disk->findings, FLX_SEVERITY_WARNING, "older-format",
                     flx_place_of_disk(),
                     "An older format shows %s the tracks, in “%s”%s. It is left out. %s",
                     example->stepping.step > 1 ? "between" : "outside",
                     example->scan->capture->name, older > 1 ? " and other captures" : "",
                     example->stepping.step > 1
                         ? "Give --step 2 to read only the newer tracks, or --step 1 to list "
                           "every cylinder as a track."
                         : "Open that capture alone to see it.");
}

GPtrArray *flx_assign_tracks(FlxDisk *disk, FlxScan *const *scans, size_t count, uint32_t step)
{
    g_autofree Read *reads = g_new0(Read, count);
    const Assigner assigner = {disk, g_ptr_array_new_with_free_func(free_decoder), reads, count,
                               step, flx_stepping_find_fold(scans, count)};
    for (size_t i = 0; i < count; i++)
        reads[i] = (Read){.scan = scans[i], .side = scans[i]->capture->side};

    FlxStepping reported = {.step = 1};
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && same_sitting(scans[first]->capture, scans[end]->capture))
            end++;
        check_sides(disk, reads + first, end - first);
        locate_reads(&assigner, reads + first, end - first, false, &reported);
        locate_reads(&assigner, reads + first, end - first, true, &reported);
    }
    for (size_t i = 0; i < count; i++) {
        if (reads[i].expected.track != FLX_NONE && !is_stray(&reads[i]))
            add_read(&assigner, &reads[i], reads[i].expected.track);
    }
    assign_strays(&assigner);
    assign_off_track(&assigner);
    return assigner.decoders;
}
