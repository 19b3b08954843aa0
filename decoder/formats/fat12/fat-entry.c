#include "formats/fat12/fat-entry.h"

#include "model/bytes.h"
#include "model/format.h"

#include <string.h>

enum {
    ESCAPED_E5 = 0x05,
    RESERVED_ATTRIBUTES = 0xc0,
    LOWER_BASE = 1 << 3,
    LOWER_EXTENSION = 1 << 4,
    EPOCH_YEAR = 1980,
    REPLACEMENT = 0xfffd,
};

/* Where a part keeps its UTF-16 units. */
static const uint8_t unit_offsets[FAT_PART_LENGTH] = {1,  3,  5,  7,  9,  14, 16,
                                                      18, 20, 22, 24, 28, 30};

static bool has_legible_name(const uint8_t *entry)
{
    for (size_t i = 0; i < FAT_NAME_SIZE; i++) {
        const bool is_padding = !entry[i] && i > 0; /* as some Atari programs write it */
        if (entry[i] < ' ' && !is_padding && (i || entry[i] != ESCAPED_E5))
            return false;
    }
    return true;
}

static FatEntryKind find_kind(const uint8_t *entry)
{
    const uint8_t attributes = entry[FAT_ATTRIBUTES];
    if (attributes == FAT_LONG_NAME)
        return fat_entry_cluster(entry) ? FAT_ENTRY_GARBLED : FAT_ENTRY_PART;
    if (attributes & RESERVED_ATTRIBUTES || !has_legible_name(entry))
        return FAT_ENTRY_GARBLED;

    /* Text passes for a name and attributes, but not for the numbers: a size stays below 16 MiB,
     * and a cluster has 12 bits. */
    if (fat_entry_size(entry) >> 24 || fat_entry_cluster(entry) >> 12)
        return FAT_ENTRY_GARBLED;
    if (attributes & FAT_LABEL)
        return FAT_ENTRY_LABEL;
    if (!(attributes & FAT_FOLDER))
        return FAT_ENTRY_FILE;
    const bool is_dot = memcmp(entry, ".          ", FAT_NAME_SIZE) == 0 ||
                        memcmp(entry, "..         ", FAT_NAME_SIZE) == 0;
    return is_dot ? FAT_ENTRY_DOT : FAT_ENTRY_FOLDER;
}

FatEntryKind fat_entry_kind(const uint8_t *entry)
{
    if (!entry[0])
        return FAT_ENTRY_END;
    const FatEntryKind kind = find_kind(entry);
    return kind == FAT_ENTRY_GARBLED && entry[0] == FAT_DELETED ? FAT_ENTRY_UNUSED : kind;
}

uint32_t fat_entry_cluster(const uint8_t *entry)
{
    return flx_le16(entry + FAT_CLUSTER);
}

uint32_t fat_entry_size(const uint8_t *entry)
{
    return flx_le32(entry + FAT_SIZE);
}

static char *decode_field(const FlxDisk *disk, const uint8_t *bytes, size_t size, bool is_lower)
{
    while (size && (bytes[size - 1] == ' ' || !bytes[size - 1]))
        size--;
    g_autofree char *text = flx_decode_name(disk, bytes, size);
    return is_lower ? g_utf8_strdown(text, -1) : g_steal_pointer(&text);
}

char *fat_short_name(const FlxDisk *disk, const uint8_t *entry)
{
    uint8_t name[FAT_NAME_SIZE];
    memcpy(name, entry, sizeof name);
    if (name[0] == FAT_DELETED || name[0] == ESCAPED_E5)
        name[0] = name[0] == FAT_DELETED ? '_' : FAT_DELETED;

    /* Before Windows NT the byte was reserved, and other values mean nothing. */
    const int lower = entry[FAT_CASE] & ~(LOWER_BASE | LOWER_EXTENSION) ? 0 : entry[FAT_CASE];
    g_autofree char *base = decode_field(disk, name, FAT_BASE_SIZE, lower & LOWER_BASE);
    g_autofree char *extension = decode_field(
        disk, name + FAT_BASE_SIZE, FAT_NAME_SIZE - FAT_BASE_SIZE, lower & LOWER_EXTENSION);
    return g_strconcat(base, *extension ? "." : "", extension, NULL);
}

