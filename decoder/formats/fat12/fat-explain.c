/* Labels for the bytes of the boot sector, the FAT, directories and files. */
#include "formats/fat12/fat12.h"
#include "formats/ibm/ibm.h"
#include "model/build.h"
#include "model/bytes.h"
#include "model/plural.h"

const char *const fat_roles[] = {
    [FAT_ROLE_BOOT] = "boot sector",
    [FAT_ROLE_RESERVED] = "reserved",
    [FAT_ROLE_TABLE] = "FAT",
    [FAT_ROLE_DIRECTORY] = "directory",
    [FAT_ROLE_SLACK] = "past a file’s end",
    [FAT_ROLE_FREE] = "free",
    [FAT_ROLE_BAD] = "marked bad",
};

/* One reading's payload. */
typedef struct {
    const FlxDisk *disk;
    const FlxReading *reading;
    const uint8_t *bytes;
    uint32_t size;
    GArray *spans;
} Sector;

static void add(const Sector *sector, uint32_t at, uint32_t length, FlxSpanKind kind,
                const char *format, ...) G_GNUC_PRINTF(5, 6);

/* Bytes that were not read have no value to quote. */
static void add(const Sector *sector, uint32_t at, uint32_t length, FlxSpanKind kind,
                const char *format, ...)
{
    const size_t offset = sector->reading->payload_offset + at;
    if (kind != FLX_SPAN_PAYLOAD && flx_reading_is_unread(sector->reading, offset, length))
        return;
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *label = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    flx_spans_add(sector->spans, offset, length, kind, "%s", label);
}

static void explain_boot(const Sector *sector)
{
    static const struct {
        uint8_t at;
        uint8_t size;
        const char *label;
    } fields[] = {
        {FAT_BOOT_SECTOR_SIZE, 2, "Bytes in a sector"},
        {FAT_BOOT_CLUSTER_SECTORS, 1, "Sectors in a cluster"},
        {FAT_BOOT_RESERVED, 2, "Sectors before the FAT"},
        {FAT_BOOT_COPIES, 1, "Copies of the FAT"},
        {FAT_BOOT_ROOT_ENTRIES, 2, "Entries in the root directory"},
        {FAT_BOOT_SECTORS, 2, "Sectors on the disk"},
        {FAT_BOOT_FAT_SECTORS, 2, "Sectors in a FAT"},
        {FAT_BOOT_TRACK_SECTORS, 2, "Sectors on a track"},
        {FAT_BOOT_HEADS, 2, "Sides"},
    };
    const uint8_t *bytes = sector->bytes;
    g_autofree char *maker = flx_decode_name(sector->disk, bytes + FAT_BOOT_MAKER,
                                             FAT_BOOT_SECTOR_SIZE - FAT_BOOT_MAKER);
    add(sector, 0, FAT_BOOT_MAKER, FLX_SPAN_MARK, "Jump to the boot code");
    add(sector, FAT_BOOT_MAKER, FAT_BOOT_SECTOR_SIZE - FAT_BOOT_MAKER, FLX_SPAN_FIELD,
        "Formatted by “%s”", maker);
    add(sector, FAT_BOOT_MEDIA, 1, FLX_SPAN_FIELD, "Media byte %02X", bytes[FAT_BOOT_MEDIA]);
    for (size_t i = 0; i < G_N_ELEMENTS(fields); i++) {
        add(sector, fields[i].at, fields[i].size, FLX_SPAN_LENGTH, "%s: %u", fields[i].label,
            fields[i].size == 1 ? bytes[fields[i].at] : flx_le16(bytes + fields[i].at));
    }

    const bool is_extended = bytes[FAT_BOOT_EXTENSION] == FAT_EXTENDED;
    if (is_extended) {
        g_autofree char *label = fat_label_text(sector->disk, bytes + FAT_BOOT_LABEL);
        add(sector, FAT_BOOT_SERIAL, 4, FLX_SPAN_ID, "Serial number %04X-%04X",
            flx_le16(bytes + FAT_BOOT_SERIAL + 2), flx_le16(bytes + FAT_BOOT_SERIAL));
        add(sector, FAT_BOOT_LABEL, FAT_NAME_SIZE, FLX_SPAN_FIELD, "Label “%s”", label);
        add(sector, FAT_BOOT_TYPE, FAT_BOOT_CODE - FAT_BOOT_TYPE, FLX_SPAN_FIELD,
            "Name of the file system");
    }
    const uint32_t code = is_extended ? FAT_BOOT_CODE : FAT_BOOT_HEADS + 4;
    add(sector, code, sector->size - code, FLX_SPAN_PAYLOAD, "Boot code");
}

