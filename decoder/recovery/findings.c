/* The findings of a decoded track. */
#include "model/build.h"
#include "recovery/geometry.h"
#include "recovery/track-decoder.h"

/* "byte 7" or "bytes 7, 12–20 and more". */
static char *describe_bytes(const GArray *ranges)
{
    const guint most_listed = 4;
    const bool one = ranges->len == 1 && g_array_index(ranges, FlxRange, 0).length == 1;
    GString *text = g_string_new(one ? "byte " : "bytes ");
    for (guint i = 0; i < MIN(ranges->len, most_listed); i++) {
        const FlxRange range = g_array_index(ranges, FlxRange, i);
        g_string_append_printf(text, "%s%zu", i ? ", " : "", range.offset);
        if (range.length > 1)
            g_string_append_printf(text, "–%zu", range.offset + range.length - 1);
    }
    if (ranges->len > most_listed)
        g_string_append(text, " and more");
    return g_string_free(text, FALSE);
}

static char *describe_doubt(const FlxRecord *record)
{
    g_autoptr(GArray) ranges = flx_record_doubtful_ranges(record);
    g_autofree char *bytes = describe_bytes(ranges);
    return ranges->len ? g_strdup_printf(" Look first at %s.", bytes) : g_strdup("");
}

/* The code is that of any other record that fails. */
static void report_unread(const FlxTrackDecoder *decoder, const FlxRecord *record,
                          const char *label)
{
    const FlxReading *best = record->best;
    g_autoptr(GArray) ranges = flx_record_unread_ranges(record);
    g_autofree char *bytes = ranges->len ? describe_bytes(ranges) : g_strdup("");
    const bool check_unread = flx_reading_is_unread(best, best->payload_offset + best->payload_size,
                                                    best->checks[best->n_checks - 1].bits / 8U);
    flx_findings_add(decoder->findings, FLX_SEVERITY_ERROR, "bad-sum", flx_place_of_record(record),
                     "No signal could be read for %s%s%s%s.", bytes,
                     ranges->len && check_unread ? ", or for " : "", check_unread ? "its " : "",
                     check_unread ? label : "");
}

static bool is_all_zeros(const FlxReading *reading)
{
    for (uint32_t i = reading->payload_offset; i < reading->frame_size; i++) {
        if (reading->frame[i] && !(reading->doubt && reading->doubt[i]))
            return false;
    }
    return true;
}

static void report_guess(const FlxTrackDecoder *decoder, const FlxRecord *record, const char *label)
{
    const FlxPlace place = flx_place_of_record(record);
    g_autofree char *doubt = describe_doubt(record);
    if (flx_reading_has_rival(record, record->best)) {
        flx_findings_add(decoder->findings, FLX_SEVERITY_ERROR, "rival-readings", place,
                         "Two readings pass their %s with sound timing, yet hold different bytes. "
                         "The disk may have been written to between the reads.",
                         label);
    } else if (record->best->method & FLX_METHOD_GUESS) {
        flx_findings_add(decoder->findings, FLX_SEVERITY_ERROR, "guessed", place,
                         "Uncertain cells were chosen to fit the %s, so it no longer proves the "
                         "bytes right.%s",
                         label, doubt);
    } else if (!(record->best->proof & FLX_PROOF_RECORDING)) {
        flx_findings_add(decoder->findings, FLX_SEVERITY_ERROR, "guessed", place,
                         "It passes its %s, but may be of another track or an older recording.",
                         label);
    } else if (!(record->best->proof & FLX_PROOF_PLACE)) {
        flx_findings_add(decoder->findings, FLX_SEVERITY_ERROR, "guessed", place,
                         "It passes its %s, but its place shows that the data may be another "
                         "record's.",
                         label);
    } else if (!record->best->trailer_lost) {
        flx_findings_add(decoder->findings, FLX_SEVERITY_ERROR, "guessed", place,
                         "It passes its %s, but its timing is too doubtful for that "
                         "to prove the bytes right.%s",
                         label, doubt);
    }
}

