#include "ibm/samples.h"

#include "model/bytes.h"

#include <string.h>

enum { BLOCK = 256, CRC_ERROR = 0x20, DELETED = 0x40 };

static void put_block(GByteArray *image, const char *signature)
{
    g_strlcpy((char *)flx_bytes_grow(image, BLOCK, 0), signature, BLOCK);
}

static void put_track(GByteArray *image, const IbmTrack *track)
{
    const size_t start = image->len;
    put_block(image, "Track-Info\r\n");
    const uint8_t fields[] = {(uint8_t)track->cylinder,
                              (uint8_t)track->side,
                              1,
                              track->code == FLX_CODE_FM ? 1 : 2,
                              ibm_track_sector(track, 0)->id[IBM_SIZE_CODE],
                              (uint8_t)track->sectors->len};
    memcpy(image->data + start + 0x10, fields, sizeof fields);
    for (size_t i = 0; i < track->sectors->len; i++) {
        const IbmSector *sector = ibm_track_sector(track, (guint)i);
        const uint32_t copies = sector->absent ? 0 : sector->unsound ? 2 : 1;
        uint8_t *entry = image->data + start + 0x18 + 8 * i;
        memcpy(entry, sector->id, IBM_ID_FIELDS);
        entry[4] = sector->unsound ? CRC_ERROR : 0;
        entry[5] = (uint8_t)(entry[4] | (sector->deleted ? DELETED : 0));
        flx_put_le16(entry + 6, copies * sector->size);
        for (uint32_t copy = 0; copy < copies; copy++) {
            g_byte_array_append(image, sector->data, sector->size);
            image->data[image->len - sector->size] ^= copy ? UINT8_MAX : 0;
        }
    }
    flx_bytes_grow(image, (BLOCK - image->len % BLOCK) % BLOCK, 0);
}

GBytes *sample_edsk(const GPtrArray *tracks, int32_t sides)
{
    GByteArray *image = g_byte_array_new();
    put_block(image, "EXTENDED CPC DSK File\r\nDisk-Info\r\n");
    image->data[0x30] = (uint8_t)(tracks->len / (guint)sides);
    image->data[0x31] = (uint8_t)sides;
    for (guint i = 0; i < tracks->len; i++) {
        const guint start = image->len;
        put_track(image, tracks->pdata[i]);
        image->data[0x34 + i] = (uint8_t)((image->len - start) / BLOCK);
    }
    return g_byte_array_free_to_bytes(image);
}

GBytes *sample_cache(const GPtrArray *tracks)
{
    GString *text = g_string_new("file 0/bin00.0.raw\n");
    for (guint t = 0; t < tracks->len; t++) {
        const IbmTrack *track = tracks->pdata[t];
        for (guint i = 0; i < track->sectors->len; i++) {
            const IbmSector *sector = ibm_track_sector(track, i);
            const uint8_t *id = sector->id;
            g_string_append_printf(text, "sector 0/bin.raw 0 %d,%d,%u %u,%u,%u ", track->cylinder,
                                   track->side, id[IBM_SECTOR], id[IBM_CYLINDER], id[IBM_HEAD],
                                   id[IBM_SECTOR]);
            for (uint32_t j = 0; j < sector->size; j++)
                g_string_append_printf(text, "%02x", sector->data[j]);
            g_string_append_c(text, '\n');
        }
    }
    return g_string_free_to_bytes(text);
}

GBytes *sample_dos_image(uint32_t cylinders, uint32_t sides, uint32_t per_track)
{
    const uint32_t sectors = cylinders * sides * per_track;
    uint8_t *boot = g_malloc0_n(sectors, 512);
    flx_put_le16(boot + 11, 512);
    boot[16] = 2;
    flx_put_le16(boot + 19, sectors);
    flx_put_le16(boot + 24, per_track);
    flx_put_le16(boot + 26, sides);
    return g_bytes_new_take(boot, (size_t)sectors * 512);
}
