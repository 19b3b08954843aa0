#include "fat12/volume.h"

#include "formats/fat12/fat-entry.h"
#include "formats/fat12/fat-table.h"
#include "model/bytes.h"

#include <string.h>

enum { FORMAT_FILL = 0xf6, MEDIA = 0xfd };

uint8_t *volume_sector(Volume *volume, uint32_t sector)
{
    return volume->data + (size_t)sector * SECTOR;
}

uint32_t cluster_sector(uint32_t cluster)
{
    return DATA_START + 2 * (cluster - FAT_FIRST_CLUSTER);
}

void volume_link_in(Volume *volume, uint32_t fat, uint32_t cluster, uint32_t next)
{
    uint8_t *pair = volume_sector(volume, fat) + cluster * 3 / 2;
    const uint32_t old = flx_le16(pair);
    flx_put_le16(pair, cluster % 2 ? (old & 0xf) | next << 4 : (old & 0xf000) | next);
}

void volume_link(Volume *volume, uint32_t cluster, uint32_t next)
{
    volume_link_in(volume, FIRST_FAT, cluster, next);
    volume_link_in(volume, SECOND_FAT, cluster, next);
}

Volume *volume_new(uint32_t cylinders)
{
    static const uint8_t boot[] = {
        0xeb, 0x3c, 0x90, 'F', 'L', 'U', 'X', 'L',   'E', 'N', 'S',           0, 2, 2,
        1,    0,    2,    112, 0,   0,   0,   MEDIA, 2,   0,   TRACK_SECTORS, 0, 2, 0};
    const uint32_t sectors = cylinders * 2 * TRACK_SECTORS;
    Volume *volume = g_byte_array_new();
    flx_bytes_grow(volume, (size_t)DATA_START * SECTOR, 0);
    flx_bytes_grow(volume, (size_t)(sectors - DATA_START) * SECTOR, FORMAT_FILL);
    memcpy(volume->data, boot, sizeof boot);
    flx_put_le16(volume->data + FAT_BOOT_SECTORS, sectors);
    volume_link(volume, 0, 0xf00 | MEDIA);
    volume_link(volume, 1, END);
    return volume;
}

GBytes *sample_bytes(uint32_t seed, size_t size)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    uint8_t *bytes = g_malloc(size + 1);
    for (size_t i = 0; i < size; i++)
        bytes[i] = (uint8_t)g_rand_int(random);
    return g_bytes_new_take(bytes, size);
}

static uint8_t *write_long_name(uint8_t *entry, const char *long_name, uint8_t sum)
{
    glong length = 0;
    g_autofree gunichar2 *units = g_utf8_to_utf16(long_name, -1, NULL, &length, NULL);
    const glong parts = (length + FAT_PART_LENGTH - 1) / FAT_PART_LENGTH;
    for (glong part = parts; part > 0; part--, entry += FAT_ENTRY_SIZE) {
        entry[0] = (uint8_t)(part == parts ? part | FAT_LAST_PART : part);
        entry[FAT_ATTRIBUTES] = FAT_LONG_NAME;
        entry[FAT_LONG_SUM] = sum;
        glong unit = (part - 1) * FAT_PART_LENGTH;
        for (size_t at = 1; at < FAT_ENTRY_SIZE; at += 2, unit++) {
            at += at == FAT_ATTRIBUTES ? 3 : at == FAT_CLUSTER ? 2 : 0;
            flx_put_le16(entry + at, unit <= length ? units[unit] : UINT16_MAX);
        }
    }
    return entry;
}

uint8_t *volume_add_entry(Volume *volume, uint32_t folder, const char *name, const char *long_name,
                          uint32_t cluster, uint32_t size)
{
    uint8_t *entry = volume_sector(volume, folder == ROOT ? ROOT_START : cluster_sector(folder));
    while (entry[0])
        entry += FAT_ENTRY_SIZE;
    if (long_name)
        entry = write_long_name(entry, long_name, fat_name_sum((const uint8_t *)name));
    memcpy(entry, name, FAT_NAME_SIZE);
    flx_put_le16(entry + FAT_CLUSTER, cluster);
    flx_put_le32(entry + FAT_SIZE, size);
    return entry;
}

uint8_t *volume_add_file(Volume *volume, uint32_t folder, const char *name, const char *long_name,
                         uint32_t first, uint32_t stride, uint32_t size)
{
    g_autoptr(GBytes) content = sample_bytes(first, size);
    const uint8_t *bytes = g_bytes_get_data(content, NULL);
    for (uint32_t done = 0, cluster = first; done < size; done += CLUSTER, cluster += stride) {
        memcpy(volume_sector(volume, cluster_sector(cluster)), bytes + done,
               MIN(CLUSTER, size - done));
        volume_link(volume, cluster, done + CLUSTER < size ? cluster + stride : END);
    }
    return volume_add_entry(volume, folder, name, long_name, first, size);
}

uint8_t *volume_add_folder(Volume *volume, uint32_t parent, const char *name, const char *long_name,
                           uint32_t cluster)
{
    memset(volume_sector(volume, cluster_sector(cluster)), 0, CLUSTER);
    volume_link(volume, cluster, END);
    volume_add_entry(volume, cluster, ".          ", NULL, cluster, 0)[FAT_ATTRIBUTES] = FAT_FOLDER;
    volume_add_entry(volume, cluster, "..         ", NULL, parent, 0)[FAT_ATTRIBUTES] = FAT_FOLDER;
    uint8_t *entry = volume_add_entry(volume, parent, name, long_name, cluster, 0);
    entry[FAT_ATTRIBUTES] = FAT_FOLDER;
    return entry;
}

void volume_delete(Volume *volume, uint8_t *entry)
{
    for (uint32_t cluster = fat_entry_cluster(entry), next; cluster != END; cluster = next) {
        next = fat_unpack_link(volume_sector(volume, FIRST_FAT) + cluster * 3 / 2, cluster);
        volume_link(volume, cluster, FAT_FREE);
    }
    do {
        entry[0] = FAT_DELETED;
        entry -= FAT_ENTRY_SIZE;
    } while (entry[FAT_ATTRIBUTES] == FAT_LONG_NAME);
}

GPtrArray *volume_tracks(const Volume *volume, uint32_t sides, uint32_t track_sectors)
{
    GPtrArray *tracks = ibm_tracks_new();
    for (uint32_t i = 0; i < volume->len / SECTOR / track_sectors; i++) {
        IbmTrack *track =
            ibm_tracks_add(tracks, (int32_t)(i / sides), (int32_t)(i % sides), FLX_CODE_MFM);
        for (uint32_t j = 0; j < track_sectors; j++)
            ibm_track_add_sector(track, (int32_t)j + 1,
                                 volume->data + (size_t)(i * track_sectors + j) * SECTOR, SECTOR);
    }
    return tracks;
}
