/* How PL/1 and assembler sources begin and end. Lines are arrays of FlxRecord. */
#pragma once

#include <fluxlens/record.h>

enum { Q1_BREAK_POSSIBLE = 2, Q1_BREAK_LIKELY = 4 };

/* Points for one source ending with `before` and another beginning with `after`. No sign is enough
 * alone but a title: each also occurs in the middle of a program. */
int32_t q1_source_break_evidence(const GPtrArray *before, const GPtrArray *after);

/* Whether the lines are statements rather than prose or a table. */
bool q1_source_is_code(const GPtrArray *lines);