static void report_unsound(const FlxTrackDecoder *decoder, const FlxRecord *record)
{
    const FlxPlace place = flx_place_of_record(record);
    const FlxReading *best = record->best;
    const FlxCheck *check = &best->checks[best->n_checks - 1];
    if (record->status == FLX_STATUS_GUESSED) {
        report_guess(decoder, record, check->label);
    } else if (flx_reading_is_unread(best, best->payload_offset,
                                     best->payload_size + check->bits / 8U)) {
        report_unread(decoder, record, check->label);
        return;
    } else if (best->trailer_lost && is_all_zeros(best)) {
        flx_findings_add(decoder->findings, FLX_SEVERITY_ERROR, "unseen-end", place,
                         "It holds zeros as far as it was read. It may never have been written, "
                         "but its end, which would tell, was not seen.");
        return;
    } else {
        g_autofree char *doubt = describe_doubt(record);
        flx_findings_add(decoder->findings, FLX_SEVERITY_ERROR, "bad-sum", place,
                         "The stored %s is %0*X, but the bytes give %0*X.%s", check->label,
                         check->bits / 4, check->stored, check->bits / 4, check->computed, doubt);
    }
    if (best->trailer_lost) {
        flx_findings_add(
            decoder->findings,
            record->status == FLX_STATUS_BAD ? FLX_SEVERITY_WARNING : FLX_SEVERITY_ERROR,
            "lost-trailer", place,
            "Its trailer is not where it should be, so bits may have been lost or gained.");
    }
}

static bool is_absent(const FlxTrackDecoder *decoder, int32_t number)
{
    const FlxRecord *record = flx_track_find_record(decoder->track, number);
    return record && record->status == FLX_STATUS_MISSING && !decoder->order.seen[number];
}

/* One finding for each run of records. */
static void report_absent(const FlxTrackDecoder *decoder, const FlxRecord *record)
{
    if (is_absent(decoder, record->number - 1))
        return;
    int32_t last = record->number;
    while (is_absent(decoder, last + 1))
        last++;
    g_autofree char *others = last > record->number
                                  ? g_strdup_printf(" The same goes for all up to number %d.", last)
                                  : g_strdup("");
    flx_findings_add(decoder->findings, FLX_SEVERITY_ERROR, "missing-record",
                     flx_place_of_record(record), "Neither its ID nor its data was found.%s",
                     others);
}

static void report_record(const FlxTrackDecoder *decoder, const FlxRecord *record)
{
    const FlxPlace place = flx_place_of_record(record);
    const bool has_id = decoder->order.seen[record->number];
    if (record->status == FLX_STATUS_MISSING) {
        if (has_id) {
            flx_findings_add(decoder->findings, FLX_SEVERITY_ERROR, "id-without-data", place,
                             "Its ID was read, but no data follows it.");
        } else {
            report_absent(decoder, record);
        }
        return;
    }
    if (!flx_status_is_sound(record->status))
        report_unsound(decoder, record);

    if (record->has_id && record->id.size && record->id.size != record->size) {
        flx_findings_add(decoder->findings, FLX_SEVERITY_WARNING, "wrong-size", place,
                         "Its ID says %u bytes, but its data has %u.", record->id.size,
                         record->size);
    }

    /* An ID that the end of a one-revolution capture cuts is no flaw of the disk. */
    const double id_sweep = 2 * flx_geometry_id_cells(flx_decoder_scan(decoder, 0)->framing) /
                            flx_geometry_turn(flx_decoder_scan(decoder, 0));
    const bool at_seam = flx_decoder_scan(decoder, 0)->is_ring &&
                         (record->position > 1 - id_sweep || record->position < id_sweep / 2);
    if (!has_id && !at_seam) {
        flx_findings_add(
            decoder->findings, FLX_SEVERITY_WARNING, "data-without-id", place,
            "Its ID cannot be read. It is numbered by its place among its neighbours.");
    }
}

