#include "formats/microdrive/mdv-volume.h"

#include "model/build.h"

#include <string.h>

enum {
    MAX_MAP_REPEATS = 32, /* more entries alike than this are a fill pattern, not a map */
    MIN_ALIKE_HEADERS = 3,
};

/* How well a sector answers for a block. */
typedef enum {
    FIT_NONE,
    FIT_CONTRADICTED, /* the map names it, and its block header says otherwise */
    FIT_UNMAPPED,     /* the reverse: the weightier, as a block header is written with its data */
    FIT_ONE_WITNESS,
    FIT_BOTH,
} Fit;

static MdvBlockId id_at(const uint8_t *bytes)
{
    return (MdvBlockId){bytes[0], bytes[1]};
}

static MdvBlockId map_entry(const uint8_t *map, size_t sector)
{
    return id_at(map + sector * MDV_BLOCK_HEADER_SIZE);
}

static bool has_entry(const FlxRecord *map, size_t sector)
{
    return !flx_reading_is_unread(map->best,
                                  map->best->payload_offset + sector * MDV_BLOCK_HEADER_SIZE,
                                  MDV_BLOCK_HEADER_SIZE);
}

const uint8_t *mdv_map_bytes(const FlxDisk *disk)
{
    const FlxRecord *record = flx_disk_find_record(disk, (FlxPlace){0, 0, MDV_MAP_SECTOR});
    const uint8_t *map = record ? flx_record_payload(record) : NULL;
    if (!map || record->size != MDV_DATA_SIZE)
        return NULL;

    uint32_t read = 0;
    uint32_t in_sequence = 0; /* entries that name no file, or a block that follows another */
    for (size_t i = 0; i < MDV_MAX_SECTORS; i++) {
        const MdvBlockId id = map_entry(map, i);
        if (!has_entry(record, i))
            continue;
        uint32_t repeats = 0;
        bool follows = id.file > MDV_FILE_LAST;
        for (size_t j = 0; id.file <= MDV_FILE_LAST && j < MDV_MAX_SECTORS; j++) {
            const MdvBlockId other = map_entry(map, j);
            repeats += mdv_same_block(id, other) && has_entry(record, j);
            follows |= other.file == id.file && other.block + 1 == id.block;
        }
        if (repeats > MAX_MAP_REPEATS)
            return NULL;
        read++;
        in_sequence += follows;
    }
    const bool names_itself = map[0] == MDV_FILE_MAP && flx_status_is_sound(record->status);
    return names_itself || in_sequence > MAX(read, MDV_MAX_SECTORS / 2) / 2 ? map : NULL;
}

const uint8_t *mdv_slot_header(const MdvSlot *slot, uint32_t index)
{
    const uint8_t *bytes = mdv_slot_bytes(slot);
    const FlxReading *best = bytes ? slot->record->best : NULL;
    const uint32_t offset = index * QDOS_HEADER_SIZE;
    return best && !flx_reading_is_unread(best, best->payload_offset + offset, QDOS_HEADER_SIZE)
               ? bytes + offset
               : NULL;
}

const uint8_t *mdv_slot_bytes(const MdvSlot *slot)
{
    const FlxRecord *record = slot ? slot->record : NULL;
    return record && record->size == MDV_DATA_SIZE ? flx_record_payload(record) : NULL;
}

bool mdv_slot_is_sound(const MdvSlot *slot)
{
    return mdv_slot_bytes(slot) && flx_status_is_sound(slot->record->status);
}

bool mdv_slot_is_allocated(const MdvSlot *slot)
{
    return slot->mapped.file <= MDV_FILE_LAST && !slot->is_abandoned;
}

static void read_map(MdvVolume *volume)
{
    const uint8_t *map = mdv_map_bytes(volume->disk);
    if (map) {
        const bool sound = mdv_slot_is_sound(&volume->slots[MDV_MAP_SECTOR]);
        volume->map = sound ? MDV_MAP_SOUND : MDV_MAP_DOUBTFUL;
    }

    /* A QL numbers its sectors without a break, so all below the highest should exist. */
    bool expected = false;
    for (int32_t i = MDV_SECTOR_NUMBERS - 1; i >= 0; i--) {
        MdvSlot *slot = &volume->slots[i];
        slot->mapped = (MdvBlockId){i == MDV_MAP_SECTOR ? MDV_FILE_MAP : MDV_FILE_BAD, 0};
        if (map && i != MDV_MAP_SECTOR && i < MDV_MAX_SECTORS &&
            has_entry(volume->slots[MDV_MAP_SECTOR].record, (size_t)i))
            slot->mapped = map_entry(map, (size_t)i);
        expected |= slot->record || i == MDV_MAP_SECTOR || mdv_slot_is_allocated(slot);
        if (expected)
            slot->record = flx_track_ensure_record(volume->track, i, MDV_DATA_SIZE);
    }
}

