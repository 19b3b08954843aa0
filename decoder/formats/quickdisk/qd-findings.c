#include "formats/quickdisk/quickdisk.h"
#include "model/build.h"
#include "model/bytes.h"

static const char *noun_of(const FlxRecord *record)
{
    return record->role ? record->role : "data block";
}

static uint32_t count_unread(const FlxReading *reading)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < reading->frame_size; i++)
        count += flx_reading_is_unread(reading, i, 1);
    return count;
}

static void report_bad(FlxDisk *disk, const FlxRecord *record, FlxSeverity severity)
{
    const FlxReading *best = record->best;
    const FlxPlace place = flx_place_of_record(record);
    const uint32_t stated = best->payload_offset == QD_PAYLOAD_AT
                                ? flx_le16(best->frame + QD_LENGTH_AT)
                                : best->payload_size;
    const bool is_cut = best->payload_offset + best->payload_size == best->frame_size;
    if (is_cut && flx_reading_is_unread(best, 0, QD_PAYLOAD_AT)) {
        flx_findings_add(disk->findings, severity, "cut-frame", place,
                         "This %s breaks off, and its length field was not read.", noun_of(record));
    } else if (is_cut) {
        flx_findings_add(disk->findings, severity, "cut-frame", place,
                         "This %s breaks off after %u bytes; its length field gives %u.",
                         noun_of(record), best->payload_size, stated);
    } else if (best->method & FLX_METHOD_POSITION) {
        flx_findings_add(disk->findings, severity, "lost-mark", place,
                         "The start of this %s is lost. It was read back from its end, and fails "
                         "its CRC.",
                         noun_of(record));
    } else if (flx_reading_is_unread(best, best->frame_size - QD_CRC_SIZE, QD_CRC_SIZE)) {
        flx_findings_add(disk->findings, severity, "bad-sum", place,
                         "This %s cannot be checked: there is no signal for %u of its bytes, its "
                         "CRC among them.",
                         noun_of(record), count_unread(best));
    } else if (count_unread(best)) {
        flx_findings_add(disk->findings, severity, "bad-sum", place,
                         "This %s fails its CRC: there is no signal for %u of its bytes.",
                         noun_of(record), count_unread(best));
    } else if (best->n_checks) {
        flx_findings_add(disk->findings, severity, "bad-sum", place,
                         "This %s fails its CRC: %04X is stored, and its bytes give %04X.",
                         noun_of(record), best->checks[0].stored, best->checks[0].computed);
    } else if (stated != best->payload_size) {
        flx_findings_add(disk->findings, severity, "bad-length", place,
                         "The length field of this %s gives %u bytes, but it has %u.",
                         noun_of(record), stated, best->payload_size);
    } else {
        flx_findings_add(disk->findings, severity, "lost-trailer", place,
                         "This %s does not end with the text “CRC”, as a sound frame of this image "
                         "does.",
                         noun_of(record));
    }
}

static void report_record(FlxDisk *disk, const FlxRecord *record, bool leftover)
{
    const FlxSeverity severity = leftover ? FLX_SEVERITY_NOTE : FLX_SEVERITY_ERROR;
    const FlxPlace place = flx_place_of_record(record);
    const FlxReading *framed = qd_record_framed(record);

    if (record->status == FLX_STATUS_BAD) {
        report_bad(disk, record, severity);
    } else if (record->status == FLX_STATUS_GUESSED) {
        flx_findings_add(disk->findings, severity, "rival-readings", place,
                         "The captures disagree on this %s, and none of them fails its check.",
                         noun_of(record));
    } else if (record->status == FLX_STATUS_RECOVERED) {
        g_autofree char *method = flx_method_describe(record->best->method);
        flx_findings_add(disk->findings, FLX_SEVERITY_NOTE, "recovered", place,
                         "This %s was recovered: %s. Its CRC confirms the result.", noun_of(record),
                         method);
    } else if (framed && framed->frame[0] != QD_MARK) {
        flx_findings_add(disk->findings, FLX_SEVERITY_WARNING, "odd-mark", place,
                         "This %s has the mark %02X rather than A5, as on some protected disks.",
                         noun_of(record), framed->frame[0]);
    }
}

/* Reports the run of missing records from `first` on, and gives its length. */
static guint report_missing(FlxDisk *disk, const FlxTrack *track, guint first)
{
    FlxRecord *const *records = (FlxRecord *const *)track->records->pdata;
    guint end = first + 1;
    while (first && end < track->records->len && records[end]->status == FLX_STATUS_MISSING)
        end++;

    const FlxPlace place = flx_place_of_record(records[first]);
    if (end - first == 1) {
        flx_findings_add(disk->findings, FLX_SEVERITY_ERROR, "missing-block", place,
                         "This %s was not found.", noun_of(records[first]));
    } else {
        flx_findings_add(disk->findings, FLX_SEVERITY_ERROR, "missing-block", place,
                         "Blocks %d to %d should exist, but were not found.",
                         records[first]->number, records[end - 1]->number);
    }
    return end - first;
}

static void report_count(FlxDisk *disk, const FlxTrack *track, int32_t counted)
{
    const FlxRecord *last = track->records->pdata[track->records->len - 1];
    const bool has_pattern = qd_record_kind(last) == QD_KIND_PATTERN;
    const int32_t blocks = last->number - has_pattern;
    const FlxPlace place = flx_place_of_disk();

    if (counted != FLX_NONE)
        flx_properties_add(disk->properties, "Block count", "%d", counted);
    if (has_pattern)
        flx_properties_add(disk->properties, "Format pattern", "%u bytes", last->size);

    if (counted == FLX_NONE) {
        flx_findings_add(disk->findings, FLX_SEVERITY_WARNING, "lost-count", place,
                         "Without a sound block count, leftovers of old files cannot be told from "
                         "current ones. All are listed as files.");
    } else if (blocks > counted) {
        flx_findings_add(
            disk->findings, FLX_SEVERITY_NOTE, "leftover-blocks", place,
            "The block count is %d, but the blocks go on to %d. The rest are left over "
            "from earlier use, and are offered as remnants.",
            counted, blocks);
    } else if (!counted) {
        flx_findings_add(disk->findings, FLX_SEVERITY_NOTE, "empty-disk", place,
                         "The disk is formatted and holds no files.");
    }
}

void qd_report(FlxDisk *disk, const FlxTrack *track)
{
    if (!track->records->len) {
        flx_findings_add(disk->findings, FLX_SEVERITY_WARNING, "unformatted", flx_place_of_disk(),
                         "The spiral has no frames: it has not been formatted, or has been wiped.");
        return;
    }

    const int32_t counted = qd_track_count(track);
    report_count(disk, track, counted);
    for (guint i = 0; i < track->records->len;) {
        const FlxRecord *record = track->records->pdata[i];
        if (record->status == FLX_STATUS_MISSING) {
            i += report_missing(disk, track, i);
        } else {
            report_record(disk, record, counted != FLX_NONE && record->number > counted);
            i++;
        }
    }
    for (guint i = 0; i < track->records->len; i++) {
        if (((const FlxRecord *)track->records->pdata[i])->status == FLX_STATUS_UNCHECKED) {
            flx_findings_add(disk->findings, FLX_SEVERITY_NOTE, "no-checksums", flx_place_of_disk(),
                             "The image stores placeholder text instead of CRCs, so its bytes "
                             "cannot be checked.");
            break;
        }
    }
}
