/* Laying out small sources in a scratch folder. */
#pragma once

#include "containers/reading.h"

/* What a file of that name would hold: a track or two of flux, or else a line of text. */
GBytes *content_for(const char *name);

/* Writes each file of a list that has commas between its paths. */
void lay_out(const Scratch *scratch, const char *paths);

/* Also releases the bytes. */
void write_bytes(const Scratch *scratch, const char *relative, GBytes *bytes);

/* Packs such a list; `name` chooses the kind of archive. */
GBytes *pack_layout(const char *name, const char *paths);

void make_link(const Scratch *scratch, const char *relative, const char *target);
