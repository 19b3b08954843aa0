/* Two runs of bytes side by side in hex, with what differs marked. Its one signal:
 *     void picked(FlxDiffView *, const FlxRange *bytes)    the user has chosen these of the first
 */
#pragma once

#include <fluxlens/compare.h>
#include <fluxlens/twins.h>
#include <gtk/gtk.h>

G_BEGIN_DECLS

#define FLX_TYPE_DIFF_VIEW (flx_diff_view_get_type())
G_DECLARE_FINAL_TYPE(FlxDiffView, flx_diff_view, FLX, DIFF_VIEW, GtkBox)

GtkWidget *flx_diff_view_new(void);

typedef struct {
    const FlxDisk *disk;
    const char *title; /* over its column */
} FlxDiffSide;

/* Each copies what it needs. With `only_unlike`, rows that are the same are left out, unless all
 * are. */
void flx_diff_view_show_pair(FlxDiffView *self, const FlxDiffSide sides[2], const FlxPair *pair,
                             bool only_unlike);
void flx_diff_view_show_twin(FlxDiffView *self, const FlxDiffSide sides[2],
                             const FlxRecordTwin *twin, bool only_unlike);
void flx_diff_view_clear(FlxDiffView *self);

G_END_DECLS
