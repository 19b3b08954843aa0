/* Building the model. Only containers, formats and the audit do so, while a disk is decoded. */
#pragma once

#include <fluxlens/disk.h>
#include <fluxlens/explain.h>

/* Flux */

/* With room for `capacity` intervals and a count of 0. */
FlxFlux *flx_flux_new(uint32_t capacity, double tick_ns);
void flx_flux_add_index(FlxFlux *flux, uint32_t position);
void flx_flux_warn(FlxFlux *flux, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Readings and records */

/* Copies `frame`, or zero-fills when it is NULL. The status starts as unchecked. */
FlxReading *flx_reading_new(const FlxCapture *capture, const uint8_t *frame, uint32_t frame_size,
                            FlxRange payload);
FlxReading *flx_reading_copy(const FlxReading *reading);
void flx_reading_free(FlxReading *reading);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FlxReading, flx_reading_free)

/* Also sets the status to good or bad, after this check alone: add the payload's check last. */
void flx_reading_add_check(FlxReading *reading, FlxCheck check);
void flx_reading_add_doubt(FlxReading *reading, uint32_t offset, uint32_t length);
void flx_reading_add_unread(FlxReading *reading, uint32_t offset, uint32_t length);
const uint8_t *flx_reading_payload(const FlxReading *reading);
bool flx_reading_same_payload(const FlxReading *a, const FlxReading *b);

/* Whether its check confirms it: good or recovered. False for NULL. */
static inline bool flx_reading_is_confirmed(const FlxReading *reading)
{
    return reading &&
           (reading->status == FLX_STATUS_GOOD || reading->status == FLX_STATUS_RECOVERED);
}

/* Whether the record has a sound reading, neither blank nor an edit, with other bytes. */
bool flx_reading_has_rival(const FlxRecord *record, const FlxReading *reading);

/* Takes the reading and brings the verdict up to date: the best status wins, the earlier reading
 * among equals; two that are equally sound and differ make the record guessed. */
void flx_record_add_reading(FlxRecord *record, FlxReading *reading);

/* The same for one that rests on more evidence than those before it, and so wins among equally
 * unsound ones. */
void flx_record_add_joint_reading(FlxRecord *record, FlxReading *reading);

/* Tracks */

FlxTrack *flx_track_new(int32_t number, int32_t side);
void flx_track_free(FlxTrack *track);

/* Finds the record, or adds it as missing and with no sweep. Records that end up with no sweep
 * are spread evenly along their track. */
FlxRecord *flx_track_ensure_record(FlxTrack *track, int32_t number, uint32_t size);

/* Measures the capture's length and speed; the caller adds the rate and the marks. */
FlxPass *flx_pass_new(const FlxCapture *capture, const FlxFlux *flux);
void flx_pass_free(FlxPass *pass);

/* Files */

FlxFile *flx_file_new(const char *name);
void flx_file_free(FlxFile *file);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FlxFile, flx_file_free)

/* Appends part of a record's payload. A NULL record, or one without bytes, stands for zeros. */
void flx_file_append(FlxFile *file, const FlxRecord *record, uint32_t offset, uint32_t length);

/* Sets `data`, `status` and the track range from the pieces; call it after the last append. A
 * format may then make the status worse. */
void flx_file_assemble(FlxFile *file);

FlxProgram *flx_program_new(FlxCpu cpu);
void flx_program_free(FlxProgram *program);

/* Disks */

FlxDisk *flx_disk_new(void);

/* Finds the track, or adds it as formatted. */
FlxTrack *flx_disk_ensure_track(FlxDisk *disk, int32_t number, int32_t side);

/* Takes an assembled file or remnant. Its records are linked to it when the disk is finished. */
void flx_disk_add_file(FlxDisk *disk, FlxFile *file);

/* Links records to files, lays out and counts records, and sorts findings. */
void flx_disk_finish(FlxDisk *disk);

/* Findings, properties and spans */

/* Orders places by track, side and record. */
int flx_place_compare(FlxPlace a, FlxPlace b);

GPtrArray *flx_findings_new(void);
void flx_findings_add(GPtrArray *findings, FlxSeverity severity, const char *code, FlxPlace place,
                      const char *format, ...) G_GNUC_PRINTF(5, 6);
void flx_findings_sort(GPtrArray *findings);

GPtrArray *flx_properties_new(void);
void flx_properties_add(GPtrArray *properties, const char *label, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

GArray *flx_spans_new(void);

/* The pointer holds until the next span is added. Order does not matter, and spans are clipped to
 * the bytes that exist before anyone sees them. */
FlxSpan *flx_spans_add(GArray *spans, size_t offset, size_t length, FlxSpanKind kind,
                       const char *format, ...) G_GNUC_PRINTF(5, 6);

/* Labels a stored checksum: "CRC 91FA", or "CRC 91FA, should be 0C3B". */
void flx_spans_add_check(GArray *spans, size_t offset, const FlxCheck *check);

/* Appends a run to an array of FlxRange, joining it to the last one where they touch. */
void flx_ranges_add(GArray *ranges, size_t offset, size_t length);