/* Formatting can leave two sectors with one number. The one that the map means is shown, though
 * their rivalry keeps the sector guessed. */
static void prefer_mapped_copy(const MdvSlot *slot)
{
    FlxRecord *record = slot->record;
    if (!record || record->status != FLX_STATUS_GUESSED)
        return;
    for (guint i = 0; i < record->readings->len; i++) {
        const FlxReading *reading = record->readings->pdata[i];
        const uint8_t *header = mdv_reading_part(reading, MDV_PART_BLOCK_HEADER);
        if (reading->status == record->best->status && header &&
            mdv_same_block(id_at(header), slot->mapped)) {
            record->best = reading;
            return;
        }
    }
}

/* Image tools get every block header's sum wrong, or write one block header throughout. */
static void read_block_headers(MdvVolume *volume)
{
    const FlxReading *readings[MDV_SECTOR_NUMBERS] = {0};
    const MdvSlot *first = NULL;
    uint32_t count = 0;
    uint32_t failing = 0;
    uint32_t alike = 0;
    for (size_t i = MDV_MAP_SECTOR + 1; i < MDV_SECTOR_NUMBERS; i++) {
        MdvSlot *slot = &volume->slots[i];
        const FlxReading *reading = slot->record ? mdv_record_headed_reading(slot->record) : NULL;
        const uint8_t *header = reading ? mdv_reading_part(reading, MDV_PART_BLOCK_HEADER) : NULL;
        if (!header)
            continue;
        readings[i] = reading;
        slot->stated = id_at(header);
        first = first ? first : slot;
        count++;
        failing += mdv_reading_fails(reading, MDV_PART_BLOCK_HEADER);
        alike += mdv_same_block(slot->stated, first->stated);
    }

    const bool say_nothing = alike == count && count >= MIN_ALIKE_HEADERS;
    volume->all_stated = true;
    for (size_t i = MDV_MAP_SECTOR + 1; i < MDV_SECTOR_NUMBERS; i++) {
        MdvSlot *slot = &volume->slots[i];
        slot->is_stated =
            readings[i] && !say_nothing &&
            (failing > count / 2 || !mdv_reading_fails(readings[i], MDV_PART_BLOCK_HEADER));
        volume->all_stated &= slot->is_stated || !slot->record;
    }
}

void mdv_volume_init(MdvVolume *volume, FlxDisk *disk)
{
    *volume = (MdvVolume){.disk = disk, .track = flx_disk_ensure_track(disk, 0, 0)};
    for (guint i = 0; i < volume->track->records->len; i++) {
        FlxRecord *record = volume->track->records->pdata[i];
        if (record->number >= 0 && record->number < MDV_SECTOR_NUMBERS)
            volume->slots[record->number].record = record;
    }
    read_map(volume);
    for (size_t i = 0; i < MDV_SECTOR_NUMBERS; i++)
        prefer_mapped_copy(&volume->slots[i]);
    read_block_headers(volume);
}

static Fit fit(const MdvVolume *volume, const MdvSlot *slot, MdvBlockId id, MdvClaim claim)
{
    const bool stated = slot->is_stated && mdv_same_block(slot->stated, id);
    const bool mapped = mdv_same_block(slot->mapped, id);
    if (slot->is_taken)
        return FIT_NONE;
    if (claim == MDV_CLAIM_DELETED) /* what the map gives to its number is its successor's */
        return stated && !mapped ? FIT_ONE_WITNESS : FIT_NONE;
    if (mapped && (stated || !slot->is_stated))
        return stated ? FIT_BOTH : FIT_ONE_WITNESS;
    if (stated)
        return volume->map == MDV_MAP_SOUND ? FIT_UNMAPPED : FIT_ONE_WITNESS;
    return mapped ? FIT_CONTRADICTED : FIT_NONE;
}

