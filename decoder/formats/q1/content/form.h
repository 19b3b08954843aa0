/* The screens of the FORM program, in which runs of small letters mark a record's fields. */
#pragma once

#include "formats/content/content-hooks.h"

/* The form as a DCL statement, or NULL for a text that is none. */
char *q1_form_declaration(const FlxDisk *disk, const FlxFile *file);
