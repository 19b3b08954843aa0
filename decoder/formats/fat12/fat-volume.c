#include "formats/fat12/fat-volume.h"

#include "formats/fat12/fat-entry.h"
#include "formats/fat12/fat-table.h"
#include "formats/ibm/ibm.h"
#include "model/bounds.h"
#include "model/bytes.h"

#include <string.h>

enum { MAX_TRACK_SECTORS = 63, LOWEST_MEDIA = 0xf0 };

/* What DOS, MSX-DOS and TOS format. */
static const FatLayout standards[] = {
    {512, 1, 1, 2, 64, 320, 0xfe, 1, 8, 1},    {512, 1, 1, 2, 64, 360, 0xfc, 2, 9, 1},
    {512, 2, 1, 2, 112, 640, 0xff, 1, 8, 2},   {512, 2, 1, 2, 112, 720, 0xfd, 2, 9, 2},
    {512, 2, 1, 2, 112, 720, 0xf8, 2, 9, 1},   {512, 2, 1, 2, 112, 720, 0xf8, 5, 9, 1},
    {512, 2, 1, 2, 112, 1280, 0xfb, 2, 8, 2},  {512, 2, 1, 2, 112, 1440, 0xf9, 3, 9, 2},
    {512, 2, 1, 2, 112, 1440, 0xf9, 5, 9, 2},  {512, 1, 1, 2, 224, 2400, 0xf9, 7, 15, 2},
    {512, 1, 1, 2, 224, 2880, 0xf0, 9, 18, 2}, {512, 2, 1, 2, 240, 5760, 0xf0, 9, 36, 2},
    {1024, 1, 1, 2, 192, 1232, 0xfe, 2, 8, 2},
};

/* Most tracks number their sectors from 1, but a side 1 may go on from side 0's last. */
static int32_t first_number(const FatLayout *layout, const FlxTrack *track)
{
    const int32_t count = (int32_t)layout->track_sectors;
    if (!track || !track->side || track->records->len <= layout->track_sectors / 2)
        return 1;
    const FlxRecord *first = track->records->pdata[0];
    return first->number > count && first->number <= 2 * count ? count + 1 : 1;
}

FlxPlace fat_place(const FatVolume *volume, uint32_t sector)
{
    const FatLayout *layout = &volume->layout;
    const uint32_t track = sector / layout->track_sectors;
    FlxPlace place = {(int32_t)(track / layout->heads), (int32_t)(track % layout->heads),
                      (int32_t)(sector % layout->track_sectors)};
    place.record +=
        first_number(layout, flx_disk_find_track(volume->disk, place.track, place.side));
    return place;
}

const FlxRecord *fat_record(const FatVolume *volume, uint32_t sector)
{
    const FlxRecord *record = flx_disk_find_record(volume->disk, fat_place(volume, sector));
    return record && record->size == volume->layout.sector_size ? record : NULL;
}

const uint8_t *fat_sound_bytes(const FatVolume *volume, uint32_t sector)
{
    const FlxRecord *record = fat_record(volume, sector);
    return record && flx_status_is_sound(record->status) ? flx_record_payload(record) : NULL;
}

bool fat_is_cluster(const FatVolume *volume, uint32_t number)
{
    return number >= FAT_FIRST_CLUSTER && number < volume->clusters;
}

uint32_t fat_cluster_start(const FatVolume *volume, uint32_t cluster)
{
    return volume->data + (cluster - FAT_FIRST_CLUSTER) * volume->layout.cluster_sectors;
}

bool fat_starts_folder(const FatVolume *volume, uint32_t cluster)
{
    const uint8_t *entry = fat_is_cluster(volume, cluster)
                               ? fat_sound_bytes(volume, fat_cluster_start(volume, cluster))
                               : NULL;
    return entry && fat_entry_kind(entry) == FAT_ENTRY_DOT && fat_entry_cluster(entry) == cluster;
}

bool fat_has_signature(const uint8_t *bytes)
{
    return bytes && bytes[0] >= LOWEST_MEDIA && bytes[1] == 0xff && bytes[2] == 0xff;
}

bool fat_is_filler(const uint8_t *bytes, size_t size)
{
    return memcmp(bytes, bytes + 1, size - 1) == 0;
}

static FatLayout read_parameters(const uint8_t *boot)
{
    return (FatLayout){
        .sector_size = flx_le16(boot + FAT_BOOT_SECTOR_SIZE),
        .cluster_sectors = boot[FAT_BOOT_CLUSTER_SECTORS],
        .reserved = flx_le16(boot + FAT_BOOT_RESERVED),
        .copies = boot[FAT_BOOT_COPIES],
        .root_entries = flx_le16(boot + FAT_BOOT_ROOT_ENTRIES),
        .sectors = flx_le16(boot + FAT_BOOT_SECTORS),
        .media = boot[FAT_BOOT_MEDIA],
        .fat_sectors = flx_le16(boot + FAT_BOOT_FAT_SECTORS),
        .track_sectors = flx_le16(boot + FAT_BOOT_TRACK_SECTORS),
        .heads = flx_le16(boot + FAT_BOOT_HEADS),
    };
}

