/* What happened to the disk, worst first: its diagnoses, each with its findings under it. Picking
 * one selects its place. */
#pragma once

#include "flx-view.h"

G_BEGIN_DECLS

#define FLX_TYPE_FINDINGS_VIEW (flx_findings_view_get_type())
G_DECLARE_FINAL_TYPE(FlxFindingsView, flx_findings_view, FLX, FINDINGS_VIEW, FlxView)

GtkWidget *flx_findings_view_new(FlxSelection *selection);

/* Picks the next finding or the previous, going round at the ends. */
void flx_findings_view_step(FlxFindingsView *self, bool forward);

G_END_DECLS
