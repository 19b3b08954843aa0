/* Record edits become readings; track edits, which the formats have honoured, become findings. */
#include "audit/apply.h"
#include "audit/private.h"
#include "model/build.h"
#include "model/format.h"

#include <string.h>

static const FlxCheck *payload_check(const FlxReading *reading)
{
    return reading->n_checks ? &reading->checks[reading->n_checks - 1] : NULL;
}

static bool passes(const FlxReading *reading)
{
    const FlxCheck *check = payload_check(reading);
    return check && check->stored == check->computed;
}

static bool is_written(const FlxReading *reading)
{
    return reading->status != FLX_STATUS_BLANK && reading->status != FLX_STATUS_MISSING;
}

/* The reading that lends an edit its frame, stored checksum and place in the flux: one that has
 * these very bytes, since the user then chose it, or else the best. NULL when none is written. */
static const FlxReading *find_base(const FlxRecord *record, const uint8_t *payload, size_t size)
{
    const GPtrArray *const lists[] = {record->readings, record->candidates};
    const FlxReading *found = NULL;
    for (size_t list = 0; list < G_N_ELEMENTS(lists); list++) {
        for (guint i = 0; i < lists[list]->len; i++) {
            const FlxReading *reading = lists[list]->pdata[i];
            if (is_written(reading) && reading->payload_size == size &&
                memcmp(flx_reading_payload(reading), payload, size) == 0 &&
                (!found || (passes(reading) && !passes(found))))
                found = reading;
        }
    }
    if (!found && flx_record_payload(record) && record->size == size)
        return record->best;
    return found;
}

static bool recompute(const FlxDisk *disk, const FlxReading *base, const uint8_t *payload,
                      FlxCheck *check)
{
    if (!base || !base->n_checks)
        return false;
    *check = *payload_check(base);
    if (memcmp(flx_reading_payload(base), payload, base->payload_size) == 0)
        return true;
    if (disk->format->checksum)
        check->computed = disk->format->checksum(disk, base, payload);
    return disk->format->checksum != NULL;
}

bool flx_edit_check_payload(const FlxDisk *disk, const FlxRecord *record, const uint8_t *payload,
                            FlxCheck *check)
{
    g_return_val_if_fail(disk != NULL && record != NULL && payload != NULL && check != NULL, false);
    return recompute(disk, find_base(record, payload, record->size), payload, check);
}

static FlxReading *make_reading(const FlxDisk *disk, const FlxReading *base, GBytes *bytes)
{
    size_t size = 0;
    const uint8_t *payload = g_bytes_get_data(bytes, &size);
    FlxReading *reading = base ? flx_reading_copy(base)
                               : flx_reading_new(NULL, NULL, (uint32_t)size, (FlxRange){0, size});
    FlxCheck check;
    if (recompute(disk, base, payload, &check))
        reading->checks[reading->n_checks - 1] = check;
    else
        reading->n_checks = 0;
    memcpy(reading->frame + reading->payload_offset, payload, size);
    g_clear_pointer(&reading->doubt, g_free);
    reading->method = FLX_METHOD_EDIT;
    reading->status = FLX_STATUS_EDITED;
    return reading;
}

/* Whether a record of this size could be on the track, where the track does not have it. */
static bool suits_track(const FlxTrack *track, size_t size)
{
    uint32_t common = 0;
    for (guint i = 0; track && i < track->records->len; i++) {
        const FlxRecord *record = track->records->pdata[i];
        if (!flx_record_payload(record))
            continue;
        if (common && record->size != common)
            return true;
        common = record->size;
    }
    return !common || common == size;
}

