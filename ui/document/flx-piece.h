/* Where a file and its records meet. An FlxPiece is the run of a file that one record holds. */
#pragma once

#include <fluxlens/file.h>

G_BEGIN_DECLS

/* Its record's status; but missing where zeros stand in for its bytes, and guessed where a sound
 * record may not belong here. */
FlxStatus flx_piece_worth(const FlxPiece *piece);

/* The bytes of a file that come from a record, which may be NULL. Empty for none. */
FlxRange flx_record_share(const FlxFile *file, const FlxRecord *record);

/* The first piece that is bad or missing, or else the first that is guessed. NULL for none. */
const FlxPiece *flx_file_first_damage(const FlxFile *file);

G_END_DECLS
