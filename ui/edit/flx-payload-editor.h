/* A record's payload, to be typed over as hex or as text. Its one signal:
 *     void changed(FlxPayloadEditor *)    a byte or the cursor has changed */
#pragma once

#include <fluxlens/disk.h>
#include <gtk/gtk.h>

G_BEGIN_DECLS

#define FLX_TYPE_PAYLOAD_EDITOR (flx_payload_editor_get_type())
G_DECLARE_FINAL_TYPE(FlxPayloadEditor, flx_payload_editor, FLX, PAYLOAD_EDITOR, GtkBox)

/* It starts with the record's payload, or with zeros. The disk must outlast it. It has the action
 * editor.next-doubt, which goes to the next byte that the readings leave in doubt. */
GtkWidget *flx_payload_editor_new(const FlxDisk *disk, const FlxRecord *record);

/* Each is of the record's size. Backspace puts back a byte of those that were set last. */
void flx_payload_editor_set_bytes(FlxPayloadEditor *self, const uint8_t *bytes);
const uint8_t *flx_payload_editor_get_bytes(FlxPayloadEditor *self);

/* How many bytes differ from those that were set. */
guint flx_payload_editor_count_typed(FlxPayloadEditor *self);

void flx_payload_editor_move_to(FlxPayloadEditor *self, int offset);

G_END_DECLS
