/* Placing segments on a field's cells: by the cells that the format fixes, and by each other. The
 * checksum has no say in this. */
#pragma once

#include "signal/field-read.h"

#define FLX_UNKNOWN_CELL 2

/* A field's cells, from its sync to just past its trailer. */
typedef struct {
    FlxCode code;
    int32_t first; /* negative: the sync lies before cell 0 */
    int32_t end;
    uint8_t *fixed; /* from `first` on: 1, 0 or FLX_UNKNOWN_CELL */
} FlxTemplate;

/* All cells start unknown. */
FlxTemplate *flx_template_new(FlxCode code, int32_t first, int32_t end);
void flx_template_free(FlxTemplate *template);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FlxTemplate, flx_template_free)

/* Fixes the cells from `cell` on to the low `length` bits of `cells`, highest first. */
void flx_template_fix_cells(FlxTemplate *template, int32_t cell, uint64_t cells, uint32_t length);

/* Fixes them to the code for some bytes, but for the first clock cell, which depends on the bit
 * before. */
void flx_template_fix_bytes(FlxTemplate *template, int32_t cell, const uint8_t *bytes, size_t size);

/* Sets each segment's state and place. A segment that fits several places is left loose, unless it
 * would cover cells that nothing else does. */
void flx_align(const FlxTemplate *template, FlxFieldRead *const *reads, size_t count);

/* Whether the cells inside a run tell anything: those of a dropout do not. */
static inline bool flx_run_is_dropout(FlxCode code, int32_t run)
{
    return run > flx_max_run(code) + 1;
}
