#include "formats/fat12/fat-table.h"

#include "model/build.h"
#include "model/bytes.h"
#include "model/plural.h"

#include <string.h>

enum { UNSIGNED_FAULTS = 8 }; /* what a lost signature counts as, in wrong entries */

/* One sector of the table, from one copy. */
typedef struct {
    const uint8_t *bytes; /* NULL when nothing was read */
    bool is_sound;
    uint32_t copy;
} Sector;

/* The sectors that one finding is about. */
typedef struct {
    uint32_t count;
    uint32_t first;
} Tally;

uint32_t fat_table_sector(const FatVolume *volume, uint32_t copy, uint32_t index)
{
    return volume->layout.reserved + copy * volume->layout.fat_sectors + index;
}

uint16_t fat_unpack_link(const uint8_t *pair, uint32_t cluster)
{
    return (uint16_t)(cluster % 2 ? flx_le16(pair) >> 4 : flx_le16(pair) & 0xfff);
}

static uint32_t table_size(const FatVolume *volume)
{
    return (volume->clusters * 3 + 1) / 2;
}

/* How many of a sector's bytes hold entries. */
static uint32_t used_size(const FatVolume *volume, uint32_t index)
{
    const uint32_t size = volume->layout.sector_size;
    return MIN(size, table_size(volume) - index * size);
}

static Sector read_sector(const FatVolume *volume, uint32_t copy, uint32_t index)
{
    const uint32_t sector = fat_table_sector(volume, copy, index);
    const FlxRecord *record = fat_record(volume, sector);
    const uint8_t *bytes = record ? flx_record_payload(record) : NULL;
    return (Sector){bytes, bytes && flx_status_is_sound(record->status), copy};
}

/* A sector may pass its CRC and still be wrong: overwritten, or filled in by whoever made an image.
 */
static uint32_t count_faults(const FatVolume *volume, const uint8_t *bytes, uint32_t index)
{
    const uint32_t start = index * volume->layout.sector_size;
    const uint32_t size = used_size(volume, index);
    uint32_t faults = fat_is_filler(bytes, size);
    if (!index && !fat_has_signature(bytes))
        faults += UNSIGNED_FAULTS;

    bool is_target[FAT_MAX_CLUSTERS] = {false};
    for (uint32_t cluster = MAX((2 * start + 2) / 3, FAT_FIRST_CLUSTER);
         cluster * 3 / 2 + 1 < start + size; cluster++) {
        const uint16_t next = fat_unpack_link(bytes + cluster * 3 / 2 - start, cluster);
        if (next == FAT_FREE || next >= FAT_BAD_CLUSTER)
            continue;
        if (!fat_is_cluster(volume, next) || next == cluster || is_target[next])
            faults++;
        else
            is_target[next] = true;
    }
    return faults;
}

static Sector choose(const FatVolume *volume, Sector first, Sector second, uint32_t index)
{
    if (first.is_sound != second.is_sound)
        return first.is_sound ? first : second;
    if (!first.bytes || !second.bytes)
        return first.bytes ? first : second;
    return count_faults(volume, second.bytes, index) < count_faults(volume, first.bytes, index)
               ? second
               : first;
}

/* An entry may lie across two sectors. */
static void unpack(const FatVolume *volume, const Sector *sectors, FatLink *links)
{
    const uint32_t size = volume->layout.sector_size;
    for (uint32_t cluster = FAT_FIRST_CLUSTER; cluster < volume->clusters; cluster++) {
        const uint32_t at = cluster * 3 / 2;
        const Sector *low = &sectors[at / size];
        const Sector *high = &sectors[(at + 1) / size];
        links[cluster] =
            (FatLink){FAT_FREE, low->is_sound && high->is_sound, low->copy || high->copy};
        if (low->bytes && high->bytes) {
            const uint8_t pair[] = {low->bytes[at % size], high->bytes[(at + 1) % size]};
            links[cluster].next = fat_unpack_link(pair, cluster);
        }
    }
}

static void count_sector(Tally *tally, bool applies, uint32_t index)
{
    if (applies && !tally->count++)
        tally->first = index;
}

static void report(const FatVolume *volume, GPtrArray *findings, Tally lost, Tally mended,
                   Tally differing)
{
    if (lost.count) {
        flx_findings_add(findings, FLX_SEVERITY_ERROR, "fat-lost",
                         fat_place(volume, fat_table_sector(volume, 0, lost.first)),
                         "No copy of the FAT is sound for %u sector%s, starting with this one. "
                         "Where a file depends on that part, the order of its clusters is guessed.",
                         lost.count, flx_plural(lost.count));
    }
    if (mended.count) {
        flx_findings_add(
            findings, FLX_SEVERITY_WARNING, "fat-mended",
            fat_place(volume, fat_table_sector(volume, 0, mended.first)),
            "The first FAT is lost or garbled for %u sector%s, starting with this one. "
            "The second copy was used there.",
            mended.count, flx_plural(mended.count));
    }
    if (differing.count) {
        flx_findings_add(findings, FLX_SEVERITY_WARNING, "fats-differ",
                         fat_place(volume, fat_table_sector(volume, 1, differing.first)),
                         "The second FAT differs from the first in %u sector%s, starting with this "
                         "one. Each file follows the copy whose chain fits its size.",
                         differing.count, flx_plural(differing.count));
    }
}

FatTable *fat_table_read(const FatVolume *volume, GPtrArray *findings)
{
    const uint32_t size = volume->layout.sector_size;
    const uint32_t count = (table_size(volume) + size - 1) / size;
    g_autofree Sector *best = g_new0(Sector, count);
    g_autofree Sector *firsts = g_new0(Sector, count);
    g_autofree Sector *seconds = g_new0(Sector, count);
    Tally lost = {0};
    Tally mended = {0};
    Tally differing = {0};
    for (uint32_t i = 0; i < count; i++) {
        const Sector first = read_sector(volume, 0, i);
        const Sector second = read_sector(volume, volume->layout.copies - 1, i);
        best[i] = choose(volume, first, second, i);
        firsts[i] = first.is_sound ? first : best[i];
        seconds[i] = second.is_sound ? second : best[i];
        count_sector(&lost, !best[i].is_sound, i);
        count_sector(&mended, best[i].is_sound && best[i].copy, i);
        count_sector(&differing,
                     first.is_sound && second.is_sound && !best[i].copy &&
                         memcmp(first.bytes, second.bytes, used_size(volume, i)) != 0,
                     i);
    }
    report(volume, findings, lost, mended, differing);

    FatTable *table = g_new0(FatTable, 1);
    unpack(volume, best, table->best);
    unpack(volume, firsts, table->copies[0]);
    unpack(volume, seconds, table->copies[1]);
    return table;
}
