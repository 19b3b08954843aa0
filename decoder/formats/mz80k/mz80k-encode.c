#include "formats/mz80k/mz80k-encode.h"

#include "formats/mz80k/mz80k-chain.h"
#include "model/bytes.h"

#include <string.h>

uint8_t *mz80k_image_sector(const GByteArray *image, uint32_t sector)
{
    return image->data + (size_t)sector * MZ80K_SECTOR_SIZE;
}

GByteArray *mz80k_image_new(uint32_t cylinders, uint8_t volume)
{
    GByteArray *image = g_byte_array_new();
    flx_bytes_grow(image, (size_t)cylinders * MZ80K_SECTORS_PER_CYLINDER * MZ80K_SECTOR_SIZE, 0);
    mz80k_image_sector(image, MZ80K_BITMAP)[MZ80K_VOLUME_AT] = volume;
    return image;
}

static void flip_bit(GByteArray *image, uint32_t sector, int change)
{
    uint8_t *bitmap = mz80k_image_sector(image, MZ80K_BITMAP);
    const uint32_t bit = sector - MZ80K_FILE_AREA;
    bitmap[MZ80K_BITS_AT + bit / 8] ^= (uint8_t)(1 << bit % 8);
    flx_put_le16(bitmap + MZ80K_USED_AT, (uint32_t)(flx_le16(bitmap + MZ80K_USED_AT) + change));
}

static uint32_t take_free_sector(GByteArray *image)
{
    const uint8_t *bits = mz80k_image_sector(image, MZ80K_BITMAP) + MZ80K_BITS_AT;
    uint32_t bit = 0;
    while (bits[bit / 8] >> bit % 8 & 1)
        bit++;
    flip_bit(image, MZ80K_FILE_AREA + bit, 1);
    return MZ80K_FILE_AREA + bit;
}

static uint8_t *find_free_entry(const GByteArray *image)
{
    uint8_t *entries = mz80k_image_sector(image, MZ80K_DIRECTORY);
    for (size_t i = 0; i < MZ80K_ENTRIES; i++) {
        if (entries[i * MZ_DISK_HEADER_SIZE] == MZ_TYPE_FREE)
            return entries + i * MZ_DISK_HEADER_SIZE;
    }
    return NULL;
}

void mz80k_put_link(uint8_t *link, uint32_t sector)
{
    link[0] = (uint8_t)(sector / MZ80K_SECTORS_PER_TRACK);
    link[1] = (uint8_t)(sector % MZ80K_SECTORS_PER_TRACK + 1);
}

uint8_t *mz80k_image_add_file(GByteArray *image, const MzSource *source)
{
    const uint32_t mapped =
        MIN(image->len / MZ80K_SECTOR_SIZE - MZ80K_FILE_AREA, MZ80K_MAPPED_SECTORS);
    const uint32_t used = flx_le16(mz80k_image_sector(image, MZ80K_BITMAP) + MZ80K_USED_AT);
    uint8_t *entry = find_free_entry(image);
    if (!entry || used + mz80k_sectors_of_size((uint32_t)source->size) > mapped)
        return NULL;

    const MzHeader header = mz_header_of_source(source);
    memset(entry, 0, MZ_DISK_HEADER_SIZE);
    mz_header_pack(&mz_layout_floppy, &header, entry);
    uint8_t *link = entry + MZ80K_ENTRY_LINK;
    for (size_t done = 0; done < source->size; done += MZ80K_DATA_SIZE) {
        const uint32_t sector = take_free_sector(image);
        uint8_t *bytes = memset(mz80k_image_sector(image, sector), 0, MZ80K_SECTOR_SIZE);
        memcpy(bytes, source->data + done, MIN(source->size - done, MZ80K_DATA_SIZE));
        mz80k_put_link(link, sector);
        link = bytes + MZ80K_DATA_SIZE;
    }
    return entry;
}

void mz80k_image_delete(GByteArray *image, uint8_t *entry)
{
    *entry = MZ_TYPE_FREE;
    for (const uint8_t *link = entry + MZ80K_ENTRY_LINK; link[0];) {
        const uint32_t sector = link[0] * (uint32_t)MZ80K_SECTORS_PER_TRACK + link[1] - 1;
        flip_bit(image, sector, -1);
        link = mz80k_image_sector(image, sector) + MZ80K_DATA_SIZE;
    }
}

GPtrArray *mz80k_image_tracks(const GByteArray *image)
{
    GPtrArray *tracks = ibm_tracks_new();
    for (uint32_t i = 0; i < image->len / MZ80K_SECTOR_SIZE; i++) {
        const FlxPlace place = mz80k_place(i);
        if (place.record == 1)
            ibm_tracks_add(tracks, place.track, place.side, FLX_CODE_FM);
        ibm_track_add_sector(tracks->pdata[tracks->len - 1], place.record,
                             mz80k_image_sector(image, i), MZ80K_SECTOR_SIZE);
    }
    return tracks;
}
