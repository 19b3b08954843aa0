/* The one selection that drives every view, and that every view can move. */
#pragma once

#include <fluxlens/disk.h>

G_BEGIN_DECLS

/* The "changed" signal carries these flags, as a guint:
 *     void changed(FlxSelection *selection, guint what, gpointer user_data) */
typedef enum {
    FLX_CHANGED_DISK = 1 << 0, /* every pointer into the old disk is void; all flags are set */
    FLX_CHANGED_FILE = 1 << 1,
    FLX_CHANGED_TRACK = 1 << 2,
    FLX_CHANGED_RECORD = 1 << 3,
    FLX_CHANGED_READING = 1 << 4,
    FLX_CHANGED_BYTES = 1 << 5,
    FLX_CHANGED_BAND = 1 << 6,
    FLX_CHANGED_SCOPE = 1 << 7, /* see flx_selection_is_whole_file() */
} FlxChange;

/* The intervals that are picked in the histogram; none when both are 0. */
typedef struct {
    double from_ns;
    double to_ns;
} FlxBand;

#define FLX_TYPE_SELECTION (flx_selection_get_type())
G_DECLARE_FINAL_TYPE(FlxSelection, flx_selection, FLX, SELECTION, GObject)

FlxSelection *flx_selection_new(void);

/* With `keep_place`, for a new decode of the same disk, the same things stay selected. */
void flx_selection_set_disk(FlxSelection *self, const FlxDisk *disk, bool keep_place);

/* Each also selects what follows from it: a file its first damage, or else its first record; a
 * record its track, its file and its best reading. */
void flx_selection_select_file(FlxSelection *self, const FlxFile *file);
void flx_selection_select_track(FlxSelection *self, const FlxTrack *track);
void flx_selection_select_record(FlxSelection *self, const FlxRecord *record);
void flx_selection_select_place(FlxSelection *self, FlxPlace place);
void flx_selection_select_reading(FlxSelection *self, const FlxReading *reading);

/* Bytes of the selected reading's frame. */
void flx_selection_select_bytes(FlxSelection *self, FlxRange bytes);

/* A record, and bytes of its payload. */
void flx_selection_select_payload(FlxSelection *self, const FlxRecord *record, FlxRange bytes);

/* Bytes of a file. The record that holds the first of them is selected, with its share. */
void flx_selection_select_file_bytes(FlxSelection *self, const FlxFile *file, FlxRange bytes);

void flx_selection_select_band(FlxSelection *self, FlxBand band);

/* Each may be NULL or empty. */
const FlxDisk *flx_selection_get_disk(const FlxSelection *self);
const FlxFile *flx_selection_get_file(const FlxSelection *self);
const FlxTrack *flx_selection_get_track(const FlxSelection *self);
const FlxRecord *flx_selection_get_record(const FlxSelection *self);
const FlxReading *flx_selection_get_reading(const FlxSelection *self);
FlxRange flx_selection_get_bytes(const FlxSelection *self);
FlxRange flx_selection_get_file_bytes(const FlxSelection *self);
FlxBand flx_selection_get_band(const FlxSelection *self);

/* That of the record, or else the track, or else the disk. */
FlxPlace flx_selection_get_place(const FlxSelection *self);

/* Whether the last thing picked was a file or some of its bytes, rather than a record. */
bool flx_selection_is_whole_file(const FlxSelection *self);

G_END_DECLS
