/* A disk's records as they were read, before any edit or file system. The decodes of one input
 * share them, so that an edit reads no flux. */
#pragma once

#include <fluxlens/open.h>

/* One track, decoded alone with the user's rate or record size. */
typedef struct {
    FlxPlace place;
    double cell_ns;
    uint32_t record_size;
    FlxDisk *disk; /* unfinished */
} FlxOverriddenTrack;

typedef struct FlxSnapshot {
    FlxDisk *disk;      /* unfinished, and without overridden tracks */
    FlxOptions options; /* those that bear on records; the rest is zero */
    GArray *overridden; /* FlxOverriddenTrack, whose disks it holds */
} FlxSnapshot;

/* Takes `disk`. */
FlxSnapshot *flx_snapshot_new(FlxDisk *disk, const FlxOptions *options);
void flx_snapshot_free(FlxSnapshot *snapshot);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FlxSnapshot, flx_snapshot_free)

/* Whether these options would give the same records. */
bool flx_snapshot_suits(const FlxSnapshot *snapshot, const FlxOptions *options);

/* A copy of a disk without its files and audit. Its tracks and records are its own, but their
 * passes, readings and candidates are shared, and must not be changed or added to. */
FlxDisk *flx_disk_copy(const FlxDisk *disk);

/* Puts such a copy of the track that `from` has at `place`, and its findings, in the place of the
 * disk's own. Where `from` is NULL or has none, the disk is left with none. */
void flx_disk_replace_track(FlxDisk *disk, FlxPlace place, const FlxDisk *from);

/* Gives a record readings of its own, so that it can take another. */
void flx_record_unshare(FlxRecord *record);

void flx_findings_copy(GPtrArray *findings, const GPtrArray *from);
