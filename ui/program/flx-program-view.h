/* The selected program: its blocks, its memory map and its disassembly. */
#pragma once

#include "flx-view.h"

G_BEGIN_DECLS

#define FLX_TYPE_PROGRAM_VIEW (flx_program_view_get_type())
G_DECLARE_FINAL_TYPE(FlxProgramView, flx_program_view, FLX, PROGRAM_VIEW, FlxView)

GtkWidget *flx_program_view_new(FlxSelection *selection);

G_END_DECLS
