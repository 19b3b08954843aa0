#include "formats/mz80k/mz80k-volume.h"

#include "formats/ibm/ibm.h"
#include "model/bytes.h"

enum {
    Z80_JUMP = 0xc3,
    SP6110_SIGNATURE = 0x80,
    MAX_TYPE = 0x1f,
    MIN_LINKS = 6, /* links to the very next sector that are no longer chance */
};

uint32_t mz80k_sectors_for(int32_t cylinders)
{
    enum { SPARE = 3 }; /* cylinders that a drive can reach past the last */
    const uint32_t whole = cylinders <= 35 ? 35 : cylinders <= 40 + SPARE ? 40 : 80;
    return whole * MZ80K_SECTORS_PER_CYLINDER;
}

FlxPlace mz80k_place(uint32_t sector)
{
    const int32_t track = (int32_t)sector / MZ80K_SECTORS_PER_TRACK;
    return (FlxPlace){track / 2, track % 2, (int32_t)sector % MZ80K_SECTORS_PER_TRACK + 1};
}

int32_t mz80k_sector_of(const FlxRecord *record)
{
    const int32_t track = 2 * record->track->number + record->track->side;
    const int32_t sector = track * MZ80K_SECTORS_PER_TRACK + record->number - 1;
    const bool fits = record->number >= 1 && record->number <= MZ80K_SECTORS_PER_TRACK &&
                      sector >= 0 && sector < MZ80K_MAX_SECTORS;
    return fits ? sector : FLX_NONE;
}

Mz80kVolume *mz80k_volume_new(const FlxDisk *disk)
{
    Mz80kVolume *volume = g_new0(Mz80kVolume, 1);
    volume->size = mz80k_sectors_for(ibm_disk_cylinders(disk));
    for (uint32_t i = 0; i < volume->size; i++) {
        const FlxRecord *record = flx_disk_find_record(disk, mz80k_place(i));
        if (record && record->size == MZ80K_SECTOR_SIZE) {
            volume->bytes[i] = flx_record_payload(record);
            volume->unsound[i] = !flx_status_is_sound(record->status);
        }
    }
    return volume;
}

bool mz80k_is_sound(const Mz80kVolume *volume, uint32_t sector)
{
    return volume->bytes[sector] && !volume->unsound[sector];
}

int32_t mz80k_follow(const Mz80kVolume *volume, const uint8_t *link)
{
    if (!link[0] && !link[1])
        return MZ80K_CHAIN_END;
    const int32_t sector = link[0] * MZ80K_SECTORS_PER_TRACK + link[1] - 1;
    const bool valid = link[1] >= 1 && link[1] <= MZ80K_SECTORS_PER_TRACK &&
                       sector >= MZ80K_FILE_AREA && sector < (int32_t)volume->size;
    return valid ? sector : MZ80K_BAD_LINK;
}

int32_t mz80k_next(const Mz80kVolume *volume, uint32_t sector)
{
    const uint8_t *bytes = volume->bytes[sector];
    return bytes ? mz80k_follow(volume, bytes + MZ80K_DATA_SIZE) : MZ80K_BAD_LINK;
}

uint32_t mz80k_entry_sector(uint32_t entry)
{
    return MZ80K_DIRECTORY + entry / MZ80K_ENTRIES_PER_SECTOR;
}

const uint8_t *mz80k_entry(const Mz80kVolume *volume, uint32_t entry)
{
    const uint8_t *bytes = volume->bytes[mz80k_entry_sector(entry)];
    return bytes ? bytes + (size_t)(entry % MZ80K_ENTRIES_PER_SECTOR) * MZ_DISK_HEADER_SIZE : NULL;
}

bool mz80k_entry_is_plausible(const Mz80kVolume *volume, const uint8_t *entry)
{
    const MzHeader header = mz_header_unpack(&mz_layout_floppy, entry);
    const size_t length = mz_header_name_length(&header);
    for (size_t i = 0; i < length; i++) {
        if (header.name[i] < ' ')
            return false;
    }
    return header.type <= MAX_TYPE && mz80k_follow(volume, entry + MZ80K_ENTRY_LINK) >= 0;
}

Mz80kAllocation mz80k_allocation(const Mz80kVolume *volume, uint32_t sector)
{
    const uint32_t bit = sector - MZ80K_FILE_AREA;
    if (sector < MZ80K_FILE_AREA || bit >= MZ80K_MAPPED_SECTORS)
        return MZ80K_UNMAPPED;
    const uint32_t at = MZ80K_BITS_AT + bit / 8;
    const uint32_t holder = MZ80K_BITMAP + at / MZ80K_SECTOR_SIZE;
    if (!mz80k_is_sound(volume, holder))
        return MZ80K_UNMAPPED;
    return volume->bytes[holder][at % MZ80K_SECTOR_SIZE] >> bit % 8 & 1 ? MZ80K_USED : MZ80K_FREE;
}

bool mz80k_is_bootable(const Mz80kVolume *volume)
{
    return volume->bytes[0] && volume->bytes[0][0] == Z80_JUMP;
}

bool mz80k_is_sp6110(const Mz80kVolume *volume)
{
    return mz80k_is_sound(volume, MZ80K_DIRECTORY) && *mz80k_entry(volume, 0) == SP6110_SIGNATURE;
}

static bool has_chains(const Mz80kVolume *volume)
{
    uint32_t links = 0;
    for (uint32_t i = MZ80K_FILE_AREA; i < volume->size; i++)
        links += mz80k_next(volume, i) == (int32_t)i + 1;
    return links >= MIN_LINKS;
}

/* Whether the bitmap says anything, and agrees with its own count. */
static bool has_bitmap(const Mz80kVolume *volume)
{
    if (!mz80k_is_sound(volume, MZ80K_BITMAP))
        return false;
    uint32_t used = 0;
    for (uint32_t i = MZ80K_FILE_AREA; i < volume->size; i++)
        used += mz80k_allocation(volume, i) == MZ80K_USED;
    const uint8_t *bitmap = volume->bytes[MZ80K_BITMAP];
    return flx_le16(bitmap + MZ80K_USED_AT) == used && (used || bitmap[MZ80K_VOLUME_AT]);
}

Mz80kEvidence mz80k_weigh(const Mz80kVolume *volume)
{
    uint32_t plausible = 0;
    uint32_t implausible = 0;
    uint32_t allocated = 0;
    for (uint32_t i = 0; i < MZ80K_ENTRIES; i++) {
        const uint8_t *entry = mz80k_entry(volume, i);
        if (!mz80k_is_sound(volume, mz80k_entry_sector(i)) || *entry == MZ_TYPE_FREE)
            continue;
        if (!mz80k_entry_is_plausible(volume, entry)) {
            implausible++;
            continue;
        }
        const int32_t start = mz80k_follow(volume, entry + MZ80K_ENTRY_LINK);
        plausible++;
        allocated += mz80k_allocation(volume, (uint32_t)start) == MZ80K_USED;
    }

    if (allocated > implausible)
        return MZ80K_CERTAIN;
    const bool possible = plausible > implausible || has_chains(volume) ||
                          (implausible <= 1 && has_bitmap(volume)) ||
                          (mz80k_is_sp6110(volume) && mz80k_is_bootable(volume));
    return possible ? MZ80K_POSSIBLE : MZ80K_UNLIKELY;
}
