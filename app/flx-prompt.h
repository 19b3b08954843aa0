/* A modal question or message. GTK's own dialogs differ too much between 4.8 and 4.10. */
#pragma once

#include <gtk/gtk.h>

G_BEGIN_DECLS

#define FLX_PROMPT_MAX_CHOICES 3

typedef struct {
    const char *label;     /* with a mnemonic */
    const char *css_class; /* or NULL */
} FlxPromptChoice;

/* All text is plain. The first choice is also that of Escape. Enter takes the last, unless that is
 * destructive. */
typedef struct {
    const char *heading;
    const char *body;
    const char *details; /* long text that scrolls, or NULL */
    FlxPromptChoice choices[FLX_PROMPT_MAX_CHOICES];
} FlxPrompt;

typedef void (*FlxPromptFunc)(guint choice, void *data);

/* `answered` is called once; it may be NULL. */
void flx_prompt_ask(GtkWindow *parent, const FlxPrompt *prompt, FlxPromptFunc answered, void *data);

void flx_prompt_tell(GtkWindow *parent, const char *heading, const char *body, const char *details);

G_END_DECLS
