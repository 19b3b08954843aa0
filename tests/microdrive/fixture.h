/* A small cartridge whose files are known, and ways to harm it. */
#pragma once

#include "formats/microdrive/mdv-encoder.h"
#include "formats/microdrive/mdv-images.h"
#include "support/support.h"

enum {
    FIXTURE_SECTORS = 60,
    FIXTURE_FILES = 3,
    NOTES = 1, /* file numbers */
    JOB = 2,
    TABLE = 3,
    TABLE_SIZE = 3000,
    JOB_DATASPACE = 4096,
};

/* Holds "notes_txt", the executable "job_exe" and "table_dat". */
MdvCartridge *fixture_new(void);

/* Adds a data file of seeded random bytes. */
uint8_t add_random(MdvCartridge *cartridge, const char *name, size_t size, uint32_t seed);

/* Takes `image`. */
FlxDisk *open_image(GBytes *image);
FlxDisk *open_cartridge(const MdvCartridge *cartridge);

void remove_sector(MdvCartridge *cartridge, const MdvSector *sector);

/* Changes a sector's data and gives it a sum that holds. */
void rewrite(MdvSector *sector, size_t offset, const void *bytes, size_t size);

int32_t number_of(const MdvSector *sector);
const FlxRecord *sector_record(const FlxDisk *disk, int32_t number);
const char *property(const GPtrArray *properties, const char *label);
uint32_t count_findings(const FlxDisk *disk, const char *code);

void assert_random_file(const FlxFile *file, size_t size, uint32_t seed);

/* The disk has the fixture's files and no others, right and with this status. */
void assert_fixture_files(const FlxDisk *disk, FlxFileStatus status);
