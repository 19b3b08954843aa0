/* Naming tracks, records and files in sentences. Lists collapse into runs. */
#pragma once

#include <fluxlens/disk.h>

/* "track 7", "tracks 3, 7 and 19–27, side 1" or, past `most_runs`, "41 tracks from 0 to 76". The
 * FlxTracks are in the disk's order. */
char *flx_name_tracks(const FlxDisk *disk, const GPtrArray *tracks, guint most_runs);

/* Likewise, for FlxRecords of one track: "sectors 3 and 5–7". */
char *flx_name_records(const FlxDisk *disk, const GPtrArray *records, guint most_runs);

/* What is unsound among some records. */
typedef struct {
    const FlxRecord *first;
    uint32_t unsound;
    uint32_t in_use;
    GPtrArray *owners; /* the names of the files, and of the directory, that those belong to */
} FlxLoss;

FlxLoss flx_loss_of(const FlxDisk *disk, const GPtrArray *records);
void flx_loss_clear(FlxLoss *loss);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(FlxLoss, flx_loss_clear)

/* "PRINT, EDIT, SORT and 4 more". */
void flx_append_owners(GString *text, const FlxLoss *loss);

/* "3 records are not sound, 2 of them in PRINT." Nothing where there is no loss. */
void flx_append_loss(GString *text, const FlxDisk *disk, const FlxLoss *loss);
