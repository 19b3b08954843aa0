/* Record edits become readings; track edits, which the formats have honoured, become findings. */
#include "audit/apply.h"
#include "audit/private.h"
#include "model/build.h"
#include "model/format.h"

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
    const size_t size = g_bytes_get_size(edit->payload);
    const FlxPlace place = edit->place;
    const FlxTrack *known = flx_disk_find_track(disk, place.track, place.side);
    const FlxRecord *record = flx_disk_find_record(disk, place);
    if (!size || place.track < 0 || place.record < 0 || disk->format == &flx_format_unknown ||
        (!known && disk->medium->shape != FLX_SHAPE_TRACKS)) {
        flx_audit_report_stale(disk, edit, "This disk has no such place.");
        return NULL;
    }
    if (record && record->size ? record->size != size && !flx_edit_is_reading(record, edit->payload)
                               : !suits_track(known, size)) {
        flx_audit_report_stale(disk, edit, "It has another size than the disk has there.");
        return NULL;
    }

    FlxTrack *track = flx_disk_ensure_track(disk, place.track, place.side);
    if (!known)
        track->state = FLX_TRACK_UNCAPTURED;
    return flx_track_ensure_record(track, place.record, (uint32_t)size);
}

/* What was wrong with the record stays on the list, but the edit's own finding says whether
 * it is still damage. */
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

static void report_edit(FlxDisk *disk, const FlxAuditEntry *entry, const FlxRecord *record,
                        FlxStatus before)
{
    const FlxEdit *edit = &entry->edit;
    const FlxReading *reading = record->best;
    g_autoptr(GString) text = g_string_new("Edited by the user");
    if (edit->text && *edit->text)
        g_string_append_printf(text, " (%s)", edit->text);
    g_string_append_printf(text, "; it was %s. ", flx_status_name(before));
    if (entry->details.twin.disk) {
        g_autofree char *twin = flx_edit_describe_twin(disk, edit, &entry->details.twin);
        g_string_append_printf(text, "The bytes are borrowed from %s. ", twin);
    }

    const FlxSumVerdict sum = flx_sum_verdict(record, reading);
    g_autofree char *verdict =
        flx_sum_describe(sum, &reading->checks[MAX(reading->n_checks, 1) - 1]);
    g_string_append(text, verdict);
    FlxSeverity severity = sum == FLX_SUM_FAILS ? FLX_SEVERITY_WARNING : FLX_SEVERITY_NOTE;
    if (record->status != FLX_STATUS_EDITED) {
        g_string_append(text,
                        " It stays unsound until the checksum agrees or the user vouches for it.");
        severity = FLX_SEVERITY_ERROR;
    } else if (entry->details.vouched) {
        g_string_append(text, " The user vouches for it.");
    }
    flx_findings_add(disk->findings, severity, "edited-record", edit->place, "%s", text->str);
}

static void apply_record(FlxDisk *disk, const FlxAuditEntry *entry)
{
    FlxRecord *record = ensure_target(disk, &entry->edit);
    if (!record)
        return;
    const FlxStatus before = record->status;
    flx_record_set_edit(disk, record,
                        flx_edit_make_reading(disk, record, entry->edit.payload, &entry->details));
    retire_findings(disk, entry->edit.place);
    report_edit(disk, entry, record, before);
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
        const FlxAuditEntry *entry = disk->audit->edits->pdata[i];
        if (entry->edit.kind == FLX_EDIT_RECORD)
            apply_record(disk, entry);
        else if (entry->edit.kind == FLX_EDIT_TRACK)
            report_track(disk, &entry->edit);
    }
}
