#include "formats/microdrive/mdv-encoder.h"

#include "model/bytes.h"

#include <string.h>

enum {
    INTERLEAVE = 13, /* sectors that pass while the QL deals with one block */
    LAST_ALLOCATION = MDV_MAX_SECTORS * MDV_BLOCK_HEADER_SIZE,
};

MdvSector *mdv_cartridge_sector(MdvCartridge *cartridge, uint8_t number)
{
    for (uint32_t i = 0; i < cartridge->count; i++) {
        if (cartridge->sectors[i].header[MDV_HEADER_NUMBER] == number)
            return &cartridge->sectors[i];
    }
    return NULL;
}

static uint8_t *map_of(MdvCartridge *cartridge)
{
    return cartridge->sectors[0].data;
}

static uint8_t *map_entry(MdvCartridge *cartridge, uint32_t sector)
{
    return map_of(cartridge) + sector * MDV_BLOCK_HEADER_SIZE;
}

static void set_map(MdvCartridge *cartridge, uint32_t sector, MdvBlockId id)
{
    map_entry(cartridge, sector)[0] = id.file;
    map_entry(cartridge, sector)[1] = id.block;
    mdv_put_sum(map_of(cartridge), MDV_PART_DATA);
}

static void set_block_header(MdvSector *sector, MdvBlockId id)
{
    sector->block_header[0] = id.file;
    sector->block_header[1] = id.block;
    mdv_put_sum(sector->block_header, MDV_PART_BLOCK_HEADER);
}

MdvSector *mdv_cartridge_block(MdvCartridge *cartridge, uint8_t file, uint8_t block)
{
    for (uint32_t i = 0; i < MDV_MAX_SECTORS; i++) {
        const uint8_t *entry = map_entry(cartridge, i);
        if (entry[0] == file && entry[1] == block)
            return mdv_cartridge_sector(cartridge, (uint8_t)i);
    }
    return NULL;
}

static MdvSector *allocate(MdvCartridge *cartridge, MdvBlockId id)
{
    const uint32_t count = cartridge->count;
    uint32_t number = flx_be16(map_of(cartridge) + LAST_ALLOCATION) / MDV_BLOCK_HEADER_SIZE;
    number = (number + count - INTERLEAVE % count) % count;
    for (uint32_t tried = 0; map_entry(cartridge, number)[0] != MDV_FILE_FREE; tried++) {
        g_assert(tried < count);
        number = (number + count - 1) % count;
    }
    flx_put_be16(map_of(cartridge) + LAST_ALLOCATION, number * MDV_BLOCK_HEADER_SIZE);
    set_map(cartridge, number, id);

    MdvSector *sector = mdv_cartridge_sector(cartridge, (uint8_t)number);
    set_block_header(sector, id);
    memset(sector->data, 0, MDV_DATA_SIZE);
    return sector;
}

/* `offset` counts from the start of the file's header. */
static void write_bytes(MdvCartridge *cartridge, uint8_t file, size_t offset, const uint8_t *bytes,
                        size_t size)
{
    for (size_t done = 0; done < size;) {
        const MdvBlockId id = {file, (uint8_t)((offset + done) / MDV_DATA_SIZE)};
        const size_t start = (offset + done) % MDV_DATA_SIZE;
        const size_t length = MIN(size - done, MDV_DATA_SIZE - start);
        MdvSector *sector = mdv_cartridge_block(cartridge, id.file, id.block);
        sector = sector ? sector : allocate(cartridge, id);
        memcpy(sector->data + start, bytes + done, length);
        mdv_put_sum(sector->data, MDV_PART_DATA);
        done += length;
    }
}

static void set_directory_length(MdvCartridge *cartridge, uint32_t entries)
{
    uint8_t length[sizeof(uint32_t)];
    flx_put_be32(length, entries * QDOS_HEADER_SIZE);
    write_bytes(cartridge, MDV_FILE_DIRECTORY, QDOS_LENGTH, length, sizeof length);
}

