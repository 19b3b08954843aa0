/* Integers at any alignment, in either byte order. The caller has checked the bounds. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

static inline uint16_t flx_le16(const uint8_t *bytes)
{
    return (uint16_t)(bytes[0] | bytes[1] << 8);
}

static inline uint32_t flx_le32(const uint8_t *bytes)
{
    return flx_le16(bytes) | (uint32_t)flx_le16(bytes + 2) << 16;
}

static inline uint16_t flx_be16(const uint8_t *bytes)
{
    return (uint16_t)(bytes[0] << 8 | bytes[1]);
}

static inline uint32_t flx_be32(const uint8_t *bytes)
{
    return (uint32_t)flx_be16(bytes) << 16 | flx_be16(bytes + 2);
}

static inline void flx_put_le16(uint8_t *bytes, uint32_t value)
{
    bytes[0] = (uint8_t)value;
    bytes[1] = (uint8_t)(value >> 8);
}

static inline void flx_put_le32(uint8_t *bytes, uint32_t value)
{
    flx_put_le16(bytes, value);
    flx_put_le16(bytes + 2, value >> 16);
}

static inline void flx_put_be16(uint8_t *bytes, uint32_t value)
{
    bytes[0] = (uint8_t)(value >> 8);
    bytes[1] = (uint8_t)value;
}

static inline void flx_put_be32(uint8_t *bytes, uint32_t value)
{
    flx_put_be16(bytes, value >> 16);
    flx_put_be16(bytes + 2, value);
}

/* Whether `length` bytes at `offset` lie within `size`, whatever a file claims for them. */
static inline bool flx_fits(size_t size, uint64_t offset, uint64_t length)
{
    return offset <= size && length <= size - offset;
}

/* Grows an array by `count` bytes of one value and points at the first of them. */
static inline uint8_t *flx_bytes_grow(GByteArray *array, size_t count, uint8_t value)
{
    const guint start = array->len;
    g_byte_array_set_size(array, start + (guint)count);
    for (size_t i = 0; i < count; i++)
        array->data[start + i] = value;
    return array->data ? array->data + start : NULL;
}