static char *describe_link(uint16_t next)
{
    if (next == FAT_FREE || next == FAT_BAD_CLUSTER)
        return g_strdup(next ? "is marked bad" : "is free");
    return next >= FAT_CHAIN_END ? g_strdup("ends a chain") : g_strdup_printf("leads to %u", next);
}

/* Three bytes hold the entries of two clusters. `start` is the sector's offset in the FAT. */
static void explain_table(const Sector *sector, uint32_t start, uint32_t clusters)
{
    const uint8_t *bytes = sector->bytes;
    uint32_t at = (3 - start % 3) % 3;
    add(sector, 0, at, FLX_SPAN_ADDRESS, "Entries that begin in the sector before");
    if (!start) {
        add(sector, 0, 3, FLX_SPAN_MARK, "Media byte %02X", bytes[0]);
        at = 3;
    }
    while (at + 3 <= sector->size && (start + at) / 3 * 2 < clusters) {
        const uint32_t cluster = (start + at) / 3 * 2;
        uint32_t pairs = 0;
        while (at + 3 * pairs + 3 <= sector->size && cluster + 2 * pairs < clusters &&
               !bytes[at + 3 * pairs] && fat_is_filler(bytes + at + 3 * pairs, 3))
            pairs++;
        g_autofree char *first = describe_link(fat_unpack_link(bytes + at, cluster));
        g_autofree char *second = describe_link(fat_unpack_link(bytes + at + 1, cluster + 1));
        if (pairs) {
            add(sector, at, 3 * pairs, FLX_SPAN_PADDING, "Clusters %u to %u are free", cluster,
                MIN(cluster + 2 * pairs, clusters) - 1);
        } else {
            add(sector, at, 3, FLX_SPAN_ADDRESS, "Cluster %u %s; %u %s", cluster, first,
                cluster + 1, second);
        }
        at += 3 * MAX(pairs, 1);
    }
    if ((start + at) / 3 * 2 < clusters)
        add(sector, at, sector->size - at, FLX_SPAN_ADDRESS, "Entries that end in the next sector");
    else
        add(sector, at, sector->size - at, FLX_SPAN_PADDING, "Past the last cluster");
}

static void explain_fields(const Sector *sector, uint32_t at)
{
    const uint8_t *entry = sector->bytes + at;
    const bool is_label = fat_entry_kind(entry) == FAT_ENTRY_LABEL;
    g_autofree char *name =
        is_label ? fat_label_text(sector->disk, entry) : fat_short_name(sector->disk, entry);
    g_autofree char *attributes = fat_entry_attributes(entry);
    g_autofree char *time = fat_entry_time(entry);
    add(sector, at, FAT_NAME_SIZE, FLX_SPAN_ID, "%s “%s”%s", is_label ? "Label" : "Name", name,
        entry[0] == FAT_DELETED ? ", deleted" : "");
    add(sector, at + FAT_ATTRIBUTES, 1, FLX_SPAN_FIELD, "Attributes: %s", attributes);
    add(sector, at + FAT_CASE, FAT_TIME - FAT_CASE, FLX_SPAN_PADDING, "Case, creation and access");
    add(sector, at + FAT_TIME, 4, FLX_SPAN_FIELD, "Modified %s", time ? time : "at no known time");
    add(sector, at + FAT_CLUSTER, 2, FLX_SPAN_ADDRESS, "First cluster %u",
        fat_entry_cluster(entry));
    add(sector, at + FAT_SIZE, 4, FLX_SPAN_LENGTH, "Size %u", fat_entry_size(entry));
}