static void format_sector(MdvSector *sector, const char *name, uint32_t number)
{
    sector->header[0] = MDV_HEADER_FLAG;
    sector->header[MDV_HEADER_NUMBER] = (uint8_t)number;
    memset(sector->header + MDV_HEADER_NAME, ' ', MDV_MEDIUM_NAME_SIZE);
    memcpy(sector->header + MDV_HEADER_NAME, name, strnlen(name, MDV_MEDIUM_NAME_SIZE));
    flx_put_be16(sector->header + MDV_HEADER_RANDOM, g_str_hash(name));
    mdv_put_sum(sector->header, MDV_PART_HEADER);
    set_block_header(sector, (MdvBlockId){number ? MDV_FILE_FREE : MDV_FILE_MAP, 0});
    for (size_t i = 0; i < MDV_DATA_SIZE; i += 2)
        flx_put_be16(sector->data + i, MDV_FORMAT_PATTERN);
    mdv_put_sum(sector->data, MDV_PART_DATA);
}

MdvCartridge *mdv_cartridge_new(const char *name, uint32_t n_sectors)
{
    g_assert(n_sectors >= 2 && n_sectors <= MDV_MAX_SECTORS);
    MdvCartridge *cartridge = g_new0(MdvCartridge, 1);
    cartridge->count = n_sectors;
    for (uint32_t i = 0; i < n_sectors; i++)
        format_sector(&cartridge->sectors[i], name, i ? n_sectors - i : MDV_MAP_SECTOR);

    flx_put_be16(map_of(cartridge) + LAST_ALLOCATION, 0);
    for (uint32_t i = 0; i < MDV_MAX_SECTORS; i++)
        set_map(cartridge, i, (MdvBlockId){i < n_sectors ? MDV_FILE_FREE : MDV_FILE_BAD, 0});
    set_map(cartridge, MDV_MAP_SECTOR, (MdvBlockId){MDV_FILE_MAP, 0});
    set_directory_length(cartridge, 1);
    return cartridge;
}

uint8_t mdv_cartridge_add_file(MdvCartridge *cartridge, const MdvNewFile *file)
{
    uint8_t number = MDV_FILE_DIRECTORY + 1;
    while (mdv_cartridge_block(cartridge, number, 0))
        number++;
    g_assert(number <= MDV_FILE_LAST);

    uint8_t header[QDOS_HEADER_SIZE] = {0};
    const size_t name_length = strnlen(file->name, QDOS_NAME_SIZE);
    flx_put_be32(header + QDOS_LENGTH, (uint32_t)(QDOS_HEADER_SIZE + file->size));
    flx_put_be16(header + QDOS_NAME_LENGTH, (uint32_t)name_length);
    memcpy(header + QDOS_NAME, file->name, name_length);
    flx_put_be32(header + QDOS_UPDATED, file->updated);
    write_bytes(cartridge, MDV_FILE_DIRECTORY, number * sizeof header, header, sizeof header);
    const MdvSector *directory = mdv_cartridge_block(cartridge, MDV_FILE_DIRECTORY, 0);
    if (directory && mdv_header_length(directory->data) <= number * sizeof header)
        set_directory_length(cartridge, number + 1U);

    /* As with the QL's own driver, the type reaches the file's header and not the directory. */
    header[QDOS_TYPE] = file->type;
    flx_put_be32(header + QDOS_DATASPACE, file->dataspace);
    write_bytes(cartridge, number, 0, header, sizeof header);
    write_bytes(cartridge, number, sizeof header, file->data, file->size);
    return number;
}

void mdv_cartridge_delete_file(MdvCartridge *cartridge, uint8_t number)
{
    static const uint8_t zeros[QDOS_NAME];
    for (uint32_t i = 0; i < MDV_MAX_SECTORS; i++) {
        if (map_entry(cartridge, i)[0] == number)
            set_map(cartridge, i, (MdvBlockId){MDV_FILE_FREE, 0});
    }
    write_bytes(cartridge, MDV_FILE_DIRECTORY, (size_t)number * QDOS_HEADER_SIZE, zeros,
                sizeof zeros);
}

void mdv_cartridge_retire(MdvCartridge *cartridge, uint8_t number)
{
    set_map(cartridge, number, (MdvBlockId){MDV_FILE_BAD, 0});
}