static bool is_plausible(const FatLayout *layout, uint32_t sector_size)
{
    const uint32_t cluster = layout->cluster_sectors;
    return layout->sector_size == sector_size && sector_size >= IBM_MIN_SECTOR_SIZE && cluster &&
           !(cluster & (cluster - 1)) && layout->reserved && layout->copies &&
           layout->copies <= FAT_MAX_COPIES && layout->root_entries && layout->fat_sectors &&
           layout->track_sectors && layout->track_sectors <= MAX_TRACK_SECTORS && layout->heads &&
           layout->heads <= 2 &&
           layout->sectors <= (FLX_MAX_CYLINDER + 1) * layout->heads * layout->track_sectors &&
           (uint64_t)layout->sectors * sector_size <= FLX_MAX_FAT_VOLUME_BYTES;
}

/* False unless the layout makes a FAT12 volume of such sectors. */
static bool lay_out(FatVolume *volume, const FlxDisk *disk, FatLayout layout, uint32_t sector_size)
{
    if (!is_plausible(&layout, sector_size))
        return false;
    *volume = (FatVolume){.disk = disk, .layout = layout};
    volume->root = layout.reserved + layout.copies * layout.fat_sectors;
    volume->data =
        volume->root + (layout.root_entries * FAT_ENTRY_SIZE + sector_size - 1) / sector_size;
    if (volume->data + layout.cluster_sectors > layout.sectors)
        return false;

    /* Some formatters make a FAT too small for the last clusters, which are then never used. */
    const uint32_t clusters =
        (layout.sectors - volume->data) / layout.cluster_sectors + FAT_FIRST_CLUSTER;
    volume->clusters = MIN(clusters, layout.fat_sectors * sector_size * 2 / 3);
    volume->cluster_size = layout.cluster_sectors * sector_size;
    return clusters <= FAT_MAX_CLUSTERS;
}

static bool holds_entries(const FatVolume *volume, const uint8_t *bytes)
{
    for (uint32_t at = 0; at < volume->layout.sector_size; at += FAT_ENTRY_SIZE) {
        if (fat_entry_kind(bytes + at) == FAT_ENTRY_GARBLED)
            return false;
    }
    return true;
}

static bool has_folder_in_place(const FatVolume *volume, const uint8_t *bytes)
{
    for (uint32_t at = 0; at < volume->layout.sector_size; at += FAT_ENTRY_SIZE) {
        if (fat_entry_kind(bytes + at) == FAT_ENTRY_FOLDER &&
            fat_starts_folder(volume, fat_entry_cluster(bytes + at)))
            return true;
    }
    return false;
}

/* The clusters start where they should if a folder lies at its own number, or if the root
 * directory gives way to other bytes exactly there. */
static bool directory_confirms(const FatVolume *volume)
{
    bool is_whole = true;
    for (uint32_t sector = volume->root; sector < volume->data; sector++) {
        const uint8_t *bytes = fat_sound_bytes(volume, sector);
        if (bytes && has_folder_in_place(volume, bytes))
            return true;
        is_whole &= bytes && holds_entries(volume, bytes);
    }
    const uint8_t *first = fat_sound_bytes(volume, volume->data);
    return is_whole && first && !holds_entries(volume, first);
}

/* 0 unless a FAT starts with the layout's media byte, and the root directory looks like one. */
static uint32_t weigh(const FatVolume *volume)
{
    const FatLayout *layout = &volume->layout;
    uint32_t signed_copies = 0;
    for (uint32_t copy = 0; copy < layout->copies; copy++) {
        const uint8_t *start = fat_sound_bytes(volume, fat_table_sector(volume, copy, 0));
        signed_copies += fat_has_signature(start) && start[0] == layout->media &&
                         !fat_is_filler(start, layout->sector_size);
    }
    const uint8_t *root = fat_sound_bytes(volume, volume->root);
    const bool has_root = root && holds_entries(volume, root);
    if (!signed_copies || (!has_root && signed_copies < layout->copies))
        return 0;
    return 2 * signed_copies + (has_root && root[0]) + directory_confirms(volume);
}

static bool infer_layout(const FlxDisk *disk, const FatLayout *doubtful, IbmGeometry geometry,
                         FatVolume *volume)
{
    uint32_t most = 0;
    for (size_t i = 0; i <= G_N_ELEMENTS(standards); i++) {
        const FatLayout layout = i < G_N_ELEMENTS(standards) ? standards[i] : *doubtful;
        FatVolume candidate;
        if ((int32_t)layout.track_sectors != geometry.last - geometry.first + 1 ||
            !lay_out(&candidate, disk, layout, geometry.size))
            continue;
        const uint32_t weight = weigh(&candidate);
        if (weight > most) {
            most = weight;
            *volume = candidate;
        }
    }
    return most > 0;
}

bool fat_volume_find(const FlxDisk *disk, FatVolume *volume)
{
    const IbmGeometry geometry = ibm_disk_geometry(disk);
    const FlxRecord *record = flx_disk_find_record(disk, (FlxPlace){0, 0, 1});
    const uint8_t *boot =
        record && record->size >= FAT_BOOT_CODE ? flx_record_payload(record) : NULL;
    const bool is_sound = boot && flx_status_is_sound(record->status);
    const FatLayout stated = boot ? read_parameters(boot) : (FatLayout){0};
    if (is_sound && lay_out(volume, disk, stated, geometry.size))
        return true;
    if (!infer_layout(disk, &stated, geometry, volume))
        return false;

    /* DOS 1 knew only disks of 8 sectors, and wrote no parameters. */
    if (is_sound && !fat_is_filler(boot, record->size) && volume->layout.track_sectors == 8)
        volume->grounds = FAT_LAYOUT_BY_MEDIA;
    else
        volume->grounds = directory_confirms(volume) ? FAT_LAYOUT_CONFIRMED : FAT_LAYOUT_GUESSED;
    return true;
}
