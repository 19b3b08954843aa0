/* A program's blocks, loaded in file order. */
#pragma once

#include <fluxlens/program.h>

typedef struct {
    uint32_t file_offset; /* of the byte that is loaded last */
    uint8_t value;
    uint8_t kind; /* FlxRegionKind */
    bool sound;
    bool unread; /* its value is then 0, and stands for nothing */
} FlxCell;

typedef struct {
    uint32_t base; /* the lowest loaded address */
    uint32_t size;
    FlxCell cells[];
} FlxMemory;

/* Free it with g_free(). Its size is 0 when nothing is loaded. */
FlxMemory *flx_memory_load(const FlxFile *file, const FlxProgram *program);

/* Its FlxRegions. */
GArray *flx_memory_map(const FlxMemory *memory);

/* NULL where nothing is loaded. */
const FlxCell *flx_memory_at(const FlxMemory *memory, int64_t address);
