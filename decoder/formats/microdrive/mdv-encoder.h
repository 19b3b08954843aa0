/* Formats a cartridge and writes files to it as a QL does. mdv-images.h stores the result. */
#pragma once

#include "formats/microdrive/mdv-header.h"

typedef struct {
    const char *name; /* in the QL's characters */
    const void *data;
    size_t size;
    uint8_t type;
    uint32_t dataspace;
    uint32_t updated; /* seconds since 1961 */
} MdvNewFile;

/* Sector 0, then the others in descending order; at least two. Free it with g_free(). */
MdvCartridge *mdv_cartridge_new(const char *name, uint32_t n_sectors);

/* Gives the file's number, which is the lowest unused one. The file must fit. */
uint8_t mdv_cartridge_add_file(MdvCartridge *cartridge, const MdvNewFile *file);

/* Frees its sectors and its entry, and leaves its blocks on the tape. */
void mdv_cartridge_delete_file(MdvCartridge *cartridge, uint8_t number);

/* Marks a sector as bad in the map, so that no file is given it. */
void mdv_cartridge_retire(MdvCartridge *cartridge, uint8_t number);

/* Each gives NULL when there is none. A block is looked up in the map. */
MdvSector *mdv_cartridge_sector(MdvCartridge *cartridge, uint8_t number);
MdvSector *mdv_cartridge_block(MdvCartridge *cartridge, uint8_t file, uint8_t block);

/* The built-in demo, as a sigrok capture: a few files and a deleted one, on a worn tape. */
GBytes *mdv_demo_capture(void);
