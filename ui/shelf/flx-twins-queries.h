/* What the twins window asks of a document's shelf. */
#pragma once

#include "flx-shelf-query.h"

#include <fluxlens/twins.h>

G_BEGIN_DECLS

/* The question of each query below. */
typedef struct {
    FlxDisk *disk;
    const FlxFile *file; /* for versions */
    FlxAudit *audit;     /* for an adoption, */
    FlxOptions options;  /* with the overrides that the disk was decoded with */
} FlxTwinsQuestion;

/* The answer is an FlxTwins. */
void flx_twins_query_ask(FlxShelfQuery *query, FlxDocument *document);
char *flx_twins_query_summarise(const FlxShelfQuery *query);

/* The answer is a GPtrArray of FlxFileTwin. */
void flx_versions_query_ask(FlxShelfQuery *query, FlxDocument *document, const FlxFile *file);
char *flx_versions_query_summarise(const FlxShelfQuery *query);

/* The answer is the document's FlxAudit with all that is confirmed. */
void flx_adoption_query_ask(FlxShelfQuery *query, FlxDocument *document);

G_END_DECLS
