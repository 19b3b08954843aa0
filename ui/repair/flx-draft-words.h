/* What a repair tells the user of its draft. */
#pragma once

#include "flx-draft.h"

G_BEGIN_DECLS

/* A sentence on the checksum, or on what is still unread. */
char *flx_draft_describe_outcome(const FlxDraft *draft, const FlxEditOutcome *outcome);

/* "Offset 1A (26) · read as 4F ×12, 4E ×3". */
char *flx_draft_describe_byte(const FlxDraft *draft, int offset);

/* "42 “B” here would satisfy the sum", with that `value`; or why no value would, with FLX_NONE.
 * NULL while the checksum agrees, and where there is none. */
char *flx_draft_describe_fit(const FlxDraft *draft, int offset, int *value);

G_END_DECLS