static bool same_bytes(const MdvSlot *a, const MdvSlot *b)
{
    return mdv_slot_bytes(a) && mdv_slot_bytes(b) &&
           memcmp(mdv_slot_bytes(a), mdv_slot_bytes(b), MDV_DATA_SIZE) == 0;
}

/* QDOS gives each block the first free sector some way after the last, and numbers descend. */
static uint8_t distance(const MdvSlot *from, const MdvSlot *to)
{
    return from ? (uint8_t)(from - to) : 0;
}

/* The best fit; among equals the one with a header like `entry`, or the nearest to `previous`. */
static MdvBlock find(MdvVolume *volume, MdvBlockId id, MdvClaim claim, const uint8_t *entry,
                     const MdvSlot *previous)
{
    MdvBlock found = {0};
    uint32_t best = 0;
    for (size_t i = 0; i < MDV_SECTOR_NUMBERS; i++) {
        MdvSlot *slot = &volume->slots[i];
        const Fit quality = fit(volume, slot, id, claim);
        if (quality == FIT_NONE)
            continue;
        const bool as_listed =
            entry && mdv_slot_header(slot, 0) && mdv_headers_agree(entry, mdv_slot_header(slot, 0));
        const uint32_t score = 2 * quality + as_listed;
        if (score > best) {
            const bool on_bad_map_alone = volume->map == MDV_MAP_DOUBTFUL && !slot->is_stated;
            found = (MdvBlock){slot, quality <= FIT_UNMAPPED || on_bad_map_alone};
            best = score;
        } else if (score == best) {
            found.guessed |= !same_bytes(found.slot, slot);
            if (distance(previous, slot) < distance(previous, found.slot))
                found.slot = slot;
        }
    }
    return found;
}

MdvBlock mdv_volume_find_first(MdvVolume *volume, uint8_t file, const uint8_t *entry)
{
    return find(volume, (MdvBlockId){file, 0}, MDV_CLAIM_LISTED, entry, NULL);
}

/* Whether an earlier file has had this number, to judge by the blocks that are left over. */
static bool number_was_reused(const MdvVolume *volume, uint8_t file)
{
    for (size_t i = 0; i < MDV_SECTOR_NUMBERS; i++) {
        const MdvSlot *slot = &volume->slots[i];
        if (slot->is_stated && slot->stated.file == file && !slot->is_taken)
            return true;
    }
    return false;
}

GArray *mdv_volume_take(MdvVolume *volume, uint8_t file, MdvBlock first, uint32_t count,
                        MdvClaim claim)
{
    GArray *blocks = g_array_sized_new(FALSE, FALSE, sizeof(MdvBlock), count);
    const MdvSlot *previous = NULL;
    for (uint32_t i = 0; i < count; i++) {
        const MdvBlockId id = {file, (uint8_t)i};
        const MdvBlock block = i ? find(volume, id, claim, NULL, previous) : first;
        if (block.slot) {
            block.slot->is_taken = true;
            block.slot->is_live = claim != MDV_CLAIM_DELETED;
            previous = block.slot;
        }
        g_array_append_val(blocks, block);
    }

    /* A block header alone cannot show that it is not stale. It is believed only when nothing else
     * carries the file's number, and no sector that might is unaccounted for. */
    const bool stale =
        claim == MDV_CLAIM_DELETED || !volume->all_stated || number_was_reused(volume, file);
    for (uint32_t i = 1; stale && i < count; i++) {
        MdvBlock *block = &g_array_index(blocks, MdvBlock, i);
        const MdvBlockId id = {file, (uint8_t)i};
        block->guessed |= block->slot && !mdv_same_block(block->slot->mapped, id);
    }
    return blocks;
}

uint32_t mdv_volume_extent(const MdvVolume *volume, uint8_t file, MdvClaim claim)
{
    uint32_t extent = 0;
    for (size_t i = 0; i < MDV_SECTOR_NUMBERS; i++) {
        const MdvSlot *slot = &volume->slots[i];
        const MdvBlockId id =
            slot->is_stated && slot->stated.file == file ? slot->stated : slot->mapped;
        if (id.file == file && fit(volume, slot, id, claim) > FIT_UNMAPPED)
            extent = MAX(extent, id.block + 1U);
    }
    return MIN(extent, MDV_MAX_SECTORS);
}