/* A record that only the directory calls for does not exist yet, so it is made here. */
static FlxRecord *ensure_target(FlxDisk *disk, const FlxEdit *edit)
{
    size_t size = 0;
    const uint8_t *payload = g_bytes_get_data(edit->payload, &size);
    const FlxPlace place = edit->place;
    const FlxTrack *known = flx_disk_find_track(disk, place.track, place.side);
    const FlxRecord *record = flx_disk_find_record(disk, place);
    if (!size || place.track < 0 || place.record < 0 || disk->format == &flx_format_unknown ||
        (!known && disk->medium->shape != FLX_SHAPE_TRACKS)) {
        flx_audit_report_stale(disk, edit, "This disk has no such place.");
        return NULL;
    }
    if (record && record->size ? record->size != size && !find_base(record, payload, size)
                               : !suits_track(known, size)) {
        flx_audit_report_stale(disk, edit, "It has another size than the disk has there.");
        return NULL;
    }

    FlxTrack *track = flx_disk_ensure_track(disk, place.track, place.side);
    if (!known)
        track->state = FLX_TRACK_UNCAPTURED;
    return flx_track_ensure_record(track, place.record, (uint32_t)size);
}

/* What was wrong with the record stays on the list, but is no longer damage. */
static void retire_findings(FlxDisk *disk, FlxPlace place)
{
    for (guint i = 0; i < disk->findings->len; i++) {
        FlxFinding *finding = disk->findings->pdata[i];
        if (finding->severity == FLX_SEVERITY_NOTE || flx_place_compare(finding->place, place) != 0)
            continue;
        g_autofree char *before = finding->message;
        finding->message = g_strconcat("Before the edit: ", before, NULL);
        finding->severity = FLX_SEVERITY_NOTE;
    }
}

/* Whether the edit's bytes are those of a repair on which the checksum was spent. */
static bool is_fitted(const FlxRecord *record, const FlxReading *base, const FlxReading *edited)
{
    return base && flx_reading_same_payload(base, edited) &&
           (base->method & FLX_METHOD_GUESS || g_ptr_array_find(record->candidates, base, NULL));
}

static void report_edit(FlxDisk *disk, const FlxEdit *edit, FlxStatus before, bool fitted,
                        const FlxReading *reading)
{
    const FlxCheck *check = payload_check(reading);
    g_autoptr(GString) text = g_string_new("Edited by the user");
    if (edit->text && *edit->text)
        g_string_append_printf(text, " (%s)", edit->text);
    g_string_append_printf(text, "; it was %s. ", flx_status_name(before));
    if (!check) {
        g_string_append(text, "There is no stored checksum to check the edit by.");
    } else if (passes(reading)) {
        g_string_append(text, "The edit matches the stored checksum");
        g_string_append(text, fitted ? ", but these bytes were chosen to fit it." : ".");
    } else {
        const int digits = check->bits / 4;
        g_string_append_printf(text, "The edit gives the checksum %0*X, but %0*X is stored.",
                               digits, check->computed, digits, check->stored);
    }
    flx_findings_add(disk->findings,
                     check && !passes(reading) ? FLX_SEVERITY_WARNING : FLX_SEVERITY_NOTE,
                     "edited-record", edit->place, "%s", text->str);
}

static void apply_record(FlxDisk *disk, const FlxEdit *edit)
{
    FlxRecord *record = ensure_target(disk, edit);
    if (!record)
        return;
    size_t size = 0;
    const uint8_t *payload = g_bytes_get_data(edit->payload, &size);
    const FlxReading *base = find_base(record, payload, size);
    FlxReading *reading = make_reading(disk, base, edit->payload);
    retire_findings(disk, edit->place);
    report_edit(disk, edit, record->status, is_fitted(record, base, reading), reading);
    flx_record_add_reading(record, reading);
}

static void report_track(FlxDisk *disk, const FlxEdit *edit)
{
    const FlxTrack *track = flx_disk_find_track(disk, edit->place.track, edit->place.side);
    if (!track || !track->passes->len) {
        flx_audit_report_stale(disk, edit, "There is no flux of that track.");
        return;
    }
    g_autofree char *what = flx_edit_describe(disk, edit);
    flx_findings_add(disk->findings, FLX_SEVERITY_NOTE, "edited-track", edit->place,
                     "Edited by the user: %s", what);
}

void flx_audit_apply_records(FlxDisk *disk)
{
    for (uint32_t i = 0; i < flx_audit_count(disk->audit); i++) {
        const FlxEdit *edit = flx_audit_edit(disk->audit, i);
        if (edit->kind == FLX_EDIT_RECORD)
            apply_record(disk, edit);
        else if (edit->kind == FLX_EDIT_TRACK)
            report_track(disk, edit);
    }
}
