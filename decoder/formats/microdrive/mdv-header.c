#include "formats/microdrive/mdv-header.h"

#include "model/bytes.h"
#include "model/format.h"

#include <string.h>

enum { EPOCH_YEAR = 1961 };

uint32_t mdv_header_length(const uint8_t *header)
{
    return flx_be32(header + QDOS_LENGTH);
}

bool mdv_length_is_possible(uint32_t length)
{
    return length >= QDOS_HEADER_SIZE && length <= MDV_MAX_SECTORS * MDV_DATA_SIZE;
}

uint32_t mdv_blocks_in(uint32_t length)
{
    return (length + MDV_DATA_SIZE - 1) / MDV_DATA_SIZE;
}

bool mdv_header_is_plausible(const uint8_t *header)
{
    return header && mdv_length_is_possible(mdv_header_length(header)) &&
           flx_be16(header + QDOS_NAME_LENGTH) <= QDOS_NAME_SIZE;
}

static size_t name_length(const uint8_t *header)
{
    const size_t stated = flx_be16(header + QDOS_NAME_LENGTH);
    if (stated <= QDOS_NAME_SIZE && (stated || mdv_header_length(header)))
        return stated;
    return strnlen((const char *)header + QDOS_NAME, QDOS_NAME_SIZE);
}

bool mdv_headers_agree(const uint8_t *a, const uint8_t *b)
{
    return mdv_header_length(a) == mdv_header_length(b) && name_length(a) == name_length(b) &&
           memcmp(a + QDOS_NAME, b + QDOS_NAME, name_length(a)) == 0;
}

char *mdv_header_name(const FlxDisk *disk, const uint8_t *header)
{
    return flx_decode_name(disk, header + QDOS_NAME, name_length(header));
}

const char *mdv_type_name(uint8_t type)
{
    static const char *const names[] = {"data", "executable", "relocatable"};
    return type < G_N_ELEMENTS(names) ? names[type] : "unknown";
}

char *mdv_time_describe(uint32_t seconds)
{
    if (!seconds)
        return g_strdup("not set");
    g_autoptr(GDateTime) epoch = g_date_time_new_utc(EPOCH_YEAR, 1, 1, 0, 0, 0);
    g_autoptr(GDateTime) time = g_date_time_add(epoch, (GTimeSpan)seconds * G_TIME_SPAN_SECOND);
    return g_date_time_format(time, "%F %T");
}
