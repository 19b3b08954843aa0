#include "formats/ibm/ibm.h"

static uint32_t commonest_size(const FlxTrack *track)
{
    FlxRecord *const *records = (FlxRecord *const *)track->records->pdata;
    uint32_t size = 0;
    guint most = 0;
    for (guint i = 0; i < track->records->len; i++) {
        guint alike = 0;
        for (guint j = i; records[i]->size != size && j < track->records->len; j++)
            alike += records[j]->size == records[i]->size;
        if (alike > most) {
            most = alike;
            size = records[i]->size;
        }
    }
    return size;
}

IbmGeometry ibm_track_geometry(const FlxTrack *track)
{
    IbmGeometry geometry = {.first = 1, .last = 0, .size = commonest_size(track)};
    for (guint i = 0; geometry.size && i < track->records->len; i++) {
        const FlxRecord *record = track->records->pdata[i];
        if (record->size != geometry.size || record->number >= IBM_NUMBERS)
            continue;
        if (geometry.last < geometry.first)
            geometry.first = record->number;
        geometry.last = record->number;
    }
    return geometry;
}

IbmGeometry ibm_disk_geometry(const FlxDisk *disk)
{
    const guint count = disk->tracks->len;
    g_autofree IbmGeometry *all = g_new(IbmGeometry, count);
    for (guint i = 0; i < count; i++)
        all[i] = ibm_track_geometry(disk->tracks->pdata[i]);

    IbmGeometry best = {.first = 1, .last = 0};
    guint most = 0;
    for (guint i = 0; i < count; i++) {
        guint alike = 0;
        for (guint j = 0; all[i].size && j < count; j++) {
            alike += all[j].first == all[i].first && all[j].last == all[i].last &&
                     all[j].size == all[i].size;
        }
        const bool fuller = all[i].last - all[i].first > best.last - best.first;
        if (alike > most || (alike && alike == most && fuller)) {
            most = alike;
            best = all[i];
        }
    }
    return best;
}

bool ibm_track_has_sectors(const FlxTrack *track)
{
    for (guint i = 0; i < track->records->len; i++) {
        if (((const FlxRecord *)track->records->pdata[i])->best)
            return true;
    }
    return false;
}

int32_t ibm_disk_cylinders(const FlxDisk *disk)
{
    for (guint i = disk->tracks->len; i-- > 0;) {
        const FlxTrack *track = disk->tracks->pdata[i];
        if (ibm_track_has_sectors(track))
            return track->number + 1;
    }
    return 0;
}

int32_t ibm_disk_sides(const FlxDisk *disk)
{
    for (guint i = 0; i < disk->tracks->len; i++) {
        const FlxTrack *track = disk->tracks->pdata[i];
        if (track->side && ibm_track_has_sectors(track))
            return 2;
    }
    return 1;
}

FlxCode ibm_track_code(const FlxDisk *disk, const FlxTrack *track)
{
    int32_t balance = 0;
    for (guint i = 0; i < track->records->len; i++) {
        const FlxReading *best = ((const FlxRecord *)track->records->pdata[i])->best;
        if (best && ibm_reading_id(best))
            balance += best->code == FLX_CODE_FM ? 1 : -1;
    }
    if (!balance)
        return disk->code;
    return balance > 0 ? FLX_CODE_FM : FLX_CODE_MFM;
}
