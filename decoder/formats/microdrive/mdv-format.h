/* The parts of the Microdrive format, in the order in which a cartridge meets them. */
#pragma once

#include "formats/microdrive/mdv-volume.h"
#include "model/format.h"

/* mdv-directory.c: the files that are in use, by the directory or by their own headers. */
void mdv_read_directory(MdvVolume *volume);

/* mdv-remnants.c: deleted files, and blocks that no header accounts for. */
void mdv_read_remnants(MdvVolume *volume);

/* mdv-file.c */

typedef struct {
    uint8_t number;
    MdvClaim claim;
    MdvBlock first;
    const uint8_t *header; /* gives the name; NULL for a generated one */
    uint32_t length;       /* with the header */
    bool doubtful;         /* the name or the length may be wrong */
} MdvFileRequest;

/* Takes the file's sectors, and adds it to the disk. */
const FlxFile *mdv_add_file(MdvVolume *volume, const MdvFileRequest *request);

/* mdv-roles.c: roles, blank sectors and findings on missing ones. */
void mdv_assign_roles(MdvVolume *volume);

/* mdv-label.c */
void mdv_read_label(const MdvVolume *volume);

/* mdv-sums.c: counts of the three sums, and findings on those that fail. */
void mdv_report_sums(const MdvVolume *volume);

/* mdv-loop.c: gives the sectors that were not read their place between those that were. */
void mdv_place_missing(FlxTrack *track);

/* mdv-content.c */
void mdv_classify(const FlxDisk *disk, FlxFile *file);
void mdv_explain_file(const FlxDisk *disk, const FlxFile *file, GArray *spans);

/* mdv-host.c: the parts of a header that emulators keep in a file. */
void mdv_explain_host_fields(const FlxFile *file, GArray *spans);
bool mdv_file_has_prefix(const FlxFile *file);
extern const FlxFileConverter mdv_file_converters[];

/* mdv-explain.c */
void mdv_explain_reading(const FlxDisk *disk, const FlxRecord *record, const FlxReading *reading,
                         GArray *spans);

/* mdv-convert.c */
extern const FlxDiskConverter mdv_disk_converters[];

#define MDV_ROLE_MAP "map"
#define MDV_ROLE_DIRECTORY "directory"
#define MDV_ROLE_FILE_HEADER "file header" /* all that an empty file has */
#define MDV_ROLE_FREE "free"
#define MDV_ROLE_BAD "marked bad"