static void report_effort(const FlxTrackDecoder *decoder)
{
    const FlxMethod weak = FLX_METHOD_TRELLIS | FLX_METHOD_COMBINED | FLX_METHOD_RESUMED;
    const FlxRecord *last = NULL;
    FlxMethod methods = FLX_METHOD_DIRECT;
    uint32_t count = 0;
    for (guint i = 0; i < decoder->track->records->len; i++) {
        const FlxRecord *record = decoder->track->records->pdata[i];
        if (record->status == FLX_STATUS_RECOVERED && record->best->method & weak) {
            methods |= record->best->method & weak;
            last = record;
            count++;
        }
    }
    g_autofree char *how = flx_method_describe(methods);
    if (count == 1) {
        flx_findings_add(decoder->findings, FLX_SEVERITY_NOTE, "recovered",
                         flx_place_of_record(last), "It reads poorly, but was recovered: %s.", how);
    } else if (count) {
        flx_findings_add(decoder->findings, FLX_SEVERITY_NOTE, "recovered",
                         flx_place_of_track(decoder->track),
                         "%u records read poorly, but were recovered: %s.", count, how);
    }
}

/* Whether a mark lies within a record that the track has. */
static bool is_accounted_for(const FlxTrackDecoder *decoder, const FlxScan *scan,
                             const FlxAddressMark *mark)
{
    const double angle = flx_geometry_angle(scan, mark->cell);
    for (guint i = 0; i < decoder->track->records->len; i++) {
        const FlxRecord *record = decoder->track->records->pdata[i];
        const double into = angle - record->position + (angle < record->position ? 1 : 0);
        if (record->status != FLX_STATUS_MISSING && into <= record->sweep)
            return true;
    }
    return false;
}

static void report_marks(const FlxTrackDecoder *decoder)
{
    const float clean = 0.02F; /* noise makes marks too, but ragged ones */
    const FlxScan *scan = flx_decoder_scan(decoder, 0);
    bool reported[FLX_RECORD_NUMBERS] = {false};
    for (guint i = 0; i < scan->marks->len; i++) {
        const FlxAddressMark *mark = flx_scan_mark(scan, i);
        const uint8_t number = (uint8_t)mark->id.number;
        if (mark->valid && !mark->astray && mark->id.track != scan->track && !reported[number]) {
            reported[number] = true;
            flx_findings_add(
                decoder->findings,
                scan->framing->free_numbering ? FLX_SEVERITY_WARNING : FLX_SEVERITY_ERROR,
                "wrong-track", (FlxPlace){decoder->track->number, decoder->track->side, number},
                "Its ID says that it is on track %d.", mark->id.track);
        }
        const bool follows_id =
            i > 0 && mark[-1].valid && mark->cell - mark[-1].cell <= scan->framing->max_gap;
        if (!mark->is_id && !follows_id && !mark->spurious && mark->hit.misfit < clean &&
            mark->cell < flx_geometry_turn(scan) && !is_accounted_for(decoder, scan, mark)) {
            flx_findings_add(decoder->findings, FLX_SEVERITY_WARNING, "data-without-id",
                             flx_place_of_track(decoder->track),
                             "Data begins %.0f° past the index, with no ID and no neighbour to "
                             "number it by.",
                             360 * flx_geometry_angle(scan, mark->cell));
        }
    }
}

void flx_decoder_report(FlxTrackDecoder *decoder)
{
    if (!decoder->usable->len) {
        flx_findings_add(decoder->findings, FLX_SEVERITY_WARNING, "wiped-track",
                         flx_place_of_track(decoder->track),
                         "Its flux has no address marks: it is wiped or was never formatted.");
        return;
    }
    for (guint i = 0; i < decoder->track->records->len; i++)
        report_record(decoder, decoder->track->records->pdata[i]);
    report_effort(decoder);
    report_marks(decoder);
}