static bool is_unused(const uint8_t *entry)
{
    return fat_entry_kind(entry) == FAT_ENTRY_END || fat_entry_kind(entry) == FAT_ENTRY_UNUSED;
}

static void explain_directory(const Sector *sector)
{
    for (uint32_t at = 0, length; at + FAT_ENTRY_SIZE <= sector->size; at += length) {
        const uint8_t *entry = sector->bytes + at;
        length = FAT_ENTRY_SIZE;
        if (is_unused(entry)) {
            while (at + length + FAT_ENTRY_SIZE <= sector->size && is_unused(entry + length))
                length += FAT_ENTRY_SIZE;
            add(sector, at, length, FLX_SPAN_PADDING, "Unused");
        } else if (fat_entry_kind(entry) == FAT_ENTRY_PART) {
            g_autofree char *text = fat_part_text(entry);
            add(sector, at, length, FLX_SPAN_FIELD, "Part of a long name: “%s”", text);
        } else if (fat_entry_kind(entry) == FAT_ENTRY_GARBLED) {
            add(sector, at, length, FLX_SPAN_PADDING, "Not an entry");
        } else {
            explain_fields(sector, at);
        }
    }
}

static void explain_data(const Sector *sector, const FlxRecord *record)
{
    const FlxPiece *piece = record->file ? flx_file_piece_of(record->file, record) : NULL;
    const uint32_t used = piece ? MIN(piece->length, sector->size) : 0;
    if (piece) {
        add(sector, 0, used, FLX_SPAN_PAYLOAD, "%u byte%s of “%s”, from offset %zu", used,
            flx_plural(used), record->file->name, piece->file_offset);
    }
    if (piece || record->role == fat_roles[FAT_ROLE_SLACK])
        add(sector, used, sector->size - used, FLX_SPAN_PADDING, "Past the end of the file");
    else
        add(sector, 0, sector->size, FLX_SPAN_PAYLOAD, "Data, %u bytes", sector->size);
}

/* False if the sector has no structure of its own. */
static bool explain_system(const Sector *sector, const FlxRecord *record)
{
    FatVolume volume;
    if ((record->role != fat_roles[FAT_ROLE_BOOT] && record->role != fat_roles[FAT_ROLE_TABLE]) ||
        !fat_volume_find(sector->disk, &volume) || sector->size != volume.layout.sector_size)
        return false;
    if (record->role == fat_roles[FAT_ROLE_BOOT]) {
        if (volume.grounds == FAT_LAYOUT_BY_MEDIA)
            add(sector, 0, sector->size, FLX_SPAN_PAYLOAD, "Boot code");
        else
            explain_boot(sector);
        return true;
    }
    for (uint32_t i = volume.layout.reserved; i < volume.root; i++) {
        const uint32_t index = (i - volume.layout.reserved) % volume.layout.fat_sectors;
        if (fat_record(&volume, i) == record)
            explain_table(sector, index * sector->size, volume.clusters);
    }
    return true;
}

void fat_explain_reading(const FlxDisk *disk, const FlxRecord *record, const FlxReading *reading,
                         GArray *spans)
{
    const Sector sector = {disk, reading, flx_reading_payload(reading), reading->payload_size,
                           spans};
    ibm_explain_framing(reading, spans);
    if (record->role == fat_roles[FAT_ROLE_DIRECTORY])
        explain_directory(&sector);
    else if (!explain_system(&sector, record))
        explain_data(&sector, record);
}

void fat_explain_file(const FlxDisk *disk G_GNUC_UNUSED, const FlxFile *file, GArray *spans)
{
    const size_t size = g_bytes_get_size(file->data);
    flx_spans_add(spans, 0, size, FLX_SPAN_PAYLOAD, "%zu byte%s of “%s”", size, flx_plural(size),
                  file->name);
}