char *fat_label_text(const FlxDisk *disk, const uint8_t *bytes)
{
    return decode_field(disk, bytes, FAT_NAME_SIZE, false);
}

uint8_t fat_name_sum(const uint8_t *entry)
{
    uint8_t sum = 0;
    for (size_t i = 0; i < FAT_NAME_SIZE; i++)
        sum = (uint8_t)((sum << 7 | sum >> 1) + entry[i]);
    return sum;
}

/* The parts are stored last first. */
static char *join_parts(const uint8_t *const *parts, uint32_t count)
{
    gunichar2 units[FAT_MAX_PARTS * FAT_PART_LENGTH + 1] = {0};
    for (uint32_t i = 0; i < count * FAT_PART_LENGTH; i++)
        units[i] =
            flx_le16(parts[count - 1 - i / FAT_PART_LENGTH] + unit_offsets[i % FAT_PART_LENGTH]);
    return g_utf16_to_utf8(units, -1, NULL, NULL, NULL);
}

char *fat_part_text(const uint8_t *part)
{
    char *text = join_parts(&part, 1);
    return text ? text : g_ucs4_to_utf8(&(gunichar){REPLACEMENT}, 1, NULL, NULL, NULL);
}

/* Deleting takes the parts' numbers and the short name's first letter. The sum can then only show
 * that the short name was made from the long one. */
static char *deleted_name(const uint8_t *entry, const uint8_t *const *parts, uint32_t count)
{
    const uint8_t sum = parts[count - 1][FAT_LONG_SUM];
    uint32_t own = 0;
    while (own < count && parts[count - 1 - own][0] == FAT_DELETED &&
           parts[count - 1 - own][FAT_LONG_SUM] == sum)
        own++;
    g_autofree char *name = join_parts(parts + count - own, own);
    if (!name || !*name)
        return NULL;

    uint8_t restored[FAT_NAME_SIZE];
    memcpy(restored, entry, sizeof restored);
    for (restored[0] = 0; fat_name_sum(restored) != sum;)
        restored[0]++;
    const char first = name[strspn(name, ". ")];
    const bool agrees =
        g_ascii_isalnum(first) ? restored[0] == (uint8_t)g_ascii_toupper(first) : restored[0] > ' ';
    return agrees ? g_steal_pointer(&name) : NULL;
}

char *fat_long_name(const uint8_t *entry, const uint8_t *const *parts, uint32_t count)
{
    if (count && entry[0] == FAT_DELETED)
        return deleted_name(entry, parts, count);
    for (uint32_t number = 1; number <= count; number++) {
        const uint8_t *part = parts[count - number];
        if ((part[0] & ~(uint32_t)FAT_LAST_PART) != number ||
            part[FAT_LONG_SUM] != fat_name_sum(entry))
            return NULL;
        if (part[0] & FAT_LAST_PART) {
            g_autofree char *name = join_parts(parts + count - number, number);
            return name && *name ? g_steal_pointer(&name) : NULL;
        }
    }
    return NULL;
}

char *fat_entry_time(const uint8_t *entry)
{
    const int date = flx_le16(entry + FAT_DATE);
    const int time = flx_le16(entry + FAT_TIME);
    if (!date)
        return NULL;
    return g_strdup_printf("%d-%02d-%02d %02d:%02d:%02d", EPOCH_YEAR + (date >> 9), date >> 5 & 15,
                           date & 31, time >> 11, time >> 5 & 63, 2 * (time & 31));
}

char *fat_entry_attributes(const uint8_t *entry)
{
    static const char *const names[] = {"read-only", "hidden", "system",
                                        "label",     "folder", "archive"};
    GString *text = g_string_new(NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        if (entry[FAT_ATTRIBUTES] >> i & 1)
            g_string_append_printf(text, "%s%s", text->len ? ", " : "", names[i]);
    }
    return g_string_free(text->len ? text : g_string_append(text, "none"), FALSE);
}
