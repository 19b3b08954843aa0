/* The labelled hex view of a draft, to be typed over as hex or as text. Its signals:
 *     void changed(FlxDraftEditor *)    a byte or the cursor has changed
 *     void refused(FlxDraftEditor *, const char *reason) */
#pragma once

#include "flx-draft.h"

#include <gtk/gtk.h>

G_BEGIN_DECLS

#define FLX_TYPE_DRAFT_EDITOR (flx_draft_editor_get_type())
G_DECLARE_FINAL_TYPE(FlxDraftEditor, flx_draft_editor, FLX, DRAFT_EDITOR, GtkBox)

GtkWidget *flx_draft_editor_new(void);

/* The draft must last until the next is set. The cursor stays where it is. */
void flx_draft_editor_set_draft(FlxDraftEditor *self, FlxDraft *draft);

/* Shows a change that was made to the draft from outside, with the cursor at `offset`. */
void flx_draft_editor_show_change(FlxDraftEditor *self, int offset);

void flx_draft_editor_move_to(FlxDraftEditor *self, int offset);
int flx_draft_editor_get_cursor(FlxDraftEditor *self);

G_END_DECLS
